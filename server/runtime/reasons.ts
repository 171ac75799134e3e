/**
 * Why a goal holds or fails, in sentences. A rule about a row of an imported table gets one sentence
 * for each condition, with the case's value. Plain Prolog gets one for each fact or test in its proof.
 */
import { isPrecedentError } from '@/server/errors';
import type { Knowledge } from '@/server/logic/knowledge';
import type { SourceRule } from '@/server/logic/knowledge/source';
import { listLeaves, type Proof } from '@/server/logic/proofs/proof';
import { type RuleAttempt, whyNot } from '@/server/logic/proofs/why-not';
import { Prover, type SolveOptions } from '@/server/logic/solve';
import { getArguments, type Callable, isCallable, type Term } from '@/server/logic/term';
import { conjunction, isGround, substitute } from '@/server/logic/terms';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { plainSentence } from '@/server/model/wording/sentence';
import { Evidence, wordRowRule } from './evidence';
import { dropReferral } from './refer';

export const MOST_REASONS = 20;
/** Helpers that are nested more deeply than this are told by the facts and tests that they rest on. */
const DEEPEST_HELPER = 4;

export const KNOWN_FACT = 'This is a known fact';
export const BY_DEFAULT = 'No earlier rule applies, so this one decides';
export const REFERRED_BY_DEFAULT = 'No earlier rule applies, so the case goes to a person';

export function sayFailure(rule: SourceRule | undefined, cause: string): string {
  const which = rule?.promoted === undefined ? 'A basic rule' : `Rule ${rule.promoted}`;
  return `${which} does not apply: ${cause}`;
}

export class Reasons {
  private readonly prover: Prover;

  constructor(
    knowledge: Knowledge,
    private readonly phrasebook: Phrasebook,
    private readonly options: SolveOptions,
  ) {
    this.prover = new Prover(knowledge);
  }

  prove(goal: Term): Proof | undefined {
    return this.prover.solve(goal, { ...this.options, proofs: true }).next()?.proof;
  }

  explainProof(proof: Proof, depth = 0): string[] {
    const { rule, goal } = proof;
    const isOpen = proof.kind === 'rule' && rule && depth < DEEPEST_HELPER;
    return (isOpen && this.explainConditions(rule, goal, depth)) || this.explainLeaves(proof);
  }

  /** The conditions of a rule that ends by referring the case. Undefined if they cannot be told. */
  explainReferral(rule: SourceRule, goal: Callable): string[] | undefined {
    const conditions = dropReferral(rule);
    if (conditions.body.length === 0) return [REFERRED_BY_DEFAULT];
    return unlessFaulty(() => {
      const worded = this.explainConditions(conditions, goal, 0);
      if (worded) return worded;
      const proof = this.prove(substitute(conjunction(conditions.body), bindHead(rule, goal)));
      return proof && this.explainLeaves(proof);
    });
  }

  /** For each rule of the knowledge, closest first, the condition that failed. */
  explainFailure(knowledge: Knowledge, goal: Callable): string[] {
    const { attempts } = whyNot(knowledge, goal, this.options);
    if (attempts.length === 0) return ['No rule fits this case'];
    return attempts.map((attempt) => sayFailure(attempt.rule, this.explainAttempt(attempt, goal)));
  }

  private explainLeaves(proof: Proof): string[] {
    const leaves = listLeaves(proof)
      .slice(0, MOST_REASONS + 1)
      .map(({ goal }) => goal);
    return leaves.map((leaf) => plainSentence(this.phrasebook.goal(leaf, leaves)));
  }

  private explainConditions(rule: SourceRule, goal: Term, depth: number): string[] | undefined {
    const wording = wordRowRule(this.phrasebook, rule);
    if (!wording) return undefined;
    return unlessFaulty(() => {
      const given = bindHead(rule, goal);
      const solution = this.prover
        .solve(substitute(conjunction(rule.body), given), this.options)
        .next();
      if (!solution) return undefined;
      const bindings = new Map([
        ...given,
        ...[...solution.bindings].filter(([, value]) => isGround(value)),
      ]);
      const evidence = new Evidence(this.prover, this.options, this.phrasebook.schema, bindings);
      return wording.lines
        .flatMap(({ conditions }) => conditions)
        .slice(0, MOST_REASONS + 1)
        .flatMap((condition) => {
          if (condition.kind !== 'goal') return wording.reasonText(condition, evidence);
          const proof = this.prove(substitute(condition.goal, bindings));
          return proof ? this.explainProof(proof, depth + 1) : [];
        });
    });
  }

  /** Follows a failure through helpers, down to a condition, a fact or a test. */
  private explainAttempt(attempt: RuleAttempt, goal: Term): string {
    const own = this.findFailedCondition(attempt.rule, goal);
    if (own) return own;
    const { held, failed } = attempt;
    const deny = (denied: Term, beside: readonly Term[]) =>
      plainSentence(this.phrasebook.denial(denied, beside));
    let cause: string | undefined;
    for (let step = failed; step.attempts[0]; step = step.attempts[0].failed) {
      const inner = step.attempts[0];
      const condition = this.findFailedCondition(inner.rule, step.goal);
      cause = condition ?? deny(inner.failed.goal, inner.held);
      if (condition) break;
    }
    if (cause) return `${deny(failed.goal, held)}, since ${cause}`;
    // A failed comparison of bare numbers means little without the fact that gave them.
    const given = held
      .slice(-1)
      .map((one) => `${plainSentence(this.phrasebook.goal(one, held))}, but `);
    return `${given.join('')}${deny(failed.goal, held)}`;
  }

  private findFailedCondition(rule: SourceRule | undefined, goal: Term): string | undefined {
    const wording = rule && wordRowRule(this.phrasebook, rule);
    if (!wording) return undefined;
    const evidence = new Evidence(
      this.prover,
      this.options,
      this.phrasebook.schema,
      bindHead(rule, goal),
    );
    return unlessFaulty(() => {
      const failed = wording.lines
        .flatMap(({ conditions }) => conditions)
        .find((condition) => evidence.canTest(condition) && !evidence.holds(condition));
      return failed && wording.reasonText(failed, evidence);
    });
  }
}

/** The values that a goal gives to the variables that are arguments of a rule's head. */
function bindHead({ head }: SourceRule, goal: Term): Map<string, Term> {
  const values = isCallable(goal) ? getArguments(goal) : [];
  return new Map(
    getArguments(head).flatMap((argument, at) => {
      const value = values[at];
      return argument.kind === 'variable' && value && isGround(value)
        ? [[argument.name, value] as const]
        : [];
    }),
  );
}

/** A condition that is tried apart from its rule may raise an error that the rule never would. */
function unlessFaulty<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (isPrecedentError(error)) return undefined;
    throw error;
  }
}
