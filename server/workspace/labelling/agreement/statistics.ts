import type { Coincidence, Pairing, Tally } from './tally';

/** How far apart two values are. All but `nominal` need values that are numbers. */
export const LEVELS = ['nominal', 'ordinal', 'interval', 'ratio'] as const;
export type Level = (typeof LEVELS)[number];

interface PairAgreement {
  readonly annotators: readonly [string, string];
  /** The number of instances that both annotators answered. */
  readonly instances: number;
  readonly rawAgreement: number;
  readonly cohenKappa: number | null;
}

/** A figure is null where it is undefined: nothing to compare, or only one value ever given. */
export interface Agreement {
  /** Instances with two answers or more. No other instance counts towards any figure. */
  readonly instances: number;
  /** The number of answers to the instances that count. */
  readonly answers: number;
  readonly rawAgreement: number | null;
  readonly krippendorffAlpha: number | null;
  readonly fleissKappa: number | null;
  readonly pairs: readonly PairAgreement[];
  /** How many pairs of answers to one instance had these two values. It is symmetric. */
  readonly confusion: { readonly values: readonly string[]; readonly counts: number[][] };
}

const sum = (numbers: Iterable<number>) => [...numbers].reduce((total, n) => total + n, 0);

function sumBy<T>(items: readonly T[], key: (item: T) => string, weight: (item: T) => number) {
  const sums = new Map<string, number>();
  for (const item of items) sums.set(key(item), (sums.get(key(item)) ?? 0) + weight(item));
  return sums;
}

const agrees = ({ first, second }: Coincidence | Pairing) => first === second;
/** Weights under which each answer, or each instance, counts once (an instance has m(m-1) pairs). */
const perAnswer = ({ count, answers }: Coincidence) => count / (answers - 1);
const perInstance = (cell: Coincidence) => perAnswer(cell) / cell.answers;

function beyondChance(observed: number, expected: number): number | null {
  return expected < 1 - 1e-12 ? (observed - expected) / (1 - expected) : null;
}

export function computeAgreement(
  { coincidences, pairings }: Tally,
  level: Level = 'nominal',
): Agreement {
  const instances = Math.round(sum(coincidences.map(perInstance)));
  const raw =
    instances === 0 ? null : sum(coincidences.filter(agrees).map(perInstance)) / instances;
  return {
    instances,
    answers: Math.round(sum(coincidences.map(perAnswer))),
    rawAgreement: raw,
    krippendorffAlpha: krippendorffAlpha(coincidences, level),
    fleissKappa: raw === null ? null : fleissKappa(coincidences, instances, raw),
    pairs: pairAgreements(pairings),
    confusion: confusionOf(coincidences),
  };
}

/**
 * Computes Krippendorff's alpha: one minus observed over expected disagreement, both from the
 * coincidence matrix.
 */
function krippendorffAlpha(cells: readonly Coincidence[], level: Level): number | null {
  const totals = sumBy(cells, ({ first }) => first, perAnswer);
  const distance = distanceAt(level, totals);
  const observed = sum(cells.map((cell) => perAnswer(cell) * distance(cell.first, cell.second)));
  let expected = 0;
  for (const [c, cs] of totals) for (const [k, ks] of totals) expected += cs * ks * distance(c, k);
  return expected === 0 ? null : 1 - ((sum(totals.values()) - 1) * observed) / expected;
}

/** Krippendorff's squared differences. */
function distanceAt(level: Level, totals: Map<string, number>): (c: string, k: string) => number {
  switch (level) {
    case 'nominal':
      return (c, k) => Number(c !== k);
    case 'interval':
      return (c, k) => (Number(c) - Number(k)) ** 2;
    case 'ratio':
      return (c, k) => (c === k ? 0 : ((Number(c) - Number(k)) / (Number(c) + Number(k))) ** 2);
    case 'ordinal': {
      const midRanks = new Map<string, number>();
      let below = 0;
      for (const [value, total] of [...totals].sort(([a], [b]) => Number(a) - Number(b))) {
        midRanks.set(value, below + total / 2);
        below += total;
      }
      return (c, k) => (midRanks.get(c)! - midRanks.get(k)!) ** 2;
    }
  }
}

/**
 * Computes Fleiss's kappa. Fleiss assumed equally many answers to every instance; where the numbers
 * differ, each instance has the same weight.
 */
function fleissKappa(cells: readonly Coincidence[], instances: number, observed: number) {
  const shares = sumBy(cells, ({ first }) => first, perInstance);
  return beyondChance(observed, sum([...shares.values()].map((n) => (n / instances) ** 2)));
}

function pairAgreements(pairings: readonly Pairing[]): PairAgreement[] {
  const byPair = new Map<string, Pairing[]>();
  for (const cell of pairings) {
    const pair = JSON.stringify([cell.annotator, cell.other]);
    (byPair.get(pair) ?? byPair.set(pair, []).get(pair)!).push(cell);
  }
  return [...byPair.keys()].sort().map((pair) => cohen(byPair.get(pair)!));
}

function cohen(cells: readonly Pairing[]): PairAgreement {
  const count = (cell: Pairing) => cell.count;
  const instances = sum(cells.map(count));
  const firsts = sumBy(cells, ({ first }) => first, count);
  const seconds = sumBy(cells, ({ second }) => second, count);
  const observed = sum(cells.filter(agrees).map(count)) / instances;
  const expected = sum([...firsts].map(([value, n]) => n * (seconds.get(value) ?? 0)));
  return {
    annotators: [cells[0]!.annotator, cells[0]!.other],
    instances,
    rawAgreement: observed,
    cohenKappa: beyondChance(observed, expected / instances ** 2),
  };
}

function confusionOf(cells: readonly Coincidence[]): Agreement['confusion'] {
  const values = [...new Set(cells.map(({ first }) => first))].sort();
  const indexes = new Map(values.map((value, index) => [value, index]));
  const counts = values.map(() => values.map(() => 0));
  for (const cell of cells) {
    // A pair that agrees is counted in both orders in one and the same cell.
    const pairs = agrees(cell) ? cell.count / 2 : cell.count;
    counts[indexes.get(cell.first)!]![indexes.get(cell.second)!]! += pairs;
  }
  return { values, counts };
}
