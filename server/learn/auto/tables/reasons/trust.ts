/**
 * How far reasons can be trusted, judged by whether people keep pointing at the same things. Each
 * reason is foretold from those before it, and the bits saved over a blind guess are the evidence.
 * That is a likelihood ratio, so random reasons reach k bits with a chance of at most 2^-k (Ville 1939).
 */

/** However trusted the reasons are, a tenth of the odds stays with what nobody has pointed at. */
export const MOST_FOLLOWED = 0.9;
/** A rule's bits count about half (see `ruleWeight`), so one bit of evidence changes its price by two. */
export const EVIDENCE_WEIGHT = 2;

/** One case's choice: all that could have been pointed at, and what was. */
interface Pointing<Thing> {
  readonly offered: readonly Thing[];
  readonly pointed: readonly Thing[];
}

/** In foretelling, a thing starts as if it had been pointed at on this many cases of its own. */
const IMAGINED_CASES = 2;

export function measureEvidence<Thing>(choices: readonly Pointing<Thing>[]): number {
  const hits = new Map<Thing, number>();
  const chances = new Map<Thing, number>();
  let bits = 0;
  for (const { offered, pointed } of choices) {
    const chance = 1 / offered.length;
    // A thing's weight is how often it was pointed at, over how often chance would have it.
    const weigh = (thing: Thing) =>
      ((hits.get(thing) ?? 0) + IMAGINED_CASES * chance) /
      ((chances.get(thing) ?? 0) + IMAGINED_CASES * chance);
    const average = (things: readonly Thing[]) =>
      things.reduce((sum, thing) => sum + weigh(thing), 0) / things.length;
    bits += Math.log2(average(pointed) / average(offered));
    for (const thing of offered) chances.set(thing, (chances.get(thing) ?? 0) + chance);
    for (const thing of pointed) hits.set(thing, (hits.get(thing) ?? 0) + 1 / pointed.length);
  }
  return bits;
}

/** From 0 to 1: the probability that the reasons are better than chance, at odds of 1 to 2 beforehand. */
export const toTrust = (evidence: number): number => 1 / (1 + 2 ** (1 - evidence));

/**
 * The evidence in bits for an idea that may not apply at all: log2(chance × 2^bits + 1 − chance),
 * in a form that cannot overflow. However badly the idea does, the loss is bounded.
 */
export function hedge(bits: number, chance: number): number {
  const most = Math.max(bits, 0);
  return most + Math.log2(chance * 2 ** (bits - most) + (1 - chance) * 2 ** -most);
}
