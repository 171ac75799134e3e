/** Learns a list from some of the cases, as the team wishes it. */
import type { BitSet } from '../../../coverage/bit-set';
import type { Meter } from '../../../meter';
import { NEGATIVE, POSITIVE } from '../../../task';
import type { Wishes } from '../../../wishes';
import type { EffortName } from '../../effort';
import type { Catalogue } from '../features/catalogue';
import { T } from '../tuning';
import { ListSearch, type ListShape, type Start } from './list-search';
import { Objective } from './objective';
import { shareOutCases, type RuleList } from './rule-list';
import { RuleSearch } from './rule-search';

export interface TableProblem {
  readonly catalogue: Catalogue;
  readonly labels: Int32Array;
  readonly classCount: number;
  /** In a yes-or-no task no rule can say no, and only the fallback does. */
  readonly isYesOrNo: boolean;
  readonly wishes: Wishes;
  readonly maxConditions: number;
  readonly meter: Meter;
}

export interface Fit {
  readonly list: RuleList;
  readonly objective: Objective;
  readonly search: ListSearch;
  /** The start that led to the list. */
  readonly start: Start;
}

const PLANS = () => ({
  quick: { beamWidth: 2, rounds: 1, finalists: 1 },
  normal: { beamWidth: T.width, rounds: T.rounds, finalists: T.finalists },
  thorough: { beamWidth: 12, rounds: 6, finalists: 4 },
});

/** Given a start, tries no other. Cross-validation saves most of its time that way. */
export function fitList(
  problem: TableProblem,
  cases: BitSet,
  effort: EffortName,
  given?: Start,
): Fit {
  const { catalogue, labels, classCount, wishes, maxConditions, meter, isYesOrNo } = problem;
  const { beamWidth, rounds, finalists } = PLANS()[effort];
  const objective = new Objective(labels, classCount, cases, wishes);
  const features = catalogue.chooseFeatures(objective);
  const ruleSearch = new RuleSearch(
    features,
    catalogue.columnBits,
    { beamWidth, maxConditions },
    meter,
  );
  const present = [...objective.members.keys()].filter(
    (label) => !objective.members[label]!.isEmpty(),
  );
  const shape: ListShape = {
    outcomes: isYesOrNo ? [POSITIVE] : present,
    fallbacks: isYesOrNo ? [NEGATIVE] : present,
    maxRules: wishes.maxRules ?? Infinity,
  };
  const search = new ListSearch(objective, shape, ruleSearch, meter);
  const starts = given ? [given] : listStarts(search, objective, isYesOrNo ? undefined : present);
  const fit = { objective, search, ...chooseBest(search, starts, finalists, rounds) };
  if (!wishes.referBelow || isSure(fit.list, objective, wishes.referBelow)) return fit;

  // Rules that only have to be right most of the time are too broad to be sure, so referring is
  // learned as an outcome of its own.
  const { referral } = objective;
  const referring = new ListSearch(
    objective,
    {
      ...shape,
      outcomes: [...shape.outcomes, referral],
      fallbacks: [...shape.fallbacks, referral],
    },
    ruleSearch,
    meter,
  );
  const order = isYesOrNo ? [POSITIVE, referral, NEGATIVE] : [...fit.start.order, referral];
  const { list } = chooseBest(referring, [{ order, strictness: 1 }], 1, rounds);
  return { ...fit, search: referring, list };
}

function listStarts(search: ListSearch, objective: Objective, labels?: readonly number[]): Start[] {
  const weigh = (label: number) => objective.weights[label]! * objective.members[label]!.count();
  const rarestFirst = labels?.toSorted((a, b) => weigh(a) - weigh(b)) ?? [POSITIVE, NEGATIVE];
  const orders = [rarestFirst];
  if (labels)
    orders.push(labels.length > 2 ? search.sortByEase(rarestFirst) : rarestFirst.toReversed());
  return orders.flatMap((order) => [1, T.strict].map((strictness) => ({ order, strictness })));
}

function chooseBest(
  search: ListSearch,
  starts: readonly Start[],
  finalists: number,
  rounds: number,
) {
  const rank = (tried: { start: Start; list: RuleList }[]) =>
    tried
      .map((one) => ({ ...one, bits: search.measure(one.list) }))
      .sort((a, b) => a.bits - b.bits)
      .map(({ start, list }) => ({ start, list }));
  const covered = rank(starts.map((start) => ({ start, list: search.cover(start) })));
  const improved = covered
    .slice(0, finalists)
    .map(({ start, list }) => ({ start, list: search.improve(list, rounds) }));
  return rank(improved)[0]!;
}

/** Whether the list leaves so little doubt that referring could not improve on it. */
function isSure(list: RuleList, objective: Objective, referBelow: number): boolean {
  return shareOutCases(list, objective.cases).every((cases, at) => {
    const outcome = list.rules[at]?.outcome ?? list.fallback;
    return cases.countShared(objective.members[outcome]!) >= referBelow * cases.count();
  });
}
