/** Chooses the unit of a column of numbers, and says how bounds, signs and other units were read. */
import type { DecimalMark } from '@/server/model/schema/schema';
import { parseAmount, type Amount } from '@/server/model/values/amounts';
import { convertUnit, findUnit, getUnitKey } from '@/server/model/values/units';
import { PLAIN_NUMBERS } from '@/server/model/values/numbers';
import type { ColumnDraft } from './columns';
import type { MarkChoice } from './conventions';
import type { ColumnNote, Correction } from './notes';
import { quoted } from './refusal';

const ONLY_DIGITS = /^-?[\d.,]+$/;
/** Surveys and instruments write these where they have no value. */
const PLACEHOLDER = /^(-9{2,}|9{3,})$/;
const AS_CATEGORY: Correction = { label: 'Read it as a category', column: { type: 'category' } };

/** A word that is no known unit counts as one only if more than half of the cells have it. */
function findOwnUnit({ cells, texts }: ColumnDraft, mark: DecimalMark): string | undefined {
  const tally = new Map<string, number>();
  let total = 0;
  for (const [at, text] of texts.slice(0, 200).entries()) {
    if (text === null) continue;
    total += cells.counts[at]!;
    const unit = parseAmount(text, mark)?.unit;
    const key = unit && getUnitKey(unit);
    if (key) tally.set(key, (tally.get(key) ?? 0) + cells.counts[at]!);
  }
  return [...tally].find(([, count]) => count > total / 2)?.[0];
}

/** Tells which texts of a column are amounts. "12 Oak" beside "3 Elm" is none. */
export function makeAmountTest(draft: ColumnDraft, mark: DecimalMark) {
  const own = findOwnUnit(draft, mark);
  const plain = PLAIN_NUMBERS[mark];
  return (text: string): boolean => {
    if (plain.test(text)) return true;
    const amount = parseAmount(text, mark);
    if (!amount?.unit) return amount !== null;
    return findUnit(amount.unit) !== undefined || getUnitKey(amount.unit) === own;
  };
}

interface UnitUse {
  readonly name: string;
  readonly example: string;
  count: number;
}

interface AmountSurvey {
  /** The commonest first. */
  readonly units: readonly UnitUse[];
  readonly bounded?: string;
  readonly booked?: string;
  /** True where bounds name groups, as `<=50K` and `>50K` do, and are not the ends of a range. */
  readonly areBands: boolean;
}

const surveys = new WeakMap<ColumnDraft, AmountSurvey>();

/** What a column's amounts have beside their digits. */
export function surveyAmounts(draft: ColumnDraft, mark: DecimalMark): AmountSurvey {
  const known = surveys.get(draft);
  if (known) return known;
  const { cells, texts } = draft;
  const isAmount = makeAmountTest(draft, mark);
  const byName = new Map<string, UnitUse>();
  const bounds = new Map<string, Amount>();
  let booked: string | undefined;
  let exact = 0;
  texts.forEach((text, at) => {
    if (text === null) return;
    const cell: Amount | null | undefined = cells.typed?.[at];
    if (!cell && ONLY_DIGITS.test(text)) return void exact++;
    const amount = cell ?? parseAmount(text, mark);
    if (!amount) return;
    if (amount.bound) bounds.set(text, amount);
    else exact++;
    if (amount.isBooked) booked ??= text;
    const { unit: name } = amount;
    if (!name) return;
    if (!byName.has(name)) byName.set(name, { name, example: text, count: 0 });
    byName.get(name)!.count += cells.counts[at]!;
  });

  const units = new Map<string, UnitUse>();
  for (const use of [...byName.values()].sort((one, other) => other.count - one.count)) {
    const same = units.get(getUnitKey(use.name));
    if (same) same.count += use.count;
    else if (isAmount(use.example)) units.set(getUnitKey(use.name), use);
  }
  const limits = [...bounds.values()];
  const below = new Set(limits.flatMap(({ bound, value }) => (bound === 'below' ? value : [])));
  const areOpposed = limits.some(({ bound, value }) => bound === 'above' && below.has(value));
  const survey = {
    units: [...units.values()].sort((one, other) => other.count - one.count),
    bounded: [...bounds.keys()][0],
    booked,
    areBands: areOpposed || (bounds.size > 0 && bounds.size >= exact),
  };
  surveys.set(draft, survey);
  return survey;
}

