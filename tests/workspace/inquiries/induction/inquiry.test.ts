import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { setWorkflow } from '@/server/workspace/data/concepts/commands';
import { propose } from '@/server/workspace/examples/propose';
import {
  resumeQuestions,
  skipQuestion,
  weighVerdict,
} from '@/server/workspace/inquiries/induction/commands';
import { inductionOverview } from '@/server/workspace/inquiries/induction/overview';
import { inductionLearner } from '@/server/workspace/inquiries/induction/mode';
import { answerAs, startFrom } from '@/server/workspace/inquiries/induction/script';
import { suggestRules } from '@/server/workspace/inquiries/induction/suggestions';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { closeInquiry } from '@/server/workspace/inquiries/inquiry/commands';
import { addSource } from '@/server/workspace/data/knowledge/script';
import {
  classify,
  instancesAdded,
  retractClassification,
} from '@/server/workspace/labelling/labels/commands';
import { loadInstances } from '@/server/workspace/labelling/labels/instances';
import { withdrawVerdict } from '@/server/workspace/data/queries/commands';
import { ask, judge } from '@/server/workspace/data/queries/script';
import { listWaitingInquiries } from '@/server/workspace/review/proposals/inquiry-standing';
import { exampleText } from '@/tests/learn/combined-induction/expert';
import { memoryWorkspace } from '@/tests/support/workspace';

const SIBLINGS = 'related(christopher, christine)';
const RINGO = 'related(Person, Relative) :- parent(ringo, Person), parent(ringo, Relative).';

async function workspaceWith(program: string) {
  const members = await memoryWorkspace();
  await addSource(members.workspace, members.owner, 'program.pl', program);
  return members;
}

/** An inquiry that starts from the last of the verdicts, which are on the goal's first solutions. */
async function inquiryAfter(members, goal: string, verdicts: boolean[]) {
  const { workspace, annotator } = members;
  const query = await ask(workspace, annotator, goal);
  const judged: number[] = [];
  for (const [i, accepted] of verdicts.entries())
    judged.push(await judge(workspace, annotator, { query, solution: i + 1, accepted }));
  const inquiry = await startFrom(workspace, annotator, query, verdicts.length);
  const overview = () =>
    workspace.compute(inductionOverview, { inquiry, viewer: { id: annotator, role: 'annotator' } });
  const scope = { concept: (await overview()).concept, inquiry };
  return {
    ...members,
    query,
    judged,
    inquiry,
    overview,
    statuses: async () =>
      (await overview()).variables.map(({ name, status }) => `${name} ${status}`),
    queued: async () =>
      (await loadInstances(workspace, scope)).filter(({ label }) => label === null),
    async answer(answer: string, member = annotator) {
      const instance = (await overview()).question.id;
      await workspace.run(member, classify, { ...scope, instance, answer });
      return instance;
    },
    undo: (instance: string) =>
      workspace.run(annotator, retractClassification, { ...scope, instance }),
  };
}

const family = async (...verdicts: boolean[]) =>
  inquiryAfter(await workspaceWith(exampleText('family')), SIBLINGS, verdicts);

