import { expect, test } from 'vitest';
import { loadMethod } from '@/server/learn/registry';
import { randomBelow, seededRandom } from '@/server/learn/random';
import { runMethod, parseSettings } from '@/server/learn/run';
import { writeClause } from '@/server/logic/syntax/write';
import { declareConcept } from '@/server/workspace/data/concepts/commands';
import { addSource } from '@/server/workspace/data/knowledge/script';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { taskOfConcept } from '@/server/workspace/inquiries/learning/task';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { openProposal } from '@/server/workspace/review/proposals/authoring';
import { memoryWorkspace } from '@/tests/support/workspace';
import { range } from './support';

/** Projects that are over budget or not. `Flag` gives the answer away, and so do the whole values of `Remark`. */
function projects() {
  const random = seededRandom(1);
  const rows = range(200).map((n) => {
    const [spent, budget] = [randomBelow(random, 500), randomBelow(random, 500)];
    const over = spent > budget ? 'yes' : 'no';
    return `p${n},${spent},${budget},t${n % 5},${over},said ${over === 'yes' ? 'so much' : 'SO MUCH'},${over}`;
  });
  return ['id,Spent,Budget,team_id,Flag,Remark,Over', ...rows].join('\n');
}

async function imported(others = {}, flag: object = { omit: true }) {
  const team = await memoryWorkspace();
  const columns = [
    { name: 'Flag', ...flag },
    { name: 'Remark', type: 'text' },
  ];
  const choices = { label: 'Over', tables: [{ name: 'projects', columns }] };
  await importFiles(team.workspace, team.owner, { 'projects.csv': projects(), ...others }, choices);
  return team;
}

async function learnRules({ workspace }, name = 'auto') {
  const { task } = await taskOfConcept(workspace, 'over/1');
  const method = await loadMethod(name);
  const { rules } = runMethod(method, task, parseSettings(method, {}), { seed: 1 });
  return rules.map(({ clause }) => writeClause(clause).replace(/\s+/g, ' '));
}

const ONE_COMPARISON = [
  expect.stringMatching(/^over\((\w+)\) :- spent\(\1, (\w+)\), budget\(\1, (\w+)\), \2 >=? \3\.$/),
];

test('two columns are compared in one rule after another concept has a release', async () => {
  const team = await imported();
  const { workspace, owner, reviewer } = team;
  await workspace.run(owner, declareConcept, {
    concept: 'large/1',
    kind: 'definition',
    classes: null,
  });
  const change = { kind: 'edit', add: ['large(P) :- budget(P, B), B > 400.'], retire: [] };
  const opening = {
    concept: 'large/1',
    title: 'T',
    description: '',
    change,
    origin: { kind: 'written' },
  };
  const [{ position }] = await workspace.run(owner, openProposal, opening);
  await approveAndPromote(workspace, reviewer, position);
  expect(await learnRules(team)).toEqual(ONE_COMPARISON);
});

test('two columns are compared in one rule beside a joined table', async () => {
  const teams = ['team_id,Region', ...range(5).map((n) => `t${n},${n % 2 ? 'North' : 'South'}`)];
  expect(await learnRules(await imported({ 'teams.csv': teams.join('\n') }))).toEqual(
    ONE_COMPARISON,
  );
});

test('two columns are compared in one rule beside a bias', async () => {
  const team = await imported();
  await addSource(team.workspace, team.owner, 'bias.pl', 'max_body(4).');
  expect(await learnRules(team)).toEqual(ONE_COMPARISON);
});

test.each(['auto', 'foil'])(
  '%s compares no whole text, and uses no protected column even through a rule',
  async (method) => {
    const team = await imported({}, { role: 'protected' });
    await addSource(team.workspace, team.owner, 'rules.pl', 'flagged(P) :- flag(P, yes).');
    const rules = (await learnRules(team, method)).join();
    expect(rules).toContain('spent');
    expect(rules).not.toMatch(/flag|remark/);
  },
);
