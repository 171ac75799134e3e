/** How many positive and negative tuples a clause has. */
export interface TupleTotals {
  readonly positives: number;
  readonly negatives: number;
}

/** The bits needed to say that one of these tuples is positive. */
export function information(positives: number, negatives: number): number {
  return Math.log2((positives + negatives) / positives);
}

/**
 * `T * (log2(p1/(p1+n1)) - log2(p0/(p0+n0)))`, where T, here `kept`, counts the positive tuples
 * that have an extension (Pazzani, Brunk and Silverstein 1991, section 2).
 */
export function gain(
  before: TupleTotals,
  kept: number,
  positives: number,
  negatives: number,
): number {
  if (kept === 0) return 0;
  return (
    kept * (information(before.positives, before.negatives) - information(positives, negatives))
  );
}

/** Gains that differ by less are equal: rounding must not decide between two literals. */
export const GAIN_TOLERANCE = 1e-9;

function log2Binomial(total: number, chosen: number): number {
  let bits = 0;
  for (let taken = Math.min(chosen, total - chosen); taken > 0; taken--) {
    bits += Math.log2((total - taken + 1) / taken);
  }
  return bits;
}

/** The bits needed to list the positives that a clause covers, out of all the examples. */
export function dataBits(examples: number, covered: number): number {
  return Math.log2(examples) + log2Binomial(examples, covered);
}

/** One bit for the sign, then the choice of a predicate and of one of its variabilisations. */
export function literalBits(predicates: number, variabilisations: number): number {
  return 1 + Math.log2(Math.max(1, predicates)) + Math.log2(Math.max(1, variabilisations));
}

/** The order of the literals carries no information, so n of them earn `log2(n!)` bits back. */
export function clauseBits(literals: readonly number[]): number {
  return literals.reduce((total, bits, index) => total + bits - Math.log2(index + 1), 0);
}
