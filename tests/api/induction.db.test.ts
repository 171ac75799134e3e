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
