import { expect, test } from 'vitest';
import { inferLanguage } from '@/server/learn/coverage/language';
import { classify } from '@/server/workspace/labelling/labels/commands';
import { instanceId } from '@/server/workspace/labelling/labels/instances';
import { taskOfConcept } from '@/server/workspace/inquiries/learning/task';
import { writeTerm } from '@/server/logic/syntax/write';
import { FACTS, labelledWorkspace, range } from './support';

const taskWith = async (options) => {
  const { workspace, concept } = await labelledWorkspace(options);
  return (await taskOfConcept(workspace, concept)).task;
};

test('the theory is the concept’s rules, with the helpers that nothing else relies on', async () => {
  const rules =
    'good(T) :- own(T), shared(T).\nown(T) :- red(T).\nshared(T) :- big(T).\nother(T) :- shared(T).';
  const { theory, knowledge } = await taskWith({
    sources: { 'things.pl': FACTS, 'rules.pl': rules },
  });
  expect(theory.map(({ head }) => head.name)).toEqual(['good', 'own']);
  expect(['own/1', 'shared/1', 'other/1'].map((each) => knowledge.has(each))).toEqual([
    false,
    true,
    true,
  ]);
  expect(knowledge.count('good/1')).toEqual({ facts: 0, rules: 0 });
});

test('facts of the concept itself are no evidence for it', async () => {
  const { theory, knowledge } = await taskWith({
    sources: { 'things.pl': `${FACTS}\ngood(t0).\ngood(t6).` },
  });
  expect(theory).toEqual([]);
  expect(knowledge.count('good/1').facts).toBe(0);
});

test('only settled labels count, in the order in which they were answered', async () => {
  const texts = ['good(t1)', 'good(t2)', 'good(t3)'];
  const { workspace, concept, annotator } = await labelledWorkspace({
    cases: texts.map((text) => ({ text })),
  });
  for (const [text, answer] of [
    [texts[2], 'yes'],
    [texts[0], 'no'],
  ]) {
    await workspace.run(annotator, classify, {
      concept,
      inquiry: null,
      instance: instanceId(text),
      answer,
    });
  }
  const { task, unlabelled } = await taskOfConcept(workspace, concept);
  expect(task.examples.map(({ instance, label }) => [writeTerm(instance), label])).toEqual([
    [texts[2], 1],
    [texts[0], 0],
  ]);
  expect(unlabelled.map(({ text }) => text)).toEqual([texts[1]]);
});

test('a source named bias declares, for its own concept alone, and is not knowledge', async () => {
  const sources = {
    'things.pl': FACTS,
    'bias.pl': 'head_pred(good, 1).\nbody_pred(red, 1).',
    'bias other.pl': 'head_pred(bad, 1).\nbody_pred(big, 1).',
  };
  const { bias, knowledge } = await taskWith({ sources });
  expect(bias.bodyPredicates).toEqual(['red/1']);
  expect(knowledge.has('body_pred/2')).toBe(false);
});

test('a plain table is recognised, and one that links to other facts is not', async () => {
  const table = [
    ...range(9).map((n) => `age(t${n}, ${n}).`),
    ...range(9).map((n) => `town(t${n}, c${n % 2}).`),
  ].join('\n');
  const plain = inferLanguage(await taskWith({ sources: { 'a.pl': table } }));
  expect([...plain.columns.values()].map(({ column }) => [column.predicate, column.type])).toEqual([
    ['age', 'number'],
    ['town', 'category'],
  ]);
  expect(plain.hasOnlyColumns).toBe(true);
  const linked = await taskWith({ sources: { 'a.pl': `${table}\ncoastal(c1).` } });
  expect(inferLanguage(linked).hasOnlyColumns).toBe(false);
});
