import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compareRows } from '@/components/review/decision-table/compare-rows';
import { atom, integer } from '@/server/logic/term';
import { prepareConditions } from '@/server/model/conditions/evaluate';
import { findRulesThatNeverFire } from '@/server/model/conditions/never-fires';
import { columnSubject, testCondition } from '@/server/model/conditions/subjects';
import { plainSentence } from '@/server/model/wording/sentence';
import { openTable } from '@/server/workspace/cases/table';
import { selectCases } from '@/server/workspace/cases/select';
import { saveSource } from '@/server/workspace/data/knowledge/commands';
import { lockRule } from '@/server/workspace/data/rule-base/locks';
import { inForce } from '@/server/workspace/data/rule-base/releases';
import {
  addFormulaColumn,
  editCell,
  editOutcome,
  readWrittenPolicy,
} from '@/server/workspace/review/decision-table/edit';
import {
  measureTableInForce,
  measureThreshold,
} from '@/server/workspace/review/decision-table/measure';
import {
  showDraftTable,
  showProposalTable,
  showReleasedTables,
} from '@/server/workspace/review/decision-table/show';
import { prepareDeclaration } from '@/server/workspace/data/declarations/edit';
import { assessChange } from '@/server/workspace/review/impact/assess';
import { changeConditionValue } from '@/server/workspace/review/impact/editor/change-condition';
import { examineRule } from '@/server/workspace/review/impact/repair';
import { pairEdits } from '@/server/workspace/review/proposals/arrange';
import { describeProposal } from '@/server/workspace/review/proposals/describe';
import { describeRelease, describeRule } from '@/server/workspace/review/releases/browse';
import { diffReleases } from '@/server/workspace/review/releases/compare';
import { claimsWorkspace, RIGHT } from '@/tests/support/claims';
import { tenantsWorkspace } from '@/tests/support/tenants';
import { openClaims } from './support';

const approved = await openClaims('approved');
const { blank } = await approved.show();
const say = ({ rule }) => rule.conditions.map(plainSentence).join(' & ');
const sayLine = ({ row, problem }) =>
  problem ?? (row ? `${say(row)} => ${row.outcome}` : 'headings');
const mark = (tables) =>
  compareRows(tables.before, tables.after).map(({ status, movedFrom }) =>
    movedFrom === undefined ? status : `${status} from ${movedFrom + 1}`,
  );

const POLICY = `Large: If Amount is over $1,000 and Category is equipment then refused because of section 4
If Amount is more than Budget then check
If Amount is at most 1000 then pay
Otherwise check`;

