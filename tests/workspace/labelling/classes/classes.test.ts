import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { narrate } from '@/server/workspace/audit/history/narrate';
import { answerInBulk, undoBulkAnswer } from '@/server/workspace/cases/bulk-answers';
import { setGuidelines, setWorkflow } from '@/server/workspace/data/concepts/commands';
import { loadWishes } from '@/server/workspace/data/concepts/wishes';
import { setWishes } from '@/server/workspace/inquiries/learning/wishes';
import {
  addClass,
  reorderClasses,
  retireClass,
} from '@/server/workspace/labelling/classes/commands';
import { describeClass, setExample } from '@/server/workspace/labelling/guidelines/commands';
import { describeExamples, readGuidelines } from '@/server/workspace/labelling/guidelines/read';
import { adjudicate } from '@/server/workspace/labelling/labels/adjudication';
import { retractClassification } from '@/server/workspace/labelling/labels/commands';
import { loadInstances } from '@/server/workspace/labelling/labels/instances';
import { offer } from '@/server/workspace/labelling/labels/offer';
import { loadDashboard } from '@/server/workspace/labelling/labels/reviewing';
import { catalogue } from '@/server/workspace/registry';
import { previewClassChange } from '@/server/workspace/review/classes/preview';
import { listEventTypes } from '@/tests/support/workspace';
import { COLUMN, makeFilter, writeAnswerPair } from '@/server/workspace/cases/address';
import { listRows } from '@/server/workspace/cases/rows';
import { concept, importTopics, MESSAGES, named, scope, startTopics } from './support';

const preview = ({ workspace }, change) =>
  workspace.compute(previewClassChange, { concept, change });

const listOffered = async ({ workspace }, id) =>
  (await offer(workspace, { id, role: 'annotator' }, { ...scope, holding: [], want: 20 }, [])).added
    .map(({ text }) => text)
    .sort();

