import { describe, expect, it } from 'vitest';
import { plainSentence } from '@/server/model/wording/sentence';
import { readClause } from '@/server/logic/syntax/read';
import { declareConcept } from '@/server/workspace/data/concepts/commands';
import {
  listProperties,
  tryCondition,
} from '@/server/workspace/review/impact/editor/add-condition';
import { dropGoals } from '@/server/model/conditions/drop-goals';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { addSource } from '@/server/workspace/data/knowledge/script';
import { classifyCase } from '@/server/workspace/labelling/labels/adjudication';
import { claimsWorkspace } from '@/tests/support/claims';
import { memoryWorkspace } from '@/tests/support/workspace';

/** A rule that is narrowed step by step, as the page does it. */
function editor({ workspace, owner }, concept, rule, retire = []) {
  const focus = () => ({
    concept,
    rule,
    change: { kind: 'edit', add: [rule], retire },
    viewer: { id: owner, role: 'owner' },
  });
  const properties = () => workspace.compute(listProperties, focus());
  const labels = async () => (await properties()).map(({ label }) => label);
  async function property(label) {
    expect(await labels()).toContain(label);
    return (await properties()).find((one) => one.label === label);
  }
  async function attempt(label, test, operand = {}) {
    const picked = { property: (await property(label)).id, test, ...operand };
    const tried = await workspace.compute(tryCondition, { ...focus(), ...picked });
    const { support, counterexamples } = tried.figures;
    const words = tried.conditions.map(plainSentence).join(' and ');
    return { rule: tried.rule, words, counts: [support, counterexamples] };
  }
  async function add(...picked) {
    const tried = await attempt(...picked);
    rule = tried.rule;
    return tried;
  }
  return { labels, property, attempt, add };
}

const AMOUNT = 'Amount, where Claim is for Amount';
const KIND = 'Kind, where Claim is of the kind Kind';
const RECEIPT = 'Claim has a receipt';
const claims = async () => editor(await claimsWorkspace(), 'payable/1', 'payable(Claim).');

describe('on facts', () => {
  it('offers what is known of a case, and neither its id nor the concept', async () => {
    const rule = await claims();
    expect(await rule.labels()).toEqual([AMOUNT, RECEIPT, KIND]);
    expect(await rule.property(AMOUNT)).toMatchObject({ range: { least: 20, most: 400 } });
    expect((await rule.property(KIND)).choices).toEqual(['hotel', 'meal', 'travel']);
  });

  it.each([
    [AMOUNT, 'at-most', '100', [5, 2]],
    [AMOUNT, 'below', '100', [4, 2]],
    [AMOUNT, 'at-least', '100', [1, 4]],
    [AMOUNT, 'above', '100', [0, 4]],
    [AMOUNT, 'is', '100.0', [1, 0]],
    [AMOUNT, 'is-not', '100', [4, 6]],
    [AMOUNT, 'holds', undefined, [5, 6]],
    [AMOUNT, 'fails', undefined, [0, 1]],
    [KIND, 'is', ' MEAL', [2, 3]],
    [KIND, 'is-not', 'meal', [3, 4]],
    [RECEIPT, 'holds', undefined, [5, 4]],
    [RECEIPT, 'fails', undefined, [0, 3]],
  ])('%s: %s %s', async (label, test, value, counts) => {
    expect((await (await claims()).attempt(label, test, { value })).counts).toEqual(counts);
  });

  it('bounds a number on both sides without fetching it twice', async () => {
    const rule = await claims();
    await rule.add(AMOUNT, 'at-most', { value: '100' });
    expect(await rule.labels()).toEqual([RECEIPT, KIND, 'Amount']);
    expect(await rule.add('Amount', 'above', { value: '45' })).toMatchObject({
      words: 'Amount is greater than 45',
      counts: [3, 1],
    });
  });

  it('still offers a number that no case gets as far as', async () => {
    const rule = await claims();
    await rule.add(KIND, 'is', { value: 'gifts' });
    await rule.add(AMOUNT, 'at-least', { value: '5' });
    expect(await rule.labels()).toContain('Amount');
  });

  it('keeps a value a value, whatever is typed', async () => {
    const value = "x'), fail, ('";
    const { rule } = await (await claims()).attempt(KIND, 'is', { value });
    expect(readClause(rule).body.map(({ args }) => args[1].name)).toEqual([value]);
  });

  it.each([
    [AMOUNT, 'below', { value: 'lots' }, /is a number such as 12.5.*not “lots”/],
    [AMOUNT, 'below', {}, /Give a value/],
    [AMOUNT, 'below', { variable: 'Claim' }, /has no Claim that can be compared/],
    [KIND, 'below', { value: '3' }, /does not suit/],
    [RECEIPT, 'is', { value: 'yes' }, /does not suit/],
  ])('refuses %s: %s %o', async (label, test, operand, message) => {
    await expect((await claims()).attempt(label, test, operand)).rejects.toThrow(message);
  });
});

