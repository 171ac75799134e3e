/** What can be told about a predicate from its own clauses, without looking at those it calls. */
import { isBuiltIn } from '../builtins/catalogue';
import type { Definition, Knowledge } from '../knowledge';
import { getArguments, getPredicate, type Callable, type Term } from '../term';
import { countVariables, isGround, listVariables } from '../terms';
import { parseClause, listSequences, type CallGoal, type Goal, type ParsedClause } from './body';
import { isFactBlock } from './source';

export interface Traits {
  /** The user's predicates that this one calls, and whether the calls are under a negation. */
  readonly calls: Map<string, { positive: boolean; negative: boolean }>;
  /**
   * Whether the predicate is pure and makes no new term or number, so that it has finitely many
   * answers.
   */
  functionFree: boolean;
  /**
   * Whether the predicate has no cut, and nothing except `tests` that depends on how far its
   * arguments are bound.
   */
  pure: boolean;
  /** Whether the predicate has a negation or a test that is logical only on bound values. */
  tests: boolean;
  /** Whether earlier conditions always bind the variables of those negations and tests. */
  safe: boolean;
  /**
   * Whether every answer is ground, provided that the same holds for the predicates that it calls.
   */
  grounds: boolean;
}

const names = (text: string): ReadonlySet<string> => new Set(text.split(' '));

/** These comparisons raise an error when they are given an unbound value. */
export const COMPARISONS = names('</2 >/2 =</2 >=/2 =:=/2 =\\=/2');
/** Built-ins that mean the same however far their arguments are bound, or else raise an error. */
export const LOGICAL = names(
  '=/2 is/2 fail/0 false/0 dif/2 $dif/2 between/3 succ/2 plus/3 member/2 append/3 select/3 ' +
    'nth0/3 nth1/3 last/2 length/2 reverse/2 sum_list/2 sumlist/2 max_list/2 min_list/2',
);
const TESTS = names(
  '\\=/2 ==/2 \\==/2 @</2 @>/2 @=</2 @>=/2 atom/1 number/1 integer/1 float/1 atomic/1 string/1 memberchk/2',
);

export function callsBuiltIn(knowledge: Knowledge, { term, hidden, builtIn }: CallGoal): boolean {
  const predicate = getPredicate(term);
  return (
    hidden === true || builtIn === true || (isBuiltIn(predicate) && !knowledge.defines(predicate))
  );
}

/** The variables that a built-in is sure to have made ground once it has succeeded. */
export function groundedByBuiltIn(goal: Callable, isKnown: (term: Term) => boolean): string[] {
  const predicate = getPredicate(goal);
  const [first, second] = getArguments(goal);
  const always =
    COMPARISONS.has(predicate) || ['is/2', 'between/3', 'succ/2', 'plus/3'].includes(predicate);
  const fromSecond = ['=/2', 'member/2', 'memberchk/2'].includes(predicate) && isKnown(second!);
  return always || fromSecond || (predicate === '=/2' && isKnown(first!))
    ? listVariables(goal)
    : [];
}

const isFlat = (term: Term) => term.kind !== 'compound' || isGround(term);

export function analyseTraits(
  knowledge: Knowledge,
  { parts, ordered }: Pick<Definition, 'parts' | 'ordered'>,
): Traits {
  const traits: Traits = {
    calls: new Map(),
    functionFree: true,
    pure: true,
    tests: false,
    safe: true,
    grounds: true,
  };
  for (const part of parts) {
    if (!isFactBlock(part))
      new ClauseInspection(knowledge, parseClause(part, ordered), traits).run();
  }
  return traits;
}

class ClauseInspection {
  private readonly occurrences: Map<string, number>;
  /** The variables in the head or in a call to a user's predicate. */
  private readonly passed: Set<string>;
  private readonly computed: string[] = [];

  constructor(
    private readonly knowledge: Knowledge,
    private readonly clause: ParsedClause,
    private readonly traits: Traits,
  ) {
    this.occurrences = countVariables([clause.head, ...clause.goals.map((goal) => goal.term)]);
    this.passed = new Set(listVariables(clause.head));
  }

  run(): void {
    const { traits, clause } = this;
    if (!getArguments(clause.head).every(isFlat)) traits.functionFree = false;
    const bound = new Set<string>();
    for (const goal of clause.goals) {
      this.inspect(goal, bound);
      for (const name of this.groundedBy(goal, bound)) bound.add(name);
    }
    if (!listVariables(clause.head).every((name) => bound.has(name))) traits.grounds = false;
    if (this.computed.some((name) => this.passed.has(name))) traits.functionFree = false;
  }