describe('merging', () => {
  const CLASSES = ['cards', 'fees', 'loans', 'charges'];
  const label = fc.constantFrom(...CLASSES);
  const place = { n: fc.nat(3), by: fc.nat(2) };
  const policy = fc.constantFrom('unanimous', 'majority', 'adjudicated');
  const step = fc.oneof(
    {
      weight: 10,
      arbitrary: fc.record({
        ...place,
        answer: fc.constantFrom(...CLASSES, 'fees', 'charges', 'fees', 'charges', '?'),
      }),
    },
    { weight: 1, arbitrary: fc.record({ ...place, retract: fc.constant(true) }) },
    { weight: 1, arbitrary: fc.record({ ...place, label: fc.option(label), gold: fc.boolean() }) },
    { weight: 1, arbitrary: fc.record({ policy }) },
  );
  const steps = fc.array(step, { minLength: 8, maxLength: 30, size: 'max' });

  async function play(team, history, spell = (name) => name) {
    const { workspace, owner, reviewer, annotators } = team;
    for (const { n, by, answer, retract, label, gold, policy, overlap } of history) {
      if (policy ?? overlap) await workspace.run(owner, setWorkflow, { concept, policy, overlap });
      else if (answer) await team.answer(annotators[by], n, spell(answer));
      else if (retract) await workspace.run(annotators[by], retractClassification, named(n));
      else
        await workspace.run(reviewer, adjudicate, {
          ...named(n),
          label: label && spell(label),
          gold,
        });
    }
  }

  /** Members have random ids, so they are named by their place in the team. */
  async function summarise({ workspace, annotators }) {
    const { progress, agreement, members } = await loadDashboard(workspace, scope);
    const round = (_, value) => (typeof value === 'number' ? Number(value.toFixed(9)) : value);
    const pairs = agreement.pairs
      .map((pair) => ({
        ...pair,
        annotators: pair.annotators.map((id) => annotators.indexOf(id)).sort(),
      }))
      .sort((a, b) => a.annotators.join().localeCompare(b.annotators.join()));
    const cases = (await loadInstances(workspace, scope)).map((one) => ({
      label: one.label,
      disputed: one.disputed ?? false,
      answers: one.answers.map(({ member, answer }) => [annotators.indexOf(member), answer]),
    }));
    const work = members.map(({ member: _id, ...figures }) => figures);
    return JSON.parse(JSON.stringify({ progress, ...agreement, pairs, cases, work }, round));
  }

  test('gives the labels, disputes and agreement of a history that had one class from the start', async () => {
    let disputesEnded = 0;
    await fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 1, max: 3 }),
        policy,
        steps,
        steps,
        async (overlap, policy, before, after) => {
          const merged = await startTopics({ overlap, policy }, { classes: CLASSES });
          const always = await startTopics({ overlap, policy }, { classes: CLASSES.slice(0, 3) });
          const spell = (name) => (name === 'charges' ? 'fees' : name);
          await play(merged, before);
          await play(always, before, spell);
          const { progress } = await summarise(merged);
          const expected = await preview(merged, { kind: 'rename', from: 'charges', to: 'fees' });
          await merged.rename('charges', 'fees');
          const found = await summarise(merged);
          expect(found).toEqual(await summarise(always));
          expect(expected.disputesEnded).toBe(progress.disputed - found.progress.disputed);
          expect(expected.agreement.after ?? 9).toBeCloseTo(found.krippendorffAlpha ?? 9, 8);
          disputesEnded += expected.disputesEnded;
          // The later answers still use the old name, as those in a device's outbox would.
          await play(merged, after);
          await play(always, after, spell);
          expect(await summarise(merged)).toEqual(await summarise(always));
        },
      ),
      { seed: 17, numRuns: 80 },
    );
    expect(disputesEnded).toBeGreaterThan(3);
  });

  test('does so too where the overlap rose and fell between the answers', async () => {
    const answer = fc.record({
      ...place,
      answer: fc.constantFrom('fees', 'charges', 'fees', 'charges', 'cards'),
    });
    const overlap = fc.record({ overlap: fc.integer({ min: 2, max: 4 }) });
    // Each member answers each case at most once.
    const history = fc.uniqueArray(fc.oneof({ weight: 5, arbitrary: answer }, overlap), {
      ...{ minLength: 8, maxLength: 14 },
      selector: (one) => one.overlap ?? `${one.n} ${one.by}`,
    });
    await fc.assert(
      fc.asyncProperty(fc.constantFrom('unanimous', 'majority'), history, async (policy, steps) => {
        const merged = await startTopics({ overlap: 2, policy }, { classes: CLASSES });
        const always = await startTopics({ overlap: 2, policy }, { classes: CLASSES.slice(0, 3) });
        await play(merged, steps);
        await play(always, steps, (name) => (name === 'charges' ? 'fees' : name));
        await merged.rename('charges', 'fees');
        expect(await summarise(merged)).toEqual(await summarise(always));
      }),
      { seed: 17, numRuns: 60 },
    );
  });

  test('keeps the higher cost, and drops the cost of confusing the two', async () => {
    const { workspace, owner, rename } = await startTopics();
    const costs = [
      { actual: 'fees', cost: 2 },
      { actual: 'loans', cost: 5 },
      { actual: 'fees', predicted: 'loans', cost: 3 },
      { actual: 'cards', predicted: 'loans', cost: 4 },
    ];
    await workspace.run(owner, setWishes, { concept, costs });
    await rename('loans', 'fees');
    expect((await loadWishes(workspace, concept)).costs).toEqual([
      { actual: 'fees', cost: 5 },
      { actual: 'cards', predicted: 'fees', cost: 4 },
    ]);
  });

  test('is refused if a rename was expected, or if one class would be left', async () => {
    const { rename } = await startTopics();
    await expect(rename('fees', 'Loans', { merge: false })).rejects.toThrow('“loans” already');
    await rename('fees', 'Loans');
    await expect(rename('loans', 'cards')).rejects.toThrow('at least two classes');
  });
});