describe('a cell', () => {
  it.each([
    ['Amount', '> 1,000', 'Amount is more than $1000'],
    ['Amount', '$100', 'Amount is $100'],
    ['Amount', 'not over 2k', 'Amount is at most $2000'],
    ['Amount', '100 or more', 'Amount is at least $100'],
    ['Amount', '100+', 'Amount is at least $100'],
    ['Amount', '100-500', 'Amount is between $100 and $500'],
    ['Amount', '-5 to 5.5', 'Amount is between -$5 and $5.5'],
    ['Amount', '[100..500)', 'Amount is at least $100 & Amount is less than $500'],
    ['Amount', 'not between 1 and 9', '(either Amount is less than $1 or Amount is more than $9)'],
    ['Amount', '< 5 or missing', '(either Amount is less than $5 or Amount is missing)'],
    ['Amount', '1, 2, 3', 'Amount is one of $1, $2, $3'],
    ['Amount', '<= budget', 'Amount is at most Budget'],
    ['Amount', 'not blank', 'Amount is known'],
    ['Amount', '-', ''],
    ['Category', 'equipment', 'Category is Equipment'],
    [
      'Category',
      'terms, and conditions or MEALS',
      'Category is one of Terms, and conditions, Meals',
    ],
    ['Category', 'not meals, travel', 'Category is none of Meals, Travel'],
    ['Category', '<> Meals', 'Category is not Meals'],
    ['Category', 'not (meals)', 'it is not true that Category is Meals'],
    ['Category', '"Say ""hi"" :- x"', 'Category is Say "hi" :- x'],
    ['Sent', 'on or before March 3, 2025', 'Sent is on or before 2025-03-03'],
    ['Sent', '2025-03-01 to 2025-03-04', 'Sent is between 2025-03-01 and 2025-03-04'],
    ['Risk', 'medium or higher', 'Risk is at least medium'],
    ['Tags', 'a and b', 'Tags includes a & Tags includes b'],
    ['Tags', 'does not include c', 'it is not true that Tags includes c'],
    ['Note', 'refund, cancel*', 'Note mentions refund or cancel…'],
    ['Note', 'mentions "to be" and card', 'Note mentions to be & Note mentions card'],
    [
      '@other',
      'Amount > 5 or Category is meals',
      '(either Amount is more than $5 or Category is Meals)',
    ],
    [
      '@other',
      'at least 2 of (Amount > 5; Category is meals, travel; Note mentions card)',
      'at least 2 of these hold: (Amount is more than $5; Category is one of Meals, Travel; Note mentions card)',
    ],
  ])('under %s reads “%s”, and its own text reads back the same', async (column, text, words) => {
    const row = await approved.edit(blank, column, text);
    expect(say(row)).toBe(words);
    expect((await approved.edit(blank, column, row.cells[0]?.text ?? '')).clause).toBe(row.clause);
  });

  it.each([
    ['Amount', '1oo', /Amount is a number.*not “1oo”/],
    ['Amount', '> 5, < 9', /A comma could mean either/],
    ['Amount', '9 to 5', /Give the lower value first/],
    ['Amount', '> Sent', /cannot be compared with Sent/],
    ['Amount', 'at least <5', /a test of its own/],
    ['Amount', 'Budget > 5', /belongs in its own column/],
    ['Category', 'equipmnt', /Did you mean Equipment\?/],
    ['Category', 'meals and travel', /only one value/],
    ['Category', '> meals', /no order/],
    ['Sex', 'F', /protected/],
    ['@other', '('.repeat(500), /too many brackets/],
  ])('under %s refuses “%s”', async (column, text, reason) => {
    await expect(approved.edit(blank, column, text)).rejects.toThrow(reason);
  });

  it('changes only its own conditions, and keeps “ask a person”', async () => {
    const [row] = await approved.readRows('If Amount > 5 and Category is meals then ask a person');
    const edited = await approved.edit(row, 'Amount', '< 9');
    expect([say(edited), edited.outcome]).toEqual([
      'Amount is less than $9 & Category is Meals',
      '(refer)',
    ]);
    const { workspace, concept } = approved;
    const denied = await workspace.compute(editOutcome, {
      concept,
      clause: edited.clause,
      outcome: 'no',
    });
    expect([say(denied), denied.saysNo, denied.clause.includes('refer')]).toEqual([
      say(edited),
      true,
      false,
    ]);
  });

  it('tests a formula, but none that reads a protected column', async () => {
    const { workspace, concept } = approved;
    const { name, formula } = await workspace.compute(addFormulaColumn, {
      concept,
      formula: 'amount / budget',
    });
    const { row } = await workspace.compute(editCell, {
      concept,
      ...blank,
      column: name,
      formula,
      text: '> 90%',
    });
    expect(say(row)).toBe('Amount divided by Budget is more than 0.9');
    await expect(
      workspace.compute(addFormulaColumn, { concept, formula: 'LEN(Sex)' }),
    ).rejects.toThrow(/protected/);
  });

  it('is absent from a rule in plain Prolog', async () => {
    const { workspace } = await claimsWorkspace();
    const change = { kind: 'edit', add: [RIGHT], retire: [] };
    const { after, columns } = await workspace.compute(showDraftTable, {
      concept: 'payable/1',
      change,
    });
    expect([after[0].cells, after[0].rule.conditions.length > 1, columns]).toEqual([
      null,
      true,
      [],
    ]);
  });
});