describe('on basic rules', () => {
  async function withRules() {
    const team = await claimsWorkspace();
    const program = `
      %% dear(Claim): Claim is dear
      %% tax(Claim, Tax): the tax of Claim is Tax
      dear(C) :- amount(C, A), A > 5000.
      tax(C, T) :- amount(C, A), T is A / 5.
      endless(C, N) :- kind(C, _), between(1, inf, N), N < 0.
      unpaid(C) :- kind(C, _), \\+ payable(C).
      %% over(Claim, Limit): Claim is over Limit
      over(C, Limit) :- amount(C, A), A > Limit.
      capital(france, paris).`;
    await addSource(team.workspace, team.owner, 'more', program);
    return editor(team, 'payable/1', 'payable(Claim).');
  }

  it('offers those about the case, but none that rests on the concept', async () => {
    const labels = await (await withRules()).labels();
    expect(labels).toEqual(expect.arrayContaining(['Claim is dear', 'the tax of Claim']));
    expect(labels.filter((label) => /unpaid|capital/.test(label))).toEqual([]);
  });

  it('gives a number to a rule that only tests it', async () => {
    const tried = await (
      await withRules()
    ).attempt('Limit, where Claim is over Limit', 'is', { value: '100' });
    expect(tried).toMatchObject({ words: 'Claim is over 100', counts: [0, 4] });
  });

  it('does not offer to leave that number open', async () => {
    const { tests } = await (await withRules()).property('Limit, where Claim is over Limit');
    expect(tests).toEqual(['is', 'is-not']);
  });

  it('compares a number that a rule works out', async () => {
    const rule = await withRules();
    expect((await rule.add('the tax of Claim', 'at-most', { value: '20' })).counts).toEqual([5, 2]);
  });
});

describe('on relations', () => {
  async function family(labels) {
    const team = await memoryWorkspace();
    const { workspace, owner, annotator } = team;
    const program = `
      %% parent(Parent, Child): Parent is a parent of Child
      parent(ann, bob). parent(bob, cy). parent(bob, di). parent(eve, fay). parent(fay, gus).`;
    await addSource(workspace, owner, 'family', program);
    const concept = 'grandparent/2';
    await workspace.run(owner, declareConcept, { concept, kind: 'definition', classes: null });
    for (const [pair, answer] of Object.entries(labels))
      await workspace.run(annotator, classifyCase, {
        concept,
        text: `grandparent(${pair})`,
        answer,
      });
    return editor(team, concept, 'grandparent(X, Y).');
  }

  it('follows a link, and joins its end to the case', async () => {
    const rule = await family({
      'ann,cy': 'yes',
      'eve,gus': 'yes',
      'ann,gus': 'no',
      'ann,bob': 'no',
    });
    await rule.add('Child, where X is a parent of Child', 'holds');
    const onward = 'Child2, where Child is a parent of Child2';
    expect(await rule.add(onward, 'is', { variable: 'Y' })).toMatchObject({
      words: 'Child is a parent of Y',
      counts: [2, 0],
    });
  });

  it('has something to offer before there is any case', async () => {
    expect(await (await family({})).labels()).toEqual(
      expect.arrayContaining([
        'Child, where X is a parent of Child',
        'Parent, where Parent is a parent of X',
      ]),
    );
  });

  it('tests the arguments themselves where no fact is about them, named or not', async () => {
    const team = await memoryWorkspace();
    const concept = 'toy/2';
    await team.workspace.run(team.owner, declareConcept, {
      concept,
      kind: 'definition',
      classes: null,
    });
    for (const [text, answer] of [
      ['toy(red,ball)', 'yes'],
      ['toy(blue,ball)', 'no'],
    ])
      await team.workspace.run(team.annotator, classifyCase, { concept, text, answer });
    const rule = editor(team, concept, 'toy(_, ball).');
    expect((await rule.property('X')).choices).toEqual(['blue', 'red']);
    expect(await rule.add('X', 'is', { value: 'Red' })).toMatchObject({
      words: 'X is red',
      counts: [1, 0],
    });
  });
});

