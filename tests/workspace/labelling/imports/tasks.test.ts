import { expect, test } from 'vitest';
import { plainSentence } from '@/server/model/wording/sentence';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { describeCases } from '@/server/workspace/labelling/labels/cards';
import { taskOfConcept } from '@/server/workspace/inquiries/learning/task';
import { memoryWorkspace } from '@/tests/support/workspace';

const FACTS = 'has_car(t1, c1). has_car(t2, c2). colour(c1, red). colour(c2, blue). warm(red).\n';

async function uploaded(files: Record<string, string>) {
  const { workspace, owner } = await memoryWorkspace();
  const { concept } = await importFiles(workspace, owner, files);
  return { workspace, ...(await taskOfConcept(workspace, concept!)) };
}

test("a task folder with Popper's declarations", async () => {
  const { workspace, task, labelled } = await uploaded({
    'bk.pl': FACTS,
    'theory.pl': 'east(T) :- has_car(T, _).',
    'bias.pl':
      'head_pred(east,1). body_pred(has_car,2). type(east,(train,)).\n:- clause(C), #count{V : var(C,V)} > 3.',
    'exs.pl': 'pos(east(t1)). neg(east(t2)).',
  });
  expect(labelled.map(({ text, label }) => `${text} ${label}`).sort()).toEqual([
    'east(t1) yes',
    'east(t2) no',
  ]);
  expect(task).toMatchObject({ theory: { length: 1 }, bias: { bodyPredicates: ['has_car/2'] } });
  expect(task.bias.types.get('east/1')).toEqual(['train']);

  const [{ facts }] = await workspace.compute(describeCases, {
    concept: 'east/1',
    texts: ['east(t1)'],
  });
  expect(facts.map(plainSentence)).toEqual([
    expect.stringMatching(/t1.*c1/),
    expect.stringMatching(/c1.*red/),
    expect.stringMatching(/red.*warm/),
  ]);
});

test("Aleph's files", async () => {
  const modes =
    ':- modeh(1, east(+train)).\n:- modeb(*, has_car(+train, -car)).\n:- modeb(1, colour(+car, #colour)).\n';
  const { task } = await uploaded({
    'x.b': `${modes}:- [cars].`,
    'cars.pl': FACTS,
    'x.f': 'east(t1).',
    'x.n': 'east(t2).',
  });
  expect(task.bias.modes.map(({ args }) => args[1].role)).toEqual(['output', 'constant']);
  expect([task.examples.length, task.knowledge.count('colour/2').facts]).toEqual([2, 2]);
});

test('a mistake is reported at its place', async () => {
  await expect(uploaded({ 'bk.pl': 'p(a)\np(b).', 'exs.pl': 'pos(q(a)).' })).rejects.toThrow(
    /^bk\.pl:\d:\d/,
  );
});
