/** What a theory offers the search: its rules as starting points, and their parts as cheap tests. */
import {
  compound,
  isCallable,
  getPredicate,
  variable,
  type Clause,
  type Term,
} from '@/server/logic/term';
import { clauseVariables, isAtom, renameClause, substitute, unify } from '@/server/logic/terms';
import { containsCut } from '@/server/model/conditions/goals';
import type { Coverage } from '../../coverage/coverage';
import { independentParts, isVariable, literalKey, renumbered } from '../../coverage/literal';
import { calledPredicates, mentionedPredicates } from '../../dependencies';
import { oneAgainstRest } from '../../task';
import { FIRST_LOCAL } from '../refinements/frame';
import { countingTests } from './m-of-n';
import { buildCandidateRule, type PricedLiteral, type CandidateRule } from '../rule';
import type { CandidateRuleSet } from '../rule-sets/rule-set';

/** A goal, and the clause of the theory in which it stands. */
interface TheoryGoal {
  readonly goal: Term;
  readonly source: number;
}

interface UnfoldedHint {
  readonly conditions: readonly PricedLiteral[];
  /** The body that this one was unfolded from. */
  readonly parent?: UnfoldedHint;
}

interface UnfoldedBody {
  readonly steps: readonly TheoryGoal[];
  readonly parent?: UnfoldedBody;
  /** Goals are unfolded from left to right, so that each unfolding is reached once. */
  readonly from: number;
}

export interface TheoryHints {
  /** The bodies of the theory's rules, unfolded to every degree. */
  readonly bodies: readonly UnfoldedHint[];
  /**
   * The parts of those bodies that share only the head's variables. Their own variables are
   * numbered from `FIRST_LOCAL`.
   */
  readonly tests: readonly (readonly PricedLiteral[])[];
}

const MOST_UNFOLDINGS = 400;
/** The bits of a condition of the theory that has a whole vote, and of each halving of its votes. */
const CHEAPEST = 2;
const BITS_PER_HALVING = 1.5;

const headVariable = (position: number) => `Head${position}`;

export function deriveHints(coverage: Coverage): TheoryHints {
  const { task } = coverage;
  const width = coverage.head.length;
  const theories = task.classes?.map(
    (_, label) => oneAgainstRest({ ...task, examples: [] }, label).theory,
  ) ?? [task.theory];
  const unfolded = theories.flatMap((theory) => unfoldings(coverage, theory));
  const plain = new Map(unfolded.map((goals) => [goals, conditionsOf(coverage, goals.steps)]));
  const price = pricesOf([...plain.values()], width);
  const bodies = new Map<UnfoldedBody | undefined, UnfoldedHint>();
  const tests = new Map<string, PricedLiteral[]>();
  for (const [goals, written] of plain) {
    if (!isSound(coverage, written)) continue;
    const conditions = written.map((condition) => ({ ...condition, bits: price(condition) }));
    bodies.set(goals, { conditions, parent: bodies.get(goals.parent) });
    for (const part of independentParts(conditions, width)) {
      const own = renumbered(part, width).map((each) => ({
        ...each,
        args: each.args.map((argument) => (argument >= width ? FIRST_LOCAL + argument : argument)),
      }));
      const key = own.map(literalKey).join();
      if (!tests.has(key)) tests.set(key, own);
    }
  }
  const counting = countingTests(
    coverage,
    [...bodies.values()].flatMap(({ conditions }) => conditions),
  );
  return { bodies: [...bodies.values()], tests: [...tests.values(), ...counting] };
}

/** A condition that many of the theory's clauses agree on is likelier to be right, and so is cheaper. */
function pricesOf(
  bodies: readonly (readonly PricedLiteral[])[],
  width: number,
): (condition: PricedLiteral) => number {
  const keyOf = (condition: PricedLiteral) => literalKey(renumbered([condition], width)[0]!);
  const sources = new Map<string, Set<number | undefined>>();
  const lengths = new Map<number | undefined, Set<string>>();
  for (const condition of bodies.flat()) {
    const key = keyOf(condition);
    sources.set(key, (sources.get(key) ?? new Set<number | undefined>()).add(condition.source));
    lengths.set(condition.source, (lengths.get(condition.source) ?? new Set<string>()).add(key));
  }
  // Each clause shares one vote among its conditions.
  const votes = (key: string) =>
    [...sources.get(key)!].reduce((sum: number, source) => sum + 1 / lengths.get(source)!.size, 0);
  const prices = new Map(
    [...sources.keys()].map((key) => [
      key,
      CHEAPEST + BITS_PER_HALVING * Math.max(0, -Math.log2(votes(key))),
    ]),
  );
  return (condition) => prices.get(keyOf(condition))!;
}

const isFromTheory = ({ conditions }: CandidateRule) =>
  conditions.every(({ source }) => source !== undefined);

/**
 * Adds the theory's rules that the examples bear out and never contradict, even where they are too
 * few to pay for one, and drops the learned rules that those make needless.
 */
