import type { MessagePort } from 'node:worker_threads';
import type { ErrorCode, Problem } from '@/server/errors';

export interface ThreadRequest {
  readonly url: string;
  readonly task: string;
  readonly input: unknown;
  /** This is absent for a task that creates a workspace instead of reading one. */
  readonly workspace?: string;
  /** A past position to read at, instead of the present. */
  readonly at?: number;
  /** Where the task sends its `ThreadMessage`s, if anyone wants them. */
  readonly port?: MessagePort;
  /** Whether a file is sent through the port in parts, instead of being returned whole. */
  readonly sendsBytes?: boolean;
  /** Shared memory whose one number becomes 1 when the caller has gone. */
  readonly abandoned?: Int32Array;
  /** For a job whose output the thread records itself: the command's id, and the event that caused it. */
  readonly record?: { readonly id: string; readonly cause: number };
}

export type ThreadMessage = JobProgress | Uint8Array;

export interface JobProgress {
  readonly fraction: number;
  readonly message: string;
}

/** An error loses its class and fields between threads, so a refusal travels as data. */
export type ThreadReply =
  | { readonly output: unknown }
  | {
      readonly refusal: {
        readonly code: ErrorCode;
        readonly message: string;
        readonly problems: readonly Problem[];
      };
    };
