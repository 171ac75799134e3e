import { declareConcept, setWorkflow } from '@/server/workspace/data/concepts/commands';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { renameClass, splitClass } from '@/server/workspace/labelling/classes/commands';
import { addInstances, classify } from '@/server/workspace/labelling/labels/commands';
import { instanceId, instanceKey, instances } from '@/server/workspace/labelling/labels/instances';
import { openProposal } from '@/server/workspace/review/proposals/authoring';
import { memoryWorkspace } from '@/tests/support/workspace';
import { importTable } from '../imports/support';

export const concept = 'topic/2';
export const scope = { concept, inquiry: null };
export const named = (n) => ({ ...scope, instance: instanceId(`topic(m${n})`) });

const withActions = (team) => {
  const { workspace, owner, reviewer } = team;
  return {
    ...team,
    concept: () => loadConcept(workspace, concept),
    rename: (from, to, more = {}) =>
      workspace.run(owner, renameClass, { concept, from, to, ...more }),
    split: (from, ...into) => workspace.run(owner, splitClass, { concept, from, into }),
    answer: (member, n, answer, more = {}) =>
      workspace.run(member, classify, { ...named(n), answer, ...more }),
    instance: (n) => workspace.get(instances, instanceKey(scope, named(n).instance)),
    async release(add) {
      const change = { kind: 'edit', add, retire: [] };
      const opening = { concept, title: 'T', description: '', change, origin: { kind: 'written' } };
      const [{ position }] = await workspace.run(owner, openProposal, opening);
      await approveAndPromote(workspace, reviewer, position);
    },
  };
};

/** A concept with the unlabelled cases m0, m1 and so on, and three annotators. */
export async function startTopics(
  workflow = {},
  { cases = 4, classes = ['cards', 'fees', 'loans'] } = {},
) {
  const team = await memoryWorkspace();
  const { workspace, owner } = team;
  await workspace.run(owner, declareConcept, { concept, kind: 'definition', classes });
  await workspace.run(owner, setWorkflow, { concept, ...workflow });
  const texts = Array.from({ length: cases }, (_, n) => `topic(m${n})`);
  await workspace.run(owner, addInstances, { concept, texts });
  const annotators = [team.annotator, await team.join('annotator'), await team.join('annotator')];
  return { ...withActions(team), annotators };
}

const DESKS = [
  ['atm', 'Cards'],
  ['billing', 'Fees'],
  ['credit', 'Loans'],
  ['tariff', 'Charges'],
];

/** Twelve messages, whose desk decides their topic. */
export const MESSAGES = [
  'Id,Desk,Topic',
  ...Array.from({ length: 12 }, (_, n) => `m${n},${DESKS[n % 4].join(',')}`),
].join('\n');

export const RULES = [
  "topic(M, 'Fees') :- desk(M, billing).",
  "topic(M, 'Loans') :- desk(M, credit).",
  "topic(M, 'Charges') :- desk(M, tariff).",
  "topic(_, 'Cards').",
];

export const importTopics = async () =>
  withActions(await importTable({ 'messages.csv': MESSAGES }, { label: 'Topic' }));
