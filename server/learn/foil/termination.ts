import { isPrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import type { Knowledge } from '@/server/logic/knowledge';
import { solve } from '@/server/logic/solve';
import { getArguments, isCallable, getPredicate, variable, type Term } from '@/server/logic/term';
import { equal, isGround, subterms } from '@/server/logic/terms';
import type { Coverage } from '../coverage/coverage';
import type { Language } from '../coverage/language';
import { isVariable, type Literal } from '../coverage/literal';
import type { CallableRelation } from '../coverage/relation';
import { calledPredicates } from '../dependencies';

/** A way from one argument of a relation to another along which no value can come back. */
interface Descent {
  readonly key: string;
  /** All its pairs of values, or none if it always leads to a proper part of a term. */
  readonly edges?: readonly (readonly [number, number])[];
}

/**
 * Guarantees that recursion ends (Quinlan 1990). There must be one argument of the target that
 * every recursive call, in every clause, moves down one order with no infinite descent. The
 * order is made of the relations in the background that have no cycle, alone or together.
 */
export class Termination {
  private readonly descents = new Map<string, Descent | undefined>();
  private readonly wellFounded = new Map<string, boolean>();
  private readonly inputs: number[];

  constructor(
    private readonly coverage: Coverage,
    { headRoles }: Language,
  ) {
    this.inputs = [...headRoles.keys()].filter((position) => headRoles[position] !== 'output');
  }

  readonly isRecursive = ({ relation }: Literal): boolean =>
    relation.predicate === this.coverage.task.target;

  /** For each argument of the head that has any, the variables of the body that lie below it. */
  lowerVariables(body: readonly Literal[]): [position: number, lower: number[]][] {
    return this.inputs
      .map((position): [number, number[]] => [
        position,
        [...this.below(position, body).keys()].slice(1),
      ])
      .filter(([, lower]) => lower.length > 0);
  }

  isGuaranteed(definition: readonly (readonly Literal[])[]): boolean {
    return this.inputs.some((position) => {
      const used: Descent[] = [];
      for (const body of definition) {
        for (const [index, literal] of body.entries()) {
          if (!this.isRecursive(literal)) continue;
          const chain = this.below(position, body.slice(0, index)).get(literal.args[position]!);
          if (literal.negated || !chain?.length) return false;
          used.push(...chain);
        }
      }
      return this.isWellFounded([...new Set(used)]);
    });
  }

  /** The variables at or below one of the head, each with a chain of descents that leads to it. */
  private below(top: number, body: readonly Literal[]): Map<number, Descent[]> {
    const chains = new Map<number, Descent[]>([[top, []]]);
    const links = body.filter((literal) => !literal.negated && !this.isRecursive(literal));
    for (const [upper, chain] of chains) {
      for (const { relation, args } of links) {
        const from = args.indexOf(upper);
        if (from < 0) continue;
        args.forEach((lower, to) => {
          if (!isVariable(lower) || chains.has(lower)) return;
          const descent = this.descent(relation, from, to);
          if (descent) chains.set(lower, [...chain, descent]);
        });
      }
    }
    return chains;
  }

  private descent(relation: CallableRelation, from: number, to: number): Descent | undefined {
    const key = `${relation.id}:${from}>${to}`;
    if (!this.descents.has(key)) {
      const descent = this.findDescent(key, relation, from, to);
      this.descents.set(key, descent && this.isWellFounded([descent]) ? descent : undefined);
    }
    return this.descents.get(key);
  }

  private findDescent(
    key: string,
    relation: CallableRelation,
    from: number,
    to: number,
  ): Descent | undefined {
    const { knowledge, values, meter } = this.coverage;
    if (relation.facts) {
      const { columns, size } = relation.facts;
      meter.spend(size);
      return {
        key,
        edges: Array.from(columns[from]!, (upper, row) => [upper, columns[to]![row]!] as const),
      };
    }
    const pairs = allAnswers(knowledge, relation)?.map((args) => [args[from]!, args[to]!] as const);
    if (pairs?.every(([upper, lower]) => isProperPart(lower, upper))) return { key };
    if (!pairs?.flat().every(isGround)) return undefined;
    return { key, edges: pairs.map(([upper, lower]) => [values.id(upper), values.id(lower)]) };
  }

  private isWellFounded(descents: readonly Descent[]): boolean {
    if (descents.some(({ edges }) => !edges)) return descents.every(({ edges }) => !edges);
    const key = descents
      .map((descent) => descent.key)
      .sort()
      .join();
    if (!this.wellFounded.has(key))
      this.wellFounded.set(key, isAcyclic(descents.flatMap(({ edges }) => edges!)));
    return this.wellFounded.get(key)!;
  }
}

function isProperPart(part: Term, whole: Term): boolean {
  return whole.kind === 'compound' && [...subterms(whole.args)].some((term) => equal(term, part));
}

/** Only for a pure definition does one open call give all that any call can. */
function allAnswers(
  knowledge: Knowledge,
  relation: CallableRelation,
): (readonly Term[])[] | undefined {
  const isDefined = (goal: Term) => isCallable(goal) && knowledge.has(getPredicate(goal));
  const goal = relation.goal(Array.from({ length: relation.arity }, (_, at) => variable(`A${at}`)));
  const rules = [...calledPredicates(knowledge, [relation.predicate])].flatMap((each) =>
    knowledge.rules(each),
  );
  if (!knowledge.has(relation.predicate) || !rules.every(({ body }) => body.every(isDefined)))
    return undefined;
  try {
    const search = solve(knowledge, goal, { budget: LIMITS.learningCallSteps });
    const answers = [...search].map((solution) =>
      isCallable(solution.goal) ? getArguments(solution.goal) : [],
    );
    return search.status === 'gave-up' ? undefined : answers;
  } catch (error) {
    if (isPrecedentError(error)) return undefined;
    throw error;
  }
}

/** Kahn's algorithm: a graph has no cycle if removing its sources, again and again, empties it. */
function isAcyclic(edges: readonly (readonly [number, number])[]): boolean {
  const next = new Map<number, number[]>();
  const incoming = new Map<number, number>();
  for (const [upper, lower] of edges) {
    if (next.has(upper)) next.get(upper)!.push(lower);
    else next.set(upper, [lower]);
    incoming.set(lower, (incoming.get(lower) ?? 0) + 1);
  }
  const sources = [...next.keys()].filter((value) => !incoming.has(value));
  let removed = 0;
  for (const source of sources) {
    for (const lower of next.get(source) ?? []) {
      removed++;
      incoming.set(lower, incoming.get(lower)! - 1);
      if (incoming.get(lower) === 0) sources.push(lower);
    }
  }
  return removed === edges.length;
}
