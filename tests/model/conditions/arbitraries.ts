/** Random tables with missing values, and random conditions and clauses about them. */
import fc from 'fast-check';
import { Knowledge } from '@/server/logic/knowledge';
import { writeTerm } from '@/server/logic/syntax/write';
import { atom, compound, float, integer, variable } from '@/server/logic/term';
import type { Condition } from '@/server/model/conditions/condition';
import type { RowCell } from '@/server/model/conditions/row-reader';
import { columnSubject } from '@/server/model/conditions/subjects';
import { GRADES, SCHEMA } from './support';

type Cells = Record<string, RowCell>;

const constant = (value) =>
  typeof value === 'string' ? atom(value) : Number.isInteger(value) ? integer(value) : float(value);

const NUMBERS = [-3, 0, 1, 2, 2.5, 5, 12];
const COLOURS = ['red', 'blue', 'light green'];
const DAYS = [20240229, 20250830, 20250831, 20250901];
const DATES = [...DAYS, 20250831.000001, 20250831.1, 20250831.235959];
const NOTES = ['Re: REFUND, please', 'Annulé à Zürich', '请给我退款', 'cancelled my order', 'care'];
const PHRASES = ['refund', '^re', 'cancel*', 'my order', 'zurich', '退款', '^annule a', 'are'];
export const WARM = ['red', 'a'];

export const CLAIMS = Array.from({ length: 8 }, (_, at) => `c${at}`);
const CUSTOMERS = ['k0', 'k1', 'k2'];

const pick = (values) => fc.constantFrom<unknown>(...values);
const maybe = (values) => fc.option(pick(values), { freq: 4, nil: undefined });
const members = fc.subarray(['a', 'b', 'c']);
const rows = (ids, cells) =>
  fc.tuple<[string, Cells][]>(...ids.map((id) => fc.record(cells).map((record) => [id, record])));

export const records = fc
  .tuple(
    rows(CLAIMS, {
      spent: maybe(NUMBERS),
      budget: maybe(NUMBERS),
      colour: maybe(COLOURS),
      trim: maybe([...COLOURS, 2, 5]),
      risk: maybe([...GRADES, 'unheard of']),
      impact: maybe(GRADES),
      tags: members,
      filed: maybe(DATES),
      paid: maybe(DATES),
      note: maybe(NOTES),
      customer: maybe([...CUSTOMERS, 'k9']),
    }),
    rows(CUSTOMERS, { region: maybe(COLOURS), age: maybe(NUMBERS) }),
    rows(
      Array.from({ length: 14 }, (_, at) => `b${at}`),
      { bill_claim: maybe(CLAIMS), amount: maybe(NUMBERS), state: maybe(COLOURS), marks: members },
    ),
  )
  .map((tables) => new Map(tables.flat()));

/** The facts of the tables, and the kind `warm`. */
function writeFacts(tables: ReadonlyMap<string, Cells>): string {
  const columns = SCHEMA.tables.flatMap((table) => table.columns.map((one) => one.predicate));
  const facts = columns.flatMap((name) => [
    `:- dynamic(${name}/2).`,
    ...[...tables].flatMap(([id, cells]) =>
      [cells[name] ?? []]
        .flat()
        .map((value) => `${writeTerm(compound(name, [atom(id), constant(value)]))}.`),
    ),
  ]);
  return [...facts, ...WARM.map((value) => `warm(${value}).`)].join('\n');
}

export const loadFacts = (tables, more = '') =>
  Knowledge.fromText(`${writeFacts(tables)}\n${more}`, 'tables.pl');

export const HEAD = compound('ok', [variable('C')]);

const CUSTOMER = { column: 'customer', direction: 'to' } as const;
const BILLS = { column: 'bill_claim', direction: 'from' } as const;
const column = (...names) => pick(names.map((name) => columnSubject('C', name)));
const value = (values) => pick(values.map(constant));
const several = (values) => fc.shuffledSubarray(values, { minLength: 2, maxLength: 3 });
const ORDERINGS = ['at-least', 'at-most', 'above', 'below'];

