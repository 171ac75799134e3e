import { expect, test } from 'vitest';
import { DEFAULT_METHOD } from '@/server/learn/registry';
import { readMeaning, saySame } from '@/server/workspace/audit/provenance/meaning';
import { leaveOut } from '@/server/workspace/audit/what-if/without';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { decideCases } from '@/server/workspace/decisions/deciding/decide';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { propose } from '@/server/workspace/examples/propose';
import { loadLearningRun } from '@/server/workspace/inquiries/learning/runs';
import { learn } from '@/server/workspace/inquiries/learning/script';
import { taskOfConcept } from '@/server/workspace/inquiries/learning/task';
import { loadInstances } from '@/server/workspace/labelling/labels/instances';
import { catalogue } from '@/server/workspace/registry';
import { loadProposal } from '@/server/workspace/review/proposals/proposals';
import { relearnWithout } from '@/server/workspace/verification/what-if';
import { dropSteps, makeHistory, play, settleShortCases } from './histories';

const SEEDS = Number(process.env.WHAT_IF_SEEDS ?? 8);

/** Learns as a member would, releases the rules, and decides every case with them. */
async function learnAndDecide({ workspace, owner, reviewer, concept, scope }) {
  if ((await taskOfConcept(workspace, concept)).labelled.length === 0) return { rules: [] };
  const inquiry = await learn(workspace, owner, { concept, method: DEFAULT_METHOD, folds: 0 });
  if (!(await loadLearningRun(workspace, inquiry)).finished?.rules) return { rules: [] };
  const learned = await loadProposal(workspace, await propose(workspace, owner, { inquiry }));
  await approveAndPromote(workspace, reviewer, learned.id);
  const cases = (await loadInstances(workspace, scope)).map(({ text }) => ({ case: text }));
  const viewer = { id: owner, role: 'owner' };
  const decided = await workspace.compute(decideCases, { concept, cases, viewer, dryRun: true });
  return { rules: learned.change.add, outcomes: decided.map(({ outcome }) => outcome) };
}

/** All that the learner is given of each case, in its order. */
async function listExamples(view, concept) {
  const { labelled, task } = await taskOfConcept(view, concept);
  return labelled.map(({ text, label, answers }, at) => ({
    reasons: task.examples[at].reasons,
    text,
    label,
    answers: answers.map(({ answer, reasons }) => [answer, reasons]),
  }));
}

/** Questions to put to what-if, each with the steps that really leave the same out. */
function listOmissions({ steps: all, pick, busy }, real) {
  const steps = all.filter((step) => real.recorded.get(step).length > 0);
  const findFirst = (step) => real.recorded.get(step)[0].position;
  const change = (step, fields) =>
    steps.map((one) => (one === step ? { ...one, ...fields, original: one } : one));
  const judgements = steps.filter(
    ({ kind, label }) => kind === 'answer' || (kind === 'adjudicate' && label),
  );
  const decisive = pick(busy);
  const [bulk, upload, survey] = [
    pick(steps.filter(({ kind }) => kind === 'bulk')),
    pick(steps.slice(1).filter(({ kind }) => kind === 'import')),
    steps.find(({ kind }) => kind === 'survey'),
  ];
  const withoutUna = (step) =>
    step.kind === 'survey' ? { ...step, answers: { ...step.answers, Una: {} } } : step;
  return [
    ...[
      ...pick([
        ['ann', 'bob'],
        ['bob', 'cat'],
        ['cat', 'ann'],
      ]),
      pick(['rex', 'ria']),
    ].map((member) => [{ member: real.people[member] }, steps.filter(({ by }) => by !== member)]),
    ...[judgements.findLast(({ id }) => id === decisive), pick(judgements), bulk].map(
      (omitted) =>
        omitted && [{ event: findFirst(omitted) }, dropSteps(steps, (step) => step === omitted)],
    ),
    upload && [{ upload: findFirst(upload) }, change(upload, { labels: {} })],
    survey && [{ member: 'imported:Una' }, steps.map(withoutUna)],
  ].filter(Boolean);
}

test('what-if equals really replaying the history without those answers and learning again', async () => {
  const seen = { otherRules: 0, otherLabels: 0, settledOnFewer: 0, otherOutcomes: 0 };
  for (let seed = 1; seed <= SEEDS; seed++) {
    const history = makeHistory(seed);
    const real = await play(history.steps, history.classes);
    const { workspace, concept, scope } = real;
    const then = workspace.at(workspace.position);
    const realCases = await loadInstances(workspace, scope);
    const released = await learnAndDecide(real);
    if (released.rules.length === 0) continue;
    const phrasebook = await loadPhrasebook(workspace);
    const read = (clauses) => clauses.map((clause) => readMeaning(phrasebook, clause));

    for (const [without, steps] of listOmissions(history, real)) {
      const place = `seed ${seed}, without ${JSON.stringify(without)}`;
      const replay = await play(steps, history.classes);
      const settled = await settleShortCases(replay, real);
      const { view } = await leaveOut(catalogue, then, { scope, queries: new Set() }, without);
      expect(await listExamples(view, concept), place).toEqual(
        await listExamples(replay.workspace, concept),
      );

      const labels = (await loadInstances(replay.workspace, scope)).map(({ label }) => label);
      const expected = await learnAndDecide(replay);
      const result = await workspace.compute(relearnWithout, { rule: 1, without });
      const rules = result.rows
        .filter(({ status }) => status !== 'retired')
        .map(({ rule }) => rule.clause);
      expect(
        saySame(read(rules), read(expected.rules)),
        `${place}: ${rules} or ${expected.rules}`,
      ).toBe(true);
      expect(result, place).toMatchObject({
        isRepeatable: true,
        unreadUploads: [],
        settledOnFewer: settled,
        labels: { changed: labels.filter((label, at) => label !== realCases[at].label).length },
        cases: expected.outcomes
          ? { changed: expected.outcomes.filter((one, at) => one !== released.outcomes[at]).length }
          : null,
      });
      seen.otherRules += Number(result.rows.some(({ status }) => status !== 'kept'));
      seen.otherLabels += Number(result.labels.changed > 0);
      seen.settledOnFewer += Number(settled > 0);
      seen.otherOutcomes += Number(result.cases?.changed > 0);
    }
  }
  // The histories must reach what the property is about.
  for (const count of Object.values(seen)) expect(count, JSON.stringify(seen)).toBeGreaterThan(3);
}, 600_000);