describe('a value that is typed outside the table', () => {
  it('is read as people write it, also in plain Prolog', async () => {
    const { workspace } = await claimsWorkspace();
    const change = (rule, value) =>
      workspace.compute(changeConditionValue, { rule, condition: 0, constant: 0, value });
    expect(await change('payable(C) :- kind(C, meal).', ' Travel')).toBe(
      'payable(C) :- kind(C, travel).',
    );
    expect(await change('payable(C) :- amount(C, 5).', '$1,000')).toBe(
      'payable(C) :- amount(C, 1000).',
    );
  });

  it('must match something to be declared', async () => {
    const { workspace } = approved;
    const declare = (child) =>
      workspace.compute(prepareDeclaration, {
        kind: 'hierarchy',
        attribute: 'category',
        child,
        parent: 'goods',
      });
    await expect(declare('equipmnt')).rejects.toThrow(
      'Nothing has “equipmnt” for category. Did you mean “Equipment”?',
    );
    await workspace.run(approved.owner, saveSource, await declare('equipment'));
    expect(await declare('Equipment')).toBeUndefined();
    const range = { kind: 'linear', attribute: 'amount', min: 1, max: 9 };
    await expect(workspace.compute(prepareDeclaration, range)).rejects.toThrow(
      /No value of amount/,
    );
  });
});

describe('a written policy', () => {
  it.each([
    [
      'If Amount is over $1,000 and Category is equipment then refuse',
      'Amount is more than $1000 & Category is Equipment => no',
    ],
    [
      '3. Approve when the amount is over 100 and under 500.',
      'Amount is more than $100 & Amount is less than $500 => yes',
    ],
    [
      '- if Category is meals or travel and Amount is between 1 and 9, yes',
      'Category is one of Meals, Travel & Amount is between $1 and $9 => yes',
    ],
    [
      'If Risk is high then ask a person unless Amount < 50',
      'Risk is high & it is not true that Amount is less than $50 => (refer)',
    ],
    ['If Note mentions "then" -> not approved', 'Note mentions then => no'],
    ['If Amont is over 5 then yes', 'There is no column “Amont”. Did you mean Amount?'],
    [
      'If Note mentions card and Amont > 5 then yes',
      expect.stringContaining('“Amont > 5” was not understood'),
    ],
    [
      'If Amount > 5 and Risk is low or Category is meals then yes',
      expect.stringContaining('mixes “and” with “or”'),
    ],
    ['If Amount is over 5', expect.stringContaining('no outcome')],
    ['If Amount is over 5 then escalate', '“escalate” is none of the outcomes.'],
    ['Staff should be sensible', expect.stringContaining('This is not a rule')],
  ])('reads “%s”', async (text, expected) => {
    expect((await approved.read(text)).map(sayLine)).toEqual([expected]);
  });

  it('says what it assumed, and takes the writer’s word for an outcome', async () => {
    const text = 'If Category is "Drones" then refuse. Otherwise escalate';
    const lines = await approved.read(text, [{ words: 'Escalate', outcome: '(refer)' }]);
    expect(lines.map(sayLine)).toEqual(['Category is Drones => no', ' => (refer)']);
    expect(lines[0].notes).toEqual([
      'No case has “Drones” for Category yet.',
      '“refuse” was read as the outcome “no”.',
    ]);
  });

  it('reads cells from a spreadsheet, and never drops one', async () => {
    const lines = await approved.read(
      [
        '#\tamount\tCategory\tColour\tOutcome\tWhy',
        '1\t>1,000\tequipment\t\tno\t"Two\nlines"',
        '',
        '2\t\t\tred\tyes',
        '3\tlots\t\t\tyes',
        '4\t-\t-\t-\tyes',
      ].join('\r\n'),
    );
    expect(lines.map((one) => [one.line, sayLine(one)])).toEqual([
      [1, 'headings'],
      [2, 'Amount is more than $1000 & Category is Equipment => no'],
      [5, expect.stringContaining('There is no column “Colour”')],
      [6, expect.stringMatching(/^Under amount: .*not “lots”/)],
      [7, ' => yes'],
    ]);
    expect([lines[0].notes, lines[1].row.rationale]).toEqual([
      ['The column “#” is not used.'],
      'Two lines',
    ]);
    expect((await approved.read('>5\tyes\n>9\tno')).map(sayLine)[0]).toMatch(
      /must name the columns/,
    );
  });

  it('reads summaries of linked rows by the words that rules use for them', async () => {
    const { workspace } = await tenantsWorkspace(20);
    const text = 'If the number of bills where State is late is at least 3 then risky';
    const { lines } = await workspace.compute(readWrittenPolicy, { concept: 'risky/1', text });
    expect(lines[0].row.cells).toMatchObject([
      { column: 'the number of bills where State is late', text: '>= 3' },
    ]);
  });
});

