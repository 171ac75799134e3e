/** Finds how a predicate that rules define can be called, by reading its clauses and by trying. */
import type { Value } from '@/server/logic/facts/value';
import { getArguments, isCallable, getPredicate, splitPredicate } from '@/server/logic/term';
import { subterms } from '@/server/logic/terms';
import type { Direction, Mode, ModeArgument } from '../bias';
import { randomBelow, seededRandom } from '../random';
import type { Coverage } from './coverage';
import { getStructureType } from './slot-types';

const CALLS_PER_TRIAL = 12;
const MOST_TYPINGS = 40;
/** The type of the numbers that only rules give. */
const COMPUTED_NUMBER = 'number';

export type PartialTypes = readonly (string | undefined)[];

/** An argument has the type of any place in the body where the same variable stands. */
export function typesThroughRules(
  coverage: Coverage,
  predicates: readonly string[],
  known: ReadonlyMap<string, PartialTypes>,
): Map<string, PartialTypes> {
  const types = new Map(known);
  const blank = (predicate: string) =>
    new Array<undefined>(splitPredicate(predicate).arity).fill(undefined);
  const open = new Set(predicates.filter((predicate) => !known.has(predicate)));
  const rules = [...open, coverage.task.target].flatMap((predicate) =>
    coverage.knowledge.rules(predicate),
  );
  for (let changed = true; changed;) {
    changed = false;
    for (const { head, body } of rules) {
      const places = [...subterms([head, ...body])]
        .filter(isCallable)
        .flatMap((goal) =>
          getArguments(goal).flatMap((argument, position) =>
            argument.kind === 'variable'
              ? [{ name: argument.name, predicate: getPredicate(goal), position }]
              : [],
          ),
        );
      const typeAt = (place: (typeof places)[number]) =>
        types.get(place.predicate)?.[place.position];
      for (const place of places.filter((each) => open.has(each.predicate) && !typeAt(each))) {
        const source = places.find((other) => other.name === place.name && typeAt(other));
        if (!source) continue;
        const own: PartialTypes = types.get(place.predicate) ?? blank(place.predicate);
        types.set(place.predicate, own.with(place.position, typeAt(source)));
        changed = true;
      }
    }
  }
  return types;
}

/** From most outputs to fewest: only the first argument given, all but one, and all. */
function directionsToTry(arity: number): Direction[][] {
  const withOutputs = (isOutput: (position: number) => boolean) =>
    Array.from({ length: arity }, (_, position): Direction => (isOutput(position) ? 'out' : 'in'));
  const singles = arity > 1 && arity <= 4 ? [...Array(arity).keys()].reverse() : [];
  return [
    ...(arity > 2 ? [withOutputs((position) => position > 0)] : []),
    ...singles.map((output) => withOutputs((position) => position === output)),
    withOutputs(() => false),
  ];
}

function typings(choices: readonly (readonly string[])[]): string[][] {
  return choices.reduce<string[][]>(
    (prefixes, types) =>
      prefixes.flatMap((prefix) => types.map((type) => [...prefix, type])).slice(0, MOST_TYPINGS),
    [[]],
  );
}

export class ModeFinder {
  constructor(
    private readonly coverage: Coverage,
    /** By type, some of its values. Gains the values that calls give. */
    private readonly samples: Map<string, Value[]>,
  ) {}

  /** The modes in which calls with sample values end properly. */
  modesOf(predicate: string, types: PartialTypes, declared?: readonly Direction[]): Mode[] {
    const { arity } = splitPredicate(predicate);
    const isOrder = this.coverage.relation(predicate).comparison !== undefined;
    const ways = declared ? [declared] : directionsToTry(arity).slice(isOrder ? -1 : 0);
    const modes: Mode[] = [];
    for (const directions of ways) {
      const inputs = [...directions.keys()].filter((position) => directions[position] === 'in');
      const choices = inputs.map((position) =>
        types[position] ? [types[position]] : [...this.samples.keys()],
      );
      for (const typing of typings(choices)) {
        if (isOrder && typing[0] !== typing[1]) continue;
        const given = directions.map(
          (_, position) => typing[inputs.indexOf(position)] ?? types[position],
        );
        const isCovered = ({ args }: Mode) =>
          args.every(
            ({ role, type }, at) =>
              (role === 'output' || inputs.includes(at)) && type === (given[at] ?? type),
          );
        if (modes.some(isCovered)) continue;
        const mode = this.trial(
          predicate,
          inputs,
          given,
          inputs.every((position) => types[position]),
        );
        if (mode) modes.push(mode);
      }
    }
    return modes;
  }

  /** Where the types are only a guess, some call must also succeed. */
  private trial(
    predicate: string,
    inputs: readonly number[],
    types: PartialTypes,
    certain: boolean,
  ): Mode | undefined {
    const index = this.coverage.relation(predicate).index(inputs);
    const pools = inputs.map((position) => this.samples.get(types[position]!) ?? []);
    const given: Value[][] = types.map(() => []);
    const random = seededRandom(1);
    const faults = index.faults;
    let successes = 0;
    for (let call = 0; call < CALLS_PER_TRIAL && pools.every((pool) => pool.length > 0); call++) {
      // The first call has equal values where it can, which random ones would hardly ever be.
      const key = Int32Array.from(
        pools,
        (pool) => pool[call === 0 ? 0 : randomBelow(random, pool.length)]!,
      );
      successes += index.find(key);
      if (index.faults > faults) return undefined;
      for (const row of index.rows.subarray(index.start, index.end)) {
        given.forEach((found, at) => inputs.includes(at) || found.push(index.columns[at]![row]!));
      }
    }
    const needsEvidence = !certain || types.some((type) => !type);
    if (successes === 0 && needsEvidence && inputs.length > 1) return undefined;
    if (successes === 0 && inputs.length < types.length && needsEvidence) return undefined;
    const args = types.map((known, position): ModeArgument => {
      if (inputs.includes(position)) return { role: 'input', type: known! };
      const type = known ?? this.typeOf(given[position]!, `${predicate}:${position + 1}`);
      if (!this.samples.get(type)?.length) this.samples.set(type, [...new Set(given[position])]);
      return { role: 'output', type };
    });
    return { predicate, args };
  }

  private typeOf(found: readonly Value[], fresh: string): string {
    const { values } = this.coverage;
    const structure = getStructureType(found[0]!, values);
    const isNumber = (value: Value | undefined) => !Number.isNaN(values.number(value ?? 0));
    let best = structure ?? (isNumber(found[0]) ? COMPUTED_NUMBER : fresh);
    let most = 0;
    for (const [type, sample] of this.samples) {
      const isAlike = structure
        ? structure === getStructureType(sample[0] ?? 0, values)
        : isNumber(found[0]) && isNumber(sample[0]);
      const evidence = found.filter((value) => sample.includes(value)).length + (isAlike ? 0.5 : 0);
      if (evidence > most) [best, most] = [type, evidence];
    }
    return best;
  }
}