export function chooseNumberFormat(draft: ColumnDraft, { decimalMark, note }: MarkChoice) {
  const { cells, reading, notes } = draft;
  const { units, bounded, booked } = surveyAmounts(draft, decimalMark);
  const explain = (example: string, how: string): ColumnNote => ({
    kind: 'guessed',
    message: `${quoted(example)} in ${quoted(cells.name)} ${how}.`,
    example,
    corrections: [AS_CATEGORY],
  });
  if (note) notes.push(note);
  if (bounded) notes.push(explain(bounded, 'counts as the number at its bound, as all such do'));
  if (booked) notes.push(explain(booked, 'is signed: a credit is positive, and a debit negative'));
  if (!reading.missing) notePlaceholder(draft);
  return { decimalMark, unit: reading.unit ?? chooseUnit(draft, units) };
}

function chooseUnit({ cells, notes }: ColumnDraft, all: readonly UnitUse[]): string | undefined {
  const name = quoted(cells.name);
  const percent = all.find((use) => use.name === '%');
  // A column of shares has no unit, so that 12% and 0.12 are one value.
  const isShare = percent && all.every((use) => /^[%\p{Sc}]$/u.test(use.name)) && all.length <= 2;
  if (isShare) {
    notes.push({
      kind: 'guessed',
      message: `The percentages in ${name} are read as shares, so 12% is 0.12.`,
      example: percent.example,
      corrections: [{ label: 'Read 12% as 12', column: { unit: '%' } }],
    });
    return undefined;
  }
  const [commonest] = all;
  if (!commonest) return undefined;
  const inHeader = /[([]([^()[\]]+)[)\]]\s*$/.exec(cells.header)?.[1];
  const unit =
    inHeader && convertUnit(1, commonest.name, inHeader) !== null ? inHeader : commonest.name;
  const others = all.filter((use) => getUnitKey(use.name) !== getUnitKey(unit));
  const alien = others.find((use) => convertUnit(1, use.name, unit) === null);
  if (alien) {
    const keepOnly = (kept: string) => ({ label: `Keep only ${kept}`, column: { unit: kept } });
    notes.push({
      kind: 'question',
      message: `${name} has values in ${unit} and in ${alien.name}, which cannot be converted. How should it be read?`,
      example: alien.example,
      corrections: [
        keepOnly(unit),
        keepOnly(alien.name),
        { label: 'Take the numbers as they stand', column: { unit: '' } },
      ],
    });
    return unit;
  }
  const names = others.map((use) => use.name);
  const converted = names.length > 0 ? ` Values in ${names.join(', ')} are converted.` : '';
  notes.push({
    kind: 'guessed',
    message: `${name} is read as numbers in ${unit}.${converted}`,
    example: (others[0] ?? commonest).example,
    corrections: [
      names[0] ? { label: `Convert to ${names[0]}`, column: { unit: names[0] } } : AS_CATEGORY,
    ],
  });
  return unit;
}

/** A value such as -999 is pointed out if it lies far outside all the others. */
function notePlaceholder({ cells, texts, notes }: ColumnDraft): void {
  const example = texts.find((text) => text !== null && PLACEHOLDER.test(text));
  if (!example) return;
  const others = texts.flatMap((text) =>
    text === null || text === example ? [] : parseFloat(text),
  );
  const size = Number(example);
  const isApart = (other: number) =>
    Math.abs(other) < Math.abs(size) / 5 || (size < 0 && other >= 0);
  if (others.length < 3 || !others.every(isApart)) return;
  const usual = cells.spellings.filter((text, at) => texts[at] === null && text.trim() !== '');
  notes.push({
    kind: 'caution',
    message: `${quoted(example)} in ${quoted(cells.name)} is read as a number, though it lies far from the others and may stand for "no value".`,
    example,
    corrections: [{ label: 'Count it as missing', column: { missing: [example, ...usual] } }],
  });
}
