import { describe, expect, it } from 'vitest';
import { declareConcept } from '@/server/workspace/data/concepts/commands';
import { UNWATCHED } from '@/server/workspace/core/task';
import {
  challengeDecision,
  prepareChallenge,
  recordDecisions,
} from '@/server/workspace/decisions/deciding/commands';
import { decideCases, redecide } from '@/server/workspace/decisions/deciding/decide';
import { decisionForm } from '@/server/workspace/decisions/deciding/form';
import { examineRule } from '@/server/workspace/review/impact/repair';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { addSource } from '@/server/workspace/data/knowledge/script';
import { claimsWorkspace, RIGHT, TOO_GENERAL } from '../../support/claims';
import { listEventTypes } from '../../support/workspace';

const concept = 'payable/1';

async function given() {
  const team = await claimsWorkspace();
  await team.release([RIGHT]);
  const viewer = { id: team.owner, role: 'owner' };
  const run = (input) => team.workspace.compute(decideCases, { concept, viewer, ...input });
  return {
    ...team,
    viewer,
    run,
    decide: async (one) => (await run({ cases: [one] }))[0],
    table: async (bytes) =>
      (await run({ file: { name: 'new.csv', bytes: Buffer.from(bytes) } })).map(
        (one) => `${one.case} ${one.outcome}`,
      ),
  };
}

