import canonicalize from 'canonicalize';
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { sha256 } from './content';
import type { Cause, NewEvent, RecordedEvent } from './event';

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

/** An event with the RFC 8785 text that is stored, and whose SHA-256 is its hash. */
export interface SealedEvent {
  readonly event: RecordedEvent;
  readonly body: string;
}

export interface Occasion {
  readonly workspace: string;
  readonly actor: string | null;
  readonly time: string;
  readonly cause: Cause;
}

/** Gives new events the next positions, each holding the hash of the one before it. */
export function seal(head: Head, events: readonly NewEvent[], occasion: Occasion): SealedEvent[] {
  let { position, hash: previous } = head;
  return events.map(({ type, version, data }) => {
    const body = canonicalText({
      ...occasion,
      position: ++position,
      previous,
      type,
      version,
      data,
    });
    previous = sha256(body);
    // The event is parsed back from its text, so that folds see exactly what a replay will see.
    return { event: parseEvent(body, previous), body };
  });
}

/** Parses an event as it was stored, without upcasting it to the current schema version. */
export function parseEvent(body: string, hash: string): RecordedEvent {
  const event = JSON.parse(body) as RecordedEvent & { hash: string };
  event.hash = hash;
  return event;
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