const compared = (kinds, other) => fc.record({ kind: pick(kinds), value: other });
const listed = (values, kinds = ['one-of', 'none-of']) =>
  fc.record({ kind: pick(kinds), values: several(values) });
const presence = fc.record({ kind: pick(['missing', 'present']) });
const kindTest = (kinds) => fc.record({ kind: pick(kinds), predicate: fc.constant('warm') });
const test = (subject, ...tests) =>
  fc.record({ kind: fc.constant('test'), subject, test: fc.oneof(presence, ...tests, ...tests) });
const quantityTests = (constants, other) => [
  compared(['is', 'is-not', ...ORDERINGS], fc.oneof(pick(constants), pick(constants), other)),
  fc.record({ kind: fc.constant('between'), least: pick(constants), most: pick(constants) }),
  listed(constants),
];
const categoryTests = (other) => [
  compared(['is', 'is-not'], fc.oneof(value(COLOURS), other)),
  listed(COLOURS.map(constant)),
  kindTest(['is-a', 'is-not-a']),
];
const setTests = [
  compared(['includes'], value(['a', 'b'])),
  listed(['a', 'b', 'c'].map(constant), ['one-of']),
  kindTest(['is-a']),
];
const formula = (operations, ...operands) =>
  fc.record({
    kind: fc.constant('formula'),
    operation: pick(operations),
    operands: fc.tuple(...operands),
  });

const billTest = fc.oneof(
  test(
    pick([columnSubject('B', 'amount')]),
    ...quantityTests(NUMBERS.map(constant), column('budget')),
  ),
  test(pick([columnSubject('B', 'state')]), ...categoryTests(column('colour'))),
  test(pick([columnSubject('B', 'marks')]), ...setTests),
);
const summary = (figures, paths: object[][] = [[BILLS]]) =>
  fc
    .tuple(pick(figures), pick(paths), fc.array(billTest, { maxLength: 2 }))
    .map(([figure, links, filter]) => ({
      kind: 'summary',
      row: 'C',
      links,
      summary: figure,
      ...(figure !== 'count' && { column: 'amount' }),
      each: 'B',
      filter,
    }));

const numberColumn = fc.oneof(
  column('spent', 'budget'),
  pick([columnSubject('C', 'age', [CUSTOMER])]),
);
const dateColumn = column('filed', 'paid');

function numberSubject(depth: number) {
  if (depth === 0) return numberColumn;
  const inner = numberSubject(depth - 1);
  const operand = fc.oneof(inner, value(NUMBERS));
  const siblings = [CUSTOMER, { ...CUSTOMER, direction: 'from' }, BILLS];
  return fc.oneof(
    numberColumn,
    formula(['add', 'subtract', 'multiply', 'divide', 'min', 'max'], inner, operand),
    formula(['negate', 'abs', 'round'], inner),
    formula(['days-between'], dateColumn, fc.oneof(dateColumn, value(DAYS))),
    formula(['year', 'month', 'day', 'weekday', 'hour'], dateColumn),
    formula(['text-length'], column('note')),
    summary(['count', 'sum', 'least', 'most', 'mean'], [[BILLS], [BILLS], siblings]),
    fc.record({
      kind: fc.constant('choice'),
      when: fc.array(condition(depth - 1), { minLength: 1, maxLength: 2 }),
      then: operand,
      otherwise: operand,
    }),
  );
}

