/** Indexes the phrases of a text column, and the members of a set column. */
import { tokenise } from '@/server/logic/words/tokenise';
import type { Subject } from '@/server/model/conditions/condition';
import type { RowCell } from '@/server/model/conditions/row-reader';
import type { ColumnCells } from './columns';
import type { TermFeature } from './feature';

/** A shorter beginning of a word means nothing to a reader. Two digits can, as a dialling code does. */
const SHORTEST_BEGINNING = { letters: 4, digits: 2 };
const LONGEST_BEGINNING = 9;
/** A phrase that only one case has could only name that case. */
const FEWEST_CASES = 2;
export const MOST_TERMS = 30_000;
/** A plain word is preferred to a phrase, a beginning or a start that picks out the same cases. */
const EXTRA_BITS = { phrase: 2, beginning: 0.5, start: 2 };

/** A feature for each of the columns that is a text or a set. */
export function indexTermColumns(columns: readonly ColumnCells[]): TermFeature[] {
  return columns.flatMap(({ subject, column, cells }) => {
    if (column.type === 'text') return [indexText(subject, cells)];
    return column.type === 'set' ? [indexSet(subject, cells)] : [];
  });
}

function indexSet(subject: Subject, cells: readonly RowCell[]): TermFeature {
  const members = cells.map((cell) => [cell ?? []].flat().map(String));
  return { ...indexTerms(members, 1, () => 0), subject, isText: false };
}

/** The terms are spelled as `mentions` takes them: `refund`, `money back`, `cancel*` and `^re`. */
function indexText(subject: Subject, cells: readonly RowCell[]): TermFeature {
  const texts = cells.map((cell) => (cell === undefined ? [] : tokenise(String(cell))));
  const beginnings = findBeginnings(new Set(texts.flat()));
  const phrases = texts.map((words) => {
    const found = words.flatMap((word) => beginnings.get(word)!);
    for (let at = 1; at < words.length; at++) {
      found.push(`${words[at - 1]} ${words[at]}`);
      // In a script without spaces each character is a word, so phrases have to be longer.
      if (at > 1 && isSingleCharacter(words[at]!))
        found.push(words.slice(at - 2, at + 1).join(' '));
    }
    if (words.length > 0) found.push(`^${words[0]}`);
    if (words.length > 1) found.push(`^${words[0]} ${words[1]}`);
    return found;
  });
  const priceForm = (term: string) =>
    (term.includes(' ') ? EXTRA_BITS.phrase : 0) +
    (term.endsWith('*') ? EXTRA_BITS.beginning : 0) +
    (term.startsWith('^') ? EXTRA_BITS.start : 0);
  return { ...indexTerms(phrases, FEWEST_CASES, priceForm), subject, isText: true };
}

const isSingleCharacter = (word: string) => word.length === 1 && word > '\u0e00';

/** For each word, itself and those of its beginnings at which it parts from some other word. */
function findBeginnings(words: ReadonlySet<string>): Map<string, string[]> {
  const listBeginnings = (word: string) => {
    const letters = [...word].slice(0, LONGEST_BEGINNING);
    const shortest = /^\d/.test(word) ? SHORTEST_BEGINNING.digits : SHORTEST_BEGINNING.letters;
    return letters.map((_, at) => letters.slice(0, at + 1).join('')).slice(shortest - 1);
  };
  const all = new Map([...words].map((word) => [word, listBeginnings(word)]));
  const wordCounts = new Map<string, number>();
  for (const beginnings of all.values())
    for (const one of beginnings) wordCounts.set(one, (wordCounts.get(one) ?? 0) + 1);
  // Of the beginnings that the same words share, only the longest is kept.
  const areLongest = new Set<string>();
  for (const beginnings of all.values()) {
    beginnings.forEach((one, at) => {
      if (wordCounts.get(one)! > (wordCounts.get(beginnings[at + 1] ?? '') ?? 1))
        areLongest.add(one);
    });
  }
  return new Map(
    [...all].map(([word, beginnings]) => [
      word,
      [word, ...beginnings.filter((one) => areLongest.has(one)).map((one) => `${one}*`)],
    ]),
  );
}

function indexTerms(
  byCase: readonly (readonly string[])[],
  fewestCases: number,
  priceForm: (term: string) => number,
): Omit<TermFeature, 'subject' | 'isText'> {
  const holders = new Map<string, number[]>();
  byCase.forEach((terms, at) => {
    for (const term of terms) {
      const cases = holders.get(term);
      if (!cases) holders.set(term, [at]);
      else if (cases.at(-1) !== at) cases.push(at);
    }
  });
  const kept = [...holders]
    .filter(([, cases]) => cases.length >= fewestCases)
    .sort(([, one], [, other]) => other.length - one.length)
    .slice(0, MOST_TERMS);
  const termsByCase = byCase.map((): number[] => []);
  kept.forEach(([, cases], term) => cases.forEach((at) => termsByCase[at]!.push(term)));
  return {
    kind: 'terms',
    terms: kept.map(([term]) => term),
    // A term is named by its rank, so a common one is cheaper than a rare one.
    termBits: Float64Array.from(
      kept,
      ([term], rank) => Math.log2(Math.min(kept.length, rank + 64)) + priceForm(term),
    ),
    termsByCase: termsByCase.map((terms) => Int32Array.from(terms)),
    casesByTerm: kept.map(([, cases]) => Int32Array.from(cases)),
  };
}