describe('an edited table', () => {
  async function releaseOutcomes() {
    const team = await openClaims('outcome');
    await team.releasePolicy(POLICY);
    return { ...team, rows: (await team.show()).before };
  }

  it('keeps each edited rule in its place, with its name, through releases and a rollback', async () => {
    const { workspace, rows, edit, toChange, propose, release, show, decideAll, concept } =
      await releaseOutcomes();
    expect(await decideAll()).toBe('pay pay check pay refused refused check check');
    const third = await edit(rows[2], 'Amount', '<= 5000');
    const first = await edit(rows[0], 'Amount', '> 2000');
    const change = await toChange([first, rows[1], third, rows[3]]);
    const proposal = await propose(change);
    expect(mark(await workspace.compute(showProposalTable, { proposal }))).toEqual([
      'changed',
      'kept',
      'changed',
      'kept',
    ]);
    await release(change);
    expect(await decideAll()).toBe('pay pay check pay check refused pay check');
    expect((await show()).before.map(({ id, name }) => `${id}${name}`)).toEqual([
      '5Large',
      '2',
      '6',
      '4',
    ]);
    expect(await describeRule(workspace, 1)).toMatchObject({ name: 'Large', inForce: false });
    expect(mark(await workspace.compute(showReleasedTables, { concept, from: 1, to: 2 }))).toEqual([
      'changed',
      'kept',
      'changed',
      'kept',
    ]);

    await release({ kind: 'reorder', order: [2, 5, 6, 4] });
    expect(await describeRule(workspace, 5)).toMatchObject({
      name: 'Large',
      rationale: 'of section 4',
    });
    expect((await describeRelease(workspace, 2)).later).toEqual([3]);
    const rollback = { kind: 'rollback', release: 1 };
    expect((await describeProposal(workspace, await propose(rollback))).undoes).toEqual([2, 3]);
    await release(rollback);
    expect((await show()).before).toEqual(rows);
  });

  it('keeps the places of a script’s edits too, in whichever order it gives them', async () => {
    const { workspace, concept, rows, edit, show } = await releaseOutcomes();
    const add = [
      (await edit(rows[2], 'Amount', '< 7')).clause,
      (await edit(rows[0], 'Amount', '> 8')).clause,
    ];
    const change = pairEdits(await workspace.get(inForce, concept), {
      kind: 'edit',
      add,
      retire: [3, 1],
    });
    expect((await show(change)).after.map(({ clause }) => clause)).toEqual([
      add[1],
      rows[1].clause,
      add[0],
      rows[3].clause,
    ]);
  });

  it('marks only the row that moved, and a removed one where it stood', async () => {
    const { rows, show, toChange } = await releaseOutcomes();
    expect(mark(await show(await toChange([rows[2], rows[0], rows[1], rows[3]])))).toEqual([
      'kept from 3',
      'kept',
      'kept',
      'kept',
    ]);
    expect(mark(await show(await toChange([rows[0], rows[2], rows[3]])))).toEqual([
      'kept',
      'removed',
      'kept',
      'kept',
    ]);
  });

  it('releases a new name alone, and refuses a table that is as it was', async () => {
    const { workspace, rows, release, propose, toChange, show } = await releaseOutcomes();
    await expect(propose(await toChange(rows))).rejects.toThrow(/change nothing/);
    await release(
      await toChange(rows.with(0, { ...rows[0], name: '' }).with(1, { ...rows[1], name: 'Over' })),
    );
    expect((await show()).before.map(({ id, name }) => `${id}${name}`)).toEqual([
      '1',
      '2Over',
      '3',
      '4',
    ]);
    expect(await workspace.compute(diffReleases, { from: 1, to: 2 })).toHaveLength(1);
  });

  it('takes in what a colleague released meanwhile, and says when its own rule has gone', async () => {
    const { rows, edit, toChange, release, show } = await releaseOutcomes();
    const ofFirst = await toChange(rows.with(0, await edit(rows[0], 'Amount', '> 2000')));
    const ofThird = await toChange(rows.with(2, await edit(rows[2], 'Amount', '< 7')));
    const rival = await toChange(rows.with(2, await edit(rows[2], 'Amount', '< 8')));
    await release(ofThird);
    expect((await show(ofFirst)).after.map(({ id }) => id)).toEqual([null, 2, 5, 4]);
    expect([(await show(ofFirst)).isOutdated, (await show(rival)).isOutdated]).toEqual([
      false,
      true,
    ]);
  });

  it('points out rows that can never fire, and counts the cases that no row covers', async () => {
    const { workspace, concept, viewer, readRows, toChange } = await openClaims('outcome');
    const rows = await readRows(`If Amount < 100 then pay
      If Amount is between 100 and 1000 then check
      If Amount < 50 and Category is meals then refused
      If Amount is at most 500 then pay
      If Amount > 9 and Amount < 3 then pay
      If Amount is at most 1000.5 then ask a person`);
    const { table } = await workspace.compute(assessChange, {
      concept,
      viewer,
      change: await toChange(rows),
    });
    expect(table.rows.map(({ neverFires }) => neverFires?.slice(0, 16) ?? null)).toEqual([
      null,
      null,
      'Row 1 comes firs',
      'Rows 1 and 2 com',
      'Its conditions c',
      null,
    ]);
    expect([table.rows[1], table.uncovered.cases]).toMatchObject([
      { cases: 2, right: 1, wrong: 1 },
      4,
    ]);
  });

  it('gives the histogram of the cases that reach a row', async () => {
    const { workspace, concept, viewer, rows } = await releaseOutcomes();
    const earlier = rows.slice(0, 2).map(({ clause }) => clause);
    const { bins } = await workspace.compute(measureThreshold, {
      concept,
      viewer,
      ...rows[2],
      column: 'Amount',
      earlier,
    });
    expect(bins.map(({ least, counts }) => `${least.text} ${counts}`)).toEqual([
      '$40 1,0,0',
      '$90 1,0,0',
      '$700 1,0,0',
      '$1800 0,1,0',
    ]);
  });

  it('keeps labels out of the histogram of someone who may not see them', async () => {
    const { workspace, concept, annotator } = approved;
    const viewer = { id: annotator, role: 'annotator' };
    const { bins } = await workspace.compute(measureThreshold, {
      concept,
      viewer,
      ...blank,
      column: 'Amount',
      earlier: [],
    });
    expect(bins.map(({ counts }) => counts)).toEqual(Array(7).fill([0, 0, 1]));
  });
});

