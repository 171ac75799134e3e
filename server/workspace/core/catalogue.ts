import { PrecedentError } from '@/server/errors';
import { parseEvent } from './chain';
import { sha256 } from './content';
import { listFilledParts, writeFields } from './erasable';
import type { EventType, RecordedEvent } from './event';
import type { Fold, Projection } from './projection';
import type { WorkspaceSubject } from './subject';
import type { Job, ThreadTask, Trigger } from './task';

/** A job that an event set off. */
export interface JobRequest {
  readonly job: Job;
  readonly input: unknown;
  readonly cause: number;
}

/** What all subjects define, by name and by event type. */
export class Catalogue {
  readonly events: ReadonlyMap<string, EventType>;
  readonly projections: ReadonlyMap<string, Projection>;
  readonly tasks: ReadonlyMap<string, ThreadTask>;
  readonly jobs: ReadonlyMap<string, Job>;
  /** Names the projections and their versions. When it changes, stored states are rebuilt. */
  readonly fingerprint: string;
  private readonly folds = new Map<string, { projection: Projection; fold: Fold<unknown> }[]>();
  private readonly followers = new Map<string, Projection[]>();
  private readonly triggers = new Map<string, { job: Job; trigger: Trigger<unknown> }[]>();

  constructor(readonly subjects: readonly WorkspaceSubject[]) {
    const all = <Item>(items: (subject: WorkspaceSubject) => readonly Item[] | undefined) =>
      subjects.flatMap((subject) => items(subject) ?? []);
    const jobs = all((subject) => subject.jobs);
    const name = (item: { name: string }) => item.name;
    this.events = byName(
      all((subject) => subject.events),
      (event) => event.type,
    );
    this.projections = byName(
      all((subject) => subject.projections),
      name,
    );
    this.tasks = byName([...all((subject) => subject.tasks), ...jobs], name);
    this.jobs = byName(jobs, name);

    for (const projection of this.projections.values()) {
      for (const fold of projection.folds) push(this.folds, fold.type, { projection, fold });
      if (projection.follows) push(this.followers, projection.follows.source.name, projection);
    }
    for (const job of jobs) {
      for (const trigger of job.triggers) push(this.triggers, trigger.type, { job, trigger });
    }
    const shapes = [...this.projections.values()].map(({ name, version, folds }) =>
      [name, version ?? 1, ...folds.map((fold) => fold.type)].join(' '),
    );
    this.fingerprint = sha256(shapes.sort().join('\n')).slice(0, 16);
  }

  typeOf({ type, version, position }: RecordedEvent): EventType {
    const known = this.events.get(type);
    if (known && version <= known.version) return known;
    throw new PrecedentError(
      'bad-input',
      `Event ${position} is a ${type} of version ${version}, which this version of Precedent ` +
        'does not know. Open it with the version that wrote it, or a later one.',
    );
  }

  /** Reads a stored event, lifting its data to today's schema. */
  open(body: string, hash: string, erasable?: string | null): RecordedEvent {
    return this.upcast(parseEvent(body, hash, erasable));
  }

  /** Lifts an event that has just been parsed, and blanks the erased fields that its text still holds. */
  upcast(stored: RecordedEvent): RecordedEvent {
    const type = this.typeOf(stored);
    const { version, upcasts = [] } = type;
    let event = stored;
    if (stored.version !== version) {
      const data = upcasts.slice(stored.version - 1).reduce((old, lift) => lift(old), stored.data);
      event = { ...stored, version, storedVersion: stored.version, data };
    }
    if (!event.erased) return event;
    for (const { key, blanks } of listFilledParts(type, event.data)) {
      if (event.erased.includes(key)) writeFields(event.data, key, blanks);
    }
    return event;
  }

  foldsOf(type: string): readonly { projection: Projection; fold: Fold<unknown> }[] {
    return this.folds.get(type) ?? [];
  }

  followersOf({ name }: Projection): readonly Projection[] {
    return this.followers.get(name) ?? [];
  }

  jobsFor(events: readonly RecordedEvent[]): JobRequest[] {
    const requests = new Map<string, JobRequest>();
    for (const event of events) {
      for (const { job, trigger } of this.triggers.get(event.type) ?? []) {
        const input = trigger.input(event);
        if (input === undefined) continue;
        const request = { job, input, cause: event.position };
        requests.set(jobKey(request), request);
      }
    }
    return [...requests.values()];
  }
}

/** A waiting job is replaced by a later one that has the same key. */
export function jobKey({ job, input, cause }: JobRequest): string {
  return `${job.name}:${job.key ? sha256(job.key(input)) : cause}`;
}

function byName<Item>(items: readonly Item[], nameOf: (item: Item) => string): Map<string, Item> {
  const named = new Map<string, Item>();
  for (const item of items) {
    if (named.has(nameOf(item))) throw new Error(`${nameOf(item)} is defined twice`);
    named.set(nameOf(item), item);
  }
  return named;
}

function push<Item>(lists: Map<string, Item[]>, key: string, item: Item): void {
  lists.set(key, [...(lists.get(key) ?? []), item]);
}
