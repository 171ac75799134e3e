import { describe, expect, test } from 'vitest';
import { numberNamesakes } from '@/server/auth/people';
import { findNextDigestTime } from '@/server/mail/digest-time';
import { RuleFlagged } from '@/server/workspace/audit/provenance/flags';
import { list } from '@/server/workspace/core/view';
import { adjudicate } from '@/server/workspace/labelling/labels/adjudication';
import { assignCases } from '@/server/workspace/labelling/labels/assignment';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { describeNotices } from '@/server/workspace/notices/describe';
import { findMentions, suggestMentions } from '@/server/workspace/notices/mentions';
import { planNotices } from '@/server/workspace/notices/plan';
import { listWebhookEvents } from '@/server/workspace/notices/webhook-events';
import { openProposal, reviseProposal } from '@/server/workspace/review/proposals/authoring';
import { askReviewers } from '@/server/workspace/review/proposals/reviewers';
import { commentOnProposal, requestChanges } from '@/server/workspace/review/proposals/reviewing';
import { summariseRelease } from '@/server/workspace/review/releases/summary';
import { members } from '@/server/workspace/team/members/members';
import { concept, labelling, named } from '../labelling/labels/support';
import { operate } from '../review/releases/support';

const NAMES = ['Olga', 'Rui', 'Ann', 'Audrey', 'Ben', 'Cy'];
const edit = (limit) => ({
  kind: 'edit',
  add: [`ok(C) :- size(C, N), N =< ${limit}.`],
  retire: [],
});

/** Olga owns it, Rui reviews, Audrey audits, and Ann, Ben and Cy annotate. */
async function setUp(workflow = {}) {
  const team = await labelling(workflow, 3);
  const { workspace, annotator } = team;
  await operate(team).save('sizes', 'size(c0, 1). size(c1, 2). size(c2, 3).');
  const people = (await list(workspace, members))
    .sort((a, b) => a.joined - b.joined)
    .map((member, at) => ({ ...member, name: NAMES[at] }));
  const names = new Map(people.map(({ id, name }) => [id, name]));
  const plan = async (events) => planNotices(workspace, await events, people);
  /** What each member is told of some events, as "Name: title". */
  async function told(events) {
    const steps = (await plan(events)).filter(({ step }) => step === 'tell');
    const words = await describeNotices(workspace, names, steps);
    return steps.flatMap(({ members, isHeld }, at) =>
      members.map((id) => `${names.get(id)}${isHeld ? ' (held)' : ''}: ${words[at].title}`),
    );
  }
  const propose = (more = {}) =>
    workspace.run(annotator, openProposal, {
      ...{ concept, title: 'Small ones', description: '', change: edit(2) },
      ...{ origin: { kind: 'written' }, ...more },
    });
  return { ...team, people, names, plan, told, propose };
}

