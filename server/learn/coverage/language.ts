import type { Value } from '@/server/logic/facts/value';
import { isBuiltIn } from '@/server/logic/builtins/catalogue';
import { getPredicate, splitPredicate } from '@/server/logic/term';
import { getSchema } from '@/server/model/schema/get-schema';
import { holdsDates, type ColumnType, type LocatedColumn } from '@/server/model/schema/schema';
import { SUITABLE_TESTS } from '@/server/model/conditions/suitable-tests';
import type { Test } from '@/server/model/conditions/condition';
import type { Bias, Direction, Mode, ModeArgument } from '../bias';
import { calledPredicates, findDependentPredicates } from '../dependencies';
import { headPredicate, type LearningProblem } from '../task';
import { findPredicateColumn, listBarredPredicates, TableTypes } from './columns';
import { Coverage } from './coverage';
import { ModeFinder, typesThroughRules, type PartialTypes } from './rule-modes';
import { typesOfSlots, type ArgumentSlot } from './slot-types';

/** The conditions that a rule may have: as the bias declares, as the schema says, or as inferred. */
export interface Language {
  readonly headTypes: readonly string[];
  readonly headRoles: readonly ModeArgument['role'][];
  /** The modes of the background. The target is never among them: see `recursion`. */
  readonly modes: readonly Mode[];
  /** The modes of the theory's predicates, other than the target. */
  readonly theoryModes: readonly Mode[];
  readonly types: ReadonlyMap<string, readonly string[]>;
  /** The columns that a rule may test, by their predicates, as in `colour/2`. */
  readonly columns: ReadonlyMap<string, LocatedColumn>;
  /** For the type of an imported column's values, the type that the schema gives that column. */
  readonly columnTypes: ReadonlyMap<string, ColumnType>;
  /** Whether the cases are the rows of an imported table, and no fact leads from one to anything else. */
  readonly isSingleTable: boolean;
  /** Whether every fact about a case is a column that links to nothing, also in plain Prolog. */
  readonly hasOnlyColumns: boolean;
  /** Types whose numbers stand for dates, so that not every number between two values is one. */
  readonly dates: ReadonlySet<string>;
  /** Types of things that facts are about. Where their names are numbers, the order means nothing. */
  readonly identifiers: ReadonlySet<string>;
  /** Types whose values are all numbers, other than identifiers. */
  readonly numeric: ReadonlySet<string>;
  /** Types with few values, which a rule may well name. */
  readonly categorical: ReadonlySet<string>;
  /** By type, some of its values. */
  readonly samples: ReadonlyMap<string, readonly Value[]>;
  readonly symmetric: ReadonlySet<string>;
  readonly recursion: boolean;
  /** How far the bias goes: Aleph's modes fix the language, and Popper's names its predicates. */
  readonly declared: 'modes' | 'predicates' | 'nothing';
  /** Predicates that the bias names and the background lacks. */
  readonly missing: readonly string[];
}

const MOST_CATEGORIES = 64;
const MOST_SHARERS = 8;
const FEWEST_IDS = 12;
const SAMPLE_SIZE = 200;
const OUTWARDS: readonly Direction[] = ['in', 'out'];

/** Whether this is an imported column that links to no table. It is looked up only from its row. */
export const isPlainColumn = (found: LocatedColumn | undefined): found is LocatedColumn =>
  found !== undefined && !found.table.inferred && found.column.link === undefined;

