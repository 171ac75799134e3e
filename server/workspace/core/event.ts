import type { z } from 'zod';
import { ERASED_CONTENT, type ErasablePart, type FilledPart, listFilledParts } from './erasable';
import type { Viewer } from './roles';
import type { View } from './view';

/** Why an event exists: the command that made it and, for a job, the event that started the job. */
export interface Cause {
  readonly command: string;
  readonly id: string;
  readonly event?: number;
  /** If a script chose the id, a digest of its request, by which a retry is told from a mistake. */
  readonly request?: string;
}

/** What a decider returns. It becomes a recorded event when it is given its place in the chain. */
export interface NewEvent<Data = unknown> {
  readonly type: string;
  readonly version: number;
  readonly data: Data;
  /** The parts of the data that are stored apart, so that they can be erased. */
  readonly parts?: readonly FilledPart[];
}

export interface RecordedEvent<Data = unknown> extends Omit<NewEvent<Data>, 'parts'> {
  readonly workspace: string;
  /** Counts from 1, without gaps. Whatever an event creates takes this number as its id. */
  readonly position: number;
  /** A member's id, or null where Precedent itself acted. */
  readonly actor: string | null;
  readonly time: string;
  readonly cause: Cause;
  readonly previous: string;
  /** The version in which it was written, if its data has been upcast from that. */
  readonly storedVersion?: number;
  readonly hash: string;
  /** The salted hash of each erasable part, by its key. */
  readonly commitments?: Readonly<Record<string, string>>;
  /** The keys of the parts that have been erased, if there are any. Their fields hold blanks. */
  readonly erased?: readonly string[];
  /** The salts of the parts, where the digest in `cause.request` was made with them. */
  readonly salts?: string;
}

/** Puts the ids and Prolog text that events hold into words. */
export interface Narrator {
  member(id: string | null): string;
  concept(id: string): string;
  /** A goal or a clause, as a sentence in quotation marks. */
  quote(prolog: string): string;
}

interface EventDefinition<Data> {
  readonly type: string;
  readonly schema: z.ZodType<Data>;
  /**
   * The nth function converts data of version n to version n + 1. Stored events are never changed.
   */
  readonly upcasts?: readonly ((data: unknown) => unknown)[];
  /** What follows the actor's name in History, as in "approved proposal 12". */
  describe(data: Data, say: Narrator): string;
  /** The page of the workspace that shows more, as in `/review/12`. */
  link?(event: RecordedEvent<Data>): string;
  /** Set for events that come with every decision. Home and History list them only on request. */
  readonly routine?: true;
  /** The hashes of the bulk content that the event names. */
  contents?(data: Data): readonly string[];
  /** The fields that hold a case's values, or free text about a case. README.md has an example. */
  erasable?(data: Data): readonly ErasablePart[];
  /**
   * For an event that some members may not see in full: which members, and what they are told
   * instead.
   */
  readonly secret?: {
    from(view: View, viewer: Viewer, event: RecordedEvent<Data>): Promise<boolean>;
    describe(data: Data, say: Narrator): string;
  };
}

export interface EventType<Data = unknown> extends EventDefinition<Data> {
  readonly version: number;
  with(data: Data): NewEvent<Data>;
  is(event: RecordedEvent): event is RecordedEvent<Data>;
}

export type DataOf<Type> = Type extends EventType<infer Data> ? Data : never;

export function defineEvent<Data>(
  definition: NoInfer<EventDefinition<Data>> & { readonly schema: z.ZodType<Data> },
): EventType<Data> {
  const { type, schema } = definition;
  const version = (definition.upcasts?.length ?? 0) + 1;
  return {
    ...definition,
    version,
    ...(definition.contents && {
      contents: (data) => definition.contents!(data).filter((hash) => hash !== ERASED_CONTENT),
    }),
    with(given) {
      const data = schema.parse(given);
      const parts = listFilledParts(definition, data);
      return parts.length > 0 ? { type, version, data, parts } : { type, version, data };
    },
    is: (event): event is RecordedEvent<Data> => event.type === type,
  };
}

/** The first event of a type among those that a command recorded. */
export function requireEvent<Data>(
  events: readonly RecordedEvent[],
  type: EventType<Data>,
): RecordedEvent<Data> {
  const found = events.find((event) => type.is(event));
  if (!found) throw new Error(`The command recorded no ${type.type}`);
  return found;
}

/** The concept by which an event can be found, if it has one. */
export function conceptNamedBy({ data }: RecordedEvent): string | undefined {
  const { concept } = data as { concept?: unknown };
  return typeof concept === 'string' ? concept : undefined;
}