describe('review', () => {
  test('a proposal tells those whom it names, or else every reviewer', async () => {
    const { told, propose, reviewer } = await setUp();
    expect(await told(propose())).toEqual([
      'Olga: Ann proposed “Small ones”, which needs a review',
      'Rui: Ann proposed “Small ones”, which needs a review',
    ]);
    expect(await told(propose({ reviewers: [reviewer, reviewer] }))).toEqual([
      'Rui: Ann asked you to review “Small ones”',
    ]);
  });

  test('only a reviewer can be asked, by the author or a reviewer, and only once', async () => {
    const { workspace, told, propose, owner, reviewer, annotators } = await setUp();
    const [ann, ben] = annotators;
    const [{ position: proposal }] = await propose({ reviewers: [reviewer] });
    const ask = (actor, reviewers) => workspace.run(actor, askReviewers, { proposal, reviewers });
    await expect(ask(ann, [ben])).rejects.toThrow('Only the owners and reviewers');
    await expect(ask(owner, [ann])).rejects.toThrow('The author of a proposal cannot');
    await expect(ask(ben, [owner])).rejects.toThrow('Only its author or a reviewer');
    expect(await ask(ann, [reviewer])).toEqual([]);
    expect(await told(ask(ann, [reviewer, owner]))).toEqual([
      'Olga: Ann asked you to review “Small ones”',
    ]);
  });

  test('the author hears of a review, and the reviewer of the edit; a mention adds no second notice', async () => {
    const { workspace, told, plan, propose, reviewer, annotator } = await setUp();
    const [{ position: proposal }] = await propose();
    const review = { proposal, revision: 1, text: '@Ann, use 1. Do you agree, @ben?' };
    expect(await told(workspace.run(reviewer, requestChanges, review))).toEqual([
      'Ann: Rui asked for changes to “Small ones”',
      'Ben: Rui mentioned you on “Small ones”',
    ]);
    const revision = { proposal, revision: 1, change: edit(1), reason: '' };
    const revised = await workspace.run(annotator, reviseProposal, revision);
    expect(await told(revised)).toEqual(['Rui: Ann edited “Small ones”, which needs another look']);
    expect((await plan(revised))[0]).toMatchObject({
      step: 'settle',
      kinds: ['changes-requested'],
    });
    const own = { proposal, thread: null, text: 'A note to @Ann herself, ben@cy.org' };
    expect(await told(workspace.run(annotator, commentOnProposal, own))).toEqual([]);
  });

  test('a release says what changed, why and for how many cases, to all but its promoter', async () => {
    const { workspace, told, propose, answer, annotator, reviewer } = await setUp({ overlap: 1 });
    await answer(annotator, 'yes', 0);
    await answer(annotator, 'no', 1);
    const [{ position }] = await propose({ description: 'The new limit is 2.' });
    const lines = await told(approveAndPromote(workspace, reviewer, position));
    expect(lines.map((line) => line.split(':')[0])).toEqual(NAMES.filter((one) => one !== 'Rui'));
    expect(await summariseRelease(workspace, 1)).toMatchObject({
      what: 'It adds 1 rule.',
      added: [expect.stringContaining('at most 2')],
      why: 'The new limit is 2.',
      impact: { cases: 3, changed: 2, fixed: 1, broken: 1 },
      cases: expect.stringContaining('The outcome changed for 2 of 3 cases.'),
    });
  });
});