describe('a decision', () => {
  it('gives the outcome, the release, the rule and the reason in sentences', async () => {
    const { decide } = await given();
    expect(await decide({ id: 'c2' })).toMatchObject({
      outcome: 'yes',
      release: 1,
      rule: 1,
      conclusion: 'c2 is payable',
      reasons: ['c2 has a receipt', 'c2 is for 45', '45 is at most 100'],
    });
    expect(await decide({ case: 'payable(c7)' })).toMatchObject({
      outcome: 'no',
      rule: null,
      conclusion: 'c7 is not payable',
      reasons: [expect.stringMatching(/^Rule 1 does not apply: c7 is for 400, but 400 is .* 100$/)],
    });
  });

  it.each([
    [{ values: { amount: 99.5, has_receipt: true } }, 'yes'],
    [{ values: { Amount: ' 99 ', 'Has receipt': 'YES' } }, 'yes'],
    [{ values: { amount: 99, has_receipt: false } }, 'no'],
    [{ values: { amount: null, has_receipt: true } }, 'no'],
    [{ values: { amount: 'N/A', has_receipt: true } }, 'no'],
    [{ id: 'new', facts: 'amount(new, 1). has_receipt(new).' }, 'yes'],
  ])('takes a case that brings %j', async (input, outcome) => {
    expect((await (await given()).decide(input)).outcome).toBe(outcome);
  });

  it('keeps the facts of one case from the next', async () => {
    const { run } = await given();
    const cases = [{ id: 'c9', facts: 'has_receipt(c9).' }, { id: 'c9' }];
    expect((await run({ cases })).map(({ outcome }) => outcome)).toEqual(['yes', 'no']);
  });

  it.each([
    [{ values: { amuont: 5 } }, 'Did you mean amount/2?'],
    [{ values: { amount: 'lots' } }, 'amount is a number'],
    [{ id: 'c1', values: { amount: 999 } }, 'has other values for c1'],
    [{ case: 'payable(X)' }, 'has no variables'],
    [{ case: 'kind(c1, meal)' }, 'names one thing'],
    [{ id: 'n', facts: 'payable(n).' }, 'the very thing to be decided'],
    [{ id: 'n', facts: 'has_receipt(X) :- true.' }, 'plain facts only'],
    [{ id: 'n', facts: 'amount(n, 1' }, 'facts:1:'],
  ])('refuses %j', async (input, message) => {
    await expect((await given()).decide(input)).rejects.toThrow(message);
  });

  it('keeps an id as text', async () => {
    const { decide } = await given();
    expect(await decide({ id: 'x), true, (y' })).toMatchObject({
      case: "payable('x), true, (y')",
      outcome: 'no',
    });
  });

  it('is made by the first rule that fits, where there are classes', async () => {
    const { workspace, release, run, owner } = await given();
    await workspace.run(owner, declareConcept, {
      concept: 'desk/2',
      kind: 'definition',
      classes: ['front', "'Back office'"],
    });
    await release(
      ["desk(C, 'Back office') :- kind(C, hotel).", 'desk(C, front) :- has_receipt(C).'],
      { concept: 'desk/2' },
    );
    const decided = await run({
      concept: 'desk/2',
      cases: [{ id: 'c4' }, { id: 'c1' }, { id: 'c9' }],
    });
    expect(decided.map(({ outcome, rule }) => [outcome, rule])).toEqual([
      ["'Back office'", 2],
      ['front', 3],
      ['(no rule)', null],
    ]);
  });

  it('never passes off giving up as no', async () => {
    const { workspace, release, decide, owner } = await given();
    await addSource(workspace, owner, 'loop', 'climbs(N) :- M is N + 1, climbs(M).');
    await release(['payable(C) :- kind(C, odd), climbs(0).']);
    expect((await decide({ values: { kind: 'odd' } })).outcome).toBe('(gave up)');
  });

  it('comes out the same when run again at its position, whatever was released since', async () => {
    const { workspace, release, decide } = await given();
    const made = await decide({ id: 'c9' });
    await release([TOO_GENERAL]);
    expect(await redecide.run(workspace.at(made.basis), made, UNWATCHED)).toEqual(made);
    expect(await workspace.compute(redecide, made)).toMatchObject({ outcome: 'yes', release: 2 });
  });

  it('goes to the queue with its facts when it is challenged', async () => {
    const { workspace, decide, viewer, owner, annotator } = await given();
    const made = await decide({ id: 'new', values: { amount: 120, has_receipt: true } });
    const [{ position: decision }] = await workspace.run(owner, recordDecisions, [made]);
    const prepare = (by) =>
      workspace.compute(prepareChallenge, { decision, note: 'It was agreed.', viewer: by });
    await expect(prepare({ id: annotator, role: 'annotator' })).rejects.toThrow('Ask a reviewer');
    const events = await workspace.run(owner, challengeDecision, await prepare(viewer));
    expect(listEventTypes(events)).toEqual([
      'CaseFactsKept',
      'DecisionChallenged',
      'InstancesAdded',
      'OutcomesShown',
    ]);
    expect((await decide({ id: 'new' })).reasons).toEqual(made.reasons);
  });
});

