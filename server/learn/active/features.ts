/** The conditions of `auto`'s language as yes-or-no features. */
import type { TupleFrame } from '../auto/refinements/frame';
import { SearchSpace } from '../auto/refinements/search-space';
import { buildRefinementVocabulary } from '../auto/refinements/vocabulary';
import { findCaseTables, hasOwnProlog } from '../auto/tables/case-table';
import { BitSet } from '../coverage/bit-set';
import { Coverage } from '../coverage/coverage';
import { inferLanguage } from '../coverage/language';
import { withholdColumns } from '../impose-wishes';
import { Meter } from '../meter';
import type { LearningProblem } from '../task';
import { listTableFeatures } from './table-features';

export interface Feature {
  /** The examples that have the feature. */
  readonly holds: BitSet;
  /** The bits that it takes to state the feature. */
  readonly bits: number;
  /** The bits by which people's reasons make it cheaper in a rule that gives the label. */
  readonly findDiscount?: (label: number) => number;
}

const MOST_FEATURES = 2000;
const THRESHOLDS = 16;
const STEPS = 100_000_000;

/** The cheapest features that tell some cases from the rest. Only the first `labelled` examples have labels. */
export function listCaseFeatures(whole: LearningProblem, labelled: number): Feature[] {
  const task = withholdColumns(whole);
  const tables = findCaseTables(task);
  const all = [
    ...(tables ? listTableFeatures(task, tables, labelled) : []),
    ...(!tables || hasOwnProlog(task) ? listRelationalFeatures(task) : []),
  ];
  const distinct = new Map<number, Feature>();
  for (const feature of all.sort((a, b) => a.bits - b.bits)) {
    const [hash, count] = [feature.holds.hash(), feature.holds.count()];
    if (count > 0 && count < task.examples.length && !distinct.has(hash))
      distinct.set(hash, feature);
  }
  return [...distinct.values()].slice(0, MOST_FEATURES);
}

/** Conditions on a case, or on one thing that it is related to. */
function listRelationalFeatures(task: LearningProblem): Feature[] {
  const coverage = new Coverage(task, new Meter(STEPS));
  const language = inferLanguage(task, coverage);
  const reach = language.declared === 'nothing' ? 'wide' : 'declared';
  const space = new SearchSpace(coverage, buildRefinementVocabulary(coverage, language, reach));
  const frames = space.root.own.branches.flatMap((branch) =>
    coverage.meter.stopped ? [] : (space.sharedChild(space.root, branch) ?? []),
  );
  return [space.root, ...frames].flatMap((frame) => [...featuresIn(frame, coverage.all.size)]);
}

function* featuresIn(frame: TupleFrame, size: number): Generator<Feature> {
  function where(passes: (row: number) => boolean): BitSet {
    const holds = new BitSet(size);
    for (let row = 0; row < frame.size; row++) if (passes(row)) holds.add(frame.example[row]!);
    return holds;
  }
  for (const { rows, bits, needs } of frame.own.tests) {
    yield { holds: where((row) => rows.has(row)), bits: bits + frame.bitsOf(needs) };
  }
  for (const { variable, ranks } of frame.own.scales) {
    const sorted = ranks.filter((rank) => rank >= 0).sort();
    const cuts = new Set(
      Array.from(
        { length: THRESHOLDS },
        (_, at) => sorted[Math.floor((at * sorted.length) / THRESHOLDS)]!,
      ),
    );
    const bits = frame.bitsOf(frame.variables[variable]!.needs) + Math.log2(2 * cuts.size);
    for (const cut of cuts) {
      yield { holds: where((row) => ranks[row]! >= cut), bits };
      yield { holds: where((row) => ranks[row]! >= 0 && ranks[row]! < cut), bits };
    }
  }
}
