import { describe, expect, test } from 'vitest';
import { setWorkflow } from '@/server/workspace/data/concepts/commands';
import {
  adjudicate,
  classifyCase,
  getInstanceVersion,
} from '@/server/workspace/labelling/labels/adjudication';
import { retractClassification } from '@/server/workspace/labelling/labels/commands';
import { readCases } from '@/server/workspace/labelling/labels/typed-cases';
import { listEventTypes } from '@/tests/support/workspace';
import { concept, labelling, named } from './support';

const standing = ({ label, disputed }) => label ?? (disputed ? 'disputed' : 'open');

test.each([
  ['unanimous', 'yes yes', 'open'],
  ['unanimous', 'yes yes yes', 'yes'],
  ['unanimous', 'yes yes no', 'disputed'],
  ['unanimous', 'yes ? yes', 'disputed'],
  ['majority', 'no yes yes', 'yes'],
  ['majority', 'yes yes no', 'yes'],
  ['majority', 'no ? no', 'no'],
  ['majority', 'yes ? no', 'disputed'],
  ['majority', 'yes ? ?', 'disputed'],
  ['adjudicated', 'yes yes yes', 'disputed'],
] as const)('with three answers wanted, %s: %s leaves it %s', async (policy, answers, expected) => {
  const { annotators, answer, instance } = await labelling({ overlap: 3, policy });
  for (const [at, given] of answers.split(' ').entries()) await answer(annotators[at], given);
  expect(standing(await instance())).toBe(expected);
});

test('a late answer is kept, and disputes the label rather than replacing it', async () => {
  const { annotators, answer, instance } = await labelling();
  await answer(annotators[0], 'yes');
  const events = await answer(annotators[1], 'no');
  expect(listEventTypes(events)).toEqual(['Classified', 'DisputeChanged', 'LabelChanged']);
  expect(await instance()).toMatchObject({ label: null, disputed: true, answers: { length: 2 } });
});

test('amending and retracting settle the case again', async () => {
  const { workspace, annotators, answer, instance } = await labelling({ overlap: 2 });
  await answer(annotators[0], 'yes');
  await answer(annotators[1], 'no');
  await answer(annotators[1], 'yes');
  expect(standing(await instance())).toBe('yes');
  await workspace.run(annotators[0], retractClassification, named(0));
  expect(standing(await instance())).toBe('open');
});

test('an answer must be a class', async () => {
  const { annotator, answer } = await labelling();
  await expect(answer(annotator, 'maybe')).rejects.toThrow('one of: yes, no');
});

test('a case outside the queue can be answered', async () => {
  const { workspace, reviewer, instance } = await labelling();
  await workspace.run(reviewer, classifyCase, { concept, text: 'ok(c9)', answer: 'no' });
  expect(standing(await instance(9))).toBe('no');
});

test('written cases are checked at their place', () => {
  const known = { id: 'near/2', classes: null };
  expect(readCases(known, "near(a, 'B c')\nnear(a,b).")).toEqual(["near(a,'B c')", 'near(a,b)']);
  expect(() => readCases(known, 'near(a,b)\nnear(X,b)')).toThrow(/^2:1: Write a case like/);
});

describe('a new workflow', () => {
  test('a higher overlap keeps a label until an answer goes against it', async () => {
    const { workspace, owner, annotators, answer, instance } = await labelling();
    await answer(annotators[0], 'yes');
    await workspace.run(owner, setWorkflow, { concept, overlap: 3, policy: 'majority' });
    expect(standing(await instance())).toBe('yes');
    await answer(annotators[1], 'no');
    expect(standing(await instance())).toBe('open');
    await answer(annotators[2], 'no');
    expect(standing(await instance())).toBe('no');
  });

  test('a lower overlap or another policy settles what is there', async () => {
    const { workspace, owner, annotators, answer, instance } = await labelling({ overlap: 3 }, 2);
    await answer(annotators[0], 'yes', 0);
    for (const [at, given] of ['no', 'no', 'yes'].entries()) await answer(annotators[at], given, 1);
    await workspace.run(owner, setWorkflow, { concept, overlap: 1, policy: 'majority' });
    expect([standing(await instance(0)), standing(await instance(1))]).toEqual(['yes', 'no']);
  });
});

describe('adjudication', () => {
  async function dispute() {
    const team = await labelling({ overlap: 2 });
    await team.answer(team.annotators[0], 'yes');
    await team.answer(team.annotators[1], 'no');
    return team;
  }

  test('it settles the case, outlasts later answers, and can be taken back', async () => {
    const { workspace, reviewer, annotators, answer, instance } = await dispute();
    await workspace.run(reviewer, adjudicate, { ...named(0), label: 'no' });
    await answer(annotators[2], 'yes');
    expect(await instance()).toMatchObject({ label: 'no', disputed: false });
    await workspace.run(reviewer, adjudicate, { ...named(0), label: null });
    expect(standing(await instance())).toBe('disputed');
  });

  test('it is refused to an annotator, and from a stale page', async () => {
    const { workspace, owner, reviewer, annotator, instance } = await dispute();
    const ruling = { ...named(0), label: 'no', seen: getInstanceVersion(await instance()) };
    await expect(workspace.run(annotator, adjudicate, ruling)).rejects.toMatchObject({
      code: 'forbidden',
    });
    await workspace.run(reviewer, adjudicate, ruling);
    await expect(workspace.run(owner, adjudicate, ruling)).rejects.toMatchObject({
      code: 'conflict',
    });
  });
});
