import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { declareSchema } from '@/server/model/schema/declared';
import { Phrasebook } from '@/server/model/wording/phrasebook';
import { plainRule, plainSentence } from '@/server/model/wording/sentence';
import { readTemplateComment, writeTemplateComment } from '@/server/logic/syntax/template';
import { readClause, readProgram, readTerm } from '@/server/logic/syntax/read';
import { anyTerm } from '../../logic/syntax/arbitraries';

const { templates } = readProgram(`
    %% parent(Parent, Child): Parent is a parent of Child.
    %% related(Person, Relative): Person is related to Relative
    %% enrolled(Student, School, Units): Student is enrolled at School for Units units
    %% born(Person, BirthDate): Person was born on BirthDate
    %% owner(Thing, Owner): Owner owns Thing
  `);
const phrasebook = new Phrasebook(templates, declareSchema([], templates));
const said = (text) => plainSentence(phrasebook.goal(readTerm(text)));

describe('default sentences', () => {
  it.each([
    ['cup/1', 'X is a cup'],
    ['animal/1', 'X is an animal'],
    ['table/1', 'X is a table'],
    ['modest/1', 'X is modest'],
    ['fraudulent/1', 'X is fraudulent'],
    ['creditworthy/1', 'X is creditworthy'],
    ['request/1', 'X is a request'],
    ['liftable/1', 'X is liftable'],
    ['isTall/1', 'X is tall'],
    ['not_empty/1', 'X is not empty'],
    ['holds_liquid/1', 'X holds liquid'],
    ['no_payment_due/1', 'X has no payment due'],
    ['eligible_for_deferment/1', 'X is eligible for deferment'],
    ['filed_for_bankruptcy/1', 'X filed for bankruptcy'],
    ['father/2', 'X is a father of Y'],
    ['is_parent_of/2', 'X is a parent of Y'],
    ['made_of/2', 'X is made of Y'],
    ['likes/2', 'X likes Y'],
    ['live_in/2', 'X lives in Y'],
    ['has_car/2', 'X has car Y'],
    ['Eye colour/2', 'X has eye colour Y'],
    ['taller/2', 'X is taller than Y'],
    ['adjacent/2', 'X is adjacent to Y'],
    ['geq/2', 'X is at least Y'],
    ['touch/2', 'X touches Y'],
    ['pay/2', 'X has pay Y'],
    ['on/2', 'X is on Y'],
    ['is_a/2', 'X is a Y'],
    ['enrolled/3', 'X is enrolled in Y, with Z'],
    ['bond/4', 'bond holds for X1, X2, X3 and X4'],
    ['f/1', 'f holds for X'],
    ['父/2', '父 holds for X and Y'],
  ])('%s', (predicate, text) => {
    expect(new Phrasebook().template(predicate).text).toBe(text);
  });
});

