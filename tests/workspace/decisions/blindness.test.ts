import { describe, expect, it } from 'vitest';
import { loadWorkspaceKnowledge } from '@/server/workspace/data/knowledge/load';
import {
  challengeDecision,
  prepareChallenge,
  recordDecisions,
} from '@/server/workspace/decisions/deciding/commands';
import { decideCases } from '@/server/workspace/decisions/deciding/decide';
import { loadVisibleDecision } from '@/server/workspace/decisions/deciding/decisions';
import { classifyCase, queueCase } from '@/server/workspace/labelling/labels/adjudication';
import { exportLabels } from '@/server/workspace/labelling/labels/export';
import { listReviewCases } from '@/server/workspace/labelling/labels/reviewing';
import { claimsWorkspace, RIGHT } from '../../support/claims';
import { listEventTypes } from '../../support/workspace';

const concept = 'payable/1';

async function given() {
  const team = await claimsWorkspace();
  const { workspace } = team;
  await team.release([RIGHT]);
  await workspace.run(team.owner, queueCase, { concept, text: 'payable(c99)' });
  const as = (role) => ({ id: team[role], role });
  const decide = async (role, ...cases) =>
    workspace.run(
      team[role],
      recordDecisions,
      await workspace.compute(decideCases, { concept, viewer: as(role), cases }),
    );
  const answer = async (role, id) =>
    (
      await workspace.run(team[role], classifyCase, {
        concept,
        text: `payable(${id})`,
        answer: 'no',
      })
    )[0].data;
  const challenge = async ([{ position: decision }]) =>
    workspace.run(
      team.owner,
      challengeDecision,
      await workspace.compute(prepareChallenge, { decision, note: '', viewer: as('owner') }),
    );
  return { ...team, as, decide, answer, challenge, now: () => workspace.at(workspace.position) };
}

describe('a case that awaits answers', () => {
  it('is decided for a reviewer, who alone may then read the decision', async () => {
    const { decide, as, now } = await given();
    const events = await decide('reviewer', { id: 'c99' }, { id: 'brand_new' });
    expect(listEventTypes(events)).toEqual(['DecisionMade', 'DecisionMade', 'OutcomesShown']);
    expect(events[2].data.instances).toHaveLength(1);
    expect(listEventTypes(await decide('reviewer', { id: 'c99' }))).toEqual(['DecisionMade']);
    const read = (role) => loadVisibleDecision(now(), as(role), events[0].position);
    expect((await read('reviewer')).outcome).toBe('no');
    await expect(read('owner')).rejects.toThrow('The case c99 is waiting for answers');
  });

  it('then gets an answer that is marked as not blind, in the log, the list and the export', async () => {
    const { workspace, decide, answer, as, now, reviewer, annotator } = await given();
    await decide('reviewer', { id: 'c99' });
    expect((await answer('annotator', 'c99')).notBlind).toBeUndefined();
    expect((await answer('reviewer', 'c99')).notBlind).toBe(true);
    const scope = { concept, inquiry: null, list: 'all', limit: 1, find: 'c99' };
    const [{ answers }] = (await listReviewCases(now(), as('auditor'), scope)).items;
    expect(answers.filter(({ notBlind }) => notBlind).map(({ member }) => member)).toEqual([
      reviewer,
    ]);
    const people = [
      { id: reviewer, name: 'Rae' },
      { id: annotator, name: 'Ann' },
    ];
    const csv = await workspace.compute(exportLabels, {
      concept,
      viewer: as('auditor'),
      people,
      part: 'labels',
    });
    const lines = Buffer.from(csv).toString().split(/\r?\n/);
    expect(lines[0]).toMatch(/,not blind$/);
    expect(lines.filter((line) => line.endsWith(',Rae'))).toEqual([expect.stringMatching(/^c99,/)]);
  });

  it('is refused to an annotator by name', async () => {
    const { decide } = await given();
    await expect(decide('annotator', { id: 'c1' }, { id: 'c99' })).rejects.toMatchObject({
      code: 'forbidden',
      message: expect.stringMatching(/^Case 2: The case c99 is waiting for answers/),
    });
  });

  it('is not said to be waiting once it has a label', async () => {
    const { decide, answer } = await given();
    await answer('reviewer', 'c99');
    await expect(decide('annotator', { id: 'c99' })).rejects.toThrow('The case c99 has a label');
  });
});

describe('a challenge', () => {
  const claim = (values) => ({ id: 'n', values });

  it('makes the answers of those who saw the decision not blind', async () => {
    const { decide, challenge, answer } = await given();
    await challenge(await decide('reviewer', claim({ amount: 5 })));
    const marks = [];
    for (const role of ['reviewer', 'owner', 'annotator'])
      marks.push((await answer(role, 'n')).notBlind);
    expect(marks).toEqual([true, true, undefined]);
  });

  it.each([
    { amount: 6, has_receipt: true },
    { amount: 5 },
    { amount: 5, has_receipt: true, kind: 'meal' },
  ])('never merges its facts with those of another case with the same id: %j', async (values) => {
    const { decide, challenge, now } = await given();
    const first = claim({ amount: 5, has_receipt: true });
    const made = [
      await decide('owner', first),
      await decide('owner', claim(values)),
      await decide('owner', first),
    ];
    const count = async () => (await loadWorkspaceKnowledge(now())).count('amount/2').facts;
    const before = await count();
    await challenge(made[0]);
    await expect(challenge(made[1])).rejects.toThrow(
      'other values for n, from an earlier challenge',
    );
    expect(listEventTypes(await challenge(made[2]))).toEqual(['DecisionChallenged']);
    expect(await count()).toBe(before + 1);
  });

  it('gives a known case no second value', async () => {
    const { decide, challenge } = await given();
    const made = await decide('owner', { id: 'c1', facts: 'amount(c1, 7).' });
    await expect(challenge(made)).rejects.toThrow('already has other values for c1');
  });
});