describe('a table of cases', () => {
  it.each([
    'id,amount,has receipt,remark\nn1,99.5,yes,a\nn2,,yes,b\nn3,100.5,yes,c\n',
    '\ufeffID;Remark;Has receipt;Amount\r\nn1;a;Yes;99,5\r\nn2;b;YES;?\r\nn3;c;yes ;100,5\r\n',
  ])('is decided row by row: %j', async (text) => {
    expect(await (await given()).table(text)).toEqual([
      'payable(n1) yes',
      'payable(n2) no',
      'payable(n3) no',
    ]);
  });

  it('keeps for later rules the columns that no rule consults yet', async () => {
    const { run, workspace, owner, propose, assess } = await given();
    const bytes = Buffer.from(
      'id,amount,has receipt,Kind,Remark\nn1,5,yes,Meal,a\nn2,6,yes,hotel,b\n',
    );
    const decided = await run({ file: { name: 'new.csv', bytes } });
    expect(decided[0].facts).toBe('has_receipt(n1).\namount(n1, 5).\nkind(n1, meal).');
    await workspace.run(owner, recordDecisions, decided);
    const change = { kind: 'edit', add: ['payable(C) :- kind(C, meal).'], retire: [1] };
    expect((await assess(await propose(change))).decisions).toMatchObject({ tried: 2, changed: 1 });
  });

  it('is not refused for such a column, nor takes one for a known case', async () => {
    const { run, workspace, owner } = await given();
    await addSource(workspace, owner, 'more', 'miles(c2, 30).');
    const rows = ['n1,5,no,far,meal', `n2,6,no,3,${'x'.repeat(20_000)}`, 'c1,20,yes,9,hotel'];
    const bytes = Buffer.from(['id,amount,has receipt,miles,kind', ...rows].join('\n'));
    expect((await run({ file: { name: 'new.csv', bytes } })).map(({ facts }) => facts)).toEqual([
      'amount(n1, 5).\nkind(n1, meal).',
      'amount(n2, 6).\nmiles(n2, 3).',
      '',
    ]);
  });

  it.each(['principal(L, A), A < 50', 'branch_id(L, B), branch_size(B, 15)'])(
    'reads a link as the workspace spells it, and leaves out the other table’s columns: %s',
    async (body) => {
      const { workspace, owner, release, viewer } = await given();
      const files = {
        'loans.csv': 'id,branch_id,principal,granted\n1,1,10,yes\n2,2,20,yes\n3,1,90,no\n',
        'branches.csv': 'id,size\n1,5\n2,15\n',
      };
      const { concept } = await importFiles(workspace, owner, files, { label: 'granted' });
      await release([`granted(L) :- ${body}.`], { concept });
      const bytes = Buffer.from('id,principal,branch_id,branch size\nn1,5,2,15\n');
      const file = { name: 'new.csv', bytes };
      const [{ outcome, facts }] = await workspace.compute(decideCases, { concept, viewer, file });
      expect(outcome).toBe('yes');
      expect(facts.split('\n').sort()).toEqual(["branch_id(n1, 'branch 2').", 'principal(n1, 5).']);
    },
  );

  it('may name known cases alone', async () => {
    expect(await (await given()).table('id\nc1\nc9\n')).toEqual([
      'payable(c1) yes',
      'payable(c9) no',
    ]);
  });

  it.each([
    ['id,amount\nn1,5\nn2,6\n', 'lacks a column for has_receipt'],
    [
      'id,amount,has receipt\nn1,5,yes\nn2,6,perhaps\n',
      'new.csv, line 3: has_receipt is yes or no',
    ],
  ])('is refused whole: %j', async (text, message) => {
    await expect((await given()).table(text)).rejects.toThrow(message);
  });
});

it('asks in its form for just what the rules consult', async () => {
  const { workspace } = await given();
  expect(await workspace.compute(decisionForm, { concept })).toMatchObject({
    subjects: ['Claim'],
    fields: [
      { name: 'has_receipt', slots: [] },
      { name: 'amount', slots: [{ kind: 'number' }] },
    ],
  });
});