describe('cases', () => {
  test('an assignment tells its member how many', async () => {
    const { workspace, told, owner, annotator } = await setUp({ queue: 'assigned', overlap: 1 });
    const assignment = { concept, members: [annotator], count: 2 };
    expect(await told(workspace.run(owner, assignCases, assignment))).toEqual([
      'Ann: Olga assigned you 2 cases of “ok”',
    ]);
  });

  test('disputes are counted together, name nobody, and are settled with the last of them', async () => {
    const { workspace, told, plan, answer, annotators, reviewer } = await setUp({ overlap: 2 });
    const events = [];
    for (const n of [0, 1])
      events.push(
        ...(await answer(annotators[0], 'yes', n)),
        ...(await answer(annotators[1], 'no', n)),
      );
    expect(await told(events)).toEqual([
      'Olga: 2 cases of “ok” went to a reviewer to decide',
      'Rui: 2 cases of “ok” went to a reviewer to decide',
    ]);
    const decide = (n) => workspace.run(reviewer, adjudicate, { ...named(n), label: 'yes' });
    expect(await plan(decide(0))).toEqual([]);
    expect(await plan(decide(1))).toMatchObject([{ step: 'settle', kinds: ['dispute'] }]);
  });

  test('a reviewer who may still be asked a case is not told of its dispute, and nor is a webhook', async () => {
    const team = await setUp({ overlap: 2, queue: 'assigned' });
    const { workspace, told, answer, annotators, owner, people } = team;
    await workspace.run(owner, assignCases, { concept, members: [owner], count: 3 });
    await answer(annotators[0], 'yes');
    const events = await answer(annotators[1], 'no');
    expect(await told(events)).toEqual(['Rui: 1 case of “ok” went to a reviewer to decide']);
    expect(await listWebhookEvents(workspace, events, people)).toEqual([]);
    expect(await listWebhookEvents(workspace, events, people.slice(1))).toHaveLength(1);
  });

  test('a mention in a note is held while the case is hidden, and never quotes the note', async () => {
    const { workspace, names, told, plan, answer, annotator } = await setUp({
      overlap: 2,
      hideNames: true,
    });
    const events = await answer(annotator, 'yes', 0, '@Rui @Audrey this is surely a yes');
    expect(await told(events)).toEqual([
      'Rui (held): Someone mentioned you in a note on a case of “ok”',
      'Audrey: Someone mentioned you in a note on a case of “ok”',
    ]);
    const words = await describeNotices(workspace, names, await plan(events));
    expect(JSON.stringify(words)).not.toMatch(/yes|surely|c0\b/);
  });

  test('a flag is told to reviewers without its reasons, which name labels', async () => {
    const { workspace, names, plan } = await setUp();
    const data = {
      concept,
      rule: 1,
      reasons: ['c0 is now a no'],
      count: 1,
      digest: '0'.repeat(64),
    };
    const flag = {
      name: 'Flag',
      permission: 'system',
      load: async () => {},
      decide: () => [RuleFlagged.with(data)],
    };
    const steps = await plan(workspace.run(null, flag, null));
    expect(steps[0].members.map((id) => names.get(id))).toEqual(['Olga', 'Rui']);
    const [words] = await describeNotices(workspace, names, steps);
    expect(words.title).toBe('Rule 1 of “ok” needs another look');
    expect(JSON.stringify(words)).not.toContain('c0');
  });
});

describe('names', () => {
  const people = ['Ann Lee (1)', 'Ann Lee (2)', 'Annabel', 'Zoë O’Neil', '王伟'].map(
    (name, at) => ({
      id: String(at),
      name,
    }),
  );

  test.each([
    ['Ask @ann  lee (2).', ['1']],
    ['@Ann Lee, either of you', ['0', '1']],
    ['(@Annabel)', ['2']],
    ['@Annab and me@Annabel', []],
    ['@zoe\u0308?', ['3']],
    ['请@王伟看一下', ['4']],
  ])('“%s” mentions %j', (text, ids) => expect(findMentions(text, people)).toEqual(ids));

  test('a mention is completed from the start of any word of a name', () => {
    expect(suggestMentions('Hi @o’n', people)).toEqual({ start: 3, people: [people[3]] });
    expect(suggestMentions('Hi @Annabel and', people)).toBeUndefined();
  });

  test('namesakes are numbered, even beside someone who has taken such a number', () => {
    expect(numberNamesakes(['Ann Lee', 'Bo', 'ann  lee', 'Ann Lee (2)'])).toEqual([
      'Ann Lee (1)',
      'Bo',
      'ann  lee (3)',
      'Ann Lee (2)',
    ]);
  });
});

test.each([
  ['2026-01-10T07:59:00Z', 8, 'UTC', '2026-01-10T08:00:00.000Z'],
  ['2026-01-10T08:00:00Z', 8, 'UTC', '2026-01-11T08:00:00.000Z'],
  ['2026-01-10T08:00:00Z', 0, 'Asia/Kathmandu', '2026-01-10T18:15:00.000Z'],
  ['2026-03-28T09:00:00Z', 8, 'Europe/Berlin', '2026-03-29T06:00:00.000Z'],
  ['2026-03-28T09:00:00Z', 2, 'Europe/Berlin', '2026-03-30T00:00:00.000Z'],
])('after %s, the digest for %i:00 in %s goes at %s', (now, hour, zone, expected) => {
  expect(findNextDigestTime(new Date(now), hour, zone).toISOString()).toBe(expected);
});
