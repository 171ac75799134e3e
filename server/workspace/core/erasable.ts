/**
 * The parts of an event that can be erased. They are stored beside the event's hashed text, which
 * holds only a salted hash of each. README.md in this folder describes the whole design.
 */
import { isDeepStrictEqual } from 'node:util';

/** What a text reads as once it has been erased. */
export const ERASED_TEXT = '(erased)';

/** What the hash of bulk content reads as once it has been erased. It names no content. */
export const ERASED_CONTENT = '0'.repeat(64);

/** What Prolog facts read as once they have been erased: a comment, and so no facts. */
export const ERASED_FACTS = '% erased';

/** What a Prolog goal or clause reads as once it has been erased. */
export const ERASED_GOAL = 'erased';

type Fields = Record<string, unknown>;

/** Some fields of an event's data that are erased together. */
export interface ErasablePart {
  /** The path to the object that has the fields, as in `['cases', 3]`. Without one, it is the data itself. */
  readonly at?: readonly (string | number)[];
  /** The fields, each with the value that it has after an erasure. That value must fit the schema. */
  readonly blanks: Readonly<Fields>;
  /**
   * The text of the case that the fields are about, as in `approved('C1')`. A part that names no
   * case and no decision is erased when its text mentions an erased case or one of its values.
   */
  readonly case?: string;
  /** The position of the decision whose values the fields repeat. */
  readonly decision?: number;
}

/** A part that holds something to erase. `blanks` and `values` have only the fields that do. */
export interface FilledPart extends ErasablePart {
  /** Names the part within its event, as in `data` or `data.cases.3`. */
  readonly key: string;
  readonly values: Readonly<Fields>;
}

/** What is stored beside an event, by the key of each part. An erased part is null. */
export type StoredParts = Record<string, { salt: string; values: Fields } | null>;

const isEmpty = (value: unknown) =>
  value == null || value === '' || (Array.isArray(value) && value.length === 0);

/** Finds the object of an event's data that a part's key names. */
export function findHolder(data: unknown, key: string): Fields | undefined {
  let holder = data;
  for (const step of key === 'data' ? [] : key.split('.').slice(1)) {
    const has = typeof holder === 'object' && holder !== null && Object.hasOwn(holder, step);
    holder = has ? (holder as Fields)[step] : undefined;
  }
  return typeof holder === 'object' && holder !== null ? (holder as Fields) : undefined;
}

/** Lists those of an event's declared parts that are neither empty nor erased. */
export function listFilledParts<Data>(
  type: { erasable?(data: Data): readonly ErasablePart[] },
  data: Data,
): FilledPart[] {
  const filled: FilledPart[] = [];
  for (const part of type.erasable?.(data) ?? []) {
    const key = part.at ? ['data', ...part.at].join('.') : 'data';
    const holder = findHolder(data, key) ?? {};
    const [blanks, values]: [Fields, Fields] = [{}, {}];
    let isFilled = false;
    for (const [field, blank] of Object.entries(part.blanks)) {
      if (isEmpty(holder[field]) || isDeepStrictEqual(holder[field], blank)) continue;
      blanks[field] = blank;
      values[field] = holder[field];
      isFilled = true;
    }
    if (isFilled) filled.push({ key, blanks, values, case: part.case, decision: part.decision });
  }
  return filled;
}

/** Overwrites some fields of a part, in place. A field that is given as undefined is removed. */
export function writeFields(data: unknown, key: string, fields: Readonly<Fields>): void {
  const holder = findHolder(data, key);
  if (!holder) return;
  for (const [field, value] of Object.entries(fields)) {
    if (value === undefined) delete holder[field];
    else holder[field] = value;
  }
}

/** Returns the text to store beside an event once some more of its parts are erased. */
export function eraseStoredParts(stored: string | null | undefined, keys: readonly string[]) {
  const parts = JSON.parse(stored ?? '{}') as StoredParts;
  for (const key of keys) parts[key] = null;
  return JSON.stringify(parts);
}
