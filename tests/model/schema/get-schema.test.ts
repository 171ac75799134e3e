import { expect, test } from 'vitest';
import { Knowledge } from '@/server/logic/knowledge';
import { readProgram } from '@/server/logic/syntax/read';
import { integer } from '@/server/logic/term';
import { describeArgument, getSchema } from '@/server/model/schema/get-schema';
import { findColumn, holdsDates } from '@/server/model/schema/schema';
import { readValue } from '@/server/model/values/read-value';
import { loadBasicKnowledge } from '@/server/workspace/data/knowledge/load';
import { loadSchema } from '@/server/workspace/data/tables/load-schema';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { memoryWorkspace } from '@/tests/support/workspace';

const PROLOG = `
%% filed(Claim, FilingDate): Claim was filed on FilingDate
%% paid(Claim, Amount, PaymentDate): Amount of Claim was paid on PaymentDate
amount(c1, 10). amount(c2, 2.5).
filed(c1, 20240101). filed(c2, 20240301.12).
owner(c1, ann). owner(c2, bob).
doors(c1, 2). doors(c2, more).
age(ann, 40).
tag(c1, a). tag(c1, b).
paid(c1, 5, 20240202).
`;

test('plain Prolog has the tables, types and links that its facts show', () => {
  const { tables } = getSchema(Knowledge.fromText(PROLOG));
  expect(tables.map(({ columns }) => columns.map((one) => `${one.predicate} ${one.type}`))).toEqual(
    [['amount number', 'filed date', 'owner id', 'doors category'], ['age number']],
  );
  expect(tables[0].columns).toMatchObject([
    { range: { least: 2.5, most: 10, distinct: 2 } },
    { hasTimes: true },
    { link: tables[1].name },
    { values: ['2', 'more'] },
  ]);
});

test('any argument of any fact predicate can be described and read', () => {
  const knowledge = Knowledge.fromText(PROLOG);
  const describe = (predicate, position) => describeArgument(knowledge, { predicate, position });
  expect(describe('paid/3', 1).type).toBe('number');
  expect(describe('paid/3', 2)).toMatchObject({ type: 'date', hasTimes: false });
  expect(holdsDates(getSchema(knowledge), { predicate: 'paid/3', position: 2 })).toBe(true);
  expect(describe('tag/2', 1)).toMatchObject({ type: 'category', values: ['a', 'b'] });
  expect(readValue(describe('doors/2', 1), '2').constant).toEqual(integer(2));
});

test('a predicate whose facts are in two sources is seen whole', () => {
  const first = Knowledge.fromText('size(a, 1). colour(a, red).', 'one');
  expect(findColumn(getSchema(first), 'colour').column.values).toEqual(['red']);
  const schema = getSchema(first.withText('size(a, 2). colour(b, blue).', 'two'));
  expect(findColumn(schema, 'colour').column.values).toEqual(['red', 'blue']);
  expect(findColumn(schema, 'size')).toBeUndefined();
});

test('an import’s schema is carried by the knowledge, and costs nothing for one more case', async () => {
  const { workspace, owner } = await memoryWorkspace();
  await importFiles(workspace, owner, {
    'orders.csv':
      'id;customer id;total;placed;approved\n1;7;1,5;25/04/2021;yes\n2;8;2;1/2/2021;no\n',
    'customers.csv': 'customer id,region\n7,North\n8,South\n',
  });
  const knowledge = await loadBasicKnowledge(workspace);
  const schema = getSchema(knowledge);
  expect(schema.tables).toMatchObject([
    {
      name: 'orders',
      idColumn: 'id',
      columns: [
        { header: 'customer id', type: 'id', link: 'customers', idPrefix: 'customer ' },
        { predicate: 'total', type: 'number', decimalMark: ',', role: 'usable' },
        { predicate: 'placed', type: 'date', dateOrder: 'day-first', hasTimes: false },
      ],
    },
    { name: 'customers', idPrefix: 'customer ', columns: [{ values: ['North', 'South'] }] },
  ]);
  expect(await loadSchema(workspace)).toEqual(schema);
  expect(await loadSchema(workspace)).toBe(await loadSchema(workspace));

  const [fact, rule] = readProgram('total(new, 99). approved(X) :- total(X, 2).').clauses;
  expect(getSchema(knowledge.withClauses([fact]))).toBe(schema);
  const promotion = { kind: 'definition', rules: [rule] };
  expect(getSchema(knowledge.withPromoted('approved/1', promotion))).toBe(schema);
});
