import { expect, test } from 'vitest';
import { distinctProofs } from '@/server/logic/proofs/distinct';
import { listPromotedRules } from '@/server/logic/proofs/proof';
import { solve } from '@/server/logic/solve';
import { readClause, readGoal } from '@/server/logic/syntax/read';
import { answers, example, outline, program } from './support';

const first = (knowledge, goal, options = {}) =>
  solve(knowledge, readGoal(goal), { proofs: true, ...options }).next();
const family = example('family');
const siblings = {
  ...readClause('related(X, Y) :- parent(ringo, X), parent(ringo, Y).'),
  id: 'children-of-ringo',
};
const promoted = family.withPromoted('related/2', { kind: 'shortcut', rules: [siblings] });

test('a shortcut on a tabled concept fires, says so, and saves steps', () => {
  const { proof, steps } = first(promoted, 'related(george, jessica)');
  expect(outline(proof)).toBe(
    'related(george,jessica) <- (parent(ringo,george), parent(ringo,jessica))',
  );
  expect(listPromotedRules(proof)).toEqual(['children-of-ringo']);
  const basic = first(promoted, 'related(george, jessica)', { shortcuts: false }).steps;
  expect(basic).toBe(first(family, 'related(george, jessica)').steps);
  expect(steps * 5).toBeLessThan(basic);
});

test('the basic rules are the fallback, and no answer is lost or repeated', () => {
  expect(listPromotedRules(first(promoted, 'related(ringo, mary)').proof)).toEqual([]);
  for (const goal of ['related(X, Y)', 'related(george, Y)', 'related(george, orphan)']) {
    expect(answers(promoted, goal).sort()).toEqual(answers(family, goal).sort());
  }
  expect(listPromotedRules(first(promoted, 'related(george, Y)').proof)).toEqual([
    'children-of-ringo',
  ]);
});

test('counts and first solutions that rest on the concept do not move', () => {
  const knowledge = program('c(X) :- a(X). c(X) :- b(X). a(1). a(2). b(2). b(3).');
  const shortcut = knowledge.withPromoted('c/1', {
    kind: 'shortcut',
    rules: [readClause('c(X) :- b(X).')],
  });
  for (const goal of [
    'once(c(X))',
    'aggregate_all(count, c(2), N)',
    'findall(X, c(X), L)',
    'limit(1, c(X))',
  ]) {
    expect(answers(shortcut, goal)).toEqual(answers(knowledge, goal));
  }
});

test('distinct proofs explain from the basic rules', () => {
  expect(
    listPromotedRules(distinctProofs(promoted, readGoal('related(george, jessica)')).next().proof),
  ).toEqual([]);
});

test('a definition replaces the basic rules, also for those that call it', () => {
  const knowledge = program('ok(X) :- old(X). paid(X) :- ok(X). old(a). new(b).');
  const defined = knowledge.withPromoted('ok/1', {
    kind: 'definition',
    rules: [readClause('ok(X) :- new(X).')],
  });
  expect(answers(defined, 'paid(X)')).toEqual(['paid(b)']);
  expect(listPromotedRules(first(defined, 'paid(X)').proof)).toEqual(['1']);
  expect(answers(defined.withoutPromoted(), 'paid(X)')).toEqual(['paid(a)']);
});

test('with ordered rules the first that fits decides, whichever class is asked for', () => {
  const rules = ['risk(X, high) :- late(X).', 'risk(_, low).'].map((text) => readClause(text));
  const knowledge = program('late(a). late(a).').withPromoted('risk/2', {
    kind: 'definition',
    rules,
    ordered: true,
  });
  expect(
    ['risk(a, C)', 'risk(a, low)', 'risk(b, C)'].map((goal) => answers(knowledge, goal)),
  ).toEqual([['risk(a,high)'], [], ['risk(b,low)']]);
  expect(outline(first(knowledge, 'risk(a, C)').proof)).toBe('risk(a,high) <- (late(a))');
  expect(listPromotedRules(first(knowledge, 'risk(b, C)').proof)).toEqual(['2']);
});