export function inferLanguage(task: LearningProblem, coverage = new Coverage(task)): Language {
  const { bias, target } = task;
  const named = [
    ...new Set([...bias.bodyPredicates, ...bias.modes.map(({ predicate }) => predicate)]),
  ];
  const shapes = bias.shapes.map(({ head }) => getPredicate(head));
  const exists = (predicate: string) =>
    coverage.knowledge.has(predicate) || isBuiltIn(predicate) || shapes.includes(predicate);
  // The learned rules replace the target's, which would change the meaning of whatever calls it.
  const unusable = findDependentPredicates(coverage.knowledge, [target, headPredicate(task)]);
  const schema = getSchema(task.knowledge);
  const barred = listBarredPredicates(coverage.knowledge, schema);
  const isUsable = (predicate: string) =>
    !unusable.has(predicate) && !barred.has(predicate) && exists(predicate);
  const ofTheory = [...new Set(task.theory.map(({ head }) => getPredicate(head)))].filter(
    (predicate) => isUsable(predicate) && !task.knowledge.has(predicate),
  );
  // A predicate with no clauses, such as a declared concept, would only raise the price of the others.
  const defined = task.knowledge.predicates().filter((each) => task.knowledge.defines(each));
  const background = (named.length > 0 ? named : defined).filter(
    (predicate) => isUsable(predicate) && !ofTheory.includes(predicate),
  );

  const declaredTypes = declaredTypesOf(bias);
  const tableTypes = new TableTypes(task.knowledge, schema, coverage.head);
  const slots = slotsOf(coverage, [...background, ...ofTheory], declaredTypes, tableTypes);
  const types = new Map<string, PartialTypes>(declaredTypes);
  const valuesByType = new Map<string, Int32Array[]>();
  typesOfSlots(slots, coverage.values).forEach((type, at) => {
    const { predicate, position, values } = slots[at]!;
    types.set(predicate, Object.assign([...(types.get(predicate) ?? [])], { [position]: type }));
    valuesByType.set(type, [...(valuesByType.get(type) ?? []), values]);
  });
  const samples = new Map([...valuesByType].map(([type, all]) => [type, sampleOf(all)]));
  const ruled = coverage.knowledge
    .predicates()
    .filter((each) => !coverage.knowledge.relation(each));
  const flowed = typesThroughRules(coverage, ruled, types);

  const columns = new Map(
    background.flatMap((predicate) => {
      const found = findPredicateColumn(schema, predicate);
      return found ? [[predicate, found] as const] : [];
    }),
  );
  const subjects = new Set(
    [...types].flatMap(([predicate, own]) => (predicate === target ? own : own.slice(0, 1))),
  );
  const mentioned = new Set(
    background.flatMap((predicate) => types.get(predicate)?.slice(1) ?? []),
  );
  const namesCases = (type: string) => types.get(target)!.includes(type) && !mentioned.has(type);
  // Going back from a plain value to all that have it, or from one case to many others, costs many
  // tuples and seldom helps.
  const leadsBack = (predicate: string, position: number, type: string) => {
    const facts = coverage.relation(predicate).facts!;
    const isNumber = !Number.isNaN(coverage.values.number(facts.columns[position]![0] ?? 0));
    const isNear = !isNumber && facts.size <= MOST_SHARERS * facts.index(position).distinct;
    return isNear || (subjects.has(type) && !namesCases(types.get(predicate)![0]!));
  };
  const symmetric = new Set([
    ...bias.symmetric,
    ...background.filter((each) => isSymmetric(coverage, each)),
  ]);
  const finder = new ModeFinder(coverage, samples);
  const modesOf = (predicate: string): Mode[] => {
    const declared = bias.modes.filter((mode) => mode.predicate === predicate);
    if (declared.length > 0) return declared;
    const { arity } = splitPredicate(predicate);
    const own = Array.from({ length: arity }, (_, position) => flowed.get(predicate)?.[position]);
    const directions =
      bias.directions.get(predicate) ??
      (isPlainColumn(columns.get(predicate)) ? OUTWARDS : undefined);
    const isTyped = own.every((type) => type !== undefined);
    if (isTyped && directions) return [modeOf(predicate, own, directions)];
    if (!isTyped || !coverage.relation(predicate).facts)
      return finder.modesOf(predicate, own, directions);
    const inputs = [...own.keys()].filter(
      (input) =>
        input === 0 || (!symmetric.has(predicate) && leadsBack(predicate, input, own[input]!)),
    );
    return inputs.map((input) =>
      modeOf(
        predicate,
        own,
        own.map((_, at) => (at === input ? 'in' : 'out')),
      ),
    );
  };
  // The first round finds the types that only calls can give, such as that of a list's items.
  background.forEach(modesOf);
  const modes = background.flatMap(modesOf);
  const theoryModes = ofTheory.flatMap(modesOf);

  const headTypes = coverage.head.map((_, position) => types.get(target)![position]!);
  const typed = [...modes, ...theoryModes].map(
    ({ predicate, args }) => [predicate, args.map(({ type }) => type)] as const,
  );
  const typesWhere = (holds: (type: string, sample: Value[]) => boolean) =>
    new Set(
      [...samples]
        .filter(([type, sample]) => sample.length > 0 && holds(type, sample))
        .map(([type]) => type),
    );
  const isNumber = (value: Value) => !Number.isNaN(coverage.values.number(value));
  const identifiers = typesWhere(
    (type, sample) =>
      sample.length > FEWEST_IDS && modes.some((mode) => describes(coverage, mode, type)),
  );
  const isKey = (type: string, sample: Value[]) =>
    headTypes.includes(type) && sample.length * 2 > task.examples.length;
  // Rules over the columns, such as another concept's release, do not change the shape of the data.
  const aboutCases = modes.filter(
    ({ predicate, args }) =>
      coverage.relation(predicate).facts && args.some(({ type }) => type === headTypes[0]),
  );
  const areOnlyTables =
    tableTypes.caseKey !== undefined &&
    aboutCases.every(({ predicate }) => tableTypes.findKey(predicate, 0) !== undefined);
  const areUnlinked =
    headTypes.length === 1 &&
    aboutCases.length > 0 &&
    aboutCases.every(
      ({ predicate, args }) => columns.has(predicate) && !subjects.has(args[1]!.type),
    );
  const columnTypes = [...columns].flatMap(([predicate, found]) => {
    const type = types.get(predicate)?.[1];
    return type !== undefined && isPlainColumn(found) ? [[type, found.column.type] as const] : [];
  });
  const dates = slots
    .filter((slot) => holdsDates(schema, slot))
    .map(({ predicate, position }) => types.get(predicate)![position]!);
  return {
    columns,
    columnTypes: new Map(columnTypes),
    isSingleTable: areOnlyTables && areUnlinked,
    hasOnlyColumns: areUnlinked,
    dates: new Set(dates),
    headTypes,
    headRoles: headRolesOf(bias, target, headTypes.length),
    modes,
    theoryModes,
    types: new Map([...typed.toReversed(), [target, headTypes]]),
    numeric: typesWhere(
      (type, sample) =>
        !identifiers.has(type) &&
        (valuesByType.get(type) ?? [sample]).every((all) => all.every(isNumber)),
    ),
    identifiers,
    categorical: typesWhere(
      (type, sample) =>
        bias.values.has(type) || (sample.length <= MOST_CATEGORIES && !isKey(type, sample)),
    ),
    samples,
    symmetric,
    recursion: bias.recursion ?? !(areOnlyTables || areUnlinked),
    declared: bias.modes.length > 0 ? 'modes' : named.length > 0 ? 'predicates' : 'nothing',
    missing: named.filter((predicate) => predicate !== target && !exists(predicate)),
  };
}

