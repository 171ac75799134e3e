import canonicalize from 'canonicalize';
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { sha256 } from './content';
import { type StoredParts, writeFields } from './erasable';
import type { Cause, NewEvent, RecordedEvent } from './event';
import { createSalt } from './salt';

/** The position, hash and time of a log's last event. */
export interface Head {
  readonly position: number;
  readonly hash: string;
  readonly time: string;
}

export const EMPTY_LOG: Head = {
  position: 0,
  hash: '0'.repeat(64),
  time: '1970-01-01T00:00:00.000Z',
};

/** An event as it is stored. */
export interface StoredText {
  /** RFC 8785 text, whose SHA-256 is the event's hash. */
  readonly body: string;
  /** The JSON of its `StoredParts`, if it has any. Only an erasure changes this. */
  readonly erasable?: string | null;
}

export interface SealedEvent extends StoredText {
  readonly event: RecordedEvent;
}

export interface Occasion {
  readonly workspace: string;
  readonly actor: string | null;
  readonly time: string;
  readonly cause: Cause;
}

/** Takes the erasable parts out of an event's data, and commits to each by a salted hash. */
function splitOffParts({ data, parts }: NewEvent) {
  if (!parts) return { data, salts: '' };
  const blanked = structuredClone(data);
  const commitments: Record<string, string> = {};
  let salts = '';
  // The parts are taken in the order of their keys, as a reader finds them in the canonical text.
  const sorted = parts.toSorted((one, other) => (one.key < other.key ? -1 : 1));
  const stored = sorted.map(({ key, blanks, values }) => {
    const salt = createSalt();
    const text = canonicalText({ salt, values });
    writeFields(blanked, key, blanks);
    commitments[key] = sha256(text);
    salts += salt;
    return `${JSON.stringify(key)}:${text}`;
  });
  return { data: blanked, commitments, salts, erasable: refuseLarge(`{${stored.join(',')}}`) };
}

/**
 * The digest of a script's request is made from the values that it sent, so it is salted like them.
 * It could otherwise confirm a guess at them after their erasure.
 */
export const saltRequest = (digest: string, salts: string): string =>
  salts === '' ? digest : sha256(digest + salts).slice(0, digest.length);

/** Gives new events the next positions, each holding the hash of the one before it. */
export function seal(head: Head, events: readonly NewEvent[], occasion: Occasion): SealedEvent[] {
  let { position, hash: previous } = head;
  const split = events.map(splitOffParts);
  let { cause } = occasion;
  if (cause.request !== undefined) {
    const request = saltRequest(cause.request, split.map(({ salts }) => salts).join(''));
    cause = { ...cause, request };
  }
  return events.map(({ type, version }, at) => {
    const { data, commitments, erasable } = split[at]!;
    const body = canonicalText({
      ...occasion,
      cause,
      position: ++position,
      previous,
      type,
      version,
      data,
      commitments,
    });
    previous = sha256(body);
    // The event is parsed back from its text, so that folds see exactly what a replay will see.
    return { event: parseEvent(body, previous, erasable), body, erasable };
  });
}

type Parsed = { -readonly [Field in keyof RecordedEvent]: RecordedEvent[Field] };

/** Parses an event as it was stored, without upcasting it to the current schema version. */
export function parseEvent(body: string, hash: string, erasable?: string | null): RecordedEvent {
  const event = JSON.parse(body) as Parsed;
  event.hash = hash;
  if (erasable || event.commitments) joinParts(event, JSON.parse(erasable ?? '{}') as StoredParts);
  return event;
}

/** Puts the stored parts back into an event that has just been parsed, and notes which are missing. */
export function joinParts(event: Parsed, stored: StoredParts): void {
  const committed = event.commitments ?? {};
  const erased = Object.keys(committed).filter((key) => !stored[key]);
  let salts = '';
  for (const [key, part] of Object.entries(stored)) {
    // An event from before its fields were erasable has no commitment. A null hides them all the same.
    if (!Object.hasOwn(committed, key)) erased.push(key);
    else if (part) writeFields(event.data, key, part.values);
  }
  if (event.cause.request !== undefined) {
    for (const key of Object.keys(committed)) salts += stored[key]?.salt ?? '';
    if (salts !== '') event.salts = salts;
  }
  if (erased.length > 0) event.erased = erased;
}

// In Unicode mode a surrogate matches only where it is not half of a pair.
const LONE_SURROGATE = /\p{Surrogate}/u;

function canonicalText(value: object): string {
  let text: string | undefined;
  try {
    text = canonicalize(value);
  } catch (error) {
    if (!holdsBrokenText(value)) throw error;
  }
  if (text === undefined) {
    throw new PrecedentError('bad-input', 'The text holds half of a character. Type it again.');
  }
  return refuseLarge(text);
}

function refuseLarge(text: string): string {
  if (text.length * 3 > LIMITS.eventBytes && Buffer.byteLength(text) > LIMITS.eventBytes) {
    const limit = LIMITS.eventBytes.toLocaleString('en');
    throw new PrecedentError('too-large', `That is more than the ${limit} bytes of one event.`);
  }
  return text;
}

function holdsBrokenText(value: unknown): boolean {
  if (typeof value === 'string') return LONE_SURROGATE.test(value);
  return (
    typeof value === 'object' &&
    value !== null &&
    Object.entries(value).flat().some(holdsBrokenText)
  );
}
