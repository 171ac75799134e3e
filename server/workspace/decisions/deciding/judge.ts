import { LRUCache } from 'lru-cache';
import { isPrecedentError, PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import type { Knowledge } from '@/server/logic/knowledge';
import { Prover, type Search, type Solution } from '@/server/logic/solve';
import { readTerm } from '@/server/logic/syntax/read';
import { writeTerm } from '@/server/logic/syntax/write';
import {
  argsOf,
  type Callable,
  callable,
  isCallable,
  predicateOf,
  variable,
} from '@/server/logic/term';
import { sha256 } from '@/server/workspace/core/content';
import { type ConceptRules, withRuleBase } from '@/server/workspace/data/rule-base/in-force';
import { type Case, FAULT, GAVE_UP, NO_RULE, type Outcome } from './outcome';

const CLASS = 'Class';
const JUDGES_KEPT = 4;
const REMEMBERED_CHARACTERS = 20_000_000;

export function readCase(text: string): Callable {
  const term = readTerm(text);
  if (!isCallable(term)) throw new PrecedentError('bad-input', `${text} is not a case.`);
  return term;
}

/** The question to put to the rules: the case, with a gap for its class if the concept has any. */
export function goalOf(concept: string, instance: Callable): Callable {
  if (predicateOf(instance) === concept) return instance;
  return callable(instance.name, [...argsOf(instance), variable(CLASS)]);
}

export function firstOutcome(
  search: Search,
  hasClasses: boolean,
): { outcome: Outcome; solution?: Solution } {
  const [solution] = search.take(1);
  if (!solution)
    return { outcome: search.status === 'gave-up' ? GAVE_UP : hasClasses ? NO_RULE : 'no' };
  const chosen = solution.bindings.get(CLASS);
  return { outcome: chosen ? writeTerm(chosen) : 'yes', solution };
}

/** Decides cases under one rule base, and remembers what it has decided. */
export class Judge {
  private readonly prover: Prover;
  private readonly outcomes = new LRUCache<string, Outcome>({
    maxSize: REMEMBERED_CHARACTERS,
    sizeCalculation: (_outcome, key) => key.length,
  });

  /** Within a thread, judges with one name decide alike. */
  constructor(
    readonly knowledge: Knowledge,
    readonly name = '',
  ) {
    this.prover = new Prover(knowledge);
  }

  knowledgeWith(facts: string): Knowledge {
    return facts === '' ? this.knowledge : this.knowledge.withText(facts);
  }

  outcomeOf(concept: string, given: Case): Outcome {
    const key = `${concept}\n${given.case}\n${given.facts}`;
    let outcome = this.outcomes.get(key);
    if (outcome === undefined) this.outcomes.set(key, (outcome = this.decide(concept, given)));
    return outcome;
  }

  private decide(concept: string, given: Case): Outcome {
    const instance = readCase(given.case);
    const goal = goalOf(concept, instance);
    try {
      const prover = given.facts === '' ? this.prover : new Prover(this.knowledgeWith(given.facts));
      return firstOutcome(prover.solve(goal, { budget: LIMITS.decisionSteps }), goal !== instance)
        .outcome;
    } catch (error) {
      if (isPrecedentError(error)) return FAULT;
      throw error;
    }
  }
}

const judges = new WeakMap<Knowledge, { id: number; kept: LRUCache<string, Judge> }>();
let knowledgesSeen = 0;

/** A page asks again whenever the log grows, so a thread keeps its last few judges. */
export function judgeFor(
  basic: Knowledge,
  ruleBase: readonly ConceptRules[],
  concepts: readonly string[],
): Judge {
  const { id, kept } = judges.get(basic) ?? {
    id: ++knowledgesSeen,
    kept: new LRUCache<string, Judge>({ max: JUDGES_KEPT }),
  };
  judges.set(basic, { id, kept });
  const rules = ruleBase.map(({ concept, ordered, rules, helpers }) => [
    concept,
    ordered,
    rules,
    helpers,
  ]);
  const key = sha256(JSON.stringify([id, rules, concepts]));
  const judge =
    kept.get(key) ?? new Judge(withRuleBase(basic, ruleBase).withDeclared(concepts), key);
  kept.set(key, judge);
  return judge;
}
