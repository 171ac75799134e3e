/** Decides cases in their stored form, as impact and saved tests do many times over. */
import { LRUCache } from 'lru-cache';
import { PrecedentError } from '@/server/errors';
import type { Knowledge } from '@/server/logic/knowledge';
import { readProgram, readTerm } from '@/server/logic/syntax/read';
import { getArguments, type Callable, isCallable } from '@/server/logic/term';
import type { LinkedRuleBase } from '@/server/model/rule-sets/rule-base';
import { decide } from '@/server/runtime/decide';
import { type Case, writeOutcome } from '@/server/runtime/decision';
import type { Outcome } from '@/server/runtime/outcome';
import { stopIfAbandoned } from '@/server/workspace/core/abandonment';
import { QUEUED_FACTS } from '@/server/workspace/data/knowledge/queued-facts';
import type { StoredCase } from './stored-case';

const REMEMBERED_CHARACTERS = 20_000_000;

export function readCase(text: string): Callable {
  const term = readTerm(text);
  if (!isCallable(term)) throw new PrecedentError('bad-input', `${text} is not a case.`);
  return term;
}

export function parseCase({ case: text, facts }: StoredCase): Case {
  return {
    subjects: getArguments(readCase(text)),
    facts: facts === '' ? undefined : readProgram(facts).clauses.map(({ head }) => head),
  };
}

/** Decides cases under one rule base, and remembers what it has decided. */
export class Judge {
  private readonly declared = new Map<Knowledge, Knowledge>();
  private readonly unqueued = new Map<Knowledge, Knowledge>();
  private readonly outcomes = new LRUCache<string, Outcome>({
    maxSize: REMEMBERED_CHARACTERS,
    sizeCalculation: (_outcome, key) => key.length,
  });

  /** Within a thread, judges with one name decide alike. */
  constructor(
    private readonly ruleBase: Pick<LinkedRuleBase, 'knowledge' | 'forConcept'>,
    private readonly concepts: readonly string[] = [],
    readonly name = '',
  ) {}

  /** The knowledge that questions are asked of. */
  get knowledge(): Knowledge {
    return this.withConcepts(this.ruleBase.knowledge);
  }

  /** The knowledge that decides one concept. */
  forConcept(concept: string): Knowledge {
    return this.withConcepts(this.ruleBase.forConcept(concept));
  }

  outcomeOf(concept: string, given: StoredCase): Outcome {
    const key = `${concept}\n${given.case}\n${given.facts}`;
    let outcome = this.outcomes.get(key);
    if (outcome === undefined) {
      stopIfAbandoned();
      const all = this.forConcept(concept);
      const knowledge = given.facts === '' ? all : this.withoutQueuedFacts(all);
      outcome = writeOutcome(decide({ concept, knowledge }, parseCase(given)));
      this.outcomes.set(key, outcome);
    }
    return outcome;
  }

  /** A case that brings facts was decided without those of queued cases, which may include its own. */
  private withoutQueuedFacts(knowledge: Knowledge): Knowledge {
    if (!knowledge.sources.some(({ name }) => name === QUEUED_FACTS)) return knowledge;
    let rest = this.unqueued.get(knowledge);
    if (!rest) this.unqueued.set(knowledge, (rest = knowledge.withoutSource(QUEUED_FACTS)));
    return rest;
  }

  /** A concept that has no rules yet holds for no case, rather than being an error. */
  private withConcepts(knowledge: Knowledge): Knowledge {
    let declared = this.declared.get(knowledge);
    if (!declared) this.declared.set(knowledge, (declared = knowledge.withDeclared(this.concepts)));
    return declared;
  }
}

const judges = new WeakMap<LinkedRuleBase, { key: string; judge: Judge }>();

/** A page asks again whenever the log grows, so a judge is kept for as long as its rule base is. */
export function getCachedJudge(ruleBase: LinkedRuleBase, concepts: readonly string[]): Judge {
  const key = JSON.stringify(concepts);
  const kept = judges.get(ruleBase);
  if (kept?.key === key) return kept.judge;
  const judge = new Judge(ruleBase, concepts, ruleBase.name + key);
  judges.set(ruleBase, { key, judge });
  return judge;
}