describe('goals', () => {
  it('mark their constants and variables', () => {
    expect(phrasebook.goal(readTerm("owner(X, 'Ann Lee')"))).toEqual([
      { kind: 'constant', text: 'Ann Lee' },
      { kind: 'words', text: ' owns ' },
      { kind: 'variable', text: 'X' },
    ]);
  });

  it.each([
    ['Units >= 12', 'Units is at least 12'],
    ['N is (A + 1) * 2 - B / 3', 'N is (A plus 1) times 2 minus B divided by 3'],
    ['N is A - (B - max(C, 0))', 'N is A minus (B minus (the larger of C and 0))'],
    ['\\+ parent(ann, bob)', 'ann is not a parent of bob'],
    ['\\+ parent(ann, _)', 'ann is not a parent of any child'],
    ['\\+ parent(_, bob)', 'it is not true that some parent is a parent of bob'],
    ['not(owner(car, ann))', 'ann does not own car'],
    ['\\+ no_debts(ann)', 'it is not true that ann has no debts'],
    ['\\+ (small(X), red(X))', 'it is not true that (X is small and X is red)'],
    ['small(X) ; red(X), big(X)', 'either X is small or (X is red and X is big)'],
    ['N > 1 -> big(N) ; small(N)', 'if N is greater than 1 then N is big, otherwise N is small'],
    ['forall(parent(P, C), small(C))', 'whenever P is a parent of C, C is small'],
    ['findall(C, parent(ann, C), L)', 'L is the list of every C such that ann is a parent of C'],
    ['aggregate_all(count, small(X), N)', 'N is the number of times that X is small'],
    ['member(X, [a, b|T])', 'X is in [a, b] followed by T'],
    ['member(a, [a|_G1])', 'a is in [a] followed by Anything'],
    ['L = []', 'L is the empty list'],
    ['enrolled(ann, _, 12)', 'ann is enrolled at some school for 12 units'],
    ['call(parent(ann), bob)', 'ann is a parent of bob'],
  ])('%s', (goal, text) => {
    expect(said(goal)).toBe(text);
  });

  it('stay short however large the term', () => {
    expect(said(`member(a, [${Array(100_000).fill('a')}])`)).toMatch(
      /^a is in \[(a, ){20}99980 more\]$/,
    );
    expect(said(`${'\\+ '.repeat(100_000)}a`).length).toBeLessThan(1000);
  });

  it('stay short for a term that shares its parts', () => {
    let term = readTerm('a');
    for (let level = 0; level < 100; level++)
      term = { kind: 'compound', name: 'f', args: [term, term] };
    expect(plainSentence(phrasebook.goal(term)).length).toBeLessThan(1000);
  });

  it('exist for every term', () => {
    fc.assert(
      fc.property(anyTerm, (term) => phrasebook.goal(term).length > 0),
      { seed: 1, numRuns: 2000 },
    );
  });
});

describe('rules', () => {
  it('take their variable names from the templates, in the Prolog too', () => {
    const rule = phrasebook.rule(readClause('related(A, B) :- parent(C, A), parent(C, B)'));
    expect(plainRule(rule)).toBe(
      'Person is related to Relative if Parent is a parent of Person and Parent is a parent of Relative',
    );
    expect(rule.clause).toBe(
      'related(Person, Relative) :- parent(Parent, Person), parent(Parent, Relative).',
    );
  });

  it('keep chosen names, and a letter for what is both parent and child', () => {
    const { clause } = phrasebook.rule(
      readClause('related(Gran, Y) :- parent(Gran, Z), parent(Z, Y)'),
    );
    expect(clause).toBe('related(Gran, Relative) :- parent(Gran, Z), parent(Z, Relative).');
  });

  it('spell dates, and compare them as dates', () => {
    const rule = phrasebook.rule(
      readClause('young(P) :- born(P, D), D >= 20010203, born(ann, 19991231)'),
    );
    expect(plainRule(rule)).toBe(
      'Person is young if Person was born on BirthDate and BirthDate is on or after 2001-02-03 and ann was born on 1999-12-31',
    );
  });

  it('never give two variables one name', () => {
    const { clause } = phrasebook.rule(readClause('p(Parent) :- parent(A, c), parent(B, c)'));
    expect(clause).toBe('p(Parent) :- parent(Parent2, c), parent(Parent3, c).');
  });
});

describe('template comments', () => {
  it('read back as they were written', () => {
    const template = { predicate: "it's a/b/2", variables: ['Élève', 'B'], text: "B is Élève's" };
    expect(readTemplateComment(writeTemplateComment(template))).toEqual(template);
  });

  it.each([
    '% p(A): A is odd',
    '%% Note: a heading',
    '%% p(+In, -Out): a mode line',
    '%% p(X) :- q(X).',
    '%% facts: the family',
    '%%%%',
  ])('leave %j as a plain comment', (comment) => {
    expect(readTemplateComment(comment)).toBeUndefined();
  });
});