/**
 * Whether a test suits the values of a type. For the values of a column, the model's list of
 * suitable tests decides. Nothing is known against any test of other values.
 */
export function allowsTest({ columnTypes }: Language, type: string, kind: Test['kind']): boolean {
  const columnType = columnTypes.get(type);
  return columnType === undefined || SUITABLE_TESTS[columnType].includes(kind);
}

/** Whether facts give things of the type, named first, a value of another type. */
function describes(coverage: Coverage, { predicate, args }: Mode, type: string): boolean {
  const isAbout = args[0]?.type === type && args.some((other) => other.type !== type);
  return isAbout && coverage.relation(predicate).facts !== undefined;
}

function modeOf(
  predicate: string,
  types: readonly string[],
  directions: readonly Direction[],
): Mode {
  const args = types.map((type, at): ModeArgument => ({
    role: directions[at] === 'in' ? 'input' : 'output',
    type,
  }));
  return { predicate, args };
}

function declaredTypesOf({ types, headModes, modes }: Bias): Map<string, readonly string[]> {
  const inModes = [...headModes, ...modes].toReversed();
  return new Map([
    ...inModes.map(({ predicate, args }) => [predicate, args.map(({ type }) => type)] as const),
    ...types,
  ]);
}

function headRolesOf(bias: Bias, target: string, arity: number): ModeArgument['role'][] {
  return Array.from({ length: arity }, (_, position) => {
    const roles = bias.headModes.map(({ args }) => args[position]?.role);
    if (roles.includes('constant') || roles.includes('fixed')) return 'constant';
    return roles[0] ?? (bias.directions.get(target)?.[position] === 'out' ? 'output' : 'input');
  });
}

function slotsOf(
  coverage: Coverage,
  predicates: readonly string[],
  declared: ReadonlyMap<string, readonly string[]>,
  tableTypes: TableTypes,
): ArgumentSlot[] {
  const { target } = coverage.task;
  const called = calledPredicates(coverage.knowledge, predicates);
  const slot = (predicate: string, position: number, values: Int32Array, partial: boolean) => ({
    predicate,
    position,
    values,
    declared: declared.get(predicate)?.[position],
    tableKey: predicate === target ? tableTypes.caseKey : tableTypes.findKey(predicate, position),
    partial,
  });
  return [
    ...coverage.head.map((column, position) =>
      slot(target, position, Int32Array.from(new Set(column)), true),
    ),
    ...[...called].flatMap((predicate) => {
      const facts = coverage.knowledge.relation(predicate);
      return (
        facts?.columns.map((_, at) =>
          slot(predicate, at, facts.index(at).values(), facts.arity === 1),
        ) ?? []
      );
    }),
  ];
}

function sampleOf(columns: readonly Int32Array[]): Value[] {
  const sample = new Set<Value>();
  for (const column of columns) {
    for (let at = 0; at < column.length && sample.size < SAMPLE_SIZE; at++) sample.add(column[at]!);
  }
  return [...sample];
}

function isSymmetric(coverage: Coverage, predicate: string): boolean {
  const { facts, arity } = coverage.relation(predicate);
  if (!facts || arity !== 2 || facts.size === 0) return false;
  const [left, right] = facts.columns as [Int32Array, Int32Array];
  const byLeft = facts.index(0);
  return right.every((value, row) =>
    byLeft.rowsOf(value).some((other) => right[other] === left[row]),
  );
}
