/** What may not be added to a clause, whatever its gain. */
import type { Tuples } from '../coverage/tuples';
import { countExamples, withoutIdle, type FoilLiteral, type PartialClause } from './partial-clause';
import { clauseBits, dataBits } from './information';
import type { FoilSearch } from './search';

/** With fewer examples than this the stopping rule would forbid nearly every clause. */
const FEWEST_EXAMPLES = 50;

/**
 * Whether literals may be added. If a limit forbids it, that limit is recorded in the search's
 * obstacles.
 */
export function isAllowed(
  search: FoilSearch,
  partial: PartialClause,
  conditions: readonly FoilLiteral[],
): boolean {
  const body = [...partial.conditions, ...conditions];
  if (isTooLong(search, body)) search.obstacles.add('length');
  else if (costsMoreThanItsCases(search, partial, conditions)) search.obstacles.add('bits');
  else return search.terminatesWith(body);
  return false;
}

function isTooLong({ task, language }: FoilSearch, conditions: readonly FoilLiteral[]): boolean {
  const { maxConditions = Infinity, maxVariables = Infinity } = task.bias;
  if (maxConditions === Infinity && maxVariables === Infinity) return false;
  const width = language.headTypes.length;
  const body = withoutIdle(conditions, width);
  const locals = body.flatMap(({ args }) => args.filter((each) => each >= width));
  return body.length > maxConditions || width + new Set(locals).size > maxVariables;
}

/** The stopping rule: a clause may not be longer than a list of the positives that it covers. */
function costsMoreThanItsCases(
  search: FoilSearch,
  partial: PartialClause,
  conditions: readonly FoilLiteral[],
): boolean {
  if (!search.settings.stoppingRule) return false;
  const bits = bitsOf([...partial.conditions, ...conditions]);
  if (bits <= allowance(search, 1)) return false;
  if (bits > allowance(search, partial.tuples.positiveSize)) return true;
  const { coverage, tupleLimit } = search;
  let positives: Tuples | undefined = { ...partial.tuples, size: partial.tuples.positiveSize };
  for (const condition of conditions.slice(0, -1))
    positives &&= coverage.extend(positives, condition, tupleLimit);
  return (
    !positives || bits > allowance(search, coverage.count(positives, conditions.at(-1)!).positives)
  );
}

/** Whether the stopping rule leaves room for a literal of this cost, at best. */
export function canAffordLiteral(
  search: FoilSearch,
  { conditions, tuples }: PartialClause,
  bits: number,
): boolean {
  if (!search.settings.stoppingRule) return true;
  const covered = countExamples(tuples, 0, tuples.positiveSize);
  if (bitsOf([...conditions, { bits }]) <= allowance(search, covered)) return true;
  search.obstacles.add('bits');
  return false;
}

function bitsOf(conditions: readonly Pick<FoilLiteral, 'bits'>[]): number {
  return clauseBits(conditions.map(({ bits }) => bits).filter((bits) => bits > 0));
}

/** Listing most of the examples is cheap, but a clause that explains most of them is no accident. */
function allowance({ task }: FoilSearch, covered: number): number {
  const examples = Math.max(task.examples.length, FEWEST_EXAMPLES);
  return dataBits(examples, Math.min(covered, examples >> 1));
}
