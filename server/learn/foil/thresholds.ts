import { constantArgument } from '../coverage/literal';
import { COMPARISONS } from '../coverage/relation';
import type { LiteralSelector } from './literal-selector';
import { withRowsAsExamples, type FoilLiteral } from './partial-clause';
import { literalBits } from './information';

/** One distinct number, with how many positive and negative tuples lie below it and up to it. */
interface Level {
  readonly number: number;
  readonly positivesBelow: number;
  readonly negativesBelow: number;
  readonly positivesUpTo: number;
  readonly negativesUpTo: number;
}

/** The values that a variable takes, with the row of the partial clause's tuples that each belongs to. */
interface Readings {
  readonly variable: number;
  readonly type: string | undefined;
  readonly values: Int32Array;
  /** The row of each value. It is left out where there is exactly one value for each row. */
  readonly rows?: Int32Array;
}

/** Offers the best threshold on a variable of the partial clause. */
export function offerThresholds(selector: LiteralSelector, variable: number): void {
  const { variables, tuples } = selector.partial;
  offerBest(selector, [], {
    variable,
    type: variables[variable]!.type,
    values: tuples.columns[variable]!,
  });
}

/**
 * A number that some cases lack, or have several of, would seldom be looked up for its own sake.
 * So the literal that does so is offered together with a threshold, as if they were one.
 */
export function offerMeasurement(selector: LiteralSelector, literal: FoilLiteral): void {
  const { coverage, vocabulary } = selector.search;
  const { tuples } = selector.partial;
  const measured = literal.args
    .map((variable, at) => ({ variable, type: literal.types[at] }))
    .filter(
      ({ variable, type }) =>
        variable >= tuples.width && vocabulary.comparisonsFor(type).length > 0,
    );
  if (measured.length === 0) return;
  const { columns, example: rows } = coverage.extend(withRowsAsExamples(tuples), literal);
  for (const each of measured)
    offerBest(selector, [literal], { ...each, values: columns[each.variable]!, rows });
}

/** One sweep over the sorted numbers tries every threshold. */
function offerBest(
  selector: LiteralSelector,
  before: readonly FoilLiteral[],
  readings: Readings,
): void {
  const { vocabulary, coverage } = selector.search;
  const { variable, type, values, rows } = readings;
  let levels: Level[] | undefined;
  for (const relation of vocabulary.comparisonsFor(type)) {
    const holds = COMPARISONS.get(relation.comparison!)!;
    const keepsHigher = holds(1, 0);
    const cutsAbove = holds(0, 0) !== keepsHigher;
    if (!levels || rows) levels = levelsOf(selector, readings, keepsHigher);
    const top = levels.at(-1);
    let best = { gain: 0, number: 0 };
    for (const level of levels) {
      let positives = cutsAbove ? level.positivesUpTo : level.positivesBelow;
      let negatives = cutsAbove ? level.negativesUpTo : level.negativesBelow;
      if (keepsHigher) positives = top!.positivesUpTo - positives;
      if (keepsHigher) negatives = top!.negativesUpTo - negatives;
      const gain = selector.gain(positives, positives, negatives);
      if (gain > best.gain) best = { gain, number: level.number };
    }
    if (!selector.wouldLead(best.gain)) continue;
    const threshold = values.find((value) => coverage.values.number(value) === best.number)!;
    const test: FoilLiteral = {
      relation,
      args: [variable, constantArgument(threshold)],
      negated: false,
      types: [type, type],
      bits: literalBits(vocabulary.predicateCount, levels.length),
    };
    selector.offer([...before, test], best.gain);
  }
}

/** A row passes if any of its numbers does, so only its highest or its lowest counts. */
function levelsOf(
  { partial, search }: LiteralSelector,
  { values, rows }: Readings,
  highest: boolean,
): Level[] {
  const { size, positiveSize } = partial.tuples;
  const numbers = new Float64Array(size).fill(NaN);
  for (let at = 0; at < values.length; at++) {
    const row = rows ? rows[at]! : at;
    const number = search.coverage.values.number(values[at]!);
    const known = numbers[row]!;
    if (Number.isNaN(known) || (highest ? number > known : number < known)) numbers[row] = number;
  }
  search.meter.spend(size + values.length);

  // NaN, which stands for no number and satisfies no comparison, sorts last and is never reached.
  const positives = numbers.subarray(0, positiveSize).sort();
  const negatives = numbers.subarray(positiveSize).sort();
  const levels: Level[] = [];
  for (let positivesUpTo = 0, negativesUpTo = 0; ;) {
    const positive = positives[positivesUpTo] ?? NaN;
    const negative = negatives[negativesUpTo] ?? NaN;
    const number = Number.isNaN(positive) || negative < positive ? negative : positive;
    if (Number.isNaN(number)) return levels;
    const positivesBelow = positivesUpTo;
    const negativesBelow = negativesUpTo;
    while (positives[positivesUpTo] === number) positivesUpTo++;
    while (negatives[negativesUpTo] === number) negativesUpTo++;
    levels.push({ number, positivesBelow, negativesBelow, positivesUpTo, negativesUpTo });
  }
}
