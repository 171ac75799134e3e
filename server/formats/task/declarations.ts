import type { Direction, IsA, Mode } from '@/server/learn/bias';
import { writeTerm } from '@/server/logic/syntax/write';
import { getArguments, getPredicate, splitPredicate } from '@/server/logic/term';
import type { Callable, Constant, Term } from '@/server/logic/term';
import { argsIf, conjuncts, isAtom, isConstant, listItems } from '@/server/logic/terms';
import { bodyMode, headMode, type BodyMode } from './aleph-modes';

/** What a bias file has said so far. Some of it has a meaning only once the target is known. */
export class BiasDeclarations {
  readonly heads: string[] = [];
  readonly headModes: Mode[] = [];
  readonly bodyModes: BodyMode[] = [];
  readonly determinations: [head: string, body: string][] = [];
  readonly bodyPredicates: string[] = [];
  readonly types = new Map<string, string[]>();
  readonly directions = new Map<string, Direction[]>();
  /** Early Popper gave one argument at a time, without the arity. */
  readonly typesByName = new Map<string, string[]>();
  readonly directionsByName = new Map<string, Direction[]>();
  readonly values = new Map<string, Constant[]>();
  readonly isA: IsA[] = [];
  readonly linear = new Map<string, { min: number; max: number }>();
  readonly symmetric: string[] = [];
  readonly inverse: [string, string][] = [];
  readonly operational: string[] = [];
  /** From Aleph's tree settings: the place of the class in the head, from 1, or `last`. */
  classArgument?: number | 'last';
  recursion?: boolean;
  maxConditions?: number;
  maxVariables?: number;
}

/** Thrown by a reader whose declaration is not in the expected form. */
class Malformed extends Error {}

function expect<Value>(value: Value | undefined | false): Value {
  if (value === undefined || value === false) throw new Malformed();
  return value;
}

const nameOf = (term?: Term) => expect(term?.kind === 'atom' && term.name);
const typeOf = (term?: Term) =>
  writeTerm(expect(term?.kind !== 'variable' && term), { quoted: false });
const constantOf = (term?: Term) => expect(term && isConstant(term) && term);
const numberOf = (term?: Term) =>
  expect((term?.kind === 'integer' || term?.kind === 'float') && Number(term.value));
const countOf = (term?: Term) =>
  expect(term?.kind === 'integer' && term.value >= 0 && term.value <= 1000 && Number(term.value));
const directionOf = (term?: Term): Direction =>
  expect((['in', 'out'] as const).find((each) => term && isAtom(term, each)));
const tupleOf = (term?: Term) => listItems(expect(term)) ?? conjuncts(expect(term));
const predicateIn = (name?: Term, arity?: Term) => `${nameOf(name)}/${countOf(arity)}`;

/** `parent/2`, or a bare name where the arity goes without saying. */
function indicator(term: Term | undefined, usualArity?: number): string {
  const parts = argsIf(expect(term), '/', 2);
  return parts ? predicateIn(...parts) : `${nameOf(term)}/${expect(usualArity)}`;
}

function setAt<Item>(lists: Map<string, Item[]>, name: string, at: number, item: Item): void {
  const list = lists.get(name) ?? [];
  list[at] = item;
  lists.set(name, list);
}

type Reader = (into: BiasDeclarations, args: readonly Term[]) => unknown;

const readHead: Reader = (into, [name, arity]) => into.heads.push(predicateIn(name, arity));
const readBody: Reader = (into, [name, arity]) =>
  into.bodyPredicates.push(predicateIn(name, arity));

const readHeadMode: Reader = (into, args) => {
  if (args[1]?.kind === 'integer') return readHead(into, args);
  const mode = expect(headMode(args[1]!));
  into.headModes.push(mode);
  return into.heads.push(mode.predicate);
};

const readBodyMode: Reader = (into, args) =>
  args[1]?.kind === 'integer'
    ? readBody(into, args)
    : into.bodyModes.push(expect(bodyMode(args[1]!, `$shape${into.bodyModes.length}`)));

/** Aleph's `mode` serves for the head and the body alike. */
const readMode: Reader = (into, args) => {
  into.headModes.push(expect(headMode(args[1]!)));
  readBodyMode(into, args);
};

/** Of Aleph's settings only these describe the rules. The others steer its own search. */
const readSetting: Reader = (into, [name, value]) => {
  if (isAtom(name!, 'clauselength') && value?.kind === 'integer') {
    into.maxConditions = Math.max(1, countOf(value) - 1);
  }
  if (isAtom(name!, 'dependent') && value?.kind === 'integer') into.classArgument = countOf(value);
  const asksForClasses = ['classification', 'class_probability'].some((type) =>
    isAtom(value!, type),
  );
  if (isAtom(name!, 'classes') || (isAtom(name!, 'tree_type') && asksForClasses))
    into.classArgument ??= 'last';
};

