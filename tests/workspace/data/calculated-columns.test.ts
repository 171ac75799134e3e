import { describe, expect, it } from 'vitest';
import { plainSentence } from '@/server/model/wording/sentence';
import {
  changeCalculatedColumn,
  removeCalculatedColumn,
} from '@/server/workspace/data/calculated-columns/commands';
import { describeCalculatedColumns } from '@/server/workspace/data/calculated-columns/list';
import { previewFormula } from '@/server/workspace/data/calculated-columns/preview';
import { addColumn } from '@/server/workspace/data/calculated-columns/script';
import { removeSource, restoreSource } from '@/server/workspace/data/knowledge/commands';
import { decideCases } from '@/server/workspace/decisions/deciding/decide';
import { decisionForm } from '@/server/workspace/decisions/deciding/form';
import { describeCases } from '@/server/workspace/labelling/labels/cards';
import { listFoundations } from '@/server/workspace/review/releases/compare';
import { verify } from '@/server/workspace/verification/verify';
import { linesOfAudit, toAuditFile } from '@/tests/support/audit';
import { RISKY, tenantsWorkspace } from '@/tests/support/tenants';

async function withReleasedShare() {
  const team = await tenantsWorkspace(20);
  const { workspace, viewer } = team;
  await team.add('Rent share', 'Rent / Income');
  await team.release(['risky(T) :- rent_share(T, S), S > 0.3.']);
  const decide = async (given: object = { values: { Rent: 700, Income: 2000 } }) =>
    (await workspace.compute(decideCases, { concept: RISKY, viewer, cases: [given] }))[0];
  return { ...team, decide };
}

describe('a calculated column', () => {
  it('is previewed on real rows, with a missing result for a division by zero', async () => {
    const { workspace, source } = await tenantsWorkspace(20);
    const { preview } = await workspace.compute(previewFormula, { source, formula: 'rent/income' });
    expect(plainSentence(preview!.sentence)).toBe('Rent divided by Income');
    expect(preview).toMatchObject({ inputs: ['Rent', 'Income'], tried: 20, missing: 1 });
    expect(preview!.rows.slice(0, 2)).toEqual([
      { id: 'T1', inputs: ['700', '2000'], value: '0.35' },
      { id: 'T2', inputs: ['500', '0'], value: null },
    ]);
    expect(await workspace.compute(previewFormula, { source, formula: 'Rent / Incme' })).toEqual({
      problem: { character: 8, message: expect.stringContaining('Did you mean Income?') },
      preview: null,
    });
  });

  it('is on the card, also in linked rows', async () => {
    const { workspace, add } = await tenantsWorkspace(20);
    await add('Rent share', 'Rent / Income');
    await add('Large', 'Amount >= 20', 'bills');
    const [card] = await workspace.compute(describeCases, {
      concept: RISKY,
      texts: ["risky('T1')"],
    });
    expect(card.fields.at(-1)).toMatchObject({ name: 'Rent share', value: '0.35' });
    expect([card.related[0].columns.at(-1), card.related[0].rows[0].at(-1)]).toEqual([
      'Large',
      'yes',
    ]);
  });

  it('is computed from the values of a case, and is never asked for or taken as given', async () => {
    const { workspace, decide } = await withReleasedShare();
    expect(await decide()).toMatchObject({
      outcome: 'yes',
      reasons: ['Rent share is 0.35, which is more than 0.3'],
    });
    expect(await decide({ values: { Rent: 1, Income: 0, 'Rent share': 0.9 } })).toMatchObject({
      outcome: 'no',
    });
    await expect(decide({ id: 'new', facts: 'rent_share(new, 0.9).' })).rejects.toThrow(
      'states a calculated column',
    );
    const form = await workspace.compute(decisionForm, { concept: RISKY });
    expect(form.fields.map(({ label }) => label)).toEqual(['Rent', 'Income']);
    expect(form.otherFields.map(({ label }) => label)).not.toContain('Rent share');
  });

  it('moves no released outcome when it changes or goes, until that is proposed and released', async () => {
    const { workspace, owner, decide, release } = await withReleasedShare();
    const column = 'rent_share';
    await workspace.run(owner, changeCalculatedColumn, { column, header: 'Share' });
    expect(await workspace.compute(listFoundations, undefined)).toMatchObject([
      { hasChanged: false },
    ]);

    await workspace.run(owner, changeCalculatedColumn, { column, formula: 'Rent / (Income * 2)' });
    expect(await decide()).toMatchObject({
      outcome: 'yes',
      reasons: ['Share is 0.35, which is more than 0.3'],
    });
    const [offer] = await workspace.compute(listFoundations, undefined);
    expect(offer.changes).toMatchObject([
      {
        name: 'Share',
        status: 'changed',
        clauses: [],
        notes: [
          'It was calculated as Rent divided by Income.',
          'It is now calculated as Rent divided by (Income times 2).',
        ],
      },
    ]);

    await release({ kind: 'refresh' });
    expect((await decide()).outcome).toBe('no');
    await workspace.run(owner, removeCalculatedColumn, { column });
    expect((await decide()).outcome).toBe('no');
    expect((await decide({ values: { Rent: 1400, Income: 2000 } })).outcome).toBe('yes');
    expect((await verify(toAuditFile(await linesOfAudit(workspace)))).verified).toBe(true);
  });

  it('refuses a taken name, a circle, a stale edit, and whatever would break another column', async () => {
    const { workspace, owner, annotator, source, add } = await tenantsWorkspace(20);
    const column = await add('Late', 'COUNT(bills, State = "late")');
    await add('Twice', 'Late * 2');
    const change = (given) => workspace.run(owner, changeCalculatedColumn, { column, ...given });
    await expect(add('rent', 'Income')).rejects.toThrow('another column called “rent”');
    await expect(change({ header: 'Twice' })).rejects.toThrow(
      /another column called|no longer work/,
    );
    await expect(change({ formula: 'Twice + 1' })).rejects.toThrow('needs the column’s own value');
    await expect(change({ formula: 'Moved' })).rejects.toThrow(
      '“Twice” is calculated from this one',
    );
    await expect(change({ formula: 'Rent', basedOn: 1 })).rejects.toThrow('while you were editing');
    await expect(workspace.run(owner, removeCalculatedColumn, { column })).rejects.toThrow(
      '“Twice”',
    );
    await expect(
      addColumn(workspace, annotator, { source, header: 'X', formula: 'Rent' }),
    ).rejects.toMatchObject({ code: 'forbidden' });
    expect([
      await add('Length', 'Rent'),
      await add('Risky', 'Rent'),
      await add('%', 'Rent'),
    ]).toEqual(['calculated_length', 'risky_2', 'calculated']);
  });

  it('waits with a reason while its table is away', async () => {
    const { workspace, owner, source, add } = await tenantsWorkspace(20);
    await add('Wait', 'moved - applied');
    await workspace.run(owner, removeSource, { source });
    expect(await describeCalculatedColumns(workspace)).toMatchObject([
      { problem: 'Its table is no longer in the workspace.' },
    ]);
    await workspace.run(owner, restoreSource, { source, revision: source });
    expect(await describeCalculatedColumns(workspace)).toMatchObject([
      { formula: 'DAYS(Moved, Applied)', type: 'number', problem: null },
    ]);
  });
});
