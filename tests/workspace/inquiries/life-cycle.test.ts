import { afterAll, describe, expect, test } from 'vitest';
import { z } from 'zod';
import { METHODS } from '@/server/learn/registry';
import { readClause } from '@/server/logic/syntax/read';
import { addSource } from '@/server/workspace/data/knowledge/script';
import { ask, judge } from '@/server/workspace/data/queries/script';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { propose } from '@/server/workspace/examples/propose';
import { showHypotheses } from '@/server/workspace/inquiries/hypotheses/state';
import { inductionOverview } from '@/server/workspace/inquiries/induction/overview';
import { startFrom } from '@/server/workspace/inquiries/induction/script';
import { closeInquiry } from '@/server/workspace/inquiries/inquiry/commands';
import { adviseOnMethods } from '@/server/workspace/inquiries/learning/advice';
import { learnAgain } from '@/server/workspace/inquiries/learning/commands';
import { learn } from '@/server/workspace/inquiries/learning/script';
import { adjudicate } from '@/server/workspace/labelling/labels/adjudication';
import { instanceId } from '@/server/workspace/labelling/labels/instances';
import { withdrawProposal } from '@/server/workspace/review/proposals/authoring';
import {
  prepareInquiryProposal,
  proposeFromInquiry,
} from '@/server/workspace/review/proposals/from-inquiry';
import { describeInquiry } from '@/server/workspace/review/proposals/inquiry-standing';
import { loadProposal } from '@/server/workspace/review/proposals/proposals';
import { findLearner } from '@/server/workspace/verification/learners';
import { exampleText } from '@/tests/learn/combined-induction/expert';
import { memoryWorkspace } from '@/tests/support/workspace';
import { goodCases, labelledWorkspace, range } from './learning/support';

/** Each way of starting gives the team, and an inquiry that `starter` has started. */
async function fromSolution(starter = 'annotator') {
  const team = await memoryWorkspace();
  const { workspace, owner } = team;
  await addSource(workspace, owner, 'family.pl', exampleText('family'));
  const query = await ask(workspace, team[starter], 'related(christopher, christine)');
  await judge(workspace, team[starter], { query, solution: 1, accepted: true });
  return withInquiry(team, await startFrom(workspace, team[starter], query, 1));
}

const fromLabels =
  (method) =>
  async (starter = 'annotator') => {
    const team = await labelledWorkspace({ cases: goodCases(range(12)) });
    const script = { concept: team.concept, method, folds: 0 };
    return withInquiry(team, await learn(team.workspace, team[starter], script));
  };

const withInquiry = (team, inquiry) => ({
  ...team,
  inquiry,
  shown: (role = 'annotator') => describeInquiry(team.workspace, inquiry, { id: team[role], role }),
});

describe.each([
  ['from-solution', fromSolution, 'asking', 'Generalise one solution'],
  ['in-one-go', fromLabels('foil'), 'ready', 'Quick search'],
  [
    'answer-by-answer',
    fromLabels('relational-version-space'),
    'asking',
    'Every rule that fits, for cases with parts',
  ],
])('an inquiry in the mode %s', (mode, start, firstStatus, methodTitle) => {
  test('goes from its start to a proposal that can be learned again from the log, and is closed', async () => {
    const { workspace, annotator, inquiry, shown } = await start();
    expect(await shown()).toMatchObject({
      mode,
      methodTitle,
      status: firstStatus,
      changed: { knowledge: false, labels: false },
      proposals: [],
    });

    const id = await propose(workspace, annotator, { inquiry });
    const { method, methodVersion, seed } = await shown();
    const { title, description, change, origin } = await loadProposal(workspace, id);
    expect(title).toMatch(/^Learned rule for (good|related)$/);
    expect(description).toContain(`Learned by “${methodTitle}” from `);
    expect(origin.run).toMatchObject({ inquiry, method, methodVersion, seed });
    const { learner } = await findLearner(method);
    expect(await learner.relearn(workspace.at(origin.run.position), origin.run)).toEqual(
      change.add,
    );
    expect(await shown()).toMatchObject({ status: 'proposed', proposals: [id], inReview: id });

    await workspace.run(annotator, closeInquiry, { inquiry });
    expect(await shown()).toMatchObject({ status: 'closed', mayClose: false, proposals: [id] });
  });

  test('opens no second proposal of the same rules while the first is under review', async () => {
    const { workspace, annotator, reviewer, inquiry, shown } = await start();
    const first = await propose(workspace, annotator, { inquiry });
    expect(await propose(workspace, reviewer, { inquiry, title: 'Again' })).toBe(first);
    expect((await shown()).proposals).toEqual([first]);
    await workspace.run(annotator, withdrawProposal, { proposal: first });
    const second = await propose(workspace, annotator, { inquiry });
    expect(await shown()).toMatchObject({ proposals: [first, second], inReview: second });
  });

  test('refuses to propose other rules than the member saw', async () => {
    const { workspace, annotator, inquiry } = await start();
    await expect(propose(workspace, annotator, { inquiry, seen: ['good(a).'] })).rejects.toThrow(
      /changed the rules/,
    );
  });

  test('proposes nothing once it is closed, even if it was closed in the meantime', async () => {
    const { workspace, annotator, inquiry } = await start();
    const prepared = await workspace.compute(prepareInquiryProposal, { inquiry });
    await workspace.run(annotator, closeInquiry, { inquiry });
    await expect(workspace.run(annotator, proposeFromInquiry, prepared)).rejects.toThrow(
      /is closed/,
    );
    await expect(propose(workspace, annotator, { inquiry })).rejects.toThrow(/is closed/);
  });

  test('is closed by a reviewer, but not by an annotator who did not start it', async () => {
    const { workspace, annotator, reviewer, inquiry, shown } = await start('owner');
    expect([(await shown()).mayClose, (await shown('reviewer')).mayClose]).toEqual([false, true]);
    await expect(workspace.run(annotator, closeInquiry, { inquiry })).rejects.toMatchObject({
      code: 'forbidden',
    });
    await workspace.run(reviewer, closeInquiry, { inquiry });
    expect((await shown()).open).toBe(false);
  });

  test('says when its rules rest on old knowledge, which its own release does not cause', async () => {
    const { workspace, owner, annotator, reviewer, inquiry, shown } = await start();
    await approveAndPromote(workspace, reviewer, await propose(workspace, annotator, { inquiry }));
    expect((await shown()).changed.knowledge).toBe(false);
    await addSource(workspace, owner, 'more.pl', 'heavy(t1).');
    // Answer by answer, the rules are always worked out from the knowledge as it is.
    expect((await shown()).changed.knowledge).toBe(mode !== 'answer-by-answer');
  });
});

