/** Decides cases in their stored form, as impact and saved tests do many times over. */
import { LRUCache } from 'lru-cache';
import { PrecedentError } from '@/server/errors';
import type { Knowledge } from '@/server/logic/knowledge';
import { readProgram, readTerm } from '@/server/logic/syntax/read';
import { argsOf, type Callable, isCallable } from '@/server/logic/term';
import { decide } from '@/server/runtime/decide';
import { type Case, writeOutcome } from '@/server/runtime/decision';
import type { Outcome } from '@/server/runtime/outcome';
import { sha256 } from '@/server/workspace/core/content';
import { type ConceptRules, withRuleBase } from '@/server/workspace/data/rule-base/in-force';
import type { Case as StoredCase } from './outcome';

const JUDGES_KEPT = 4;
const REMEMBERED_CHARACTERS = 20_000_000;

export function readCase(text: string): Callable {
  const term = readTerm(text);
  if (!isCallable(term)) throw new PrecedentError('bad-input', `${text} is not a case.`);
  return term;
}

export function parseCase({ case: text, facts }: StoredCase): Case {
  return {
    subjects: argsOf(readCase(text)),
    facts: facts === '' ? undefined : readProgram(facts).clauses.map(({ head }) => head),
  };
}

/** Decides cases under one rule base, and remembers what it has decided. */
export class Judge {
  private readonly outcomes = new LRUCache<string, Outcome>({
    maxSize: REMEMBERED_CHARACTERS,
    sizeCalculation: (_outcome, key) => key.length,
  });

  /** Within a thread, judges with one name decide alike. */
  constructor(
    readonly knowledge: Knowledge,
    readonly name = '',
  ) {}

  outcomeOf(concept: string, given: StoredCase): Outcome {
    const key = `${concept}\n${given.case}\n${given.facts}`;
    let outcome = this.outcomes.get(key);
    if (outcome === undefined) {
      outcome = writeOutcome(decide({ concept, knowledge: this.knowledge }, parseCase(given)));
      this.outcomes.set(key, outcome);
    }
    return outcome;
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
