import { describe, expect, it } from 'vitest';
import { readClause, readProgram, readTerm } from '@/server/logic/syntax/read';
import { toClause } from '@/server/model/conditions/to-clause';
import { Phrasebook } from '@/server/model/wording/phrasebook';
import { plainRule, plainSentence } from '@/server/model/wording/sentence';

const column = (header, type, more = {}) => ({
  header,
  predicate: header.toLowerCase(),
  type,
  role: 'usable',
  ...more,
});
const table = (noun, ...columns) => ({ name: `${noun}s`, noun, idColumn: 'Id', columns });
const schema = {
  tables: [
    table(
      'claim',
      column('Duration', 'number'),
      column('Spent', 'number', { unit: 'EUR' }),
      column('Budget', 'number', { unit: 'EUR' }),
      column('Submitted', 'date', { hasTimes: true }),
      column('Due', 'date'),
      column('Start', 'time'),
      column('Kind', 'category'),
      column('Grade', 'ordered', { values: ['low', 'mid', 'high'] }),
      column('Tags', 'set'),
      column('Message', 'text'),
      column('Customer', 'id', { link: 'customers', idPrefix: 'customer ' }),
    ),
    table('customer', column('Region', 'category')),
    table(
      'bill',
      column('Claim', 'id', { link: 'claims' }),
      column('State', 'category'),
      column('Fee', 'number', { unit: 'EUR' }),
    ),
  ],
};
const { templates } = readProgram(`
  %% paid(Claim): Claim is paid
  %% risk(Claim, Class): the risk of Claim is Class
  %% submitted(Claim, When): the submitted of Claim is When
  %% age(Person, Age): the age of Person is Age
`);
const phrasebook = new Phrasebook(templates, schema);
const word = (body) => phrasebook.wordRule(readClause(`paid(C) :- ${body}`));
const say = (body) => word(body).lines.map(({ sentence }) => plainSentence(sentence));

describe('a test of a column is one condition', () => {
  it.each([
    ['duration(C, D), D =< 17', 'Duration is at most 17'],
    ['duration(C, D), D >= 3, D =< 17', 'Duration is between 3 and 17'],
    ['spent(C, S), S > 500', 'Spent is more than 500 EUR'],
    ['spent(C, S), budget(C, B), S > B', 'Spent is more than Budget'],
    ['spent(C, S), budget(C, B), S - B > 5', 'Spent minus Budget is more than 5'],
    ['submitted(C, S), S =< 20250831.235959', 'Submitted is on or before 2025-08-31'],
    ['submitted(C, S), S =< 20250831', 'Submitted is at or before 2025-08-31 00:00:00'],
    ['due(C, D), D =< 20250831', 'Due is on or before 2025-08-31'],
    ['start(C, S), S > 17.5', 'Start is after 17:30'],
    ['kind(C, travel)', 'Kind is travel'],
    ['kind(C, K), K \\= travel', 'Kind is not travel'],
    ['\\+ kind(C, travel)', 'it is not true that Kind is travel'],
    ['\\+ kind(C, _)', 'Kind is missing'],
    ['kind(C, _)', 'Kind is known'],
    ['kind(C, K), clothing(K)', 'Kind is a kind of clothing'],
    ['kind(C, K), is_a(kind, K, clothing)', 'Kind is a kind of clothing'],
    ['grade(C, G), (G = mid ; G = high)', 'Grade is at least mid'],
    ['tags(C, urgent)', 'Tags includes urgent'],
    [
      "message(C, M), precedent_mentions_v1(M, [refund, 'cancel*'])",
      'Message mentions refund or cancel…',
    ],
    ["customer(C, 'customer 7')", 'Customer is 7'],
    [
      "customer(C, U), region(U, R), member(R, ['North', 'East'])",
      "the customer's Region is one of North, East",
    ],
    ['claim(B, C), state(B, late)', 'there is a bill where State is late'],
    ['\\+ (claim(B, C), state(B, late))', 'there is no bill where State is late'],
    [
      'findall(B, (claim(B, C), state(B, late)), L), precedent_summary(count, L, N), N >= 3',
      'the number of bills where State is late is at least 3',
    ],
    [
      'findall(F, (claim(B, C), fee(B, F)), L), precedent_summary(sum, L, N), N > 9',
      'the total Fee of bills is more than 9 EUR',
    ],
    ['(kind(C, meal) ; tags(C, urgent))', '(either Kind is meal or Tags includes urgent)'],
  ])('%s', (body, text) => {
    expect(say(body)).toEqual([text]);
  });

  it('says how many of several conditions must hold', () => {
    const of = word('kind(C, meal), tags(C, urgent), \\+ due(C, _)').lines.map(
      ({ conditions }) => conditions[0],
    );
    const conditions = [{ kind: 'at-least', count: 2, of }];
    const clause = toClause({ head: readTerm('paid(C)'), conditions }, schema);
    expect(plainRule(phrasebook.rule(clause))).toBe(
      'the claim is paid if at least 2 of these hold: (Kind is meal; Tags includes urgent; Due is missing)',
    );
  });

  it('knows the goals that each condition came from', () => {
    const { lines } = word('kind(C, meal), duration(C, D), D > 3, signed(C)');
    expect(lines.map(({ goals }) => goals)).toEqual([[0], [1, 2], [3]]);
  });
});

