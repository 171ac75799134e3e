import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatProblem } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { STANDARD_OPERATORS } from '@/server/logic/syntax/operators';
import { readGoal, readProgram, readTerm, readTerms } from '@/server/logic/syntax/read';
import { writeClause, writeTerm } from '@/server/logic/syntax/write';
import { compare, equal, listItems, listVariables } from '@/server/logic/terms';

const clausesOf = (text) => readProgram(text).clauses.map((clause) => writeClause(clause));
const problemsOf = (text) =>
  readProgram(text).problems.map((problem) => `${problem.severity} ${formatProblem(problem)}`);

describe('programs', () => {
  it.each(['\n', '\r\n', '\r'])('read the same with lines ending in %j', (end) => {
    const { clauses, problems } = readProgram(
      ['\ufeff% one', 'p(a). % two', '', 'p(b).'].join(end),
    );
    expect(clauses.map((clause) => [writeClause(clause), clause.place.line])).toEqual([
      ['p(a).', 2],
      ['p(b).', 4],
    ]);
    expect(problems).toEqual([]);
  });

  it('keep the place and the source of each clause', () => {
    const text = 'p(a).\n  q(X) :-\n p(X).\n';
    const { place, start, end } = readProgram(text, { file: 'a.pl' }).clauses[1];
    expect(place).toEqual({ file: 'a.pl', line: 2, column: 3 });
    expect(text.slice(start, end)).toBe('q(X) :-\n p(X).');
  });

  it('name each _ apart, even from a variable called _1', () => {
    expect(listVariables(readTerm('f(_, _, _1, _1)'))).toHaveLength(3);
  });

  it('obey op/3 and double_quotes from there on', () => {
    const text =
      ':- op(700, xfx, likes).\nann likes bob.\n:- set_prolog_flag(double_quotes, codes).\np("a").';
    expect(clausesOf(text)).toEqual(['likes(ann, bob).', 'p([97]).']);
    expect(problemsOf('ann likes bob.')).toHaveLength(1);
  });

  it('accept common directives in silence', () => {
    const program = readProgram(`#!/usr/bin/env swipl
      :- module(m, [p/1, op(200, xfy, @@)]).
      :- use_module(library(lists)).
      :- table path/2, s//0.
      :- dynamic([seen/1]), discontiguous(p/1).
      p(a @@ b).`);
    expect(program).toMatchObject({
      tabled: ['path/2', 's/2'],
      dynamic: ['seen/1', 'p/1'],
      problems: [],
    });
  });

  it.each([
    ['s --> np, [runs].', 's(S0, S1) :- np(S0, S2), S2 = [runs|S1].'],
    ['s(S0) --> [], {q(S0)}, !.', 's(S0, S1, S2) :- S1 = S3, q(S0), S3 = S4, !, S4 = S2.'],
    ['s --> a | \\+ b.', 's(S0, S1) :- (a(S0, S1) ; \\+ b(S0, S2), S0 = S1).'],
    ['s, [x] --> "a".', 's(S0, S1) :- S0 = [97|S2], S1 = [x|S2].'],
    ['s(G) --> G, call(G, 1).', 's(G, S0, S1) :- phrase(G, S0, S2), call(G, 1, S2, S1).'],
  ])('translate the grammar rule %s', (rule, clause) => {
    expect(clausesOf(rule)).toEqual([clause]);
  });
});

