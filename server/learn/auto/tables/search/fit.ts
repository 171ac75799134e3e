/** Learns a list from some of the cases, as the team wishes it. */
import type { BitSet } from '../../../coverage/bit-set';
import type { Meter } from '../../../meter';
import { NEGATIVE, POSITIVE } from '../../../task';
import type { Wishes } from '../../../wishes';
import type { EffortName } from '../../effort';
import type { Catalogue } from '../features/catalogue';
import type { Feature } from '../features/feature';
import type { Pointers } from '../reasons/pointers';
import { Steering } from '../reasons/steering';
import { ListSearch, type ListShape, type Start } from './list-search';
import { Objective } from './objective';
import { beatsChance, measureListCost, shareOutCases, type RuleList } from './rule-list';
import { RuleSearch } from './rule-search';

export interface TableProblem {
  readonly catalogue: Catalogue;
  /** Left out if there are no reasons. */
  readonly pointers?: Pointers;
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
  readonly features: readonly Feature[];
  readonly search: ListSearch;
  /** The start that led to the list. */
  readonly start: Start;
}

interface Plan {
  readonly beamWidth: number;
  /** The most rounds of improvement for one list. */
  readonly rounds: number;
  /** How many of the first lists are improved. */
  readonly finalists: number;
}

const PLANS: Record<EffortName, Plan> = {
  quick: { beamWidth: 2, rounds: 1, finalists: 1 },
  normal: { beamWidth: 4, rounds: 3, finalists: 1 },
  thorough: { beamWidth: 12, rounds: 6, finalists: 4 },
};

const STRICTNESSES = [1, 3];

/** What a list that follows the reasons must save on the other. If they are trusted, it may be a little longer. */
const BITS_TO_SAVE = { doubted: 6, trusted: -4 };

/**
 * Learns from the labels alone and, if there are reasons, once more at their prices. The first list
 * stands unless the second earns its place, which is why wrong reasons do no harm.
 * Given a start, it tries no other unless it finds nothing. Cross-validation saves most of its time that way.
 */
export function fitList(
  problem: TableProblem,
  cases: BitSet,
  effort: EffortName,
  given?: Start,
): Fit {
  const { pointers, catalogue, meter } = problem;
  const plain = searchList(problem, cases, effort, given);
  if (!pointers || meter.stopped) return plain;
  const steering = new Steering(pointers, plain.objective, catalogue.columnBits);
  const steered = searchList(problem, cases, effort, given, steering);
  if (meter.stopped) return plain;
  const saved = plain.search.measure(plain.list) - steered.search.measure(steered.list);
  const trust = steering.measureTrust(steered.features);
  return saved > BITS_TO_SAVE.doubted * (1 - trust) + BITS_TO_SAVE.trusted * trust
    ? steered
    : plain;
}

function searchList(
  problem: TableProblem,
  cases: BitSet,
  effort: EffortName,
  given?: Start,
  steering?: Steering,
): Fit {
  const { catalogue, labels, classCount, wishes, maxConditions, meter, isYesOrNo } = problem;
  const plan = PLANS[effort];
  const { beamWidth } = plan;
  const objective = new Objective(labels, classCount, cases, wishes);
  objective.steering = steering;
  const features = catalogue.chooseFeatures(objective, steering);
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
  const best = chooseBest(search, objective, starts, plan);
  const isTelling = beatsChance(best.list, objective);
  if (given && !isTelling) return searchList(problem, cases, effort, undefined, steering);
  const list = isTelling ? best.list : search.shorten(best.list, 0);
  const fit = { objective, features, search, start: best.start, list };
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
  const sure = chooseBest(referring, objective, [{ order, strictness: 1 }], plan);
  return { ...fit, search: referring, list: sure.list };
}

function listStarts(search: ListSearch, objective: Objective, labels?: readonly number[]): Start[] {
  const weigh = (label: number) => objective.weights[label]! * objective.members[label]!.count();
  const rarestFirst = labels?.toSorted((a, b) => weigh(a) - weigh(b)) ?? [POSITIVE, NEGATIVE];
  const orders = [rarestFirst];
  if (labels)
    orders.push(labels.length > 2 ? search.sortByEase(rarestFirst) : rarestFirst.toReversed());
  return orders.flatMap((order) => STRICTNESSES.map((strictness) => ({ order, strictness })));
}

/** Where rules get fewer cases wrong than this, flawless ones may exist, so every start is followed up. */
const NEARLY_FLAWLESS = 0.03;
const LITTLE_NOISE = 0.12;
/** A later start has to save this many bits, so that rules describe the rarer class where either would do. */
const BITS_TO_DISPLACE = 2;

function chooseBest(
  search: ListSearch,
  objective: Objective,
  starts: readonly Start[],
  { finalists, rounds }: Plan,
) {
  const rank = (tried: readonly { start: Start; list: RuleList }[]) => {
    const bits = tried.map(
      ({ start, list }) =>
        search.measure(list) + (start.order === starts[0]!.order ? 0 : BITS_TO_DISPLACE),
    );
    return [...tried.keys()].sort((a, b) => bits[a]! - bits[b]!).map((at) => tried[at]!);
  };
  const isNoisy = (tried: readonly { start: Start; list: RuleList }[], share: number) =>
    measureListCost(rank(tried)[0]!.list, objective) > share * objective.cases.count();
  const coverAll = (some: readonly Start[]) =>
    some.map((start) => ({ start, list: search.cover(start) }));
  // Stricter starts find the exact rules that may exist where there is little noise. They also help
  // where yes is common or costly to miss, so that the usual start says yes to nearly every case.
  const usual = starts.filter(({ strictness }) => strictness === starts[0]!.strictness);
  const covered = coverAll(usual);
  const hasCosts = new Set(objective.weights).size > 1;
  const mayBeTooBroad = hasCosts || !beatsChance(rank(covered)[0]!.list, objective);
  if (finalists > 1 || mayBeTooBroad || !isNoisy(covered, LITTLE_NOISE))
    covered.push(...coverAll(starts.filter((one) => !usual.includes(one))));
  const improved: { start: Start; list: RuleList }[] = [];
  for (const { start, list } of rank(covered)) {
    if (improved.length >= finalists && isNoisy(improved, NEARLY_FLAWLESS)) break;
    improved.push({ start, list: search.improve(list, rounds) });
  }
  return rank(improved)[0]!;
}

/** Whether the list leaves so little doubt that referring could not improve on it. */
function isSure(list: RuleList, objective: Objective, referBelow: number): boolean {
  return shareOutCases(list, objective.cases).every((cases, at) => {
    const outcome = list.rules[at]?.outcome ?? list.fallback;
    return cases.countShared(objective.members[outcome]!) >= referBelow * cases.count();
  });
}
