/** Unification and the standard order of terms. */
import { isAtomic } from '../facts/value';
import { isVariable } from '../prover/heap';
import { Unbound } from '../prover/stops';
import { compareCells, isAcyclic, listUnboundCells } from '../prover/walks';
import { ATOMS } from './atoms';
import type { Builtin, Family } from './builtin';
import { variantKey } from './control';

const identical: Builtin = (heap, a, b) =>
  a === b || (!isAtomic(a) && !isAtomic(b) && compareCells(heap, a, b) === 0);

const differ: Builtin = (heap, a, b) =>
  isAtomic(a) && isAtomic(b) ? a !== b : heap.tentatively(a, b, (unified) => !unified);

const variants: Builtin = (machine, a, b) => variantKey(machine, a) === variantKey(machine, b);

function not(test: Builtin): Builtin {
  return (machine, a, b) => !test(machine, a, b, 0, 0, 0);
}

export const COMPARISON: Family = {
  '=/2': (heap, a, b) => heap.unify(a, b),
  '\\=/2': differ,
  '==/2': identical,
  '\\==/2': not(identical),
  '@</2': (heap, a, b) => compareCells(heap, a, b) < 0,
  '@>/2': (heap, a, b) => compareCells(heap, a, b) > 0,
  '@=</2': (heap, a, b) => compareCells(heap, a, b) <= 0,
  '@>=/2': (heap, a, b) => compareCells(heap, a, b) >= 0,
  '=@=/2': variants,
  '\\=@=/2': not(variants),
  'compare/3': (heap, order, a, b) => {
    const sign = compareCells(heap, a, b);
    return heap.unify(order, sign < 0 ? ATOMS.less : sign > 0 ? ATOMS.greater : ATOMS.equal);
  },
  'unify_with_occurs_check/2': (heap, a, b) => heap.unify(a, b) && isAcyclic(heap, a),
  'subsumes_term/2': (heap, general, specific) => {
    const variables = listUnboundCells(heap, specific);
    return heap.tentatively(general, specific, (unified) => {
      const after = variables.map((variable) => heap.follow(variable));
      return unified && after.every(isVariable) && new Set(after).size === after.length;
    });
  },

  /** Where it is written, `dif/2` fails only on identical terms. `$dif/2` follows it later. */
  '$maybe_dif/2': not(identical),
  '$dif/2': strictlyDifferent,
  'dif/2': strictlyDifferent,
  /** Takes the place of `$dif/2` in a program that has a `dif/2` of its own. */
  '$skip/2': () => true,
};

function strictlyDifferent(...args: Parameters<Builtin>): boolean {
  if (differ(...args)) return true;
  if (identical(...args)) return false;
  throw new Unbound();
}
