/** "How does this case differ from that one?", as conditions that can be added to a rule. */
import { PrecedentError } from '@/server/errors';
import type { Knowledge } from '@/server/logic/knowledge';
import { Prover } from '@/server/logic/solve';
import { writeCompactClause, writeTerm } from '@/server/logic/syntax/write';
import {
  getArguments,
  callable,
  compound,
  isCallable,
  getPredicate,
  variable,
  type Callable,
  type Clause,
  type Term,
} from '@/server/logic/term';
import {
  clauseVariables,
  conjunction,
  countVariables,
  equal,
  isGround,
  letterName,
  match,
  substitute,
  type Substitution,
} from '@/server/logic/terms';
import { readComparison, writeOpposite } from '@/server/model/conditions/goals';
import { NO_BIAS, type Bias } from '../bias';
import { DescriptionVocabulary } from '../descriptions/vocabulary';
import { Meter } from '../meter';

import { NEGATIVE, POSITIVE } from '../task';
import { contrasts, type Anchor } from './contrasts';

interface CaseComparison {
  /**
   * The rule to narrow. With several classes, its head has the class as a last argument, which the
   * cases lack.
   */
  readonly rule: Clause;
  /** A case that the rule covers, and should. */
  readonly keep: Callable;
  /** A case that it should not cover. */
  readonly exclude: Callable;
  readonly bias?: Bias;
  /** The most differences to give. */
  readonly limit?: number;
}

interface Difference {
  /** Goals over the rule's own variables and new ones. They hold of `keep` and not of `exclude`. */
  readonly conditions: readonly Term[];
  /** The rule with the conditions added at its end. */
  readonly rule: Clause;
  /** Whether it is something that `keep` has, or that it lacks. */
  readonly kind: 'has' | 'lacks';
}

interface Differences {
  /** Shortest first. None if the rule already leaves the case out, or nothing known tells the two apart. */
  readonly differences: readonly Difference[];
  readonly alreadyExcluded: boolean;
  /**
   * Whether these are all the differences. It is false when there are more, or when a limit cut the
   * search short.
   */
  readonly complete: boolean;
}

const MOST_SOLUTIONS = 50;
const PROOF_STEPS = 1_000_000;
const SEARCH_STEPS = 20_000_000;

function solutionsOf(
  prover: Prover,
  { head, body }: Clause,
  instance: Callable,
  most: number,
): Substitution[] {
  const given = match(
    callable(head.name, getArguments(head).slice(0, getArguments(instance).length)),
    instance,
  );
  if (!given) return [];
  const search = prover.solve(substitute(conjunction(body), given), { budget: PROOF_STEPS });
  const solutions = search.take(most).map(({ bindings }) => new Map([...given, ...bindings]));
  if (solutions.length > 0 || search.status !== 'gave-up') return solutions;
  throw new PrecedentError('gave-up', `Gave up testing the rule on ${writeTerm(instance)}.`);
}

/** The head's arguments and the rule's variables, where a type is known and every solution gives a value. */
function anchorsOf(
  { language }: DescriptionVocabulary,
  { head, body }: Clause,
  solutions: readonly Substitution[],
): Anchor[] {
  const ofHead = language.headTypes.map((type, at) => ({ term: getArguments(head)[at]!, type }));
  const ofBody = body.filter(isCallable).flatMap((goal) =>
    getArguments(goal).flatMap((term, at) => {
      const type = language.types.get(getPredicate(goal))?.[at];
      return type !== undefined && term.kind === 'variable' ? { term, type } : [];
    }),
  );
  return [...ofHead, ...ofBody]
    .filter(({ term }, at, all) => all.findIndex((other) => equal(other.term, term)) === at)
    .filter(({ term }) => solutions.every((solution) => isGround(substitute(term, solution))));
}

/** Gives the new variables the first letters that the rule leaves free, and `_` names to those used once. */
function named(rule: Clause, goals: readonly Term[]): Term[] {
  const taken = new Set(clauseVariables(rule));
  const names = new Map<string, Term>();
  for (const [name, count] of countVariables(goals)) {
    if (clauseVariables(rule).includes(name)) continue;
    const candidate = (index: number) => (count === 1 ? `_${index + 1}` : letterName(index));
    let index = 0;
    while (taken.has(candidate(index))) index++;
    taken.add(candidate(index));
    names.set(name, variable(candidate(index)));
  }
  return goals.map((goal) => substitute(goal, names));
}

/** A lone test is about variables that the rule has bound, so its opposite says the same more plainly. */
function denial(goals: readonly Term[]): Term {
  const goal = conjunction(goals);
  const read = readComparison(goal);
  return read?.comparison === 'is' && !read.isArithmetic
    ? compound('\\==', [read.left, read.right])
    : writeOpposite(goal);
}

export function howCasesDiffer(
  knowledge: Knowledge,
  { rule, keep, exclude, bias = NO_BIAS, limit = 20 }: CaseComparison,
): Differences {
  const prover = new Prover(knowledge);
  const kept = solutionsOf(prover, rule, keep, MOST_SOLUTIONS);
  const excluded = solutionsOf(prover, rule, exclude, MOST_SOLUTIONS);
  if (kept.length === 0) {
    throw new PrecedentError(
      'bad-input',
      `The rule does not cover ${writeTerm(keep)}. Choose a case that it rightly covers.`,
    );
  }
  if (excluded.length === 0) return { differences: [], alreadyExcluded: true, complete: true };

  const target = getPredicate(keep);
  const concept = getPredicate(rule.head);
  const vocabulary = new DescriptionVocabulary({
    knowledge: knowledge.withoutClauses([target, concept]),
    target,
    examples: [
      { instance: keep, label: POSITIVE },
      { instance: exclude, label: NEGATIVE },
    ],
    classes: concept === target ? undefined : [],
    bias,
    theory: [],
  });
  const anchors = anchorsOf(vocabulary, rule, [...kept, ...excluded]);
  const meter = new Meter(SEARCH_STEPS);
  const has = contrasts(vocabulary, { rule, anchors, of: kept, against: excluded }, meter);
  const lacks = contrasts(vocabulary, { rule, anchors, of: excluded, against: kept }, meter);
  const candidates = [
    ...has.found.map((found) => ({ kind: 'has' as const, size: found.size, goals: found.goals })),
    ...lacks.found.map((found) => ({
      kind: 'lacks' as const,
      size: found.size + 0.5,
      goals: [denial(found.goals)],
    })),
  ].sort((a, b) => a.size - b.size);

  // Patterns stop at a depth and solutions at a number, so the prover has the last word.
  const differences = new Map<string, Difference>();
  for (const { kind, goals } of candidates) {
    const conditions = named(rule, goals);
    const narrower = { head: rule.head, body: [...rule.body, ...conditions] };
    const covers = (instance: Callable) => solutionsOf(prover, narrower, instance, 1).length > 0;
    if (covers(keep) && !covers(exclude)) {
      const key = writeCompactClause(narrower);
      if (!differences.has(key)) differences.set(key, { conditions, rule: narrower, kind });
    }
    if (differences.size > limit) break;
  }
  return {
    differences: [...differences.values()].slice(0, limit),
    alreadyExcluded: false,
    complete: has.complete && lacks.complete && differences.size <= limit,
  };
}
