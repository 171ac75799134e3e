/** Why a goal has no solution: the rules that came closest, and where each one stopped. */
import { isPrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { isBuiltIn } from '../builtins/catalogue';
import type { Knowledge } from '../knowledge';
import { isFactBlock, type SourceRule } from '../knowledge/source';
import { Prover, type Solution, type SolveOptions } from '../solve';
import {
  getArguments,
  atom,
  compound,
  isCallable,
  getPredicate,
  variable,
  type Callable,
  type Term,
} from '../term';
import {
  argsIf,
  conjunction,
  conjuncts,
  isAtom,
  mapLeaves,
  flattenOperands,
  substitute,
  unify,
  variant,
} from '../terms';
import { nearestFacts } from './nearest-facts';
import type { Proof } from './proof';

/** An explanation of why a goal fails. It is plain data, and only a few levels deep. */
export interface WhyNot {
  readonly goal: Term;
  /**
   * - `rules`: every rule for it, or every way through it, fails. See `attempts`, if this level
   *   was explored.
   * - `no-fact`: facts alone define it, and none fits. See `nearest`.
   * - `no-rule`: it has rules, but none concludes anything of this form.
   * - `test`: a comparison or another built-in does not hold.
   * - `negation`: what is denied does hold. See `proof`.
   * - `circular`: it is the very goal that is being explained further up.
   * - `holds`: it has a solution. Inside an attempt, a cut kept that from being used.
   * - `gave-up`: the budget ran out before this was settled.
   */
  readonly reason:
    'rules' | 'no-fact' | 'no-rule' | 'test' | 'negation' | 'circular' | 'holds' | 'gave-up';
  /** The rules that were tried, the closest first. */
  readonly attempts: readonly RuleAttempt[];
  /** Facts that differ from the goal in the fewest arguments. */
  readonly nearest: readonly Term[];
  readonly proof?: Proof;
}

export interface RuleAttempt {
  /**
   * The rule that was tried. It is absent for the goals of a query, or for one branch of a
   * disjunction.
   */
  readonly rule?: SourceRule;
  /** The longest run of leading conditions that hold together, with their first solution. */
  readonly held: readonly Term[];
  /** Why the next condition fails. */
  readonly failed: WhyNot;
}

/** How far some goals got, before the reason is looked for. */
interface Progress {
  readonly rule?: SourceRule;
  readonly held: readonly Term[];
  readonly stuck: Term;
  /** How many conditions hold, and how many there are. */
  readonly reached: number;
  readonly conditions: number;
  /** Whether the attempt passed a cut, so that Prolog tried no later rule. */
  readonly committed: boolean;
}

const MOST_LEVELS = 5;
const MOST_ATTEMPTS = 5;
/**
 * The limits on how many of one predicate's rules are tried, and on the steps in the whole
 * explanation.
 */
const MOST_TRIED = 200;

export function whyNot(knowledge: Knowledge, goal: Term, options: SolveOptions = {}): WhyNot {
  const investigation = new Investigation(knowledge, options);
  const settled = investigation.first(goal);
  if (settled) return verdict(goal, settled === 'gave-up' ? 'gave-up' : 'holds');
  return investigation.explain(goal, []).explanation;
}

function verdict(goal: Term, reason: WhyNot['reason'], more: Partial<WhyNot> = {}): WhyNot {
  return { goal, reason, attempts: [], nearest: [], ...more };
}

class Investigation {
  private readonly prover: Prover;
  private readonly budget: number;
  private explained = 0;
  private fresh = 0;

  constructor(
    private readonly knowledge: Knowledge,
    private readonly limits: SolveOptions,
  ) {
    this.prover = new Prover(knowledge);
    this.budget = limits.budget ?? LIMITS.querySteps;
  }

  first(goal: Term): Solution | 'gave-up' | undefined {
    const budget = Math.max(0, this.budget - this.prover.steps);
    const search = this.prover.solve(goal, {
      ...this.limits,
      budget,
      proofs: true,
      shortcuts: false,
    });
    return search.next() ?? (search.gaveUp && 'gave-up');
  }

  /**
   * Explains a goal that is known to fail, with a closeness from 0 to 1. The recursion is no deeper
   * than `MOST_LEVELS`.
   */
  explain(goal: Term, above: readonly Term[]): { explanation: WhyNot; closeness: number } {
    const settled = this.settle(goal, above);
    if (settled) return { explanation: settled, closeness: 0 };
    const ways = this.waysOf(goal);
    if (ways === 'gave-up') return { explanation: verdict(goal, 'gave-up'), closeness: 0 };
    const share = ({ reached, conditions }: Progress, extra = 0) =>
      Math.min(1, (reached + extra) / conditions);
    const ranked = ways
      .toSorted((a, b) => share(b) - share(a))
      .slice(0, 2 * MOST_ATTEMPTS)
      .map((way) => {
        const { explanation, closeness } =
          way.reached < way.conditions
            ? this.explain(way.stuck, [...above, goal])
            : { explanation: verdict(way.stuck, 'holds'), closeness: 0 };
        return {
          attempt: { rule: way.rule, held: way.held, failed: explanation },
          closeness: share(way, closeness),
        };
      })
      .sort((a, b) => b.closeness - a.closeness);
    const attempts = ranked.slice(0, MOST_ATTEMPTS).map(({ attempt }) => attempt);
    // The default of ordered rules looks like a fact, but does not hold of every case.
    const hasFacts = isCallable(goal) && !this.knowledge.definition(getPredicate(goal))?.ordered;
    const nearest = hasFacts ? nearestFacts(this.knowledge, goal) : [];
    const explanation = verdict(goal, attempts.length > 0 ? 'rules' : 'no-rule', {
      attempts,
      nearest,
    });
    return { explanation, closeness: ranked[0]?.closeness ?? 0 };
  }

  /** The explanation of a goal that needs no look inside it. */
  private settle(goal: Term, above: readonly Term[]): WhyNot | undefined {
    const { knowledge } = this;
    const [denied] = argsIf(goal, '\\+', 1) ?? argsIf(goal, 'not', 1) ?? [];
    if (denied) {
      const found = this.first(denied);
      return verdict(goal, 'negation', { proof: found === 'gave-up' ? undefined : found?.proof });
    }
    if (!isCallable(goal)) return verdict(goal, 'test');
    const predicate = getPredicate(goal);
    if (!CONNECTIVES.has(predicate)) {
      if (isBuiltIn(predicate) && !knowledge.defines(predicate)) return verdict(goal, 'test');
      if (knowledge.isDefinedByFacts(predicate)) {
        return verdict(goal, 'no-fact', { nearest: nearestFacts(knowledge, goal) });
      }
    }
    if (above.some((earlier) => variant(earlier, goal))) return verdict(goal, 'circular');
    return above.length >= MOST_LEVELS || ++this.explained > MOST_TRIED
      ? verdict(goal, 'rules')
      : undefined;
  }

  private waysOf(goal: Term): Progress[] | 'gave-up' {
    const ways: Progress[] = [];
    for (const { rule, goals } of this.bodiesOf(goal as Callable)) {
      const progress = this.advance(goals);
      if (progress === 'gave-up') return progress;
      if (progress) ways.push({ ...progress, rule });
      if (progress?.committed || ways.length >= MOST_TRIED) break;
    }
    return ways;
  }

  private *bodiesOf(goal: Callable): Generator<{ rule?: SourceRule; goals: readonly Term[] }> {
    if (CONNECTIVES.has(getPredicate(goal))) {
      for (const branch of goal.name === 'once' ? getArguments(goal) : flattenOperands(goal, ';')) {
        const guarded = argsIf(branch, '->', 2) ?? argsIf(branch, '*->', 2);
        yield { goals: conjuncts(guarded ? conjunction([guarded[0], CUT, guarded[1]]) : branch) };
      }
      return;
    }
    const { parts = [], ordered = false } = this.knowledge.definition(getPredicate(goal)) ?? {};
    for (const rule of parts) {
      if (isFactBlock(rule) || (rule.body.length === 0 && !ordered)) continue;
      const rename = this.renamer();
      const head = rename(rule.head) as Callable;
      // An ordered rule takes the case whatever class was asked for.
      const [given, asked] = [getArguments(head), getArguments(goal)].map((args) =>
        compound('', ordered ? args.slice(0, -1) : args),
      );
      const bindings = unify(given!, asked!);
      if (!bindings) continue;
      const decision = ordered
        ? [CUT, compound('=', [getArguments(head).at(-1)!, getArguments(goal).at(-1)!])]
        : [];
      yield {
        rule,
        goals: [...rule.body.map(rename), ...decision].map((one) => substitute(one, bindings)),
      };
    }
  }

  /**
   * Finds the longest prefix of the goals that has a solution, by binary search. Returns undefined
   * if one raises an error.
   */
  private advance(goals: readonly Term[]): Progress | 'gave-up' | undefined {
    let best: Solution | undefined;
    let [low, high] = [0, goals.length];
    try {
      while (low < high) {
        const middle = (low + high + 1) >> 1;
        const found = this.first(conjunction([...goals.slice(0, middle), atom('true')]));
        if (found === 'gave-up') return found;
        if (found) [low, best] = [middle, found];
        else high = middle - 1;
      }
    } catch (error) {
      if (isPrecedentError(error)) return undefined;
      throw error;
    }
    const withoutCuts = (terms: readonly Term[]) => terms.filter((one) => !isAtom(one, '!'));
    const rename = this.renamer();
    const values = new Map(
      [...(best?.bindings ?? [])].map(([name, value]) => [name, rename(value)]),
    );
    // The proof has the branch of a disjunction that held, and not the whole of it.
    const held = best?.proof?.children.map((step) => rename(step.goal)) ?? [];
    const stuck = substitute(goals[low] ?? conjunction(withoutCuts(goals)), values);
    const reached = withoutCuts(goals.slice(0, low)).length;
    return {
      held,
      stuck,
      reached,
      conditions: withoutCuts(goals).length,
      committed: reached < low,
    };
  }

  /**
   * Renames variables apart and as blanks, so that a value that was never found reads as
   * "anything".
   */
  private renamer(): (term: Term) => Term {
    const names = new Map<string, Term>();
    const blank = (name: string) =>
      names.get(name) ?? names.set(name, variable(`_${FIRST_BLANK + this.fresh++}`)).get(name)!;
    return (term) =>
      mapLeaves(term, (leaf) => (leaf.kind === 'variable' ? blank(leaf.name) : leaf));
  }
}

/** Our blanks are numbered above those that the reader gives to the blanks of a query. */
const FIRST_BLANK = 1_000_000;
const CUT = atom('!');
const CONNECTIVES = new Set([',/2', ';/2', '->/2', '*->/2', 'once/1']);
