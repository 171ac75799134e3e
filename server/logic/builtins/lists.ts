/** Measuring and sorting lists, and grouping the solutions of `bagof`. */
import { small } from '../facts/value';
import { isCompound, isVariable, type Cell, type Heap } from '../prover/heap';
import { domainError } from '../prover/stops';
import { getTerm } from '../prover/transfer';
import { compareCells, listUnboundCells } from '../prover/walks';
import {
  atomText,
  freshVariables,
  makeList,
  requireBound,
  requireCount,
  requireList,
  splitList,
  wrongType,
} from './arguments';
import { ATOMS, systemAtom } from './atoms';
import type { Family } from './builtin';
import { variantKey } from './control';

const ORDERS = new Map([
  ['@<', { sign: 1, unique: true }],
  ['@=<', { sign: 1, unique: false }],
  ['@>', { sign: -1, unique: true }],
  ['@>=', { sign: -1, unique: false }],
]);

/** Stable. */
function sorted(heap: Heap, items: Cell[], order: string, keyOf = (item: Cell) => item): Cell {
  const { sign, unique } = ORDERS.get(order)!;
  for (const item of items) keyOf(item);
  const compare = (a: Cell, b: Cell) => sign * compareCells(heap, keyOf(a), keyOf(b));
  items.sort(compare);
  const isFirst = (item: Cell, i: number) => i === 0 || compare(items[i - 1]!, item) !== 0;
  return makeList(heap, unique ? items.filter(isFirst) : items);
}

function keyOfPair(heap: Heap, pair: Cell): Cell {
  if (!heap.isStructure(pair, ATOMS.minus, 2)) throw wrongType(heap, 'pair', pair);
  return heap.argumentOf(pair, 0);
}

const CONNECTIVES = [',', ';', '->', '*->'].map(systemAtom);

/** The terms to the left of each `^` among the control constructs of a goal. */
function quantifiedIn(heap: Heap, goal: Cell): Cell[] {
  const quantified: Cell[] = [];
  const pending = [goal];
  for (let cell = pending.pop(); cell !== undefined; cell = pending.pop()) {
    heap.charge(1);
    heap.afford(pending.length + quantified.length);
    if (!isCompound(cell) || heap.arityOf(cell) !== 2) continue;
    const name = heap.nameOf(cell);
    if (name !== ATOMS.caret && !CONNECTIVES.includes(name)) continue;
    (name === ATOMS.caret ? quantified : pending).push(heap.argumentOf(cell, 0));
    pending.push(heap.argumentOf(cell, 1));
  }
  return quantified;
}

export const LISTS: Family = {
  'sort/2': (heap, list, result) => heap.unify(result, sorted(heap, requireList(heap, list), '@<')),
  'msort/2': (heap, list, result) =>
    heap.unify(result, sorted(heap, requireList(heap, list), '@=<')),
  'keysort/2': (heap, list, result) => {
    const keyOf = (pair: Cell) => keyOfPair(heap, pair);
    return heap.unify(result, sorted(heap, requireList(heap, list), '@=<', keyOf));
  },
  'sort/4': (heap, key, order, list, result) => {
    const position = requireCount(heap, key);
    const name = atomText(heap, requireBound(order)) ?? '';
    if (!ORDERS.has(name)) throw domainError('order', getTerm(heap, order));
    const keyOf = (item: Cell) => {
      if (position === 0) return item;
      if (isCompound(item) && position <= heap.arityOf(item))
        return heap.argumentOf(item, position - 1);
      throw wrongType(heap, 'compound', item);
    };
    return heap.unify(result, sorted(heap, requireList(heap, list), name, keyOf));
  },
  'list_to_set/2': (heap, list, set) => {
    const items = requireList(heap, list);
    const compare = (i: number, j: number) => compareCells(heap, items[i]!, items[j]!);
    const order = items.map((_, i) => i).sort(compare);
    const repeats = new Set(
      order.filter((i, rank) => rank > 0 && compare(order[rank - 1]!, i) === 0),
    );
    return heap.unify(
      set,
      makeList(
        heap,
        items.filter((_, i) => !repeats.has(i)),
      ),
    );
  },

  '$list/1': (heap, list) => {
    requireList(heap, list);
    return true;
  },
  /** Does `length/2` if that has one solution or none. Otherwise gives the open tail to count on. */
  '$length/4': (heap, list, length, open, counted) => {
    const { items, tail } = splitList(heap, list);
    const wanted = isVariable(length) ? undefined : requireCount(heap, length);

    if (tail !== ATOMS.nil && !isVariable(tail)) throw wrongType(heap, 'list', list);
    if (isVariable(tail) && wanted !== undefined) {
      const missing = wanted - items.length;
      const filled =
        missing >= 0 && heap.unify(tail, makeList(heap, freshVariables(heap, missing)));
      return filled && heap.unify(open, ATOMS.nil) && heap.unify(counted, length);
    }
    return heap.unify(open, tail) && heap.unify(counted, small(items.length));
  },

  /** The variables of a goal that are neither in the template nor quantified with `^`. */
  '$free_variables/3': (heap, template, goal, free) => {
    const hidden = new Set(
      listUnboundCells(heap, makeList(heap, [template, ...quantifiedIn(heap, goal)])),
    );
    const variables = listUnboundCells(heap, goal).filter((variable) => !hidden.has(variable));
    return heap.unify(free, makeList(heap, variables));
  },
  /** Pairs `Witness-Item` to pairs `Witness-Items`, in order, one for each witness up to variance. */
  '$group_variants/2': (machine, list, result) => {
    const groups = new Map<string, { witness: Cell; items: Cell[] }>();
    for (const pair of requireList(machine, list)) {
      const witness = keyOfPair(machine, pair);
      const key = variantKey(machine, witness);
      const group = groups.get(key) ?? { witness, items: [] };
      groups.set(key, group);
      machine.unify(witness, group.witness);
      group.items.push(machine.argumentOf(pair, 1));
    }
    const pairs = [...groups.values()].map(({ witness, items }) =>
      machine.structure(ATOMS.minus, [witness, makeList(machine, items)]),
    );
    return machine.unify(
      result,
      sorted(machine, pairs, '@=<', (pair) => keyOfPair(machine, pair)),
    );
  },
};