describe('mistakes', () => {
  it.each([
    ['p(a)\np(b).', /^error 1:5: A full stop is missing/],
    ['p(a)\n:- dynamic q/1.', /^error 1:5: A full stop is missing/],
    ['p(a).\np(b)', /^error 2:5: A full stop is missing/],
    ['p(a). /* never\nclosed', /^error 1:7: This comment is never closed/],
    ['p(‘ann’).', /^error 1:3: ‘ is a curly quote/],
    ['p(“ann”).', /^error 1:3: “ is a curly quote.*'Ann'/],
    ['eye-colour(ann, blue).', /^error 1:1: The hyphen in eye-colour .* eye_colour/],
    ['p(X) :- has-red-hair(X).', /hyphen in has-red-hair/],
    ['7 :- true.', /^error 1:1: The clause 7:-true starts with a number/],
    ['p :- q, 7.', /7 is a value, not a condition/],
    ['Parent(ann, bob).', /^error 1:1: Parent cannot name a predicate/],
    ['parent (ann, bob).', /^error 1:8: Remove the space between parent and its bracket/],
    ['city(new york).', /^error 1:10: .*before york.*single quotes/],
    ["name(o'brien).\nname('x').", /^error 1:7: An apostrophe/],
    ["p('ann).\np('bob').", /^error 1:3: This quote is not closed/],
    ['p(a, [b).', /^error 1:8: This \) does not match the \[/],
    ['p(a.\np(b).', /^error 1:2: This \( is never closed/],
    ['p(a)).', /^error 1:5: This \) closes nothing/],
    ['p(a,).', /^error 1:5: Something is missing .* remove the comma/],
    ['p(a).p(b).', /^error 1:5: Put a space/],
    ['p(a), p(b).', /separated by full stops/],
    ['p(X) :-\n  q(X)\n  r(X).', /^error 2:7: A comma or a full stop is missing/],
    ['p(X) :- q(X),\np(Y) :- r(Y).', /only one :-/],
    ['p(X) :- X <= 3.', /^error 1:11: .* Write =< instead/],
    ['p(X) :- X #> 3.', /Constraint libraries/],
    ['mail(ann@example).', /@ is not an operator.*single quotes/],
    ['p(X) :- X != 3.', /Write \\= instead/],
    ['p(X) :- not q(X).', /Write \\\+/],
    ['p(3rd).', /3rd is neither a number nor a plain name/],
    ["p('C:\\docs').", /^error 1:6: \\d is not an escape/],
    ['p(a\u200b).', /invisible character here \(U\+200B\)/],
    ['p(1e999).', /too large/],
    ['p(a = b = c).', /unclear what = applies to/],
    [':- op(2000, xfx, a).', /priority is a whole number/],
    [':- table path.', /with its arity/],
    ['s --> 1.', /grammar rule/],
    ['use_module(library(lists)).', /^warning 1:1: .*put :- before it/],
    ['p(`Ann`).', /^warning 1:3: Back quotes/],
    [':- initialization(main).', /^warning 1:1: This directive is not run/],
    [':- consult(other).', /^warning 1:1: Other files are not loaded/],
    ['%% p(A, B): A is nice', /^warning 1:1: .*leaves out B/],
  ])('%j', (text, expected) => {
    expect(problemsOf(text)).toEqual([expect.stringMatching(expected)]);
  });

  it('are all reported, and no clause between them is dropped', () => {
    const text = "p(1)\np(2).\np(a b).\np(3).\np('x).\np(4).\np(5\np(6).\n/* open\np(7).";
    expect(readProgram(text).problems.map(({ place }) => place.line)).toEqual([1, 3, 5, 7, 9]);
    expect(clausesOf(text)).toEqual(['p(2).', 'p(3).', 'p(4).', 'p(6).', 'p(7).']);
  });

  it('stop at a limit, and say so', () => {
    const problems = problemsOf('p(a b).\n'.repeat(5000));
    expect(problems).toHaveLength(LIMITS.problems + 1);
    expect(problems.at(-1)).toMatch(/more errors/);
  });

  it('are not found in facts that only share a name with a directive', () => {
    expect(problemsOf('table(t1). module(maths, autumn). op(a, b, c). include(x).')).toEqual([]);
  });

  it('are all that any text can give, beside a program', () => {
    const pieces = [
      'p',
      '(',
      ')',
      '[',
      ']',
      '{',
      '}',
      '|',
      ',',
      '.',
      '. ',
      ':-',
      '-->',
      "'",
      '"',
      '`',
      '\\',
      '%',
      '%% p(A): ',
      '/*',
      '*/',
      '\n',
      '\r',
      ' ',
      "0'",
      '1',
      'X',
      '-',
      'op',
      'table ',
    ];
    const text = fc.oneof(
      fc.string({ unit: fc.constantFrom(...pieces), maxLength: 30 }),
      fc.string({ unit: 'binary' }),
    );
    const located = fc.property(text, (source) => {
      const lines = source.split(/\r\n?|\n/);
      return readProgram(source).problems.every(
        ({ place }) => place.column <= lines[place.line - 1].length + 1,
      );
    });
    fc.assert(located, { seed: 3, numRuns: 5000 });
  });
});

describe('queries', () => {
  it.each(['p(X)', 'p(X).', '?- p(X).', ' p(X) % why\n'])('reads %j', (text) => {
    expect(writeTerm(readGoal(text))).toBe('p(X)');
  });

  it.each([
    ['', /nothing here/],
    ['X', /variable alone/],
    ['p(X). q(X).', /^1:7: There is more after the full stop/],
    ['p(X) :- q(X)', /rule, not a query/],
    ['p(X', /^1:2: This \( is never closed/],
  ])('refuses %j', (text, message) => {
    expect(() => readGoal(text)).toThrow(message);
  });
});

it('reads one-item tuples, #types and answer-set constraints when asked to', () => {
  const { terms, problems } = readTerms(
    'type(f,(train,)).\n:-\n  #count{C : clause(C)} != 1.\nm(#size).',
    {
      trailingComma: true,
      operators: STANDARD_OPERATORS.with([[200, 'fy', '#']]),
      excuse: (statement) => (statement.trim().startsWith(':-') ? 'Skipped.' : undefined),
    },
  );
  expect(terms.map(({ term }) => writeTerm(term))).toEqual(['type(f,train)', 'm(#(size))']);
  expect(problems).toEqual([
    { severity: 'warning', message: 'Skipped.', place: { line: 2, column: 1 } },
  ]);
});

describe('large terms need no JavaScript stack', () => {
  const size = 100_000;

  it.each([
    ['a long list', `[${Array(size).fill('a').join(',')}]`],
    ['deep brackets', `${'f('.repeat(size)}a${')'.repeat(size)}`],
    ['a long sum', Array(size).fill('1').join('+')],
    ['a long conjunction', Array(size).fill('a').join(',')],
  ])('%s', (_, text) => {
    const term = readTerm(text);
    expect(writeTerm(term) === text).toBe(true);
    expect(equal(term, readTerm(text))).toBe(true);
    expect(compare(term, readTerm(text))).toBe(0);
  });

  it('a long grammar rule and a long string of codes', () => {
    expect(readProgram(`s --> ${Array(size).fill('a').join(',')}.`).clauses[0].body).toHaveLength(
      size,
    );
    expect(listItems(readTerm(`\`${'a'.repeat(size)}\``))).toHaveLength(size);
  });
});
