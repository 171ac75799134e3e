import { PrecedentError } from '@/server/errors';
import { readTerm } from '@/server/logic/syntax/read';
import { writeClause } from '@/server/logic/syntax/write';
import { callable, splitPredicate, variable } from '@/server/logic/term';
import type { Condition } from '@/server/model/conditions/condition';
import { toClause } from '@/server/model/conditions/to-clause';
import { defineTask } from '@/server/workspace/core/task';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { requireClass } from '@/server/workspace/labelling/labels/read-answer';
import { type ReadFilter, readFilter, sayFilter } from './filters';
import { openTable, type TableRequest } from './table';

function toRuleCondition({ column, peer, condition: { test } }: ReadFilter): Condition | undefined {
  if (!peer) return column.toCondition?.(test);
  const other = peer.toCondition?.({ kind: 'present' });
  if (other?.kind !== 'test' || !('value' in test) || test.kind === 'includes') return undefined;
  return column.toCondition?.({ kind: test.kind, value: other.subject });
}

/** Turns the filters into a rule. It also says which of them no rule may use, such as one on the label. */
export const draftRule = defineTask({
  name: 'draft-rule-from-filters',
  async run(view, request: TableRequest & { outcome?: string }) {
    const table = await openTable(view, request);
    const { concept } = table.sight;
    const { variables, schema } = table.values;
    const filters = (request.where ?? []).map((text) => readFilter(table, text));
    const converted = filters.map(toRuleCondition);
    const conditions = converted.filter((one) => one !== undefined);
    if (conditions.length === 0) {
      const message =
        'A rule needs a filter on a column that rules may use. They cannot use labels, outcomes, the search, or columns that are protected or only shown.';
      throw new PrecedentError('bad-input', message);
    }
    const scope = { concept: concept.id, inquiry: null };
    const outcome = concept.classes && requireClass(request.outcome ?? '', scope, concept);
    const head = callable(splitPredicate(concept.id).name, [
      ...variables.map((name) => variable(name)),
      ...(outcome ? [readTerm(outcome)] : []),
    ]);
    const clause = toClause({ head, conditions }, schema);
    return {
      clause: writeClause(clause),
      rule: (await loadPhrasebook(view)).rule(clause, { keepNames: true }),
      leftOut: [
        ...filters.filter((_, at) => !converted[at]).map(sayFilter),
        ...(request.search?.trim() ? [`The search for “${request.search.trim()}”`] : []),
      ],
    };
  },
});
