import type { Value } from '@/server/logic/facts/value';
import type { CallableRelation } from './relation';

/** A goal of a clause body, in the form that the joins take. */
export interface Literal {
  readonly relation: CallableRelation;
  /**
   * Each a variable's number, from 0, or a `constantArgument`. The head's variables come first.
   * A variable is new if the tuples do not bind it yet; in a negated literal it stays local.
   */
  readonly args: readonly number[];
  readonly negated: boolean;
}

/** Values take all 32 bits, so a constant is moved below every one of them. */
export const constantArgument = (value: Value): number => value - 2 ** 32;
export const isVariable = (argument: number): boolean => argument >= 0;
export const valueOfArgument = (argument: number): Value => argument | 0;

export function withConstants<Kind extends Literal>(
  literal: Kind,
  positions: readonly number[],
  constants: readonly Value[],
): Kind {
  const args = [...literal.args];
  positions.forEach((position, at) => (args[position] = constantArgument(constants[at]!)));
  return { ...literal, args };
}

/** A key that is equal for two literals of one `Coverage` exactly when they are written alike. */
export function literalKey({ relation, args, negated }: Literal): string {
  return `${negated ? '!' : ''}${relation.id}(${args.join()})`;
}

/** Numbers the variables from `width` on in order of appearance, and leaves the earlier ones. */
export function renumbered<Kind extends Literal>(literals: readonly Kind[], width: number): Kind[] {
  const numbers = new Map<number, number>();
  const renumber = (argument: number) => {
    if (argument < width) return argument;
    if (!numbers.has(argument)) numbers.set(argument, width + numbers.size);
    return numbers.get(argument)!;
  };
  return literals.map((literal) => ({ ...literal, args: literal.args.map(renumber) }));
}

/** Splits a body into parts that share no variable from `width` on, keeping their order. */
export function independentParts<Kind extends Literal>(
  literals: readonly Kind[],
  width: number,
): Kind[][] {
  const partOf = literals.map((_, at) => at);
  const firstUse = new Map<number, number>();
  literals.forEach(({ args }, at) => {
    for (const argument of args) {
      if (argument < width) continue;
      if (!firstUse.has(argument)) firstUse.set(argument, at);
      const kept = partOf[firstUse.get(argument)!]!;
      const merged = partOf[at]!;
      for (let other = 0; other <= at; other++) if (partOf[other] === merged) partOf[other] = kept;
    }
  });
  return [...new Set(partOf)].map((part) => literals.filter((_, at) => partOf[at] === part));
}