export function withTheoryKept(
  start: CandidateRuleSet,
  { bodies }: TheoryHints,
  maxConditions: number,
): CandidateRuleSet {
  const { coverage, positives, negatives } = start.problem;
  const kept = new Map<UnfoldedHint, CandidateRule | undefined>();
  for (const body of bodies) {
    if (body.parent && kept.has(body.parent)) kept.set(body, undefined);
    else if (body.conditions.length <= maxConditions) {
      const rule = buildCandidateRule(coverage, body.conditions);
      if (rule.covers.countShared(negatives) === 0 && rule.covers.countShared(positives) > 0)
        kept.set(body, rule);
    }
  }
  let set = start;
  for (const rule of kept.values()) {
    const own = rule?.covers.and(positives);
    const outdoes = (other: CandidateRule) =>
      own!.without(other.covers).isEmpty() &&
      (isFromTheory(other) ||
        other.key === rule!.key ||
        other.covers.countShared(positives) > own!.count());
    if (rule && !set.rules.some(outdoes)) set = set.with(rule);
  }
  if (set === start) return start;
  for (const rule of start.rules) {
    const others = set.without(rule);
    if (others.bits < set.bits && !isFromTheory(rule)) set = others;
  }
  return set;
}

/** Unfolds the theory's rules breadth first, so that the limit cuts off the deepest unfoldings. */
function unfoldings(coverage: Coverage, theory: readonly Clause[]): UnfoldedBody[] {
  const { target, knowledge: background } = coverage.task;
  let copies = 0;
  const isRecursive = (predicate: string) =>
    calledPredicates(
      coverage.knowledge,
      coverage.knowledge.rules(predicate).flatMap(mentionedPredicates),
    ).has(predicate);
  const clausesOf = (predicate: string) =>
    [...theory.entries()].filter(([, { head }]) => getPredicate(head) === predicate);
  const hasCut = ({ body }: Clause) => body.some(containsCut);

  /** The steps with one replaced by a clause's body. The head's variables are never bound. */
  const resolved = (
    steps: readonly TheoryGoal[],
    at: number,
    written: Clause,
    source: number,
  ): TheoryGoal[][] => {
    const copy = ++copies;
    const { head, body } = renameClause(written, (index) => `Copy${copy}_${index}`);
    const unifier = unify(head, steps[at]!.goal);
    if (!unifier) return [];
    const bound = coverage.head
      .map((_, position) => headVariable(position))
      .filter((name) => unifier.has(name));
    const equalities = bound.map((name) => compound('=', [variable(name), unifier.get(name)!]));
    bound.forEach((name) => unifier.delete(name));
    const replacement = [...equalities, ...body.filter((goal) => !isAtom(goal, '!'))].map(
      (goal) => ({ goal, source }),
    );
    return [
      steps
        .toSpliced(at, 1, ...replacement)
        .map((step) => ({ ...step, goal: substitute(step.goal, unifier) })),
    ];
  };

  const start = [{ goal: coverage.openHead(headVariable), source: 0 }];
  const isGeneral = (clause: Clause) => clauseVariables(clause).length > 0;
  const callsTarget = (clause: Clause) =>
    calledPredicates(coverage.knowledge, mentionedPredicates(clause)).has(target);
  const queue: UnfoldedBody[] = clausesOf(target)
    .filter(([, clause]) => isGeneral(clause) && !callsTarget(clause))
    .flatMap(([source, clause]) => resolved(start, 0, clause, source))
    .map((steps) => ({ steps, from: 0 }));
  for (const parent of queue) {
    const { steps, from } = parent;
    for (let at = from; at < steps.length && queue.length < MOST_UNFOLDINGS; at++) {
      const { goal } = steps[at]!;
      if (!isCallable(goal) || background.definition(getPredicate(goal))?.parts.length) continue;
      const clauses = clausesOf(getPredicate(goal));
      if (
        clauses.every(([, { body }]) => body.length === 0) ||
        clauses.some(([, each]) => hasCut(each)) ||
        isRecursive(getPredicate(goal))
      )
        continue;
      for (const [source, clause] of clauses)
        queue.push(
          ...resolved(steps, at, clause, source).map((each) => ({ steps: each, from: at, parent })),
        );
    }
  }
  return queue;
}

function conditionsOf(coverage: Coverage, steps: readonly TheoryGoal[]): PricedLiteral[] {
  const variables = new Map(coverage.head.map((_, position) => [headVariable(position), position]));
  const literals = coverage.toLiterals(
    steps.map(({ goal }) => goal),
    variables,
  );
  const bound = new Set(coverage.head.keys());
  let locals = variables.size;
  return literals.map((literal, at) => {
    const fresh = literal.args.filter((argument) => isVariable(argument) && !bound.has(argument));
    const common = { bits: 0, source: steps[at]!.source };
    if (literal.negated) {
      const apart = new Map(fresh.map((each) => [each, locals++]));
      return {
        ...literal,
        ...common,
        args: literal.args.map((argument) => apart.get(argument) ?? argument),
      };
    }
    fresh.forEach((each) => bound.add(each));
    const binds = fresh.some((each) =>
      literals.slice(at + 1).some(({ args }) => args.includes(each)),
    );
    return { ...literal, ...common, binds };
  });
}

/** Whether Prolog can run a body on the examples without an error. */
function isSound(coverage: Coverage, body: readonly PricedLiteral[]): boolean {
  if (coverage.meter.stopped) return false;
  coverage.coveredBy(body);
  return body.every(({ relation }) => !coverage.faults.has(relation.predicate));
}