describe('an inquiry', () => {
  test('uses the rejection, asks one question with its reason, and converges when a colleague answers', async () => {
    const { overview, statuses, queued, answer, reviewer } = await family(false, true);
    expect(await statuses()).toEqual(['Person undecided', 'Relative undecided', 'Parent pinned']);
    expect((await queued()).map(({ reason }) => reason)).toEqual([
      'This case tests Person and Relative at once. If yes: Person and Relative can be anything. If no: At least one of Person and Relative matters.',
    ]);

    await answer('yes', reviewer);
    const { stage, specific, general, answers } = await overview();
    expect([stage, specific.clause, general[0].clause]).toEqual(['converged', RINGO, RINGO]);
    expect(answers.map(({ kind, lesson, rules }) => [kind, lesson, rules.count])).toEqual([
      ['start', null, 8],
      ['verdict', 'Parent must be ringo.', 4],
      ['label', 'Person and Relative can be anything.', 1],
    ]);
    expect(await queued()).toEqual([]);
  });

  test('needs an accepted solution, and loses its footing when the verdict is withdrawn', async () => {
    const { workspace, annotator, query, inquiry, overview, queued } = await family(false, true);
    await expect(startFrom(workspace, annotator, query, 1)).rejects.toThrow(
      /Accept the solution first/,
    );
    await workspace.run(annotator, withdrawVerdict, { query, solution: 2 });
    expect((await overview()).stage).toBe('unfounded');
    expect(await queued()).toEqual([]);
    await expect(propose(workspace, annotator, { inquiry, title: 'x' })).rejects.toThrow(
      /no rules to propose/,
    );
  });

  test('takes in a verdict that is given after it started', async () => {
    const { workspace, annotator, query, statuses } = await family(true);
    await judge(workspace, annotator, { query, solution: 2, accepted: true });
    expect(await statuses()).toContain('Parent free');
  });

  test('counts past rejections on other queries, and offers accepted solutions there', async () => {
    const members = await workspaceWith(exampleText('family'));
    const { workspace, owner } = members;
    const earlier = await ask(workspace, owner, 'related(jessica, george)');
    await judge(workspace, owner, { query: earlier, solution: 2, accepted: false });
    const verdict = await judge(workspace, owner, { query: earlier, solution: 1, accepted: true });

    const { inquiry, overview, statuses } = await inquiryAfter(members, SIBLINGS, [true]);
    expect((await overview()).general).toHaveLength(3);
    expect((await overview()).otherVerdicts).toMatchObject([{ verdict }]);
    await workspace.run(owner, weighVerdict, { inquiry, verdict, counts: true });
    expect(await statuses()).toEqual(['Person free', 'Relative free', 'Parent pinned']);
  });

  test('shows the answers that contradict each other, and goes on when one is left out', async () => {
    const { workspace, reviewer, query, inquiry, overview, answer } = await family(true);
    const label = await answer('yes');
    const verdict = await judge(workspace, reviewer, { query, solution: 2, accepted: false });
    expect(await overview()).toMatchObject({
      stage: 'conflict',
      conflicts: [{ rejected: `verdict ${verdict}`, accepted: [label] }],
      candidates: [],
    });
    await workspace.run(reviewer, weighVerdict, { inquiry, verdict, counts: false });
    expect((await overview()).stage).toBe('converged');
  });

  test('replaces a skipped question, and a disputed one', async () => {
    const { workspace, annotator, reviewer, inquiry, overview, queued, answer } =
      await family(true);
    const first = (await overview()).question.id;
    await workspace.run(annotator, skipQuestion, { inquiry, instance: first });
    const second = await answer('yes');
    expect(second).not.toBe(first);
    expect(await queued()).toEqual([]);

    await workspace.run(reviewer, classify, {
      concept: 'related/2',
      inquiry,
      instance: second,
      answer: 'no',
    });
    const { question, disputed } = await overview();
    expect(disputed).toBe(1);
    expect([first, second]).not.toContain(question.id);
  });

  test('finds a question in facts that arrive later, when asked to look again', async () => {
    const { workspace, owner, inquiry, overview } = await inquiryAfter(
      await workspaceWith(exampleText('cup')),
      'cup(obj1)',
      [true],
    );
    expect((await overview()).stage).toBe('exhausted');
    await addSource(workspace, owner, 'more.pl', 'small(obj2).');
    await workspace.run(owner, resumeQuestions, { inquiry });
    expect((await overview()).question.changes).toEqual([
      { name: 'Thing', from: 'obj1', to: 'obj2' },
    ]);
  });

  test('tells whoever started it when there is a rule to propose', async () => {
    const { workspace, annotator, reviewer, inquiry, answer, undo } = await family(true);
    const links = async (id: string) =>
      (await listWaitingInquiries(workspace, { id, role: 'annotator' })).map(({ link }) => link);
    const instance = await answer('yes');
    expect([await links(annotator), await links(reviewer)]).toEqual([
      [`/inquiries/${inquiry}`],
      [],
    ]);
    await undo(instance);
    expect(await links(annotator)).toEqual([]);
  });

  test('settles a waiting answer once the concept asks for fewer answers', async () => {
    const { workspace, owner, overview, answer } = await family(false, true);
    await workspace.run(owner, setWorkflow, { concept: 'related/2', overlap: 2 });
    await answer('yes');
    expect((await overview()).stage).toBe('question');
    await workspace.run(owner, setWorkflow, { concept: 'related/2', overlap: 1 });
    expect((await overview()).stage).toBe('converged');
  });

  test('leaves no question waiting once it is closed', async () => {
    const { workspace, annotator, inquiry, queued } = await family(true);
    await workspace.run(annotator, closeInquiry, { inquiry });
    expect(await queued()).toEqual([]);
    await expect(workspace.run(annotator, resumeQuestions, { inquiry })).rejects.toThrow(
      /is closed/,
    );
  });
});

test('undoing any answer gives the state in which it was never given', async () => {
  const program = `t(A,B,C,D) :- v(A), v(B), v(C), size(D). v(a). v(b). ${[1, 2, 3, 4, 5].map((n) => `size(${n}).`).join(' ')}`;
  const state = ({ specific, general, variables, rules }) => ({
    specific,
    general,
    variables,
    rules,
  });
  const property = fc.asyncProperty(
    fc.array(fc.constantFrom('yes', 'no'), { minLength: 1, maxLength: 4 }),
    fc.nat(),
    async (answers, pick) => {
      const members = await workspaceWith(program);
      const undone = await inquiryAfter(members, 't(a,a,a,3)', [true]);
      const given = [];
      for (const answer of answers) {
        const { question } = await undone.overview();
        if (question)
          given.push({ text: question.instance.clause, answer, id: await undone.answer(answer) });
      }
      const [retracted] = given.splice(pick % given.length, 1);
      await undone.undo(retracted.id);

      const never = await inquiryAfter(members, 't(a,a,a,3)', [true]);
      const scope = { concept: 't/4', inquiry: never.inquiry };
      const put = {
        name: 'Put',
        permission: 'system',
        load: async () => {},
        decide: () =>
          instancesAdded(
            scope,
            given.map(({ text }) => ({ text })),
          ),
      };
      await members.workspace.run(null, put, undefined);
      for (const { id, answer } of given)
        await members.workspace.run(members.annotator, classify, {
          ...scope,
          instance: id,
          answer,
        });
      expect(state(await undone.overview())).toEqual(state(await never.overview()));
      expect((await undone.queued()).length).toBeLessThanOrEqual(1);
    },
  );
  await fc.assert(property, { seed: 1987, numRuns: 15 });
});

