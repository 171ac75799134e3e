import { describe, expect, test } from 'vitest';
import { adjudicate, getInstanceVersion } from '@/server/workspace/labelling/labels/adjudication';
import { describeCases } from '@/server/workspace/labelling/labels/cards';
import { describeCaseChanges } from '@/server/workspace/labelling/labels/case-changes';
import { getFactsVersion } from '@/server/workspace/labelling/labels/instance';
import { importTable } from './support';

const CLAIMS = 'id,amount,approved\na,10,yes\nb,20,no\nc,30,\nd,40,\n';
const claims = (text = CLAIMS) => ({ 'claims.csv': text });

describe('labels in an update', () => {
  test('an empty label is not given, and leaves the imported one', async () => {
    const team = await importTable(claims());
    const emptied = claims(CLAIMS.replace(/yes|no/g, ''));
    expect((await team.preview(emptied)).changes).toMatchObject({ relabelled: 0, notGiven: 2 });
    await team.update(emptied);
    expect(await team.labels()).toEqual({ a: 'yes', b: 'no', c: null, d: null });
  });

  test('only an edited label changes, and those that the team agreed stay theirs', async () => {
    const team = await importTable(claims());
    await team.answer('c', 'yes');
    const edited = claims(
      new TextDecoder().decode(await team.export('cases')).replace('20,no', '20,yes'),
    );
    expect((await team.preview(edited)).changes.labels).toEqual([
      { id: 'b', before: 'no', after: 'yes', effect: 'taken' },
    ]);
    await team.update(edited);
    expect(await team.labels()).toMatchObject({ b: 'yes', c: 'yes' });
    expect((await team.instance('c')).imported).toBeUndefined();
  });

  test('an edit of an adjudicated case is reported, and the decision stands', async () => {
    const team = await importTable(claims());
    await team.workspace.run(team.reviewer, adjudicate, { ...team.named('a'), label: 'no' });
    expect((await team.preview(claims())).changes).toMatchObject({
      overruled: 1,
      labels: [{ id: 'a', before: 'no', after: 'yes', effect: 'overruled' }],
    });
    expect(await team.update(claims())).toMatchObject({ overruled: 1 });
    expect((await team.labels()).a).toBe('no');
  });

  test('the preview says nothing about a case that its reader may still be asked', async () => {
    const team = await importTable(claims());
    const viewer = { id: team.owner, role: 'owner' };
    const { changes } = await team.preview(claims(CLAIMS.replace('30,', '30,no')), {}, { viewer });
    expect(changes.labels).toEqual([{ id: 'c', before: null, after: 'no', effect: 'hidden' }]);
  });
});

describe('the preview of an update', () => {
  const numbered = (factor) =>
    claims(
      [
        'amount,age,approved',
        ...Array.from({ length: 1100 }, (_, n) => `${(n % 50) * factor + factor},7,yes`),
      ].join('\n'),
    );

  test('lists every changed row, and says that rows are matched by position', async () => {
    const team = await importTable(numbered(1));
    const list = async (listAll) =>
      (await team.preview(numbered(2), {}, { listAll })).changes.tables[0];
    expect(await list(false)).toMatchObject({ byPosition: true, changed: 1100 });
    expect((await list(true)).examples).toHaveLength(1100);
  });

  test('compares values, so the same text with another value is a change', async () => {
    const team = await importTable(claims('id;amount\na;1.587,98\nb;12.500\n'), { concept: 'ok' });
    const { changes } = await team.preview(claims('id,amount\na,1587.98\nb,12.500\n'));
    expect(changes.tables[0].examples).toEqual([
      { id: 'b', cells: [{ column: 'amount', before: '12500', after: '12.5' }] },
    ]);
  });

  test('is suggested for a file whose headers match a table, and for no other', async () => {
    const team = await importTable(claims());
    const suggest = async (text) =>
      (await team.preview({ 'june.csv': text }, { source: undefined })).similar;
    expect(await suggest(CLAIMS)).toEqual({ source: team.source, name: 'claims.csv' });
    expect(await suggest('id,colour,size\na,red,1\n')).toBeNull();
  });
});