test('proposing from a solution pauses its questions', async () => {
  const { workspace, annotator, inquiry } = await fromSolution();
  const viewer = { id: annotator, role: 'annotator' };
  const stage = async () => (await workspace.compute(inductionOverview, { inquiry, viewer })).stage;
  expect(await stage()).toBe('question');
  await propose(workspace, annotator, { inquiry });
  expect(await stage()).toBe('stopped');
});

test('a corrected label is a change, which the proposal mentions and learning again clears', async () => {
  const { workspace, reviewer, concept, inquiry, shown } = await fromLabels('foil')();
  await workspace.run(reviewer, adjudicate, {
    concept,
    inquiry: null,
    instance: instanceId('good(t1)'),
    label: 'yes',
    gold: false,
  });
  expect((await shown()).changed).toEqual({ knowledge: false, labels: true });
  const { description } = await loadProposal(
    workspace,
    await propose(workspace, reviewer, { inquiry }),
  );
  expect(description).toBe(
    'Learned by “Quick search” from 12 labelled cases. The labels have changed since.',
  );
  await workspace.run(reviewer, learnAgain, { inquiry });
  expect(await shown()).toMatchObject({ status: 'ready', changed: { labels: false } });
});

describe.each(['in-one-go', 'answer-by-answer'])('a made-up method in the mode %s', (mode) => {
  afterAll(() => METHODS.delete('hunch'));

  test('is offered, run and proposed with its helper, from one line in the registry', async () => {
    METHODS.set('hunch', async () => ({
      name: 'hunch',
      version: 7,
      title: 'Follow a hunch',
      summary: 'Guesses.',
      mode,
      settings: z.object({ colour: z.string().default('red').describe('The colour to guess.') }),
      suitability: ({ cases }) => ({
        recommendation: { ground: 'shape', reason: `${cases} cases are plenty.` },
      }),
      learn: (_task, { colour }) => ({
        rules: [{ clause: readClause('good(T) :- striking(T).') }],
        helpers: [readClause(`striking(T) :- ${colour}(T), big(T).`)],
        findings: [],
        steps: 1,
      }),
    }));
    const { workspace, annotator, concept, inquiry, shown } = await fromLabels('hunch')();
    const [offered] = await workspace.compute(adviseOnMethods, { concept });
    expect(offered).toMatchObject({
      method: 'hunch',
      title: 'Follow a hunch',
      fit: 'recommended',
      reason: '12 cases are plenty.',
      settings: [{ name: 'colour', initial: 'red' }],
    });
    expect(await shown()).toMatchObject({ mode, methodTitle: 'Follow a hunch' });
    if (mode === 'answer-by-answer') {
      const viewer = { id: annotator, role: 'annotator' };
      const { state } = await workspace.compute(showHypotheses, { inquiry, viewer });
      expect(state).toMatchObject({ rules: { length: 1 }, refusal: null });
    }
    expect(
      await loadProposal(workspace, await propose(workspace, annotator, { inquiry })),
    ).toMatchObject({
      change: {
        add: [expect.stringContaining('striking(')],
        helpers: [expect.stringMatching(/^striking.*red\(/s)],
      },
      origin: { run: { method: 'hunch', methodVersion: 7, settings: { colour: 'red' } } },
    });
  });
});
