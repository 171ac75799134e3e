import { beforeAll, describe, expect, it } from 'vitest';
import { readClause } from '@/server/logic/syntax/read';
import { writeClause } from '@/server/logic/syntax/write';
import { plainSentence } from '@/server/model/wording/sentence';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { addSource } from '@/server/workspace/data/knowledge/script';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import {
  listProperties,
  tryCondition,
} from '@/server/workspace/review/impact/editor/add-condition';
import { ConditionEditor } from '@/server/workspace/review/impact/editor/change-condition';
import { examineRule, findDifferences } from '@/server/workspace/review/impact/repair';
import { memoryWorkspace } from '@/tests/support/workspace';

const FILES = {
  'orders.csv': `Order id,Customer id,Placed,Spent,Budget,Held
o1,k1,2025-08-30 09:00,10,20,Yes
o2,k2,2025-08-31 10:00,30,20,Yes
o3,k3,2025-09-01 08:00,50,60,No
o4,k1,2025-09-02 08:00,,60,No`,
  'customers.csv': 'Customer id,Region\nk1,North\nk2,East\nk3,South',
  'bills.csv': 'Bill id,Order id,State\nb1,o1,late\nb2,o1,late\nb3,o2,paid\nb4,o3,late',
};
let team, phrasebook;

beforeAll(async () => {
  team = await memoryWorkspace();
  await importFiles(team.workspace, team.owner, FILES, { label: 'Held' });
  const program =
    '%% paid(Order, Who, PayDate): Who paid Order on PayDate\npaid(o1, ann, 20250831.1).';
  await addSource(team.workspace, team.owner, 'payments', program);
  phrasebook = await loadPhrasebook(team.workspace);
});

const focus = (rule) => ({
  concept: 'held/1',
  rule,
  change: { kind: 'edit', add: [rule], retire: [] },
  viewer: { id: team.owner, role: 'owner' },
});
const examine = (rule) => team.workspace.compute(examineRule, focus(rule));
const summarise = (conditions, { support, counterexamples }) =>
  `${conditions.map(plainSentence).join(' and ')}: ${support} right, ${counterexamples} wrong`;

async function add(label, picked, rule = 'held(Order).') {
  const properties = await team.workspace.compute(listProperties, focus(rule));
  expect(properties.map((one) => one.label)).toContain(label);
  const property = properties.find((one) => one.label === label).id;
  return team.workspace.compute(tryCondition, { ...focus(rule), property, ...picked });
}

async function change(rule, edit) {
  const changed = await examine(
    writeClause(edit(new ConditionEditor(phrasebook, readClause(rule)))),
  );
  return summarise(changed.rule.conditions, changed.figures);
}

describe('picking a condition on linked tables', () => {
  it.each([
    ['Spent', { test: 'between', values: ['10', '30'] }, 'is between 10 and 30: 2 right, 0 wrong'],
    ['Spent', { test: 'fails' }, 'is missing: 0 right, 1 wrong'],
    ['Spent', { test: 'above', variable: 'Budget' }, 'is more than Budget: 1 right, 0 wrong'],
    [
      "the customer's Region",
      { test: 'one-of', values: ['north', 'East'] },
      'is one of North, East: 2 right, 1 wrong',
    ],
    [
      'the number of bills where State is late',
      { test: 'at-least', value: '2' },
      'is at least 2: 1 right, 0 wrong',
    ],
  ])('%s %o', async (label, picked, rest) => {
    const { conditions, figures } = await add(label, picked);
    expect(summarise(conditions, figures)).toBe(`${label} ${rest}`);
  });

  it.each([
    [{ test: 'between', values: ['30', '10'] }, 'Give the lower value first'],
    [{ test: 'between', values: ['30'] }, 'takes two values'],
    [{ test: 'is', value: 'n/a' }, 'stands for a missing value'],
    [{ test: 'mentions', value: 'x' }, 'does not suit Spent'],
    [{ test: 'above', variable: 'Placed' }, 'has no Placed that can be compared'],
  ])('refuses %o', async (picked, message) => {
    await expect(add('Spent', picked)).rejects.toThrow(message);
  });
});

