/** Reads the goals that hold other goals: negations, alternatives, and the tests of a linked row. */
import { integer, type Term } from '@/server/logic/term';
import { argsIf, conjuncts, countVariables, isAtom, listVariables } from '@/server/logic/terms';
import type { Condition, Operand, Subject, Test } from '../condition';
import { containsCut, listAlternatives, readNegation } from '../goals';
import { readExistence, testCondition } from '../subjects';
import { holdsAtMostOnce } from '../to-clause';
import type { Meaning, VariableScope } from './scope';

const isGoal = ({ kind }: Condition) => kind === 'goal';

const allOf = (conditions: readonly Condition[]): Condition =>
  conditions.length === 1
    ? conditions[0]!
    : { kind: 'at-least', count: conditions.length, of: conditions };

export function readGroup(scope: VariableScope, goal: Term): Meaning | undefined {
  const denied = readNegation(goal);
  const condition = denied ? readNot(scope, denied) : readAny(scope, goal);
  return condition && { kind: 'condition', condition };
}

function readNot(scope: VariableScope, denied: Term): Condition | undefined {
  const of = scope.context.readInner(conjuncts(denied), scope)?.conditions;
  if (!of || of.every(isGoal)) return undefined;
  const only = of.length === 1 ? of[0]! : undefined;
  if (only?.kind === 'test' && only.test.kind === 'present')
    return testCondition(only.subject, { kind: 'missing' });
  const existence = only && readExistence(only);
  if (existence?.exists) return testCondition(existence.rows, { kind: 'is', value: integer(0) });
  return { kind: 'not', of };
}

function readAny(scope: VariableScope, goal: Term): Condition | undefined {
  const alternatives = listAlternatives(goal);
  if (alternatives.length < 2) return undefined;
  const branches = alternatives.map((one) => scope.context.readInner(conjuncts(one), scope));
  if (!branches.every((one) => one !== undefined)) return undefined;
  if (branches.every(({ conditions }) => conditions.every(isGoal))) return undefined;
  for (const reading of branches[0]!.needs)
    if (branches.every(({ needs }) => needs.has(reading))) scope.needs.push(reading);
  return { kind: 'at-least', count: 1, of: branches.map(({ conditions }) => allOf(conditions)) };
}

/**
 * Reads a goal that finds a linked row, with all the later goals about that row, as "has a linked
 * row that…". It also gives the positions of those goals.
 */
export function readJoin(scope: VariableScope, goals: readonly Term[], start: number) {
  const fetch = scope.readFetch(goals[start]!);
  const each = scope.freshName(fetch?.row);
  if (!fetch || each === undefined || !scope.findLink(fetch.column.predicate)) return undefined;
  const near = scope.useRow(fetch.value);
  if (!near) return undefined;

  const indexes = findConnected(scope, goals, start);
  if (goals.slice(start, indexes.at(-1)! + 1).some(containsCut)) return undefined;
  const tests = indexes.slice(1).map((at) => goals[at]!);
  const inner = scope.context.readFilter(tests, scope, each);
  if (!inner) return undefined;
  scope.needs.push(...inner.needs);
  const links = [...near.links, { column: fetch.column.predicate, direction: 'from' } as const];
  const filter = inner.conditions;
  const rows = { kind: 'summary', row: near.row, links, each, filter, summary: 'count' } as const;
  const condition = testCondition(rows, { kind: 'at-least', value: integer(1) });
  return { meaning: { kind: 'condition', condition } satisfies Meaning, indexes };
}

/** The goals from `start` on that share new variables with it, directly or through each other. */
function findConnected(scope: VariableScope, goals: readonly Term[], start: number): number[] {
  const users = new Map<string, number[]>();
  for (let at = start; at < goals.length; at++) {
    for (const name of listVariables(goals[at]!))
      if (!scope.seen.has(name)) users.set(name, [...(users.get(name) ?? []), at]);
  }
  const connected = new Set([start]);
  for (const at of connected)
    for (const name of listVariables(goals[at]!))
      for (const user of users.get(name) ?? []) connected.add(user);
  return [...connected].sort((a, b) => a - b);
}

/** Reads `aggregate_all(count, (A ; B ; C), N)` as a sum of choices, one point for each that holds. */
export function readTally(scope: VariableScope, goal: Term): Subject | undefined {
  const [what, inner, result] = argsIf(goal, 'aggregate_all', 3) ?? [];
  if (!inner || !isAtom(what!, 'count') || !scope.context.isStandard('aggregate_all/3'))
    return undefined;
  if (countVariables(goal).get(scope.freshName(result) ?? '') !== 1) return undefined;
  const points: Subject[] = [];
  for (const alternative of listAlternatives(inner)) {
    const when = scope.context.readInner(conjuncts(alternative), scope)?.conditions;
    if (!when?.every((one) => holdsAtMostOnce(one, scope.schema))) return undefined;
    points.push({ kind: 'choice', when, then: integer(1), otherwise: integer(0) });
  }
  return points.reduce((sum, point) => ({
    kind: 'formula',
    operation: 'add',
    operands: [sum, point],
  }));
}

/** A sum of choices between 1 and 0 that must reach a number is "at least N of these". */
export function readCounting(subject: Subject, test: Test): Condition | undefined {
  if (test.kind !== 'at-least' || test.value.kind !== 'integer') return undefined;
  const is = (operand: Operand, value: number) =>
    operand.kind === 'integer' && operand.value === value;
  const of: Condition[] = [];
  const pending: Operand[] = [subject];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.kind === 'formula' && next.operation === 'add')
      pending.push(...next.operands.toReversed());
    else if (next.kind === 'choice' && is(next.then, 1) && is(next.otherwise, 0))
      of.push(allOf(next.when));
    else return undefined;
  }
  return { kind: 'at-least', count: Number(test.value.value), of };
}
