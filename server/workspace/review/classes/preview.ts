/** What a change of classes would touch. It gives only counts, so it is no way round blindness for any one case. */
import { z } from 'zod';
import { defineTask } from '@/server/workspace/core/task';
import { list, type View } from '@/server/workspace/core/view';
import { resolveClass } from '@/server/workspace/data/concepts/class-changes';
import { className } from '@/server/workspace/data/concepts/classes';
import { loadWishes } from '@/server/workspace/data/concepts/wishes';
import { testCases } from '@/server/workspace/decisions/test-cases/test-cases';
import { computeAgreement } from '@/server/workspace/labelling/agreement/statistics';
import { Tallier } from '@/server/workspace/labelling/agreement/tally';
import {
  type AffectedCase,
  findCasesOfClass,
  findRenamedCases,
} from '@/server/workspace/labelling/classes/affected-cases';
import {
  type ClassGround,
  loadClassGround,
  planRename,
  planRetirement,
  planSplit,
} from '@/server/workspace/labelling/classes/plan';
import { type Instance, isPresent } from '@/server/workspace/labelling/labels/instance';
import { applyPolicy } from '@/server/workspace/labelling/labels/settle';
import { comparableAnswers, loadAgreementTally } from '@/server/workspace/labelling/labels/tallies';

const text = z.string().trim().min(1).max(1000);

export const classChange = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('rename'), from: text, to: text }),
  z.object({ kind: z.literal('split'), from: text, into: z.array(text).max(100) }),
  z.object({ kind: z.literal('retire'), from: text }),
]);
type ClassChange = z.infer<typeof classChange>;

/** The same checks and the same cases as in the command, so that the preview cannot differ from it. */
async function planChange(view: View, ground: ClassGround, change: ClassChange) {
  if (change.kind === 'rename') {
    const planned = planRename(ground, change);
    if (!planned) return undefined;
    const kind = planned.merged ? ('merge' as const) : change.kind;
    return { kind, ...planned, into: [planned.to], cases: await findRenamedCases(view, planned) };
  }
  if (change.kind === 'split') {
    const planned = planSplit(ground, change);
    return { kind: change.kind, ...planned, cases: await findCasesOfClass(view, planned) };
  }
  const { concept, class: from } = planRetirement(ground, { class: change.from, retired: true });
  const found = await findCasesOfClass(view, { concept, from });
  const cases = found.map(({ before }) => ({ before, after: before }));
  return { kind: change.kind, from, into: [], cases };
}

/** Krippendorff's alpha before and after, from the running tally and the cases that change. */
async function compareAgreement(view: View, concept: string, cases: readonly AffectedCase[]) {
  const tally = await loadAgreementTally(view, { concept, inquiry: null });
  const tallier = new Tallier(tally);
  for (const { before, after } of cases)
    tallier.add(comparableAnswers(before), -1).add(comparableAnswers(after));
  const [before, after] = [tally, tallier.tally].map((one) => computeAgreement(one));
  return { before: before!.krippendorffAlpha, after: after!.krippendorffAlpha };
}

export const previewClassChange = defineTask({
  name: 'preview-class-change',
  async run(view, input: { concept: string; change: ClassChange }) {
    const ground = await loadClassGround(view, input.concept);
    const planned = await planChange(view, ground, input.change);
    if (!planned) return null;
    const { concept } = ground;
    const { kind, from, into } = planned;
    const cases = planned.cases.filter(({ before }) => isPresent(before));
    const [agreement, { costs }, tests] = await Promise.all([
      compareAgreement(view, concept.id, cases),
      loadWishes(view, concept.id),
      list(view, testCases, { prefix: concept.id }),
    ]);
    const countCases = (counts: (before: Instance) => boolean | undefined) =>
      cases.filter(({ before }) => counts(before)).length;
    const answers = cases.flatMap(({ before }) => before.answers);
    const rules = ground.rules.filter(({ classes }) =>
      classes.some((name) => resolveClass(concept, name) === from),
    );
    return {
      kind,
      from: className(from),
      into: into.map(className),
      cases: cases.length,
      labels: countCases(({ label }) => label === from),
      /** A split sets aside all the answers to its cases, whatever they say. */
      answers: answers.filter(({ answer }) => kind === 'split' || answer === from).length,
      imported: countCases(({ imported }) => imported?.label === from),
      gold: countCases(({ adjudication }) => adjudication?.gold && adjudication.label === from),
      disputesEnded: cases.filter(
        ({ before, after }) => before.disputed && !applyPolicy(after, concept.workflow).disputed,
      ).length,
      agreement,
      isAssigned: concept.workflow.queue === 'assigned',
      rules: rules.filter((rule) => rule.concept === concept.id).length,
      /** The other concepts whose released rules ask for this class. */
      dependents: [...new Set(rules.map((rule) => rule.concept))].filter((id) => id !== concept.id),
      tests: tests.filter(({ expected, id }) => resolveClass(concept, expected, id) === from)
        .length,
      costs: costs.filter(({ actual, predicted }) => actual === from || predicted === from).length,
    };
  },
});