describe('renaming', () => {
  test('changes answers and labels, but not the past, and is safe to repeat', async () => {
    const team = await startTopics();
    const { workspace, annotator, rename } = team;
    await team.answer(annotator, 0, 'fees', { note: 'Kept' });
    const [was, before] = [await team.instance(0), workspace.position];
    expect(listEventTypes(await rename('fees', 'Bank fees'))).toEqual([
      'ClassRenamed',
      'AnswersRenamed',
    ]);
    expect(await team.instance(0)).toEqual({
      ...was,
      label: "'Bank fees'",
      answers: [{ ...was.answers[0], answer: "'Bank fees'" }],
    });
    expect((await team.concept()).classes).toEqual(['cards', "'Bank fees'", 'loans']);
    expect((await loadDashboard(workspace.at(before), scope)).progress.labels).toEqual([
      { label: 'fees', count: 1 },
    ]);
    expect(await rename('fees', 'Bank fees')).toEqual([]);
    await expect(rename('fees', 'Other')).rejects.toThrow('is called “Bank fees” now');
    await expect(rename('nothing', 'Other')).rejects.toThrow('There is no class “nothing”');
    await expect(rename('cards', '?')).rejects.toThrow('cannot be a class');
    await rename('Bank fees', 'bank fees');
    expect((await team.instance(0)).label).toBe("'bank fees'");
  });

  test('reads an unsent answer by the names of its own day, even after two were swapped', async () => {
    const team = await startTopics();
    await team.rename('cards', 'spare');
    await team.rename('fees', 'cards');
    await team.rename('spare', 'fees');
    await team.answer(team.annotator, 0, 'cards', { guidelines: 0 });
    await team.answer(team.annotator, 1, 'cards');
    expect((await team.instance(0)).label).toBe('fees');
    expect((await team.instance(1)).answers).toMatchObject([{ answer: 'cards', guidelines: 3 }]);
  });

  test('lets an update file go on using the old name', async () => {
    const team = await importTopics();
    await team.rename('Charges', 'Fees');
    await team.rename('Fees', 'Costs');
    const file = { 'messages.csv': `${MESSAGES}\nm12,tariff,charges` };
    const shown = await team.preview(file);
    expect(shown.changes.relabelled).toBe(0);
    expect(shown.classNotes).toEqual([
      '“Fees” in the file is read as “Costs”, which is its name now.',
      '“Charges” in the file is read as “Costs”, which is its name now.',
    ]);
    await team.update(file);
    expect((await team.concept()).classes).toHaveLength(3);
    expect(await team.labels()).toMatchObject({ m1: "'Costs'", m3: "'Costs'", m12: "'Costs'" });
    expect(new TextDecoder().decode(await team.export('cases'))).toContain('m3,tariff,Costs');
  });

  test('lets a bulk answer be undone to the answer that it replaced', async () => {
    const team = await startTopics();
    const { workspace, reviewer } = team;
    await team.answer(reviewer, 0, 'fees');
    const bulk = { concept, instances: [named(0).instance], answer: 'cards' };
    const [{ position }] = await workspace.run(reviewer, answerInBulk, bulk);
    await team.rename('fees', 'costs');
    await workspace.run(reviewer, undoBulkAnswer, { concept, bulk: position });
    expect((await team.instance(0)).label).toBe('costs');
  });

  test('does not tell an annotator which cases have the class', async () => {
    const team = await startTopics({ overlap: 2 });
    await team.answer(team.annotators[1], 0, 'fees');
    const events = await team.rename('fees', 'costs');
    const tell = (role) =>
      narrate(
        catalogue,
        { view: team.workspace, viewer: { id: team[role], role }, names: new Map() },
        events,
      );
    expect((await tell('annotator')).map(({ concealed }) => concealed)).toEqual([false, true]);
    expect((await tell('auditor'))[1].text).toBe(
      'caused “fees” to read “costs” in 1 case of “topic”',
    );
  });
});

