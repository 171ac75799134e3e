import { declareConcept } from '@/server/workspace/data/concepts/commands';
import { answerCases } from '@/server/workspace/inquiries/hypotheses/script';
import { showHypotheses } from '@/server/workspace/inquiries/hypotheses/state';
import { addSource } from '@/server/workspace/data/knowledge/script';
import { retractClassification } from '@/server/workspace/labelling/labels/commands';
import { instanceId } from '@/server/workspace/labelling/labels/instances';
import { learn } from '@/server/workspace/inquiries/learning/script';
import { exampleTexts } from '@/tests/learn/tasks';
import { memoryWorkspace } from '@/tests/support/workspace';

const withoutHead = (bias) => bias.replace(/^head_pred.*/m, '').replace(',))', '))');

/** A workspace with an example's knowledge, and an inquiry that the owner has given its first yes. */
export async function inquiryOn(
  example,
  concept,
  method,
  first,
  { settings = {}, texts = {} } = {},
) {
  const team = await memoryWorkspace();
  const { workspace, owner } = team;
  const { bk, bias } = { ...exampleTexts(example), ...texts };
  await addSource(workspace, owner, 'facts.pl', bk);
  if (bias) await addSource(workspace, owner, 'bias.pl', withoutHead(bias));
  await workspace.run(owner, declareConcept, { concept, kind: 'definition', classes: null });
  await answerCases(workspace, owner, concept, [[first, true]]);
  const inquiry = await learn(workspace, owner, { concept, method, settings, folds: 0 });
  return {
    ...team,
    inquiry,
    answer: (answers, member = owner) => answerCases(workspace, member, concept, answers),
    retract: (text, member = owner) =>
      workspace.run(member, retractClassification, {
        concept,
        inquiry: null,
        instance: instanceId(text),
      }),
    state: async (viewer = { id: owner, role: 'owner' }) =>
      (await workspace.compute(showHypotheses, { inquiry, viewer })).state,
  };
}
