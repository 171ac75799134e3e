/** The figures of the table in force, and the cases behind the threshold of one cell. */
import { PrecedentError } from '@/server/errors';
import { writeLimit } from '@/server/formats/policy/write-conditions';
import { LIMITS } from '@/server/limits';
import { readClause } from '@/server/logic/syntax/read';
import { getArguments, getPredicate } from '@/server/logic/term';
import { FORMULA_ROW } from '@/server/model/conditions/condition';
import { isNumber } from '@/server/model/conditions/goals';
import { toColumnClause } from '@/server/model/conditions/to-clause';
import { isQuantity, type ValueSchema } from '@/server/model/schema/schema';
import { toConstant } from '@/server/model/values/read-value';
import { decide } from '@/server/runtime/decide';
import { dropReferral } from '@/server/runtime/refer';
import { isTaken, separateRules } from '@/server/runtime/single-rules';
import type { Viewer } from '@/server/workspace/core/roles';
import { defineTask } from '@/server/workspace/core/task';
import { list } from '@/server/workspace/core/view';
import { resolveClass } from '@/server/workspace/data/concepts/class-changes';
import { loadStakes } from '@/server/workspace/data/concepts/wishes';
import { loadWorkspaceKnowledge } from '@/server/workspace/data/knowledge/load';
import { readCase } from '@/server/workspace/decisions/deciding/judge';
import { maySeeLabel } from '@/server/workspace/labelling/labels/blindness';
import { isPresent, scopeKey } from '@/server/workspace/labelling/labels/instance';
import { instances } from '@/server/workspace/labelling/labels/instances';
import { countGroupedCases } from '../impact/groups';
import { scoreChange } from '../impact/scores';
import { compileBeforeAndAfter } from '../impact/situation';
import { surveyCases } from '../impact/survey';
import { countTableFigures } from '../impact/table-figures';
import { type ColumnChoice, openCell } from './edit';
import { openLayout, type RowRule } from './layout';

const MOST_BINS = 60;

export const measureTableInForce = defineTask({
  name: 'measure-table-in-force',
  lane: 'trial',
  async run(view, { concept, sample }: { concept: string; sample?: boolean }) {
    const planned = await compileBeforeAndAfter(
      view,
      concept,
      { kind: 'refresh' },
      { isDraft: true },
    );
    // A release decides with the helpers that it fixed, and not with those of today's sources.
    const situation = { ...planned, after: planned.before, concepts: [planned.concept] };
    const { groups, tried, untried, shortfall } = await surveyCases(situation, {
      learnedUpTo: Infinity,
      sample,
    });
    const fitted = groups.filter(({ fits }) => fits !== null);
    const labelled = groups.filter(({ label }) => label !== null);
    const stakes = await loadStakes(view, situation.concept);
    return {
      table: countTableFigures(situation, fitted),
      sampled:
        untried + shortfall.skipped > 0 || fitted.length < groups.length
          ? countGroupedCases(fitted)
          : null,
      cases: { tried, untried, skipped: shortfall.skipped },
      quality: scoreChange(situation.concept, labelled, { ...stakes, heldOut: false }).after
        .quality,
    };
  },
});

/** Cases whose label is the row's outcome, those with another, and those whose label is absent or hidden. */
type Counts = [same: number, other: number, unknown: number];

/** Each bin holds about as many different values, so the slider has steps wherever the cases are. */
function makeBins(format: ValueSchema, counts: ReadonlyMap<number, Counts>) {
  const values = [...counts.keys()].sort((a, b) => a - b);
  const size = Math.min(MOST_BINS, values.length);
  const describe = (value: number) => ({ value, text: writeLimit(format, toConstant(value)) });
  return Array.from({ length: size }, (_, at) => {
    const [start, end] = [at, at + 1].map((edge) => Math.floor((edge * values.length) / size));
    const own = values.slice(start, end);
    const add = (series: number) =>
      own.reduce((sum, value) => sum + counts.get(value)![series]!, 0);
    return {
      least: describe(own[0]!),
      most: describe(own.at(-1)!),
      counts: [add(0), add(1), add(2)] as Counts,
    };
  });
}

interface ThresholdRequest extends RowRule, ColumnChoice {
  readonly concept: string;
  /** The rows above it that keep their cases from it. */
  readonly earlier: readonly string[];
  readonly viewer: Viewer;
}

/** How the cases that reach a row, and that meet its other conditions, spread over one column. */
export const measureThreshold = defineTask({
  name: 'measure-threshold',
  lane: 'trial',
  async run(view, request: ThresholdRequest) {
    const layout = await openLayout(view, request.concept, [request.clause]);
    const { concept, phrasebook } = layout;
    const { clause, testable, others } = openCell(layout, request.clause, request);
    if (!testable || !isQuantity(testable.format.type))
      throw new PrecedentError('bad-input', 'Only a number, a date or a time has a threshold.');
    const prefix = scopeKey({ concept: concept.id, inquiry: null });
    // Ids are hashes, so the first of them are a fair sample.
    const drawn = await list(view, instances, { prefix, limit: LIMITS.histogramCases });

    // The column's value is found as if it were the class of a rule.
    const valueRule = toColumnClause('$value', FORMULA_ROW, testable.subject, phrasebook.schema);
    const knowledge = await loadWorkspaceKnowledge(view);
    const valued = {
      concept: getPredicate(valueRule.head),
      knowledge: knowledge.withClauses([valueRule]),
    };
    const [rest, ...earlier] = separateRules(knowledge, [
      layout.setConditions(clause, others),
      ...request.earlier.map((text) => dropReferral(readClause(text))),
    ]);
    const outcome = resolveClass(concept, layout.layOut(request).outcome ?? '');
    const counts = new Map<number, Counts>();
    for (const instance of drawn.filter(isPresent)) {
      const given = { subjects: getArguments(readCase(instance.text)) };
      if (!isTaken(decide(rest!, given)) || earlier.some((one) => isTaken(decide(one, given))))
        continue;
      const found = decide(valued, given);
      if (found.kind !== 'class' || !isNumber(found.class)) continue;
      const value = Number(found.class.value);
      const label = maySeeLabel(request.viewer, concept, instance) ? instance.label : null;
      if (!counts.has(value)) counts.set(value, [0, 0, 0]);
      counts.get(value)![label === null ? 2 : label === outcome ? 0 : 1]++;
    }
    return {
      bins: makeBins(testable.format, counts),
      sampled: drawn.length === LIMITS.histogramCases ? drawn.length : null,
    };
  },
});