describe('retiring and reordering', () => {
  test('a retired class keeps its cases, and takes only answers that were on their way', async () => {
    const team = await startTopics({}, { cases: 2 });
    const { workspace, owner, reviewer, annotator } = team;
    await workspace.run(reviewer, adjudicate, { ...named(0), label: 'fees', gold: true });
    const retire = (name, retired = true) =>
      workspace.run(owner, retireClass, { concept, class: name, retired });
    await retire('fees');
    expect((await team.instance(0)).label).toBe('fees');
    expect(await listOffered(team, annotator)).toEqual(['topic(m1)']);
    await expect(team.answer(annotator, 1, 'fees')).rejects.toThrow(
      '“fees” has been retired. The answer must be one of: cards, loans.',
    );
    await team.answer(annotator, 1, 'fees', { guidelines: 0 });
    expect((await team.instance(1)).label).toBe('fees');
    await expect(retire('loans')).rejects.toThrow('at least two classes');
    await retire('fees', false);
    expect((await team.concept()).retired).toEqual([]);
  });

  test('an order must name every class', async () => {
    const team = await startTopics();
    const reorder = (...order) =>
      team.workspace.run(team.owner, reorderClasses, { concept, order });
    await reorder('loans', 'cards', 'fees');
    expect((await team.concept()).classes).toEqual(['loans', 'cards', 'fees']);
    await team.workspace.run(team.owner, addClass, { concept, name: 'other' });
    await expect(reorder('cards', 'fees', 'loans')).rejects.toThrow('lacks the class “other”');
  });
});

describe('splitting', () => {
  test('sends the cases of the class back to the queue, and leaves the others', async () => {
    const team = await startTopics({ overlap: 2 });
    const [ann, bob] = team.annotators;
    const given = [
      ['fees', 'fees'],
      ['fees', 'cards'],
      ['cards', 'cards'],
      ['loans', 'loans'],
    ];
    for (const [n, [first, second]] of given.entries()) {
      await team.answer(ann, n, first);
      await team.answer(bob, n, second);
    }
    await team.workspace.run(team.reviewer, adjudicate, { ...named(3), label: 'fees', gold: true });
    expect(
      await preview(team, { kind: 'split', from: 'fees', into: ['late', 'atm'] }),
    ).toMatchObject({ cases: 3, labels: 2, answers: 6, gold: 1 });
    await team.split('fees', 'late', 'atm');

    expect(await team.concept()).toMatchObject({
      classes: ['cards', 'fees', 'late', 'atm', 'loans'],
      retired: ['fees'],
    });
    expect(await listOffered(team, ann)).toEqual(['topic(m0)', 'topic(m1)', 'topic(m3)']);
    const { progress, agreement } = await loadDashboard(team.workspace, scope);
    expect(progress).toMatchObject({
      labels: [{ label: 'cards', count: 1 }],
      disputed: 0,
      gold: 0,
    });
    expect(agreement.instances).toBe(1);
    expect(
      (await team.instance(3)).setAside.map(({ kind, answer }) => `${kind} ${answer}`),
    ).toEqual(['answer loans', 'answer loans', 'adjudication fees']);
  });

  test('sets aside an answer from before the split, even if the class was kept', async () => {
    const team = await startTopics();
    await team.split('fees', 'fees', 'late');
    await team.answer(team.annotator, 0, 'fees', { guidelines: 0 });
    await team.answer(team.annotator, 1, 'fees', { guidelines: 1 });
    expect(await team.instance(0)).toMatchObject({
      label: null,
      answers: [],
      setAside: [{ answer: 'fees' }],
    });
    expect((await team.instance(1)).label).toBe('fees');
  });

  test('is not undone by importing the old file again', async () => {
    const team = await importTopics();
    await team.split('Fees', 'Late', 'ATM');
    await team.answer(team.annotator, 1, 'Late');
    const file = { 'messages.csv': MESSAGES };
    expect((await team.preview(file)).classNotes.join()).toContain('3 cases');
    await team.update(file);
    expect(await team.labels()).toMatchObject({ m1: "'Late'", m5: null, m9: null });
  });
});

