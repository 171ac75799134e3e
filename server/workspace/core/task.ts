import type { Command } from './command';
import type { EventType, RecordedEvent } from './event';
import type { View } from './view';

/**
 * The kinds of work that have threads of their own.
 * - `deciding`: decisions, and nothing else.
 * - `quick`: what pages read, and small jobs that someone is waiting for.
 * - `trial`: trying changed rules on cases.
 * - `files`: imports, exports and other work that goes through a whole file or log.
 * - `long`: learning.
 */
export type Lane = 'deciding' | 'quick' | 'trial' | 'files' | 'long';

export interface TaskControl {
  /** Tells whoever is watching how far the work has come, from 0 to 1. */
  progress(fraction: number, message: string): void;
  /** Releases the database connection before long work. The view cannot be read afterwards. */
  doneReading(): Promise<void>;
  /** Present if the caller takes a file part by part. See `defineFileTask`. */
  readonly sendBytes?: (bytes: Uint8Array) => void;
}

/** The control to pass when one task calls another, or when nobody watches its progress. */
export const UNWATCHED: TaskControl = { progress() {}, doneReading: () => Promise.resolve() };

/** Work that proves or learns. It runs in a thread, on a consistent view, and changes nothing. */
export interface ThreadTask<Input = unknown, Output = unknown> {
  readonly name: string;
  /** The threads in which it runs. The usual lane is `quick`. */
  readonly lane?: Lane;
  run(view: View, input: Input, control: TaskControl): Promise<Output>;
  /**
   * A short cut for a task that runs very often. It gives the output if this thread remembers all
   * that the input needs, and the database is then not asked. Otherwise it gives undefined.
   */
  runFromMemory?(workspace: string, input: Input): Output | undefined;
}

/** Runs a task in a thread, for code on the request thread that needs the prover. */
export type Compute = <Input, Output>(
  task: ThreadTask<Input, Output>,
  input: NoInfer<Input>,
) => Promise<Output>;

export function defineTask<Input, Output>(
  task: ThreadTask<Input, Output>,
): ThreadTask<Input, Output> {
  return task;
}

/** Work for a thread that reads no stored workspace, such as playing an example. */
export interface StandaloneTask<Input = unknown, Output = unknown> {
  readonly name: string;
  run(input: Input): Promise<Output>;
}

export interface Trigger<Input> {
  readonly type: string;
  input(event: RecordedEvent): Input | undefined;
}

/**
 * Declares that each event of a type starts a job, unless `input` returns undefined. The input must
 * be small JSON.
 */
export function when<Data, Input>(
  type: EventType<Data>,
  input: (event: RecordedEvent<Data>) => Input | undefined,
): Trigger<Input> {
  return { type: type.type, input };
}

/**
 * A task that an event sets off, queued in that event's transaction. It may run more than once,
 * but its output, if it has any, is given to `record` exactly once.
 */
export interface Job<Input = unknown, Output = unknown> extends ThreadTask<
  Input,
  Output | undefined
> {
  /** Each workspace runs one job of each lane at a time, and one background job beside them. */
  readonly lane: 'quick' | 'files' | 'long';
  readonly triggers: readonly Trigger<Input>[];
  /**
   * Marks work that nobody waits for, and delays its start, so that a burst of events costs one
   * run. Such work gives up its thread whenever other work needs it.
   */
  readonly backgroundSeconds?: number;
  /** Of the waiting jobs with one key, only the latest runs. */
  key?(input: Input): string;
  /**
   * Says whether the job is still needed. It is asked before and during the run, and false stops
   * the thread.
   */
  wanted?(view: View, input: Input): Promise<boolean>;
  readonly record: Command<Output>;
  /** The command that records that the job was refused, crashed or ran out of time. */
  readonly recordFailure?: Command<{ readonly input: Input; readonly message: string }>;
}

export function defineJob<Input, Output>(job: Job<Input, Output>): Job<Input, Output> {
  return job;
}
