/** Infers the type of each argument from the values that it takes. */
import { getTag, Tag, type Value } from '@/server/logic/facts/value';
import { EMPTY_LIST, LIST_CELL } from '@/server/logic/term';
import type { ValueCodec } from './value-codec';

/** One argument of one predicate. */
export interface ArgumentSlot {
  readonly predicate: string;
  readonly position: number;
  /** The distinct values that the argument takes. */
  readonly values: Int32Array;
  /** The type that the bias declares for it. */
  readonly declared?: string;
  /** For a column of a table: a key that is the same exactly where the schema gives the same type. */
  readonly tableKey?: string;
  /** Whether these values may be only a small sample of their type, as those of the target are. */
  readonly partial: boolean;
}

/** The share of the smaller slot's values that two slots of one type have in common. */
const SHARED_NAMES = 0.2;
/** Numbers coincide by chance, so they must share more, and the slots must be alike in size. */
const SHARED_NUMBERS = 0.5;
const SIZE_RATIO_OF_NUMBERS = 4;
/** A value in more slots than this, such as `yes`, is counted only among the first of them. */
const SLOTS_PER_VALUE = 64;

/** Lists are all of one type whatever they hold, and so are the structures of one name. */
export function getStructureType(value: Value, values: ValueCodec): string | undefined {
  if (value === values.id(EMPTY_LIST)) return 'list';
  if (getTag(value) !== Tag.Compound) return undefined;
  const term = values.term(value);
  return term.kind === 'compound' && term.name !== LIST_CELL ? term.name : 'list';
}

/** For each slot, how many values it shares with each earlier one. */
function overlaps(slots: readonly ArgumentSlot[]): Map<number, number>[] {
  // The slots that hold a value form a path in a tree, so values with the same holders count once.
  const holders: { slot: number; parent: number; depth: number }[] = [];
  const holderOf = new Map<Value, number>();
  return slots.map(({ values }, slot) => {
    const met = new Map<number, { count: number; next: number }>();
    for (const value of values) {
      const parent = holderOf.get(value) ?? -1;
      let step = met.get(parent);
      if (!step) {
        const depth = (holders[parent]?.depth ?? 0) + 1;
        const next = depth > SLOTS_PER_VALUE ? parent : holders.push({ slot, parent, depth }) - 1;
        met.set(parent, (step = { count: 0, next }));
      }
      step.count++;
      holderOf.set(value, step.next);
    }
    const shared = new Map<number, number>();
    for (const [last, { count }] of met) {
      for (let holder = holders[last]; holder; holder = holders[holder.parent]) {
        shared.set(holder.slot, (shared.get(holder.slot) ?? 0) + count);
      }
    }
    return shared;
  });
}

/**
 * The type of each slot. Slots that were declared with different types stay apart. The schema says
 * which slots of tables have one type, and any other slot joins those with which it shares values.
 */
export function typesOfSlots(slots: readonly ArgumentSlot[], values: ValueCodec): string[] {
  if (slots.every(({ declared }) => declared)) return slots.map(({ declared }) => declared!);
  const leaders = slots.map((_, slot) => slot);
  const leaderOf = (slot: number): number => {
    while (leaders[slot] !== slot) slot = leaders[slot] = leaders[leaders[slot]!]!;
    return slot;
  };
  const merge = (one: number, other: number) => {
    const [first, second] = [leaderOf(one), leaderOf(other)].sort((a, b) => a - b) as [
      number,
      number,
    ];
    if (!slots[second]!.declared) leaders[second] = first;
    else if (!slots[first]!.declared) leaders[first] = second;
  };

  const linked = new Set<number>();
  const link = (one: number, other: number) => {
    merge(one, other);
    linked.add(one).add(other);
  };
  const firstOfKey = new Map<string, number>();
  slots.forEach(({ tableKey }, slot) => {
    if (tableKey === undefined) return;
    if (firstOfKey.has(tableKey)) link(firstOfKey.get(tableKey)!, slot);
    else firstOfKey.set(tableKey, slot);
  });

  const isInTable = (slot: number) => slots[slot]!.tableKey !== undefined;
  const sharing = slots.every((_, slot) => isInTable(slot)) ? [] : overlaps(slots);
  const links = sharing.flatMap((shared, one) =>
    [...shared]
      .filter(([other]) => !isInTable(one) || !isInTable(other))
      .map(([other, count]) => {
        const sizes = [slots[one]!.values.length, slots[other]!.values.length];
        const [smaller, larger] = [Math.min(...sizes), Math.max(...sizes)];
        return {
          one,
          other,
          contained: count / smaller,
          likeness: count / (smaller + larger - count),
          ratio: larger / smaller,
        };
      }),
  );
  links.sort((a, b) => b.contained - a.contained || b.likeness - a.likeness);
  const holdsNumbers = slots.map((slot) => !Number.isNaN(values.number(slot.values[0] ?? 0)));
  for (const { one, other, contained, ratio } of links) {
    const byChance = holdsNumbers[one] && holdsNumbers[other];
    const alike = byChance
      ? contained >= SHARED_NUMBERS && ratio <= SIZE_RATIO_OF_NUMBERS
      : contained >= SHARED_NAMES;
    if (alike) link(one, other);
  }
  const isLone = (slot: number) => slots[slot]!.partial && !linked.has(slot);
  for (const { one, other } of links) if (isLone(one) || isLone(other)) link(one, other);

  const firstOfStructure = new Map<string, number>();
  const structures = slots.map(({ values: own }, slot) => {
    const structure = own.length > 0 ? getStructureType(own[0]!, values) : undefined;
    if (structure && firstOfStructure.has(structure)) merge(firstOfStructure.get(structure)!, slot);
    else if (structure) firstOfStructure.set(structure, slot);
    return structure;
  });
  return slots.map((slot, at) => {
    const leader = leaderOf(at);
    const { declared, predicate, position } = slots[leader]!;
    return slot.declared ?? declared ?? structures[leader] ?? `${predicate}:${position + 1}`;
  });
}
