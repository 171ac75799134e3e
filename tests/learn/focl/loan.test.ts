/** The paper's section 3.5: a theory with four planted errors. */
import { describe, expect, test } from 'vitest';
import { focl } from '@/server/learn/focl/method';
import { runMethod } from '@/server/learn/run';
import { writeCompactClause, writeTerm } from '@/server/logic/syntax/write';
import { accuracyOn, exampleFile, expectRules, loanFiles, readFoilTask } from '../foil/support';

const MENDED = [
  'no_payment_due(S) :- enrolled(S, _, U), U > 5, longest_absense_from_school(S, M), M < 6.',
  'no_payment_due(S) :- enlist(S, Service), armed_forces(Service).',
  'no_payment_due(S) :- enlist(S, peace_corps).',
  'no_payment_due(S) :- filed_for_bankrupcy(S).',
  'no_payment_due(S) :- unemployed(S).',
  'no_payment_due(S) :- enrolled(S, _, U), U > 11.',
  'no_payment_due(S) :- disabled(S).',
];

const ofKind = ({ findings }, kind) => findings.filter((finding) => finding.kind === kind);
const marked = ({ clause, conditions }) => conditions.map((at) => clause.body[at].name);

describe.each([1, 2, 3])('on 500 students from seed %i', (seed) => {
  const task = readFoilTask(loanFiles(seed, 500));
  const learned = runMethod(focl, task);

  test('the mended theory is the correct one', () => {
    expectRules(learned, MENDED);
    expect(accuracyOn(readFoilTask(loanFiles(seed + 100, 500)), learned)).toBe(1);
    expect(learned.findings).toHaveLength(4);
  });

  test('the extra condition, male, is dropped', () => {
    const [finding] = ofKind(learned, 'condition-dropped');
    expect(finding.clause.head.name).toBe('disability_deferment');
    expect(marked(finding)).toEqual(['male']);
  });

  test('the extra rule, on uci, is ignored, and the cases that it spoils are named', () => {
    const [{ clause, examples }] = ofKind(learned, 'rule-unused');
    expect(writeCompactClause(clause)).toBe('financial_deferment(S):-enrolled(S,uci,_)');
    expect(examples.length).toBeGreaterThan(5);
    for (const { instance, label } of examples.map((at) => task.examples[at])) {
      expect(label).toBe(0);
      expect(loanFiles(seed, 500).bk).toContain(`enrolled(${writeTerm(instance.args[0])},uci,`);
    }
  });

  test('the lost condition, on absence, is restored', () => {
    expect(ofKind(learned, 'condition-added').map(marked)).toEqual([
      ['longest_absense_from_school', '<'],
    ]);
  });

  test('the lost rule, on unemployment, is added', () => {
    const added = ofKind(learned, 'rule-added').map(({ clause }) => writeCompactClause(clause));
    expect(added).toEqual(['no_payment_due(A):-unemployed(A)']);
  });

  test('each condition says where it came from', () => {
    const sources = learned.rules.flatMap(({ clause, origins }) =>
      origins.map((origin, at) => [
        clause.body[at].name,
        origin.from === 'data' ? 'data' : task.theory[origin.clause].head.name,
      ]),
    );
    expect(Object.fromEntries(sources.filter(([name]) => name !== 'enlist'))).toEqual({
      enrolled: 'takes_more_units_than',
      '>': 'takes_more_units_than',
      longest_absense_from_school: 'never_left_school',
      '<': 'never_left_school',
      armed_forces: 'military_deferment',
      filed_for_bankrupcy: 'financial_deferment',
      disabled: 'disability_deferment',
      unemployed: 'data',
    });
  });
});

test.each([{ mode: 'information' }, { deletion: 'optimal' }])(
  'the same rules come with %o',
  (settings) => {
    expectRules(runMethod(focl, readFoilTask(loanFiles(1, 500)), settings), MENDED);
  },
);

test('theory mode searches less than information mode, and less than with no theory', () => {
  const work = (theory, settings) =>
    runMethod(focl, readFoilTask(loanFiles(1, 500, theory)), settings).detail.gainComputations;
  expect(work(undefined, { mode: 'theory' })).toBeLessThan(
    work(undefined, { mode: 'information' }),
  );
  expect(work(undefined, { mode: 'theory' })).toBeLessThan(work(''));
});

test('the correct theory is operationalised with nothing to report', () => {
  const learned = runMethod(
    focl,
    readFoilTask(loanFiles(1, 500, exampleFile('loan/correct-theory.pl'))),
  );
  expectRules(learned, MENDED);
  expect(learned.findings).toEqual([]);
});