describe('on a table', () => {
  async function table(rows) {
    const team = await memoryWorkspace();
    const file = ['Claim id,Filing date,Share,Fee,Decision', ...rows].join('\n');
    const { concept } = await importFiles(
      team.workspace,
      team.owner,
      { 'claims.csv': file },
      { label: 'Decision' },
    );
    return editor(team, concept, `${concept.split('/')[0]}(Claim, pay).`);
  }
  const ROWS = [
    'a1,2025-01-10,10%,,pay',
    'a2,2025-02-20,30%,,pay',
    'a3,2025-03-05,50%,4,hold',
    'a4,2025-04-01,,7,refuse',
  ];

  it('takes dates and percentages as people write them', async () => {
    const rule = await table(ROWS);
    expect((await rule.property('Filing date')).kind).toBe('date');
    expect(await rule.attempt('Filing date', 'below', { value: '2025-03-01' })).toMatchObject({
      words: expect.stringContaining('is before 2025-03-01'),
      counts: [2, 0],
    });
    expect((await rule.attempt('Share', 'at-most', { value: '30%' })).counts).toEqual([2, 0]);
    expect(await rule.attempt('Fee', 'fails')).toMatchObject({
      words: 'Fee is missing',
      counts: [2, 0],
    });
  });

  it('compares one column with another', async () => {
    const rule = await table(ROWS);
    expect((await rule.property('Filing date')).variables).toEqual([]);
    expect((await rule.add('Fee', 'above', { variable: 'Share' })).counts).toEqual([0, 1]);
  });
});

describe('with classes', () => {
  async function risks() {
    const team = await claimsWorkspace();
    const file = [
      'id,Class,Made at,Risk',
      'a,1,2025-02-28 23:00,high',
      'b,2,2025-03-01 00:00,high',
      'c,3,2025-03-01 15:30,mid',
      'd,4,2025-03-02 00:00,low',
    ].join('\n');
    await importFiles(team.workspace, team.owner, { 'risks.csv': file }, { label: 'Risk' });
    return team;
  }
  const concept = 'risk/2';

  it('is not confused by a column called Class', async () => {
    const rule = editor(await risks(), concept, 'risk(Row, high).');
    await rule.add('Class', 'at-most', { value: '3' });
    expect((await rule.add('Class', 'below', { value: '3' })).counts).toEqual([2, 0]);
  });

  it.each([
    ['at-most', [2, 1]],
    ['below', [1, 0]],
    ['at-least', [1, 2]],
    ['above', [0, 1]],
    ['is', [1, 1]],
    ['is-not', [1, 1]],
  ])('takes a date among times for the whole day: %s', async (test, counts) => {
    const rule = editor(await risks(), concept, 'risk(Row, high).');
    expect((await rule.attempt('Made at', test, { value: '2025-03-01' })).counts).toEqual(counts);
  });

  it('scores a first condition where the rule will then stand, and not as a default', async () => {
    const team = await risks();
    const inForce = [
      'risk(R, high) :- class(R, 7).',
      'risk(R, mid) :- class(R, _).',
      'risk(_, low).',
    ];
    await team.release(inForce, { concept });
    const rule = editor(team, concept, 'risk(Row, high).', [1]);
    expect((await rule.attempt('Class', 'at-most', { value: '2' })).counts).toEqual([2, 0]);
  });
});

it.each([
  ['p(L) :- branch(L, B), \\+ city(B, oslo).', 0],
  ['p(L) :- branch(L, B), \\+ city(L, oslo).', 1],
  ['p(L) :- branch(L, B), owner(L, B), \\+ city(B, oslo).', 2],
  ['p(L) :- \\+ fee(L, X), \\+ tax(L, X).', 1],
])('drops with a link only the denials that hung on it: %s', (text, left) => {
  expect(dropGoals(readClause(text), [0]).body).toHaveLength(left);
});
