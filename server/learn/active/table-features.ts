/** The tests of `auto`'s table search as yes-or-no features, at the prices that the reasons give them. */
import type { TableSchema } from '@/server/model/schema/schema';
import { openCatalogue } from '../auto/tables/features/catalogue';
import {
  type BinnedFeature,
  MOST_NAMED_VALUES,
  type TermFeature,
} from '../auto/tables/features/feature';
import { createLiteral, findPassingCases, type Literal } from '../auto/tables/literal';
import { readPointers } from '../auto/tables/reasons/pointers';
import { Steering } from '../auto/tables/reasons/steering';
import { Objective } from '../auto/tables/search/objective';
import { BitSet } from '../coverage/bit-set';
import { Meter } from '../meter';
import type { LearningProblem } from '../task';
import type { Feature } from './features';

const STEPS = 100_000_000;
/** Of a text's terms, only the cheapest are features. They are the commonest and those pointed at. */
const MOST_TERMS = 600;
const MOST_THRESHOLDS = 24;
/** A category with at most this many values also has a feature for each two of them. */
const MOST_VALUES_PAIRED = 6;

/** Only the first `labelled` examples have labels. These choose among the formulas and summaries. */
export function listTableFeatures(
  task: LearningProblem,
  tables: readonly TableSchema[],
  labelled: number,
): Feature[] {
  const { examples, classes } = task;
  const catalogue = openCatalogue(task, tables, new Meter(STEPS));
  const known = new BitSet(examples.length);
  known.addRange(0, labelled);
  const labels = Int32Array.from(examples, ({ label }) => label);
  const objective = new Objective(labels, classes?.length ?? 2, known, {});
  const pointers = readPointers(examples, catalogue);
  const steering = pointers && new Steering(pointers, objective, catalogue.columnBits);
  const steered = steering && catalogue.chooseFeatures(objective, steering);
  // Reasons that look like chance leave the queue as it would be without them.
  const trusted = steered && steering.measureTrust(steered) > 0.5 ? steering : undefined;
  const features = trusted ? steered! : catalogue.chooseFeatures(objective);
  return features
    .flatMap((feature) =>
      feature.kind === 'terms' ? listTermTests(feature) : listValueTests(feature),
    )
    .map((test) => {
      const literal = { ...test, bits: catalogue.columnBits + 1 + test.bits };
      return {
        holds: findPassingCases(literal),
        bits: literal.bits,
        findDiscount:
          trusted && ((label: number) => trusted.agreements.sumDiscounts([literal], label)),
      };
    });
}

function listTermTests(feature: TermFeature): Literal[] {
  const { termBits, extraBits = 0 } = feature;
  const cheapest = [...termBits.keys()].sort((a, b) => termBits[a]! - termBits[b]!);
  return cheapest
    .slice(0, MOST_TERMS)
    .map((term) =>
      createLiteral(feature, { kind: 'list', listed: [term] }, extraBits + termBits[term]!),
    );
}

const listPairs = (count: number) =>
  Array.from({ length: count }, (_, one) =>
    Array.from({ length: one }, (_, other) => [other, one]),
  ).flat();

function listValueTests(feature: BinnedFeature): Literal[] {
  const { measure, cuts, cutBits, binCount, hasMissing } = feature;
  const named = measure.scale ? 0 : Math.min(binCount, MOST_NAMED_VALUES);
  const tests = [
    ...cuts
      .map((cut, at) => ({ test: { kind: 'below', cut } as const, bits: 1 + cutBits[at]! }))
      .filter((_, at) => at % Math.ceil(cuts.length / MOST_THRESHOLDS) === 0),
    ...Array.from({ length: named }, (_, value) => ({
      test: { kind: 'list', listed: [value] } as const,
      bits: Math.log2(binCount),
    })),
    ...listPairs(named > 3 && named <= MOST_VALUES_PAIRED ? named : 0).map((listed) => ({
      test: { kind: 'list', listed } as const,
      bits: 2 * Math.log2(binCount) - 1,
    })),
    ...(hasMissing ? [{ test: { kind: 'missing' } as const, bits: 2 }] : []),
  ];
  return tests.flatMap(({ test, bits }) => [
    createLiteral(feature, test, measure.extraBits + bits),
    createLiteral(
      feature,
      { ...test, isNegated: true },
      measure.extraBits + bits + (test.kind === 'list' ? 1 : 0),
    ),
  ]);
}