describe('a row that says no', () => {
  const WITH_NO = `If Category is meals then yes
    Large: If Amount > 1000 and Category is equipment then no
    If Amount > Budget then ask a person
    If Amount is known then yes
    If Risk is medium then no`;

  it('keeps its cases from the rows below, and comes back as it was written', async () => {
    const { workspace, concept, viewer, releasePolicy, show, decideAll, toChange } =
      await openClaims('approved');
    await releasePolicy(WITH_NO);
    expect(await decideAll()).toBe('yes yes (refer) yes no no yes yes');
    const { before } = await show();
    expect(before.map(({ id, name, outcome, cells }) => [id, name, outcome, cells.length])).toEqual(
      [
        [1, '', 'yes', 1],
        [null, 'Large', 'no', 2],
        [2, '', '(refer)', 1],
        [3, '', 'yes', 1],
        [null, '', 'no', 1],
      ],
    );
    const { table } = await workspace.compute(measureTableInForce, { concept });
    expect(table.rows.map(({ cases, wrong }) => `${cases}/${wrong}`)).toEqual([
      '2/1',
      '2/0',
      '1/0',
      '4/1',
      '0/0',
    ]);
    const cases = await openTable(workspace, { concept, viewer, people: [] });
    const countRow = (_, at) =>
      selectCases(cases, { concept, where: [`@row:includes:${at + 1}`] }).slots.length;
    expect(table.rows.map(countRow)).toEqual(table.rows.map((row) => row.cases));
    const focus = { concept, viewer, change: await toChange(before), rule: before[1].clause };
    expect(await workspace.compute(examineRule, focus)).toMatchObject({
      concludes: 'no',
      figures: { support: 2, counterexamples: 0 },
    });
  });

  it('changes the rules below it when it is edited, unless one of them is locked', async () => {
    const {
      workspace,
      reviewer,
      releasePolicy,
      release,
      propose,
      show,
      edit,
      toChange,
      decideAll,
    } = await openClaims('approved');
    await releasePolicy(WITH_NO);
    const { before } = await show();
    const change = await toChange(before.with(1, await edit(before[1], 'Amount', '> 2000')));
    expect(mark(await show(change))).toEqual(['kept', 'changed', 'kept', 'kept', 'kept']);
    await workspace.run(reviewer, lockRule, { rule: 3, locked: true });
    await expect(propose(change)).rejects.toThrow(/Rule 3 is locked/);
    await workspace.run(reviewer, lockRule, { rule: 3, locked: false });
    await release(change);
    expect(await decideAll()).toBe('yes yes (refer) yes (refer) no yes yes');

    // A change that knows nothing of rows leaves the exceptions in the rules, where they then show.
    await release({ kind: 'edit', add: [], retire: [1] });
    expect((await show()).before.map(({ cells }) => cells.at(-1).column)).toEqual([
      '@other',
      '@other',
    ]);
    expect(await decideAll()).toBe('yes yes (refer) yes (refer) no yes no');
  });

  it('cannot make up a whole table', async () => {
    await expect(approved.releasePolicy('If Amount > 5 then no')).rejects.toThrow(
      /Every row says no/,
    );
  });

  it('is refused where there are classes', async () => {
    const { propose } = await openClaims('outcome');
    const change = { kind: 'edit', add: [], retire: [], rows: [{ no: 'outcome(C, pay).' }] };
    await expect(propose(change)).rejects.toThrow(/Only a yes-or-no definition/);
  });
});

