/** Explanation-based generalisation of examples from a theory (Luger, section 7.2). */
import { PrecedentError } from '@/server/errors';
import type { Knowledge } from '@/server/logic/knowledge';
import { nearestPredicate } from '@/server/logic/lint/nearest';
import { distinctProofs } from '@/server/logic/proofs/distinct';
import { generalise } from '@/server/logic/proofs/generalise';
import type { Proof } from '@/server/logic/proofs/proof';
import { Prover } from '@/server/logic/solve';
import { splitPredicate, type Callable, type Clause } from '@/server/logic/term';
import { conjunction, match, substitute } from '@/server/logic/terms';
import { calledPredicates } from '../dependencies';
import type { Meter } from '../meter';
import type { LearningProblem } from '../task';

export interface ExplainedExample {
  /** The index of the example that it explains. */
  readonly example: number;
  readonly proof: Proof;
  /** The same proof with variables for what belongs to the example, cut at operational goals. */
  readonly general: ReturnType<typeof generalise>['tree'];
  readonly clause: Clause;
}

const STEPS_PER_PROOF = 1_000_000;

/** The predicates at which an explanation could be made to stop: those that rules define on its way. */
export function stoppingPoints(knowledge: Knowledge, target: string): string[] {
  return [...calledPredicates(knowledge, [target])].filter(
    (predicate) => predicate !== target && knowledge.rules(predicate).length > 0,
  );
}

/** The predicates that the names stand for. A name may come with its arity or without. */
export function predicatesNamed(knowledge: Knowledge, names: readonly string[]): string[] {
  const all = knowledge.predicates();
  return names.flatMap((name) => {
    const named = all.filter(
      (predicate) => predicate === name || splitPredicate(predicate).name === name,
    );
    if (named.length > 0) return named;
    const nearest = nearestPredicate(name.includes('/') ? name : `${name}/1`, all);
    const hint = nearest ? ` Did you mean ${nearest}?` : '';
    throw new PrecedentError(
      'bad-input',
      `${name} cannot be operational: there is no such predicate.${hint}`,
    );
  });
}

export class Explainer {
  private readonly prover: Prover;

  constructor(
    private readonly knowledge: Knowledge,
    private readonly task: LearningProblem,
    private readonly operational: readonly string[],
    private readonly meter: Meter,
  ) {
    this.prover = new Prover(knowledge);
  }

  /** Explanations of the example, from the smallest proof up. */
  *explanations(example: number): Generator<ExplainedExample> {
    const { knowledge, operational, meter } = this;
    const search = distinctProofs(knowledge, this.task.examples[example]!.instance, {
      budget: STEPS_PER_PROOF,
    });
    try {
      for (const { proof } of search) {
        const { clause, tree } = generalise(knowledge, proof, { operational });
        yield { example, proof, general: tree, clause };
      }
    } finally {
      meter.spend(search.steps);
    }
  }

  covers({ head, body }: Clause, instance: Callable): boolean {
    const bindings = match(head, instance);
    if (!bindings) return false;
    const search = this.prover.solve(substitute(conjunction(body), bindings), {
      budget: STEPS_PER_PROOF,
    });
    const holds = search.take(1).length > 0;
    this.meter.spend(search.steps + 1);
    return holds;
  }
}
