import { expect, test } from 'vitest';
import { mineRules } from '@/server/learn/combined-induction/mining';
import { Knowledge } from '@/server/logic/knowledge';
import { readClause, readGoal } from '@/server/logic/syntax/read';
import { canonical } from './expert';

/** The basic rules try `slow`, which looks at fifty facts, before anything else. */
const knowledge = Knowledge.fromText(`
  ok(X) :- slow(X).
  ok(X) :- member_of(X, club).
  ok(X) :- guest(X).
  slow(X) :- item(I), likes(X, I), rare(I).
  ${Array.from({ length: 50 }, (_, i) => `item(${i}).`).join(' ')}
  likes(sam, 49). rare(49). member_of(ann, club). member_of(bob, club). guest(gil).`);

const logOf = (times: Record<string, number>) =>
  Object.entries(times).map(([goal, n]) => ({ goal: readGoal(goal), times: n }));
const MEMBER = 'ok(X) :- member_of(X, club)';

test('ranks proof shapes by the steps saved over the whole log', () => {
  const suggestions = mineRules(
    knowledge,
    logOf({ 'ok(gil)': 2, 'ok(ann)': 3, 'ok(bob)': 1, 'ok(nobody)': 1 }),
  );
  expect(
    suggestions.map(({ clause, answered, queries }) => [canonical(clause), answered, queries]),
  ).toEqual([
    [canonical(MEMBER), 4, 7],
    [canonical('ok(X) :- guest(X)'), 2, 7],
  ]);
  const [{ saved, wasted, net, example }] = suggestions;
  expect(wasted).toBeGreaterThan(0);
  expect(net).toBe(saved - wasted);
  expect(example.times).toBe(3);
});

test('the most frequent shape comes last if it costs more where it fails than it saves', () => {
  const last = mineRules(knowledge, logOf({ 'ok(sam)': 5, 'ok(ann)': 1, 'ok(nobody)': 2 })).at(-1)!;
  expect(canonical(last.clause)).toBe(canonical('ok(X) :- item(I), likes(X, I), rare(I)'));
  expect(last.answered).toBe(5);
  expect(last.net).toBeLessThan(0);
});

test('a rule that is already in force is not suggested', () => {
  const promoted = knowledge.withPromoted('ok/1', {
    kind: 'shortcut',
    rules: [readClause(MEMBER)],
  });
  expect(
    mineRules(promoted, logOf({ 'ok(ann)': 3, 'ok(gil)': 1 })).map(({ clause }) =>
      canonical(clause),
    ),
  ).toEqual([canonical('ok(X) :- guest(X)')]);
});

test('queries on facts, and on predicates that are gone, suggest nothing', () => {
  expect(mineRules(knowledge, logOf({ 'guest(gil)': 9, 'removed(x)': 9 }))).toEqual([]);
});