describe('the rows of a table', () => {
  const rows = Array.from(
    { length: 10 },
    (_, n) => `HR-${n},${n % 2 ? 'Gas leak' : 'Door'},${5 * n}%,${n % 3 ? 'Yes' : 'No'},`,
  );
  async function tickets() {
    const team = await claimsWorkspace();
    const csv = ['id,Type of repair,Damp %,Insured?,Priority', ...rows].join('\n');
    const choices = { label: 'Priority', concept: 'priority', classes: ['high', 'low'] };
    await importFiles(team.workspace, team.owner, { 'tickets.csv': csv }, choices);
    const about = { concept: 'priority/2', viewer: { id: team.auditor, role: 'auditor' } };
    await team.release(
      [
        "priority(T, high) :- type_of_repair(T, 'Gas leak').",
        "priority(T, high) :- damp(T, D), D >= 0.3, insured(T, 'Yes').",
        'priority(T, low).',
      ],
      about,
    );
    const decide = async (one) =>
      (await team.workspace.compute(decideCases, { ...about, cases: [one] }))[0];
    return { ...team, about, decide };
  }

  it.each([
    [{ id: 'HR-1' }, undefined],
    [{ values: { 'Type of repair': 'gas leak', damp: '50%', insured: 'N' } }, undefined],
    [{ id: 'hr-1' }, /^Nothing is known about “hr-1”.* Did you mean “HR-1”\?$/],
    [{ id: 'HR-99' }, /case with no values\.$/],
    [{ values: { 'Type of repair': 'Gas leek' } }, /is Gas leek: no known case .* “Gas leak”\?$/],
    [
      { values: { damp: 10 } },
      /is 10: known cases run from 0 to 0.45. For a percentage, write 10%\.$/,
    ],
  ])('are decided with a caution where %j looks mistyped', async (input, caution) => {
    const { cautions } = await (await tickets()).decide(input);
    expect(cautions).toEqual(caution && [expect.stringMatching(caution)]);
  });

  it('take Y for Yes', async () => {
    const { decide } = await tickets();
    expect((await decide({ values: { damp: '40%', insured: 'Y' } })).outcome).toBe('high');
  });

  it('take nothing else for Yes', async () => {
    const { decide } = await tickets();
    expect(await decide({ values: { damp: '40%', insured: 'X' } })).toMatchObject({
      outcome: 'low',
      cautions: [expect.stringContaining('is X')],
    });
  });

  it('are each matched with the known values, whatever the other rows spell', async () => {
    const { workspace, owner, about } = await tickets();
    await addSource(workspace, owner, 'more', "insured(other, 'Pending').");
    const bytes = Buffer.from(
      'id,Type of repair,Damp %,Insured?\nb1,Door,40%,Yes\nb2,Door,40%,Y\nb3,Door,40%,Y\n',
    );
    const [first] = await workspace.compute(decideCases, {
      ...about,
      file: { name: 'b.csv', bytes },
    });
    expect(first.outcome).toBe('high');
  });

  it('draw no caution if facts mention them anywhere, or they come with values', async () => {
    const { workspace, owner, decide } = await given();
    await addSource(workspace, owner, 'more', 'signed_off(boss, z1).');
    for (const one of [{ id: 'z1' }, { values: { has_receipt: false } }]) {
      expect((await decide(one)).cautions).toBeUndefined();
    }
  });

  it('are told why they fell to the default', async () => {
    const { decide } = await tickets();
    const [first, ...others] = (await decide({ id: 'new', values: { 'Type of repair': 'Door' } }))
      .reasons;
    expect(first).toBe('No earlier rule applies, so this one decides');
    expect(others.sort()).toEqual([
      'Rule 1 does not apply: Type of repair is Door, which is not Gas leak',
      'Rule 2 does not apply: Damp % is missing',
    ]);
  });

  it('are asked about by their headers', async () => {
    const { workspace, about } = await tickets();
    const { fields } = await workspace.compute(decisionForm, about);
    expect(fields.map(({ label }) => label)).toEqual(['Type of repair', 'Damp %', 'Insured?']);
  });

  it('are shown to a new rule that begins as a second default', async () => {
    const { workspace, about } = await tickets();
    const rule = 'priority(T, high).';
    const change = { kind: 'edit', add: [rule], retire: [] };
    const { figures } = await workspace.compute(examineRule, { ...about, change, rule });
    expect(figures.unlabelled).toBe(4);
  });

  it('give the values to choose from, and show up a rule with one that they lack', async () => {
    const { workspace, about, assess, propose } = await tickets();
    const rule = 'priority(T, high) :- type_of_repair(T, door).';
    const change = { kind: 'edit', add: [rule], retire: [] };
    const { conditions } = await workspace.compute(examineRule, { ...about, change, rule });
    expect(conditions[0].choices).toEqual(['Door', 'Gas leak']);
    expect((await assess(await propose([rule], about))).checks[0]).toMatchObject({
      status: 'warning',
      details: ['The new rule fits none of the cases.'],
    });
  });
});