describe('guidelines', () => {
  test('have a version for each change, which answers record and which can be read again', async () => {
    const team = await importTopics();
    const { workspace, owner } = team;
    const run = (command, input) => workspace.run(owner, command, { concept, ...input });
    await run(setGuidelines, { guidelines: 'Read it twice.' });
    await run(describeClass, { class: 'Fees', description: 'What we charge.' });
    await run(describeClass, { class: 'Charges', description: 'The tariff.' });
    await run(setExample, { class: 'Charges', instance: named(3).instance, isExample: true });
    await team.answer(team.annotator, 0, 'Cards');
    await team.rename('Charges', 'Fees');

    expect((await team.instance(0)).answers[0].guidelines).toBe(4);
    const read = async (version, name) =>
      (await readGuidelines(workspace, { concept, version })).classes.find(
        (one) => one.name === name,
      );
    expect(await read(4, 'Charges')).toMatchObject({ examples: [named(3).instance] });
    expect(await read(1, 'Fees')).toMatchObject({ description: '' });
    expect(await read(undefined, 'Fees')).toMatchObject({
      description: 'What we charge.\n\nThe tariff.',
    });
    expect(await workspace.compute(describeExamples, { concept, class: 'Fees' })).toMatchObject([
      { name: 'm3', values: [{ name: 'Desk', value: 'tariff' }] },
    ]);
    await expect(run(setGuidelines, { guidelines: 'Mine', replaces: '' })).rejects.toThrow(
      'A colleague',
    );
    await expect(readGuidelines(workspace, { concept, version: 6 })).rejects.toThrow(
      'no version 6',
    );
  });

  test('never show the class of a case that someone may be asked', async () => {
    const team = await startTopics({ overlap: 2 });
    const { workspace, reviewer, annotators } = team;
    const show = (n) =>
      workspace.run(reviewer, setExample, {
        concept,
        class: 'fees',
        instance: named(n).instance,
        isExample: true,
      });
    await team.answer(annotators[0], 0, 'fees');
    await expect(show(0)).rejects.toThrow('that you can see labelled');
    await workspace.run(reviewer, adjudicate, { ...named(1), label: 'fees', gold: true });
    await expect(show(1)).rejects.toThrow('A gold case');
    await team.answer(annotators[1], 0, 'fees');
    await show(0);
    await workspace.run(team.owner, setWorkflow, { concept, overlap: 3 });
    expect(await listOffered(team, annotators[2])).not.toContain('topic(m0)');
    await team.split('fees', 'fees', 'late');
    for (const version of [1, 2])
      expect((await readGuidelines(workspace, { concept, version })).classes[1].examples).toEqual(
        [],
      );
  });
});

test('each count of agreement opens exactly its cases', async () => {
  const team = await startTopics({ overlap: 2 });
  const [ann, bob] = team.annotators;
  for (const [n, answers] of ['fees fees', 'fees cards', 'cards fees', 'fees ?'].entries())
    for (const [at, answer] of answers.split(' ').entries())
      await team.answer([ann, bob][at], n, answer);
  const people = [
    { id: ann, name: 'Ann' },
    { id: bob, name: 'Bob' },
  ];
  const request = {
    concept,
    people,
    viewer: { id: team.auditor, role: 'auditor' },
    offset: 0,
    limit: 9,
  };
  const count = async (column, ...values) => {
    const where = values.map((value) => makeFilter(column, 'includes', value));
    return (await team.workspace.compute(listRows, { ...request, where })).total;
  };
  const { pairs, confusion } = (await loadDashboard(team.workspace, scope)).agreement;
  expect([pairs[0].instances, confusion.counts]).toEqual([
    3,
    [
      [0, 2],
      [2, 1],
    ],
  ]);
  expect(await count(COLUMN.votedBy, 'Ann', 'Bob')).toBe(3);
  expect(await count(COLUMN.answerPairs, writeAnswerPair('fees', 'cards'))).toBe(2);
  expect(await count(COLUMN.answerPairs, writeAnswerPair('fees', 'fees'))).toBe(1);
  expect(await count(COLUMN.unsureBy, 'Bob')).toBe(1);
});