const ignore: Reader = () => undefined;

/** Each declaration, with an example to show when it is malformed. */
const READERS = new Map<string, [example: string, read: Reader]>([
  ['head_pred/2', ['head_pred(eastbound, 1)', readHead]],
  ['body_pred/2', ['body_pred(has_car, 2)', readBody]],
  ['modeh/2', ['modeh(1, eastbound(+train))', readHeadMode]],
  ['modeb/2', ['modeb(*, has_car(+train, -car))', readBodyMode]],
  ['mode/2', ['mode(*, has_car(+train, -car))', readMode]],
  [
    'determination/2',
    [
      'determination(eastbound/1, has_car/2)',
      (into, [head, body]) => into.determinations.push([indicator(head), indicator(body)]),
    ],
  ],
  [
    'type/2',
    [
      'type(has_car, (train, car))',
      (into, [name, types]) =>
        into.types.set(`${nameOf(name)}/${tupleOf(types).length}`, tupleOf(types).map(typeOf)),
    ],
  ],
  [
    'type/3',
    [
      'type(has_car, 0, train)',
      (into, [name, at, type]) => setAt(into.typesByName, nameOf(name), countOf(at), typeOf(type)),
    ],
  ],
  [
    'direction/2',
    [
      'direction(has_car, (in, out))',
      (into, [name, ways]) =>
        into.directions.set(
          `${nameOf(name)}/${tupleOf(ways).length}`,
          tupleOf(ways).map(directionOf),
        ),
    ],
  ],
  [
    'direction/3',
    [
      'direction(has_car, 0, in)',
      (into, [name, at, way]) =>
        setAt(into.directionsByName, nameOf(name), countOf(at), directionOf(way)),
    ],
  ],
  [
    'values/2',
    [
      'values(size, [small, large])',
      (into, [type, values]) =>
        into.values.set(typeOf(type), expect(listItems(values!)).map(constantOf)),
    ],
  ],
  [
    'is_a/3',
    [
      'is_a(sort, door, aperture)',
      (into, [type, child, parent]) =>
        into.isA.push({ type: typeOf(type), child: constantOf(child), parent: constantOf(parent) }),
    ],
  ],
  [
    'linear/3',
    [
      'linear(length, 1, 100)',
      (into, [type, min, max]) =>
        expect(numberOf(min) <= numberOf(max)) &&
        into.linear.set(typeOf(type), { min: numberOf(min), max: numberOf(max) }),
    ],
  ],
  ['symmetric/1', ['symmetric(touch)', (into, [name]) => into.symmetric.push(indicator(name, 2))]],
  [
    'commutative/1',
    [
      'commutative(touch/2)',
      (into, [name]) =>
        splitPredicate(indicator(name, 2)).arity === 2 && into.symmetric.push(indicator(name, 2)),
    ],
  ],
  [
    'inverse/2',
    [
      'inverse(inside, contains)',
      (into, [one, other]) => into.inverse.push([indicator(one, 2), indicator(other, 2)]),
    ],
  ],
  [
    'operational/1',
    [
      'operational(liftable/1)',
      (into, [name]) => into.operational.push(name?.kind === 'atom' ? name.name : indicator(name)),
    ],
  ],
  [
    'operational/2',
    [
      'operational(liftable, 1)',
      (into, [name, arity]) => into.operational.push(predicateIn(name, arity)),
    ],
  ],
  ['enable_recursion/0', ['enable_recursion', (into) => (into.recursion = true)]],
  ['max_body/1', ['max_body(6)', (into, [count]) => (into.maxConditions = countOf(count))]],
  ['max_vars/1', ['max_vars(6)', (into, [count]) => (into.maxVariables = countOf(count))]],
  ['set/2', ['set(clauselength, 5)', readSetting]],
  ['aleph_set/2', ['aleph_set(clauselength, 5)', readSetting]],
  ...[
    'max_clauses/1',
    'non_datalog/0',
    'allow_singletons/0',
    'lazy_evaluate/1',
    'positive_only/1',
    'noset/1',
    'aleph/0',
  ].map((name): [string, [string, Reader]] => [name, [name, ignore]]),
]);

export const isDeclaration = (term: Callable): boolean => READERS.has(getPredicate(term));

/** Records one declaration. If it is malformed, says how to write it. */
export function declare(into: BiasDeclarations, term: Callable): string | undefined {
  const [example, read] = READERS.get(getPredicate(term))!;
  try {
    read(into, getArguments(term));
    return undefined;
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    return `This declaration is not understood. Write it as in ${example}.`;
  }
}
