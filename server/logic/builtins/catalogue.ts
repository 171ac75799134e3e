/** Every predicate that a program may call without defining it. */
import { refuseErrors } from '@/server/errors';
import type { Constants } from '../facts/constants';
import { interned, type SourceRule } from '../knowledge/source';
import { readProgram } from '../syntax/read';
import { getPredicate, splitPredicate } from '../term';
import { addArgumentChecks, ARGUMENT_CHECKS } from './argument-types';
import { makeList } from './arguments';
import { ARITHMETIC } from './arithmetic';
import { ATOMS, SYSTEM_CONSTANTS } from './atoms';
import type { Builtin, Family } from './builtin';
import { COMPARISON } from './comparison';
import { CONSTRUCTION } from './construction';
import { CONTROL } from './control';
import { CONVERSION } from './conversion';
import { FORMAT } from './format';
import { AGGREGATE_LIBRARY } from './library/aggregates';
import { ASSOC_LIBRARY } from './library/assoc';
import { CONDITION_LIBRARY } from './library/conditions';
import { CONTROL_LIBRARY } from './library/control';
import { LIST_LIBRARY } from './library/lists';
import { SET_LIBRARY } from './library/sets';
import { TEXT_LIBRARY } from './library/text';
import { LISTS } from './lists';
import { STRINGS } from './strings';
import { TYPE_TESTS } from './types';
import { WORDS } from './words';

export { whyRefused } from './refused';

const NAMES: Family = {
  /** `Name-Arity` for each predicate that is built in or known, for `current_functor/2`. */
  '$functors/1': (machine, list) => {
    const { constants } = machine;
    const known = new Set([...visiblePredicates(), ...machine.program.knowledge.predicates()]);
    const pairs = [...known]
      .map(splitPredicate)
      .map(({ name, arity }) =>
        machine.structure(ATOMS.minus, [constants.atom(name), constants.integer(arity)]),
      );
    return machine.unify(list, makeList(machine, pairs));
  },
};

const FAMILIES = [
  NAMES,
  ARGUMENT_CHECKS,
  CONTROL,
  TYPE_TESTS,
  COMPARISON,
  CONSTRUCTION,
  ARITHMETIC,
  LISTS,
  CONVERSION,
  STRINGS,
  FORMAT,
  WORDS,
];
const LIBRARIES = [
  CONTROL_LIBRARY,
  LIST_LIBRARY,
  SET_LIBRARY,
  ASSOC_LIBRARY,
  AGGREGATE_LIBRARY,
  TEXT_LIBRARY,
  CONDITION_LIBRARY,
];

/** What the prover runs by itself. */
const META = [
  ...',/2 ;/2 |/2 ->/2 *->/2 !/0 \\+/1 not/1 once/1 findall/3 forall/2 catch/3 :/2'.split(' '),
  ...Array.from({ length: 11 }, (_, extra) => `call/${extra + 1}`),
  'phrase/2',
  'phrase/3',
];

const builtins = new Map(
  FAMILIES.flatMap((family) => Object.entries(family)).map(([predicate, builtin]) => [
    predicate,
    addArgumentChecks(predicate, builtin),
  ]),
);

let library: Map<string, SourceRule[]> | undefined;
let visible: Set<string> | undefined;

function loadLibrary(): Map<string, SourceRule[]> {
  if (library) return library;
  library = new Map();
  const { clauses, problems } = readProgram(LIBRARIES.join(''));
  refuseErrors(problems);
  for (const { head, body } of clauses) {
    const rules = library.get(getPredicate(head)) ?? [];
    library.set(getPredicate(head), [...rules, interned(SYSTEM_CONSTANTS, { head, body })]);
  }
  return library;
}

function visiblePredicates(): Set<string> {
  const isVisible = (predicate: string) => !predicate.startsWith('$');
  return (visible ??= new Set(
    [...META, ...builtins.keys(), ...loadLibrary().keys()].filter(isVisible),
  ));
}

export function systemConstants(): Constants {
  loadLibrary();
  return SYSTEM_CONSTANTS;
}

export function builtinNamed(predicate: string): Builtin | undefined {
  return builtins.get(predicate);
}

export function libraryClauses(predicate: string): readonly SourceRule[] | undefined {
  return loadLibrary().get(predicate);
}

export function isBuiltIn(predicate: string): boolean {
  return visiblePredicates().has(predicate);
}

export function builtInPredicates(): string[] {
  return [...visiblePredicates()];
}
