import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { exampleText } from '../learn/combined-induction/expert';
import { runningApi } from '../support/api';

const { team, jobsDone } = await runningApi();
const RINGO = 'related(Person, Relative) :- parent(ringo, Person), parent(ringo, Relative).';

async function acceptedRingo() {
  const members = await team();
  const { workspace, owner, annotator } = members;
  await owner.api.knowledge.save({ workspace, name: 'family.pl', text: exampleText('family') });
  const { id: query } = await annotator.api.queries.ask({
    workspace,
    goal: 'related(christopher, christine)',
  });
  await annotator.api.queries.judge({ workspace, query, solution: 1, accepted: false });
  await annotator.api.queries.judge({ workspace, query, solution: 2, accepted: true });
  return { ...members, start: { workspace, query, solution: 2 } };
}

test('colleagues who start at once share one inquiry, whose question the worker finds', async () => {
  const { workspace, start, annotator, reviewer, auditor } = await acceptedRingo();
  const [{ id: inquiry }, second] = await Promise.all(
    [annotator, reviewer].map(({ api }) => api.induction.start(start)),
  );
  expect(second.id).toBe(inquiry);
  await jobsDone();

  const { concept, question } = await auditor.api.induction.state({ workspace, inquiry });
  const { position } = await reviewer.api.labels.answer({
    workspace,
    concept,
    inquiry,
    instance: question.id,
    answer: 'yes',
  });
  await jobsDone();
  expect(await auditor.api.induction.state({ workspace, inquiry })).toMatchObject({
    stage: 'converged',
    specific: { clause: RINGO },
  });
  expect(await auditor.api.induction.state({ workspace, inquiry, at: position - 2 })).toMatchObject(
    { stage: 'question', question },
  );
});

test('a rule that changed after it was read is not proposed, and a retry proposes once', async () => {
  const { workspace, start, annotator } = await acceptedRingo();
  const { id: inquiry } = await annotator.api.induction.start(start);
  const proposal = { workspace, inquiry, title: 'Children of ringo' };
  const stale = annotator.api.induction.propose({ ...proposal, rule: 'specific', seen: RINGO });
  await expect(stale).rejects.toThrow(/A new answer has changed the rules/);

  const retried = { ...proposal, seen: RINGO, commandId: randomUUID() };
  const first = await annotator.api.induction.propose(retried);
  expect(await annotator.api.induction.propose(retried)).toEqual(first);
  expect((await annotator.api.inquiries.get({ workspace, inquiry })).proposals).toEqual([first.id]);
});

test('the shared route and the older one lead to one proposal', async () => {
  const { workspace, start, annotator, reviewer } = await acceptedRingo();
  const { id: inquiry } = await annotator.api.induction.start(start);
  const first = await annotator.api.inquiries.propose({ workspace, inquiry, seen: [RINGO] });
  expect(await reviewer.api.induction.propose({ workspace, inquiry, title: 'Mine' })).toEqual(
    first,
  );
});

test('an inquiry’s questions have a queue while it is open, and none once it is closed', async () => {
  const { workspace, start, annotator } = await acceptedRingo();
  const { api } = annotator;
  const { id: inquiry } = await api.induction.start(start);
  await jobsDone();
  const scope = { workspace, concept: 'related/2', inquiry };
  const queued = async () => (await api.labels.queues({ workspace })).map((queue) => queue.inquiry);
  expect(await queued()).toEqual([inquiry, null]);
  expect((await api.labels.next(scope)).cards).toHaveLength(1);
  await api.inquiries.close({ workspace, inquiry });
  expect(await queued()).toEqual([null]);
  expect((await api.labels.next(scope)).cards).toEqual([]);
});