it('reports a rule as never firing exactly when no case at all reaches it', () => {
  const column = (predicate, type) => ({ predicate, header: predicate, type, role: 'usable' });
  const schema = {
    tables: [
      {
        name: 't',
        noun: 'row',
        idColumn: null,
        columns: [column('n', 'number'), column('k', 'category')],
      },
    ],
  };
  const ofNumber = fc.record({
    kind: fc.constantFrom('is', 'is-not', 'above', 'below', 'at-least', 'at-most'),
    value: fc.constantFrom(0, 2, 4).map(integer),
  });
  const ofName = fc.record({
    kind: fc.constantFrom('is', 'is-not'),
    value: fc.constantFrom('a', 'b').map(atom),
  });
  const presence = fc.record({ kind: fc.constantFrom('missing', 'present') });
  const test = fc.oneof(
    fc.oneof(ofNumber, presence).map((one) => testCondition(columnSubject('Row', 'n'), one)),
    fc.oneof(ofName, presence).map((one) => testCondition(columnSubject('Row', 'k'), one)),
  );
  const pair = fc.tuple(test, test);
  const condition = fc.oneof(
    test,
    test,
    pair.map((of) => ({ kind: 'not', of })),
    pair.map((of) => ({ kind: 'at-least', count: 1, of })),
  );
  const cases = [undefined, -1, 0, 1, 2, 3, 4, 5].flatMap((n) =>
    [undefined, 'a', 'b', 'c'].map((k) => ({ n, k })),
  );
  const reader = { column: (name) => (row) => row[name], link: () => () => [] };
  fc.assert(
    fc.property(fc.array(fc.array(condition, { maxLength: 2 }), { maxLength: 5 }), (rules) => {
      const fits = rules.map((one) => prepareConditions(one, { schema, reader, row: 'Row' }));
      const firing = new Set(cases.map((row) => fits.findIndex((holds) => holds(row))));
      expect(findRulesThatNeverFire(rules, schema).map((one) => !one)).toEqual(
        rules.map((_, at) => firing.has(at)),
      );
    }),
    { seed: 1, numRuns: 300 },
  );
});