  /** Looks at a goal of the top-level conjunction and all that is inside it. */
  private inspect(root: Goal, bound: ReadonlySet<string>): void {
    const { traits } = this;
    const pending = [{ goal: root, negative: false }];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { goal, negative } = next;
      const inside = negative || goal.kind === 'not' || goal.kind === 'findall';
      for (const inner of listSequences(goal).flat())
        pending.push({ goal: inner, negative: inside });
      if (goal.kind === 'call' && !callsBuiltIn(this.knowledge, goal))
        this.userCall(goal.term, negative);
      if (negative || goal.kind === 'or') continue;
      if (goal.kind === 'not') this.test(goal.term, bound, true);
      else if (goal.kind !== 'call') traits.pure = traits.functionFree = false;
      else if (callsBuiltIn(this.knowledge, goal)) this.builtIn(goal.term, bound);
    }
  }

  private userCall(term: Callable, negative: boolean): void {
    const { traits } = this;
    const call = traits.calls.get(getPredicate(term)) ?? { positive: false, negative: false };
    call[negative ? 'negative' : 'positive'] = true;
    traits.calls.set(getPredicate(term), call);
    if (negative) return;
    // In a call to ground facts, a structure only takes values apart and builds no new term.
    const isLookup = this.knowledge.definition(getPredicate(term))?.parts.every(isFactBlock);
    if (!getArguments(term).every(isFlat) && !isLookup) traits.functionFree = false;
    for (const name of listVariables(term)) this.passed.add(name);
  }

  private builtIn(term: Callable, bound: ReadonlySet<string>): void {
    const { traits } = this;
    const predicate = getPredicate(term);
    if (COMPARISONS.has(predicate)) return;
    if (TESTS.has(predicate)) this.test(term, bound, false);
    else if (!LOGICAL.has(predicate)) traits.pure = traits.functionFree = false;
    if (!this.isFinite(term, bound)) traits.functionFree = false;
  }

  private isFinite(term: Callable, bound: ReadonlySet<string>): boolean {
    const args = getArguments(term);
    switch (term.name) {
      case '=':
        // A computed value could reach the head under another name.
        for (const name of listVariables(term)) this.passed.add(name);
        return args.every(isFlat);
      case 'is':
        this.computed.push(...listVariables(args[0]!));
        return true;
      case 'member':
      case 'memberchk':
        return (
          isGround(args[1]!) ||
          (args[1]!.kind === 'variable' && bound.has(args[1]!.name) && isFlat(args[0]!))
        );
      case 'between':
        return args.slice(0, 2).every((end) => end.kind === 'integer');
      default:
        return (
          TESTS.has(getPredicate(term)) || ['fail', 'false', 'dif', '$dif'].includes(term.name)
        );
    }
  }

  private test(term: Term, bound: ReadonlySet<string>, mayHaveOwnVariables: boolean): void {
    this.traits.tests = true;
    for (const [name, count] of countVariables(term)) {
      const isOwn = mayHaveOwnVariables && count === this.occurrences.get(name);
      if (!bound.has(name) && !isOwn) this.traits.safe = false;
    }
  }

  private groundedBy(goal: Goal, bound: ReadonlySet<string>): string[] {
    const isKnown = (term: Term) => listVariables(term).every((name) => bound.has(name));
    const byCall = (one: Goal) => {
      if (one.kind !== 'call') return [];
      return callsBuiltIn(this.knowledge, one)
        ? groundedByBuiltIn(one.term, isKnown)
        : listVariables(one.term);
    };
    if (goal.kind !== 'or') return byCall(goal);
    // A disjunction grounds only the variables that every one of its alternatives grounds.
    let common: string[] | undefined;
    for (let rest: readonly Goal[] = [goal]; rest.length > 0;) {
      const [only] = rest;
      const chained = rest.length === 1 && only?.kind === 'or' ? only : undefined;
      const grounded = new Set((chained?.left ?? rest).flatMap(byCall));
      common = (common ?? [...grounded]).filter((name) => grounded.has(name));
      if (chained?.right.length === 0) return [];
      rest = chained?.right ?? [];
    }
    return common ?? [];
  }
}