describe('a rule about a table names no variable', () => {
  it.each([
    [
      'risk(X, high) :- kind(X, meal), audited(X)',
      'the risk of the claim is high if Kind is meal and the claim is audited',
    ],
    ['risk(_, low)', 'the risk of the claim is low'],
  ])('%s', (clause, text) => {
    expect(plainRule(phrasebook.rule(readClause(clause)))).toBe(text);
  });
});

describe('plain Prolog joins a value with its tests', () => {
  const sayPlain = (text) => phrasebook.rule(readClause(text)).conditions.map(plainSentence);

  it('where nothing else needs its name', () => {
    expect(sayPlain('adult(P) :- age(P, A), A >= 18, A < 65')).toEqual([
      'the age of Person is at least 18 and is less than 65',
    ]);
  });

  it.each([
    'adult(P, A) :- age(P, A), A >= 18',
    'adult(P) :- age(P, A), A >= 18, limit(P, A)',
    'adult(P) :- age(P, A), signed(P), A >= 18',
    'adult(P) :- age(P, A), A < 2 * A',
  ])('but not in %s', (text) => {
    expect(sayPlain(text)).toHaveLength(readClause(text).body.length);
  });
});

describe('a reason gives the value of the case', () => {
  it.each([
    ['duration(C, D), D > 500', true, ['620'], 'Duration is 620, which is more than 500'],
    ['duration(C, D), D =< 500', false, ['620'], 'Duration is 620, which is more than 500'],
    ...[
      ['D > 0.2', '0.20051655318149803', '0.2005, which is more than 0.2'],
      ['D > 0.2', '0.20000316553181498', '0.200003, which is more than 0.2'],
      ['D < 0.2', '0.19999861655318149', '0.199999, which is less than 0.2'],
      ['D < 0.20052', '0.20051655318149803', '0.2005, which is less than 0.20052'],
      ['D > 0.20051', '0.20051655318149803', '0.20052, which is more than 0.20051'],
      ['D > 0.3', '0.30000000000000004', '0.30000000000000004, which is more than 0.3'],
      ['D > 500', '12345.678901234567', '12345.68, which is more than 500'],
      ['D > 5', '37.774929', '37.774929, which is more than 5'],
    ].map(([test, value, text]) => [
      `duration(C, D), ${test}`,
      true,
      [value],
      `Duration is ${text}`,
    ]),
    [
      'spent(C, S), budget(C, B), S > B',
      false,
      ['3.3333333333333335'],
      'Spent is 3.333 EUR, which is not more than Budget (3.333 EUR)',
    ],
    ['duration(C, D), D =< 500', false, [], 'Duration is missing'],
    [
      'submitted(C, S), S > 20250831.235959',
      false,
      ['20250831.1'],
      'Submitted is 2025-08-31 10:00:00, which is not after 2025-08-31',
    ],
    ['kind(C, meal)', true, ['meal'], 'Kind is meal'],
    ['kind(C, meal)', false, ['hotel'], 'Kind is hotel, which is not meal'],
    ['\\+ kind(C, _)', false, ['hotel'], 'Kind is hotel, which is not missing'],
    [
      'spent(C, S), budget(C, B), S > B',
      false,
      ['5'],
      'Spent is 5 EUR, which is not more than Budget (5 EUR)',
    ],
    ['claim(B, C), state(B, late)', false, ['0'], 'there is no bill where State is late'],
    [
      'message(C, M), precedent_mentions_v1(M, [refund])',
      false,
      ['hi'],
      'Message does not mention refund',
    ],
  ])('%s: %s of %j', (body, holds, values, text) => {
    const { lines, reason } = word(body);
    const evidence = { holds: () => holds, findValues: () => values.map((one) => readTerm(one)) };
    expect(plainSentence(reason(lines[0].conditions[0], evidence))).toBe(text);
  });
});

it('shows the dates of a proof as dates', () => {
  const fact = readTerm('submitted(c1, 20250831.1)');
  expect(plainSentence(phrasebook.goal(fact))).toBe('the submitted of c1 is 2025-08-31 10:00:00');
  expect(plainSentence(phrasebook.goal(readTerm('20250831.1 =< 20250831.235959'), [fact]))).toBe(
    '2025-08-31 10:00:00 is on or before 2025-08-31',
  );
  expect(plainSentence(phrasebook.denial(readTerm('20250831.1 =< 20250831'), [fact]))).toBe(
    '2025-08-31 10:00:00 is after 2025-08-31 00:00:00',
  );
});

describe('a yes-or-no column whose header is a noun', () => {
  const stating = (text) =>
    new Phrasebook([{ predicate: 'refund/1', variables: ['Claim'], text }], schema);
  const phrasebook = stating('“refund” is yes for Claim');

  it('is denied by saying no, also in the sentence of an earlier import', () => {
    const deny = (book) => plainSentence(book.denial(readTerm('refund(c1)')));
    expect(deny(phrasebook)).toBe('“refund” is no for c1');
    expect(deny(stating('the class of Claim is yes'))).toBe('the class of c1 is no');
  });

  it.each([
    ['', '“refund” is yes if Duration is at most 1'],
    [', throw(refer)', 'ask a person if Duration is at most 1'],
  ])('makes short rules', (ending, text) => {
    const clause = readClause(`refund(C) :- duration(C, D), D =< 1${ending}.`);
    expect(plainRule(phrasebook.rule(clause))).toBe(text);
  });
});
