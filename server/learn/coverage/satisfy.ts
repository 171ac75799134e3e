import { semijoin, type FactPattern } from '@/server/logic/facts/semijoin';
import type { Meter } from '../meter';
import { BitSet } from './bit-set';
import { isVariable, valueOfArgument, type Literal } from './literal';
import { Probe } from './probe';

/** Lookups for one example, past which it counts as not covered. Matching is NP-complete. */
const LOOKUPS_PER_EXAMPLE = 1_000_000;

/** With fewer examples, setting up semijoins takes longer than looking each example up. */
const FEWEST_FOR_SEMIJOINS = 1000;
/** Semijoins may read every row of the facts, at about this many rows in the time of a lookup. */
const ROWS_PER_LOOKUP = 8;

/**
 * The examples for which a body has a solution. Unlike a join it keeps no tuples, so a body with
 * very many solutions is cheap.
 */
export function satisfied(
  body: readonly Literal[],
  head: readonly Int32Array[],
  examples: BitSet,
  meter: Meter,
): BitSet {
  return allAtOnce(body, head, examples, meter) ?? oneByOne(body, head, examples, meter);
}

/**
 * Answers for all examples at once by semijoins. Returns undefined unless the body is a tree of
 * stored facts and the examples are many.
 */
function allAtOnce(
  body: readonly Literal[],
  head: readonly Int32Array[],
  examples: BitSet,
  meter: Meter,
): BitSet | undefined {
  const count = examples.count();
  if (count < FEWEST_FOR_SEMIJOINS || body.length < 2) return undefined;
  const patterns = body.map(patternOf);
  if (!patterns.every((pattern) => pattern !== undefined)) return undefined;
  const rows = patterns.reduce((sum, { facts }) => sum + facts.size, 0);
  const lookups = Math.ceil(rows / ROWS_PER_LOOKUP);
  if (lookups > count * body.length) return undefined;
  const kept = semijoin(patterns, head, examples.members());
  if (!kept) return undefined;
  meter.spend(count + lookups);
  return BitSet.of(examples.size, kept);
}

function patternOf({ relation: { facts }, args, negated }: Literal): FactPattern | undefined {
  if (!facts || negated) return undefined;
  return {
    facts,
    args: args.map((one) =>
      isVariable(one) ? { variable: one } : { value: valueOfArgument(one) },
    ),
  };
}

/** Looks up each example in turn, and stops at its first solution. */
function oneByOne(
  body: readonly Literal[],
  head: readonly Int32Array[],
  examples: BitSet,
  meter: Meter,
): BitSet {
  const bound = new Set(head.keys());
  const probes = body.map((literal) => {
    const probe = new Probe(literal, (variable) => bound.has(variable));
    if (!literal.negated) literal.args.filter(isVariable).forEach((each) => bound.add(each));
    return probe;
  });
  const width = Math.max(0, ...bound) + 1;
  const cells = Array.from({ length: width }, () => new Int32Array(1));
  let lookups = 0;

  const solve = (depth: number): boolean => {
    if (depth === probes.length) return true;
    if (++lookups > LOOKUPS_PER_EXAMPLE) return false;
    const probe = probes[depth]!;
    const found = probe.seek(cells, 0) > 0;
    if (body[depth]!.negated) return !found && solve(depth + 1);
    const { index, newVariables, newPositions } = probe;
    if (!found || newVariables.length === 0) return found && solve(depth + 1);
    for (let at = index.start, end = index.end; at < end; at++) {
      const match = index.rows[at]!;
      if (!probe.accepts(match)) continue;
      for (let slot = 0; slot < newVariables.length; slot++) {
        cells[newVariables[slot]!]![0] = index.columns[newPositions[slot]!]![match]!;
      }
      if (solve(depth + 1)) return true;
    }
    return false;
  };

  const covered = new BitSet(examples.size);
  const members = examples.members();
  for (let at = 0; at < members.length; at++) {
    const example = members[at]!;
    for (let position = 0; position < head.length; position++) {
      cells[position]![0] = head[position]![example]!;
    }
    lookups = 0;
    if (solve(0)) covered.add(example);
    meter.spend(lookups);
  }
  return covered;
}