describe('a proposal', () => {
  test('holds the rule and its evidence, and the learner gives the same again from the log', async () => {
    const { workspace, annotator, query, judged, inquiry } = await family(false, true);
    await answerAs(workspace, annotator, inquiry, RINGO);
    const [{ data }] = await workspace.events([
      await propose(workspace, annotator, { inquiry, title: 'Children of ringo' }),
    ]);
    expect(data.change.add).toEqual([RINGO]);
    expect(data.origin.evidence).toEqual([query, ...judged, inquiry + 1]);
    expect(
      await inductionLearner.relearn(workspace.at(data.origin.run.position), data.origin.run),
    ).toEqual([RINGO]);
  });

  test('may follow analysis alone, in the shorter form, and pauses the questions', async () => {
    const members = await workspaceWith(exampleText('namesake'));
    const { workspace, annotator, inquiry, overview, queued } = await inquiryAfter(
      members,
      'four_generations(ringo, john)',
      [true],
    );
    const [{ data }] = await workspace.events([
      await propose(workspace, annotator, { inquiry, title: 'x', form: 'short' }),
    ]);
    expect(data.change.add[0]).toMatch(
      /:-\s+grandparent\(Ancestor, (\w+)\),\s+grandparent\(\1, Descendant\)\.$/,
    );
    expect([(await overview()).stage, await queued()]).toEqual(['stopped', []]);
    await workspace.run(annotator, resumeQuestions, { inquiry });
    expect(await queued()).toHaveLength(1);
  });

  test('once promoted, does not hide the wider rule from a later inquiry', async () => {
    const first = await family(false, true);
    const { workspace, annotator, reviewer } = first;
    await answerAs(workspace, annotator, first.inquiry, RINGO);
    await approveAndPromote(
      workspace,
      reviewer,
      await propose(workspace, annotator, { inquiry: first.inquiry, title: 'x' }),
    );

    const second = await inquiryAfter(first, SIBLINGS, [true]);
    await second.answer('yes');
    expect(await second.statuses()).toEqual(['Person free', 'Relative free', 'Parent free']);
  });
});

test('on a thousand generated students, the comparisons stay in the promoted rule', async () => {
  const schools = ['north', 'south', 'east'];
  const students = Array.from(
    { length: 1000 },
    (_, i) =>
      `longest_absense_from_school(s${i}, ${i % 10}). enrolled(s${i}, ${schools[i % 3]}, ${(i * 7) % 16}).`,
  );
  const others = 'enlist(s9, navy). filed_for_bankrupcy(s19). unemployed(s29). disabled(s39).';
  const members = await workspaceWith(
    `${exampleText('loan', 'correct-theory.pl')}\n${students.join('\n')}\n${others}`,
  );
  const { workspace, annotator, reviewer, inquiry, overview, answer } = await inquiryAfter(
    members,
    'no_payment_due(s1)',
    [true],
  );
  let questions = 0;
  for (; (await overview()).stage === 'question'; questions++) await answer('yes');
  const { stage, candidates } = await overview();
  expect(stage).toBe('converged');
  expect(questions).toBeLessThanOrEqual(4);
  expect(candidates[0].full.clause.replace(/\s+/g, ' ')).toBe(
    'no_payment_due(Student) :- longest_absense_from_school(Student, Months), Months < 6, enrolled(Student, School, Units), Units > 5.',
  );

  await approveAndPromote(
    workspace,
    reviewer,
    await propose(workspace, annotator, { inquiry, title: 'Enrolled' }),
  );
  const [{ data }] = await workspace.events([
    await ask(workspace, annotator, 'no_payment_due(s2)'),
  ]);
  expect(data.rules).toHaveLength(1);
  expect(data.steps).toBeLessThan(data.basicSteps);
});

test('suggested rules come from the logged queries, and leave out what is promoted', async () => {
  const { workspace, annotator, reviewer, inquiry } = await family(true);
  for (const pair of ['ringo, mary', 'janice, alec', 'ringo, mary'])
    await ask(workspace, annotator, `related(${pair})`);
  const suggested = async () => (await workspace.compute(suggestRules, {})).suggestions;
  expect(
    (await suggested()).map(({ answered, queries }) => `${answered}/${queries}`).sort(),
  ).toEqual(['1/4', '3/4']);
  await approveAndPromote(
    workspace,
    reviewer,
    await propose(workspace, annotator, { inquiry, title: 'Siblings' }),
  );
  expect(await suggested()).toMatchObject([{ answered: 3 }]);
});
