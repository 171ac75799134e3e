import { expect, test } from 'vitest';
import { readGoal, readProgram } from '@/server/logic/syntax/read';

const listProblems = (text) =>
  readProgram(text).problems.map(
    ({ severity, place, message }) => `${severity} ${place.line}:${place.column}: ${message}`,
  );

test.each([
  ['senior(P) :- years(P, Y), Y => 2.', /^error 1:29: .*=> here.*write >= instead/],
  ['senior(P) :- years(P, Y), (Y => 2 ; Y = 0).', /^error .*write >= instead/],
  ["name(p1, 'O'Neil').", /^error 1:10: An apostrophe.*'O''Neil'/],
  ["name(p1, o'neil).", /^error 1:11: An apostrophe/],
  ['salary(ann, £32,000).', /^error 1:13: .*Write 32000 for £32,000/],
  ['rich(P) :- salary(P, S), S > 1,250.50 €.', /^error 1:30: .*Write 1250.50 for/],
  ['rate(ann, 15%).', /^error 1:11: % starts a comment.*Write 15 or 0.15 for 15%/],
  ['high(P) :- rate(P, R), R > 7.5%.', /^error 1:28: .*Write 7.5 or 0.075/],
  ['rate(ann, 15 %).', /^error 1:11: % starts a comment/],
  ['// The staff', /^error 1:1: A comment starts with %.*not with \/\//],
  ["# Ann's team (2021)", /^error 1:1: A comment starts with %.*not with #/],
  ['#staff', /^error 1:1: A comment starts with %/],
  ['staff(ann). // since May', /^error 1:13: A comment starts with %/],
  ['ok(P) :- staff(P), // only staff\n  paid(P).', /^error 1:20: A comment starts with %/],
  [':- table cost(_,min).', /^error 1:1: Tabling has no modes.*:- table cost\/2\./],
  [':- table path/2, cost(_,_,max).', /^error 1:1: Tabling has no modes.*cost\/3/],
  [':- table path.', /^error 1:1: List each predicate with its arity/],
  [
    'joined(a, 2021-04-03).\njoined(b, 2021-05-01).',
    /^warning 1:11: .*a subtraction, not as a date.*20210403/,
  ],
  ['new(P) :- joined(P, D), D > 03/04/2021.', /^warning 1:29: .*a division, not as a date/],
  ['salary(ann, 32,000).', /^warning 1:13: 32,000 is not read as one number. Write 32000/],
  ['salary(ann, $500).', /^warning 1:13: \$500 is not read as one number. Write 500/],
])('%s gets one message, about the right mistake, and the next clause is read', (text, message) => {
  const program = `${text}\nnext(clause).`;
  expect(listProblems(program)).toEqual([expect.stringMatching(message)]);
  expect(readProgram(program).clauses.at(-1).head.name).toBe('next');
});

test.each([
  "joined(a, '2021-04-03').",
  "note(a, 'paid on 2021-04-03, 32,000 in all'). % or 2021-04-04",
  'half(X, Y) :- Y is X // 2.% a comment',
  'sum(X) :- X is 10-4-3.',
  'row([1,200,300]).',
  "name('O''Neil', 0'a).",
])('%s is left alone', (text) => expect(listProblems(text)).toEqual([]));

test('a mistake beside a harmless look-alike keeps its own message', () => {
  expect(listProblems("p('£5', 'it''s' x).")).toEqual([
    expect.stringMatching(/comma or an operator is missing/),
  ]);
});

test('a query with => is told about >=', () => {
  expect(() => readGoal('years(P, Y), Y => 2')).toThrow('write >= instead');
});
