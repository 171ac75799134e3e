/** What people pointed at when they answered the cases that a rule rests on. */
import { mentionedPredicates } from '@/server/learn/dependencies';
import { classifyCases } from '@/server/learn/evaluate/classify';
import { POSITIVE } from '@/server/learn/task';
import { readClause, readTerm } from '@/server/logic/syntax/read';
import { callable, getArguments } from '@/server/logic/term';
import { dropReferral } from '@/server/runtime/refer';
import type { Viewer } from '@/server/workspace/core/roles';
import { defineTask, UNWATCHED } from '@/server/workspace/core/task';
import { requireFound, type View } from '@/server/workspace/core/view';
import { type Concept, loadConcept } from '@/server/workspace/data/concepts/concepts';
import { loadWorkspaceKnowledge } from '@/server/workspace/data/knowledge/load';
import { rules } from '@/server/workspace/data/rule-base/releases';
import { maySeeLabel } from '@/server/workspace/labelling/labels/blindness';
import { describeCases } from '@/server/workspace/labelling/labels/cards';
import type { Instance } from '@/server/workspace/labelling/labels/instance';
import { instancesNamed } from '@/server/workspace/labelling/labels/instances';
import { listLabelReasons } from '@/server/workspace/labelling/reasons/label-reasons';
import { wordReasons } from '@/server/workspace/labelling/reasons/pointing';
import { loadGrounds } from './grounds';

const MOST_CASES = 2000;
const MOST_LISTED = 20;
const CASES_LINKED = 5;
/** The rule is tried alone under this name, so that the concept's other rules take none of its cases. */
const ALONE = 'precedent_traced_rule';

interface ReasonCount {
  readonly header: string;
  readonly word?: string;
  /** Whether the rule tests the column. */
  readonly isTested: boolean;
  readonly times: number;
  /** The ids of a few of the cases. */
  readonly cases: string[];
}

/** The cases that meet the rule's conditions and have the label that it gives. */
async function findSupport(then: View, concept: Concept, text: string, cases: readonly Instance[]) {
  const { head, body } = dropReferral(readClause(text));
  const args = getArguments(head);
  const knowledge = (await loadWorkspaceKnowledge(then)).withClauses([
    { head: callable(ALONE, args), body },
  ]);
  const candidates = cases.filter(({ label }) => concept.classes || label === 'yes');
  const examples = candidates.map((one) => {
    const label = concept.classes ? [readTerm(one.label!)] : [];
    return {
      instance: callable(ALONE, [...getArguments(readClause(one.text).head), ...label]),
      label: POSITIVE,
    };
  });
  const said = classifyCases(knowledge, { target: `${ALONE}/${args.length}`, examples });
  return candidates.filter((_, at) => said[at] === POSITIVE);
}

export const countRuleReasons = defineTask({
  name: 'count-rule-reasons',
  async run(view, { rule: id, viewer }: { rule: number; viewer: Viewer }) {
    const rule = requireFound(await view.get(rules, id), `rule ${id}`);
    const [{ then, labels }, concept] = await Promise.all([
      loadGrounds(view, rule.proposal),
      loadConcept(view, rule.concept),
    ]);
    const explained = labels
      .filter((one) => one.inquiry === null && listLabelReasons(one).length > 0)
      .slice(0, MOST_CASES);
    if (explained.length === 0) return { concept: concept.id, reasons: [] };
    // Blindness goes by the cases as they are now, since that is when the viewer may be asked them.
    const now = await instancesNamed(
      view,
      explained[0]!,
      explained.map((one) => one.id),
    );
    const visible = new Set(
      now.filter((one) => maySeeLabel(viewer, concept, one)).map((one) => one.id),
    );
    const support = await findSupport(
      then,
      concept,
      rule.clause,
      explained.filter((one) => visible.has(one.id)),
    );
    const texts = support.map(({ text }) => text);
    const cards = await describeCases.run(then, { concept: concept.id, texts }, UNWATCHED);

    const tested = mentionedPredicates(readClause(rule.clause));
    const counts = new Map<string, Omit<ReasonCount, 'times'>>();
    support.forEach((instance, at) => {
      for (const { column, header, word } of wordReasons(cards[at]!, listLabelReasons(instance))) {
        const key = JSON.stringify([column, word?.toLowerCase()]);
        const count = counts.get(key) ?? {
          header,
          word,
          isTested: tested.includes(`${column}/2`),
          cases: [],
        };
        if (count.cases.at(-1) !== instance.id) count.cases.push(instance.id);
        counts.set(key, count);
      }
    });
    const reasons: ReasonCount[] = [...counts.values()]
      .map(({ cases, ...count }) => ({
        ...count,
        times: cases.length,
        cases: cases.slice(0, CASES_LINKED),
      }))
      .sort((a, b) => b.times - a.times)
      .slice(0, MOST_LISTED);
    return { concept: concept.id, reasons };
  },
});