describe('the version of a case', () => {
  const LATER = claims(CLAIMS.replace('30', '35'));

  test('an answer to the old values is flagged, and the flag says what changed', async () => {
    const team = await importTable(claims());
    const seen = getFactsVersion(await team.instance('c'));
    await team.update(LATER);
    await team.answer('c', 'yes', { seen });
    await team.answer('d', 'yes', { seen });
    expect([(await team.instance('c')).flagged, (await team.instance('d')).flagged]).toEqual([
      true,
      undefined,
    ]);
    expect(await team.workspace.compute(describeCaseChanges, team.named('c'))).toEqual({
      cells: [{ column: 'amount', before: '30', after: '35' }],
      joined: [],
    });
  });

  test('an answer to the new values, or one that names no version, is not flagged', async () => {
    const team = await importTable(claims());
    await team.update(LATER);
    await team.answer('c', 'yes', { seen: getFactsVersion(await team.instance('c')) });
    await team.answer('c', 'yes', {}, team.owner);
    expect(await team.instance('c')).toMatchObject({ label: 'yes' });
    expect((await team.instance('c')).flagged).toBeUndefined();
  });

  test('a decision on the old values is refused', async () => {
    const team = await importTable(claims());
    const seen = getInstanceVersion(await team.instance('c'));
    await team.update(LATER);
    const deciding = team.workspace.run(team.reviewer, adjudicate, {
      ...team.named('c'),
      label: 'no',
      seen,
    });
    await expect(deciding).rejects.toThrow('changed meanwhile');
  });

  test('changes add up from what was judged, also in joined rows', async () => {
    const files = (amount, paid) => ({
      ...claims(CLAIMS.replace('30', amount)),
      'payments.csv': `claim_id,paid\na,1\nc,2\nc,${paid}\n`,
    });
    const team = await importTable(files(30, 5));
    await team.update(files(31, 5));
    await team.answer('c', 'yes');
    await team.update(files(32, 5));
    await team.update(files(33, 6));
    expect(await team.workspace.compute(describeCaseChanges, team.named('c'))).toEqual({
      cells: [{ column: 'amount', before: '31', after: '33' }],
      joined: [
        { table: 'payments', change: 'removed', row: 'claim_id c, paid 5' },
        { table: 'payments', change: 'added', row: 'claim_id c, paid 6' },
      ],
    });
  });
});

test('a card shows what was written where that could not be read', async () => {
  const team = await importTable(claims());
  await team.update(claims(CLAIMS.replace('30', '3O')));
  const [card] = await team.workspace.compute(describeCases, {
    ...team.scope,
    texts: ['approved(c)'],
  });
  expect(card.fields).toEqual([
    { column: 'amount', name: 'amount', isText: false, value: null, unread: '3O' },
  ]);
});

test.each([41, 200])('a file may be named by one word of %i letters', async (length) => {
  expect((await importTable({ [`${'x'.repeat(length)}.csv`]: CLAIMS })).result.added).toBe(4);
});

test('the preview warns of a column that gives the label away, until it is left out', async () => {
  const rows = Array.from(
    { length: 40 },
    (_, n) => `c${n},${n % 7},${n % 2 ? 'sent,yes' : 'held,no'}`,
  );
  const files = claims(['id,amount,payment,approved', ...rows].join('\n'));
  const team = await importTable(files);
  const warned = async (columns) =>
    (await team.preview(files, { tables: [{ name: 'claims', columns }] })).tables[0].notes
      .filter(({ kind }) => kind === 'caution')
      .map(({ column }) => column);
  expect([await warned([]), await warned([{ name: 'payment', omit: true }])]).toEqual([
    ['payment'],
    [],
  ]);
});

test('more rows are converted to the table’s unit, and cannot be given another', async () => {
  const team = await importTable(
    claims('id,weight,approved\na,1.5 kg,yes\nb,2 kg,no\nc,4 kg,no\n'),
  );
  const more = claims('id,weight\nd,500 g\n');
  const inGrams = {
    keepRows: true,
    tables: [{ name: 'claims', columns: [{ name: 'weight', unit: 'g' }] }],
  };
  await expect(team.update(more, inGrams)).rejects.toThrow('another type or unit');
  await team.update(more, { keepRows: true });
  expect((await team.values())[0].weight).toEqual([1.5, 2, 4, 0.5]);
});
