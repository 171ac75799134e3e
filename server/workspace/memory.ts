import { isPrecedentError } from '@/server/errors';
import { noticeErasure } from './core/caches';
import { type Catalogue, jobKey, type JobRequest } from './core/catalogue';
import { EMPTY_LOG, type Head, type SealedEvent } from './core/chain';
import type { Command } from './core/command';
import { type Content, type DestroyedContent, requireContent } from './core/content';
import { eraseStoredParts } from './core/erasable';
import { collectErasedParts } from './core/erasure-events';
import { conceptNamedBy, type EventType, type RecordedEvent } from './core/event';
import { encodeKey, type Key } from './core/key';
import { listFoldChanges, type Projection } from './core/projection';
import { BEGINNING, type LogSource, type Milestone, ReplayedView } from './core/replayed-view';
import { StateTable } from './core/state-table';
import { type ThreadTask, UNWATCHED } from './core/task';
import { type Entry, type EventSelection, type KeyRange, type View } from './core/view';
import { prepareCommand } from './execute';

/**
 * A whole workspace with no database: the same deciders, folds and jobs over a log in memory.
 * Examples are scripted on it, and an auditor's questions about a log are answered by it.
 */
export class MemoryWorkspace implements View, LogSource {
  /** The events that commands made here, with the text to store. */
  readonly sealed: SealedEvent[] = [];
  readonly contents = new Map<string, Uint8Array>();
  head: Head = EMPTY_LOG;
  private readonly log = new Map<number, RecordedEvent>();
  private readonly tables = new Map<string, StateTable<unknown>>();
  private readonly waiting = new Map<string, JobRequest>();

  constructor(
    private readonly catalogue: Catalogue,
    readonly workspace: string,
    private readonly now: () => string,
  ) {}

  get position(): number {
    return this.head.position;
  }

  /** Folds in an event that is already recorded. It starts no job. */
  replay(event: RecordedEvent): void {
    for (const { projection, fold } of this.catalogue.foldsOf(event.type)) {
      this.table(projection).apply(listFoldChanges(fold, event), (before, after) => {
        for (const follower of this.catalogue.followersOf(projection)) {
          this.table(follower).apply(follower.follows!.changes([[before, after]]));
        }
      });
    }
    this.log.set(event.position, event);
    this.head = event;
  }

  store({ hash, bytes }: Content): void {
    this.contents.set(hash, bytes);
  }

  /** Appends a command, then runs every job that follows from it. */
  async run<Input>(
    actor: string | null,
    command: Command<Input>,
    input: NoInfer<Input>,
  ): Promise<RecordedEvent[]> {
    const events = await this.append(actor, command, input);
    await this.runJobs();
    return events;
  }

  /** Appends a command, and leaves the jobs that follow from it waiting. */
  async append<Input>(
    actor: string | null,
    command: Command<Input>,
    input: NoInfer<Input>,
    cause?: number,
  ): Promise<RecordedEvent[]> {
    const request = { command, input, actor, cause, id: `script:${this.position + 1}` };
    const sealed = (await prepareCommand(this, request))(this.head, this.now());
    if (sealed.length > 0) command.contents?.(input).forEach((content) => this.store(content));
    for (const one of sealed) {
      this.sealed.push(one);
      this.replay(one.event);
    }
    const events = sealed.map(({ event }) => event);
    if (command.destroys && events.length > 0) this.destroy(events, command.destroys(input));
    for (const job of this.catalogue.jobsFor(events)) this.waiting.set(jobKey(job), job);
    return events;
  }

  /** Carries out an erasure that has just been recorded, and folds what is left of the log again. */
  private destroy(events: readonly RecordedEvent[], contents: readonly DestroyedContent[]): void {
    for (const { hash, bytes } of contents) {
      if (bytes) this.contents.set(hash, bytes);
      else this.contents.delete(hash);
    }
    const erased = collectErasedParts(events);
    this.sealed.forEach(({ event: { position, hash }, body, erasable: stored }, at) => {
      const keys = erased.get(position);
      if (!keys) return;
      const erasable = eraseStoredParts(stored, keys);
      const event = this.catalogue.open(body, hash, erasable);
      this.sealed[at] = { event, body, erasable };
      this.log.set(position, event);
    });
    this.tables.clear();
    for (const event of [...this.log.values()]) this.replay(event);
    noticeErasure(this.workspace, this.position);
  }

  /** Background jobs stay waiting unless they are asked for. */
  async runJobs({ background = false } = {}): Promise<void> {
    // A map's iterator also reaches the entries that are added while it runs.
    for (const [key, { job, input, cause }] of this.waiting) {
      if (job.backgroundSeconds && !background) continue;
      this.waiting.delete(key);
      if (job.wanted && !(await job.wanted(this, input))) continue;
      try {
        const output = await this.compute(job, input);
        if (output !== undefined) await this.append(null, job.record, output, cause);
      } catch (error) {
        if (!job.recordFailure || !isPrecedentError(error)) throw error;
        await this.append(null, job.recordFailure, { input, message: error.message }, cause);
      }
    }
  }

  compute<Input, Output>(task: ThreadTask<Input, Output>, input: NoInfer<Input>): Promise<Output> {
    return task.run(this, input, UNWATCHED);
  }

  get<State>(projection: Projection<State>, key: Key): Promise<State | undefined> {
    return Promise.resolve(key).then(() => this.table(projection).states.get(encodeKey(key)));
  }

  entries<State>(projection: Projection<State>, range?: KeyRange): Promise<Entry<State>[]> {
    return Promise.resolve(range).then(() => this.table(projection).entries(range));
  }

  async count(projection: Projection, range?: KeyRange): Promise<number> {
    return (await this.entries(projection, range)).length;
  }

  at(position: number): View {
    return new ReplayedView(this, this.workspace, position);
  }

  milestoneAt(): Milestone {
    return BEGINNING;
  }

  eventsOfTypes(types: readonly string[], after: number, upTo: number): Promise<RecordedEvent[]> {
    const isWanted = ({ type, position }: RecordedEvent) =>
      position > after && position <= upTo && types.includes(type);
    return Promise.resolve([...this.log.values()].filter(isWanted));
  }

  latest<Data>(type: EventType<Data>, wanted: EventSelection) {
    const { concept, member, before = Infinity, limit } = wanted;
    const events = [...this.log.values()]
      .filter((event) => type.is(event))
      .filter((event) => event.position < before && event.actor === (member ?? event.actor))
      .filter((event) => concept === undefined || conceptNamedBy(event) === concept);
    return Promise.resolve(events.reverse().slice(0, limit));
  }

  events(positions: readonly number[]): Promise<RecordedEvent[]> {
    const ordered = [...new Set(positions)].sort((a, b) => a - b);
    return Promise.resolve(ordered.flatMap((position) => this.log.get(position) ?? []));
  }

  content(hash: string): Promise<Uint8Array> {
    return Promise.resolve(hash).then(() => requireContent(this.contents.get(hash)));
  }

  private table<State>(projection: Projection<State>): StateTable<State> {
    let table = this.tables.get(projection.name);
    if (!table) this.tables.set(projection.name, (table = new StateTable<unknown>(projection)));
    return table as StateTable<State>;
  }
}
