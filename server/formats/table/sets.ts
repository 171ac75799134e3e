/** Finds the columns whose cells list several values, as `bus;bike` and a survey's `3,5` do. */
import { parseNumber } from '@/server/model/values/numbers';
import { parseList, SET_SEPARATORS, splitMembers } from '@/server/model/values/sets';
import { spellingKey } from '@/server/model/values/spellings';
import type { ColumnDraft } from './columns';
import type { Correction } from './notes';
import { quoted } from './refusal';

/** These part the members of a set less often than they are part of one value, as in km/h. */
const RARE_SEPARATORS = [' / ', ' + ', '/', '+'];
const MAY_BE_LIST = /[;|\n,/+[{]/;
const MOST_MEMBERS = 500;
const LONGEST_USUAL_MEMBER = 60;
const MOST_CODES = 30;
/** So many different pairs hardly all ascend by chance, if they are decimals. */
const ENOUGH_PAIRS = 6;

const AS_SET: Correction = { label: 'Read it as sets', column: { type: 'set' } };
const AS_NUMBER: Correction = { label: 'Read it as numbers', column: { type: 'number' } };
const AS_CATEGORY: Correction = { label: 'Keep each cell whole', column: { type: 'category' } };

/** The spellings that are present, untidied, since a line break can be the separator. */
const listCells = ({ cells, texts }: ColumnDraft) =>
  cells.spellings.filter((_, at) => texts[at] !== null);

/**
 * Members of a set recur, and move about: one that is first in a cell comes later in another.
 * The parts of "Paris, France" or of a sentence do not.
 */
function partsLikeSets(cells: readonly string[], separator: string): boolean {
  if (!cells.some((cell) => cell.includes(separator))) return false;
  const [first, later] = [new Set<string>(), new Set<string>()];
  let [mentions, lists] = [0, 0];
  for (const cell of cells) {
    const members = cell.split(separator).map(spellingKey).filter(Boolean);
    // A path or a route can pass one place twice, and a set cannot.
    if (RARE_SEPARATORS.includes(separator) && new Set(members).size < members.length) return false;
    members.forEach((member, at) => (at === 0 ? first : later).add(member));
    mentions += members.length;
    lists += Number(members.length > 1);
    if (first.size > MOST_MEMBERS || later.size > MOST_MEMBERS) return false;
  }
  const all = [...new Set([...first, ...later])];
  const moving = all.filter((member) => first.has(member) && later.has(member));
  if (all.join('').length > all.length * LONGEST_USUAL_MEMBER) return false;
  const isRare = RARE_SEPARATORS.includes(separator);
  // Fractions and pairs of readings, such as 120/80, are not sets.
  if (isRare && (lists < 3 || all.some((member) => /^[\d.,]+$/.test(member)))) return false;
  return (
    lists > 1 && mentions >= all.length * 1.5 && moving.length >= all.length / (isRare ? 2 : 4)
  );
}

/** Whether the texts could be a survey's codes, such as 4 and 3,5, just as well as decimals. */
export function mayBeListOfCodes(texts: readonly string[]): boolean {
  if (!texts.every((text) => /^([1-9]\d?(,[1-9]\d?)*|\D*)$/.test(text))) return false;
  const lists = texts.filter((text) => /\d/.test(text)).map((text) => text.split(','));
  if (lists.some((codes) => codes.length > 2)) return true;
  const pairs = lists.filter((codes) => codes.length === 2);
  const leading = new Set(lists.map(([code]) => code));
  const trailing = new Set(pairs.map(([, code]) => code));
  return (
    pairs.length > 2 &&
    trailing.size > 1 &&
    pairs.every(([one, other]) => one !== other) &&
    new Set(lists.flat()).size <= MOST_CODES &&
    [...trailing].filter((code) => !leading.has(code)).length <= Math.max(1, trailing.size / 3)
  );
}

function detectCodeLists({ cells, written, reading, conventions, notes }: ColumnDraft): boolean {
  const example = written.find((text) => text.includes(','))!;
  const subject = `${quoted(example)} in ${quoted(cells.name)}`;
  const lists = written.map((text) => text.split(',').map(Number));
  const pairs = lists.filter((codes) => codes.length === 2);
  const ascend = pairs.length >= ENOUGH_PAIRS && pairs.every(([one, other]) => one! < other!);
  const mark = reading.decimalMark ?? conventions.decimalMark;
  const expectsCommas = mark ? mark === ',' : conventions.hasSemicolons;
  if (lists.some((codes) => codes.length > 2) || (ascend && !expectsCommas)) {
    const message = `${subject} is read as a set of codes, and not as a number with a decimal comma.`;
    notes.push({ kind: 'guessed', message, example, corrections: [AS_NUMBER] });
    return true;
  }
  if (reading.decimalMark === ',') return false;
  notes.push(
    expectsCommas && !ascend
      ? {
          kind: 'guessed',
          message: `${subject} is read as a number with a decimal comma, and not as a set of codes.`,
          example,
          corrections: [AS_SET],
        }
      : {
          kind: 'question',
          message: `Is ${subject} a number with a decimal comma, or a set of codes?`,
          example,
          corrections: [AS_NUMBER, AS_SET],
        },
  );
  return false;
}

/** Lists as programs write them. Pairs of numbers, such as [0, 10], are more likely ranges. */
function areLists(cells: readonly string[]): boolean {
  if (!cells.every((cell) => parseList(cell) !== undefined && !/^\{\s*"[^"]*"\s*:/.test(cell)))
    return false;
  const sizes = new Set(cells.map((cell) => parseList(cell)!.length));
  return sizes.size > 1 || cells.some((cell) => /["']/.test(cell));
}

const findSeparator = (cells: readonly string[]) =>
  [...SET_SEPARATORS, ...RARE_SEPARATORS].find((separator) => partsLikeSets(cells, separator));

export function detectSet(draft: ColumnDraft): boolean {
  const { written, notes } = draft;
  if (written.length === 0 || !MAY_BE_LIST.test(draft.cells.spellings.join(''))) return false;
  if (mayBeListOfCodes(written)) return detectCodeLists(draft);
  const isNumber = (text: string) => (parseNumber(text, ',') ?? parseNumber(text, '.')) !== null;
  const sample = written.slice(0, 200).filter((text) => text.includes(','));
  // Commas between digits, as in 1,5 kg, belong to a number.
  const isAmount = (text: string) => isNumber(text) || /^[^,;|]*\d,[\d-][^;|]*$/.test(text);
  const areAmounts = sample.length > 0 && sample.every(isAmount);
  if (areAmounts && !sample.some((text) => /^\d+(,\d+){2,}$/.test(text) && !isNumber(text)))
    return false;
  const cells = listCells(draft);
  const separator = areLists(cells) ? ',' : findSeparator(cells);
  if (separator === undefined) return false;
  const example = cells.find((cell) => splitMembers(cell, separator).length > 1) ?? cells[0]!;
  notes.push({
    kind: 'guessed',
    message: `${quoted(draft.cells.name)} is read as sets, because cells such as ${quoted(example)} list values that recur.`,
    example,
    corrections: [AS_CATEGORY],
  });
  return true;
}

export function chooseSetSeparator(draft: ColumnDraft): string {
  const cells = listCells(draft);
  const occurs = (separator: string) => cells.some((cell) => cell.includes(separator));
  return draft.reading.setSeparator ?? findSeparator(cells) ?? SET_SEPARATORS.find(occurs) ?? ';';
}