describe('the pencil', () => {
  it('takes in the whole day when it sets a date', async () => {
    const { rule } = await add('Placed', { test: 'at-most', value: '2025-01-01' });
    expect(await change(rule, (editor) => editor.changeValue(0, 0, '2025-08-31'))).toBe(
      'Placed is on or before 2025-08-31: 2 right, 0 wrong',
    );
  });

  it('does so in plain Prolog too', async () => {
    const rule = 'held(O) :- paid(O, _, Day), Day =< 20250101.';
    expect(await change(rule, (editor) => editor.changeValue(1, 0, '2025-08-31'))).toMatch(
      /Day is on or before 2025-08-31: 1 right, 0 wrong$/,
    );
  });

  it('changes a test, and keeps the column that it is compared with', async () => {
    const { rule } = await add('Spent', { test: 'above', variable: 'Budget' });
    expect(
      await change(rule, (editor) => editor.changeTest(0, { test: 'below', values: [] })),
    ).toBe('Spent is less than Budget: 1 right, 1 wrong');
  });

  it('changes a value inside a summary', async () => {
    const { rule } = await add('the number of bills where State is late', {
      test: 'below',
      value: '1',
    });
    expect(await change(rule, (editor) => editor.changeValue(0, 1, 'paid'))).toBe(
      'the number of bills where State is paid is less than 1: 1 right, 2 wrong',
    );
  });
});

it('drops all the goals of a condition, but not a value that another one tests', async () => {
  const first = await add('Spent', { test: 'above', variable: 'Budget' });
  const { rule } = await add('Spent', { test: 'at-most', value: '40' }, first.rule);
  const { conditions } = await examine(rule);
  const left = conditions.map(({ without }) => readClause(without.rule));
  expect(left.map((clause) => phrasebook.rule(clause).conditions.map(plainSentence))).toEqual([
    ['Spent is at most 40'],
    ['Spent is more than Budget'],
  ]);
  expect(left.map(({ body }) => body.length)).toEqual([2, 3]);
});

describe('a rule that refers its cases', () => {
  const rule = 'held(Order) :- spent(Order, Spent), Spent > 20, throw(refer).';
  async function describeRule(text) {
    expect(text).toMatch(/throw\(refer\)\.\s*$/);
    const { rule: words, figures } = await examine(text);
    return `${words.conditions.map(plainSentence).join(' and ')}: ${figures.referred} referred`;
  }

  it('gets a new condition before its referral', async () => {
    const added = await add('Budget', { test: 'above', value: '30' }, rule);
    expect(added.conditions.map(plainSentence)).toEqual(['Budget is more than 30']);
    expect(added.figures.referred).toBe(1);
    expect(await describeRule(added.rule)).toBe(
      'Spent is more than 20 and Budget is more than 30: 1 referred',
    );
  });

  it('still refers when a condition is changed', async () => {
    const edited = new ConditionEditor(phrasebook, readClause(rule)).changeValue(0, 0, '5');
    expect(await describeRule(writeClause(edited))).toBe('Spent is more than 5: 3 referred');
  });

  it('still refers when a condition is dropped, and gets no case wrong', async () => {
    const { conditions, wrong } = await examine(rule);
    expect(conditions).toHaveLength(1);
    expect(await describeRule(conditions[0].without.rule)).toBe(': 4 referred');
    expect(wrong).toEqual([]);
  });

  it('can be narrowed by what tells two cases apart', async () => {
    const cases = { keep: 'held(o2)', exclude: 'held(o3)' };
    const { options } = await team.workspace.compute(findDifferences, { ...focus(rule), ...cases });
    expect(options[0].figures.referred).toBe(1);
    expect(await describeRule(options[0].rule)).toMatch(/: 1 referred$/);
  });
});