/** At depth 0 there are only tests of columns, and of whether a linked row exists. */
export function condition(depth: number): fc.Arbitrary<Condition> {
  const number = numberSubject(depth);
  const category = fc.oneof(
    column('colour', 'trim'),
    pick([columnSubject('C', 'region', [CUSTOMER])]),
  );
  const exists = pick([
    { kind: 'at-least', value: integer(1) },
    { kind: 'is', value: integer(0) },
  ]);
  const tests = fc.oneof(
    { weight: 4, arbitrary: test(number, ...quantityTests(NUMBERS.map(constant), number)) },
    test(category, ...categoryTests(category)),
    test(column('trim'), compared(ORDERINGS, value(NUMBERS))),
    test(dateColumn, ...quantityTests([...DATES.map(constant), float(20250831)], dateColumn)),
    test(
      column('risk'),
      ...quantityTests(GRADES.map(constant), depth ? column('impact') : value(GRADES)),
    ),
    test(column('tags'), ...setTests),
    fc.record({ kind: fc.constant('test'), subject: summary(['count']), test: exists }),
  );
  if (depth === 0) return tests as fc.Arbitrary<Condition>;
  const of = fc.array(condition(depth - 1), { minLength: 2, maxLength: 3 });
  return fc.oneof(
    { weight: 6, arbitrary: tests },
    test(column('note'), fc.record({ kind: fc.constant('mentions'), phrases: several(PHRASES) })),
    fc.record({ kind: fc.constant('at-least'), count: fc.integer({ min: 1, max: 3 }), of }),
    fc.record({ kind: fc.constant('not'), of }),
  ) as fc.Arbitrary<Condition>;
}

/** Goals that share a few variables, so that a shuffle has them in every kind of dependence. */
const GOALS = String.raw`
spent(C, S)|spent(C, S), S > 1|spent(C, S), 5 >= S|spent(C, S), S =< 5, S >= 0|spent(C, 2)
budget(C, T)|spent(C, S), budget(C, T), S < T|budget(C, S)|spent(C, S), \+ S > 2|big(C, S)
spent(C, S), budget(C, T), T =\= 0, R is S / T, R > 0.4|spent(C, S), ( S < 1 ; S > 4 )
spent(C, S), ( S > 1 -> V = 1 ; V = 2 ), V > 1|budget(C, T), \+ (spent(C, S1), S1 > T)
colour(C, X)|colour(C, X), X \= red|trim(C, X)|warm(X)|\+ warm(X)|X = blue|X \== red|!
member(X, [red, blue])|\+ colour(C, red)|\+ trim(C, X)|\+ spent(C, _)|trim(C, Y), number(Y), Y > 2
( colour(C, X) ; trim(C, X) )|( colour(C, red) ; tags(C, a) )|tags(C, G)|G = a|G \== b|warm(G)
customer(C, K)|region(K, red)|region(K, X)|age(K, A), A > 1|customer(D, K)|D \== C|colour(D, blue)
bill_claim(B, C)|bill_claim(B, C), state(B, red)|state(B, X)|amount(B, M), M > 1|amount(B, S)
\+ marks(B, a)|\+ (bill_claim(E, C), marks(E, b))|bill_claim(B, D)
findall(F, (bill_claim(F, C), marks(F, _)), Fs), length(Fs, N), N > 1
aggregate_all(sum(U), (bill_claim(H, C), amount(H, U), U > 0), W), W > 4
aggregate_all(count, (colour(C, red) ; tags(C, _) ; risk(C, low)), Q), Q >= 2
aggregate_all(count, (colour(C, red) ; spent(C, _) ; risk(C, low)), P), P >= 2
filed(C, I), I =< 20250831|filed(C, I), I > 20250831.235959|filed(C, 20250831)|paid(C, I)
( tags(C, Z), Z \= a, colour(C, _) ; trim(C, red) )
risk(C, J), member(J, [high, top])`
  .trim()
  .split(/[|\n]/);

export const clauseText = fc
  .tuple(
    pick(['ok(C)', 'ok(C)', 'ok(C, X)', 'ok(C, S)']),
    fc.array(pick(GOALS), { minLength: 2, maxLength: 5 }),
  )
  .map(([head, goals]) => `${head} :- ${goals.join(', ')}.`);
