/** Finds which of a column's known values a person meant. */
import type { ValueSchema } from '../schema/schema';
import { parseYesOrNo, spellingKey } from './spellings';

/** What a checkbox or a JSON boolean can stand for, beside the words for yes and no. */
const MARKS = new Map([
  ['1', 'yes'],
  ['x', 'yes'],
  ['0', 'no'],
]);

/** Whether a text such as "Y", "false" or "1" says yes. Undefined if it says neither yes nor no. */
export function parseTruth(text: string): boolean | undefined {
  const answer = parseYesOrNo(text) ?? MARKS.get(spellingKey(text));
  return answer === undefined ? undefined : answer === 'yes';
}

interface SpellingIndex {
  readonly exact: Map<string, number>;
  readonly loose: Map<string, number>;
  readonly isYesOrNo: boolean;
}

const indexes = new WeakMap<readonly string[], SpellingIndex>();

function indexSpellings(values: readonly string[]): SpellingIndex {
  let index = indexes.get(values);
  if (!index) {
    // The entries are reversed, so that the earlier of two like spellings is the one that stays.
    const entries = values.map((value, at) => [value, at] as const).reverse();
    index = {
      exact: new Map(entries),
      loose: new Map(entries.map(([value, at]) => [spellingKey(value), at])),
      isYesOrNo: values.every((value) => parseYesOrNo(value) !== undefined),
    };
    indexes.set(values, index);
  }
  return index;
}

/** The position in `column.values` of the value that a tidied text or a boolean means, or -1. */
export function findKnownValue(
  { values, keepsSpellings }: Pick<ValueSchema, 'values' | 'keepsSpellings'>,
  typed: string | boolean,
): number {
  if (!values) return -1;
  const { exact, loose, isYesOrNo } = indexSpellings(values);
  const text = String(typed);
  const spelled = exact.get(text) ?? (keepsSpellings ? undefined : loose.get(spellingKey(text)));
  if (spelled !== undefined) return spelled;
  if (typeof typed === 'boolean') return values.findIndex((value) => parseTruth(value) === typed);
  const answer = isYesOrNo && !keepsSpellings ? parseYesOrNo(text) : undefined;
  return answer ? values.findIndex((value) => parseYesOrNo(value) === answer) : -1;
}
