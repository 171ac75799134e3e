/**
 * Reads a clause as conditions. It goes through the goals in order, and takes each as defining a
 * variable, as testing one, or as a plain goal. A variable that a plain goal needs cannot be folded
 * away, so its definition becomes a plain goal too, and the reading starts again.
 */
import type { Clause, Term } from '@/server/logic/term';
import { argsIf, countVariables, listVariables } from '@/server/logic/terms';
import type { Schema } from '../schema/schema';
import type { TracedRule } from './condition';
import { containsCut } from './goals';
import { assemble } from './read/assemble';
import { readGroup, readJoin } from './read/groups';
import {
  VariableScope,
  type ReadingContext,
  type Meaning,
  type ReadBody,
  type Reading,
} from './read/scope';
import { readTest } from './read/tests';
import { readDefinition } from './read/values';

/** Goals that are nested more deeply than this stay plain goals. */
const DEEPEST_GROUP = 8;
/** A chain of formulas that each use the one before twice would double in size at every step. */
const LARGEST_CONDITION = 500;

/**
 * Give `knowledge` where a team's own Prolog is in force. If the team has defined its own
 * `member/2`, a call of it then stays a plain goal.
 */
export function toConditions(
  { head, body }: Clause,
  schema: Schema,
  knowledge?: { defines(predicate: string): boolean },
): TracedRule {
  const context: ReadingContext = {
    schema,
    isStandard: (predicate) => !knowledge?.defines(predicate),
    readInner: (goals, outer, row) => readBody(context, goals, row ? [row] : [], outer),
    readFilter: (goals, outer, row) => readBody(context, goals, [row], outer, false),
  };
  const { conditions, goalIndexes } = readBody(context, body, listVariables(head))!;
  return { head, conditions, goalIndexes };
}

function readBody(
  context: ReadingContext,
  goals: readonly Term[],
  known: readonly string[],
  outer?: VariableScope,
  allowsPlain = true,
): ReadBody | undefined {
  if (outer && (outer.depth >= DEEPEST_GROUP || goals.some(containsCut))) return undefined;
  const plain = new Set<number>();
  for (;;) {
    const scope = new VariableScope(context, known, outer);
    const pass = readGoals(scope, goals, plain, allowsPlain);
    if (!pass) return undefined;
    const { stretches, wanted } = pass;
    const own = [...wanted].filter((name) => !outer?.definitions.has(name));
    for (const name of own) plain.add(scope.definitions.get(name)!.indexes[0]!);
    if (own.length > 0) continue;
    if (wanted.size > 0) return undefined;
    const result = assemble(goals, stretches, context.schema, new Set(outer ? known : []));
    if (typeof result !== 'number') return result;
    plain.add(result);
  }
}

/** One pass over the goals. `wanted` holds the defined variables that plain goals mention. */
function readGoals(
  scope: VariableScope,
  goals: readonly Term[],
  plain: ReadonlySet<number>,
  allowsPlain: boolean,
) {
  const stretches = [scope.recent];
  const wanted = new Set<string>();
  const taken = new Set<number>();
  const variables = goals.map((goal) => listVariables(goal));
  const lastUses = new Map(variables.flatMap((names, at) => names.map((name) => [name, at])));

  for (const [at, goal] of goals.entries()) {
    if (taken.has(at)) continue;
    const cuts = containsCut(goal);
    const exported = variables[at]!.filter(
      (one) => !scope.seen.has(one) && lastUses.get(one)! > at,
    );
    const reading = cuts || plain.has(at) ? undefined : readGoal(scope, goals, at, exported);
    if (!reading && !allowsPlain) return undefined;
    for (const name of variables[at]!) {
      if (!reading && scope.definitions.has(name)) wanted.add(name);
      // Two tests of one member of a set say more than two conditions about the set would.
      if (scope.isMany(name)) scope.closed.add(name);
      scope.seen.add(name);
    }
    if (reading) {
      scope.recent.push(reading);
      for (const index of reading.indexes) taken.add(index);
      const { meaning } = reading;
      if (meaning.kind === 'definition') scope.definitions.set(meaning.variable, reading);
    }
    if (cuts) {
      for (const name of scope.definitions.keys()) scope.closed.add(name);
      stretches.push((scope.recent = []));
    }
  }
  return { stretches, wanted };
}

/** `exported` holds the variables that first appear in this goal and appear again later. */
function readGoal(
  scope: VariableScope,
  goals: readonly Term[],
  at: number,
  exported: readonly string[],
): Reading | undefined {
  let size = 1;
  for (const [name, count] of countVariables(goals[at]!))
    size += count * (scope.definitions.get(name)?.size ?? 0);
  if (size > LARGEST_CONDITION) return undefined;
  for (const read of [readDefinition, readTest, readNumberCheck, readGroup]) {
    scope.needs = [];
    const meaning = read(scope, goals[at]!);
    const defined = meaning?.kind === 'definition' ? meaning.variable : undefined;
    if (meaning && exported.every((name) => name === defined))
      return { meaning, goals: [goals[at]!], indexes: [at], needs: scope.needs, size };
  }
  scope.needs = [];
  const join = readJoin(scope, goals, at);
  return (
    join && { ...join, goals: join.indexes.map((one) => goals[one]!), needs: scope.needs, size }
  );
}

function readNumberCheck(scope: VariableScope, goal: Term): Meaning | undefined {
  const value = argsIf(goal, 'number', 1)?.[0];
  if (value?.kind !== 'variable' || !scope.context.isStandard('number/1')) return undefined;
  return scope.useSubject(value) && { kind: 'number-check', variable: value.name };
}
