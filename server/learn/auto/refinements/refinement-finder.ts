import { NO_VALUE } from '@/server/logic/facts/value';
import { BitSet } from '../../coverage/bit-set';
import type { Coverage } from '../../coverage/coverage';
import { constantArgument, literalKey, withConstants } from '../../coverage/literal';
import { Probe } from '../../coverage/probe';
import { listFillings, type ArgumentChoice } from './argument-choices';
import {
  isShared,
  FIRST_LOCAL,
  type Branch,
  type TupleFrame,
  type RankedColumn,
  type RowTest,
} from './frame';
import type { PricedLiteral } from '../rule';
import {
  agreement,
  determinateColumns,
  groupByConstants,
  groupByValue,
  rankColumn,
  scan,
  scanColumn,
  type Scan,
} from './scans';
import { NEGATION_BITS, valueBits, type ModeTemplate, type SearchVocabulary } from './vocabulary';

/**
 * The most determinate literals that one variable may depend on. A further one is treated as a
 * branch.
 */
const DEEPEST = 2;
/** The most columns that one frame may gain from determinate literals on other such columns. */
const MOST_DERIVED_COLUMNS = 150;
/**
 * The most constants for which a literal such as `property(Thing, mass, Value)` gets a column each.
 */
const MOST_PROPERTIES = 100;
/** A numeric variable with more values than this is compared, and never equated. */
const MOST_NAMED_NUMBERS = 12;
/**
 * The lookups that one template may take in one round. It gets `FEWEST_FILLINGS` choices of
 * arguments in any case.
 */
const LOOKUPS_PER_TEMPLATE = 500_000;
const FEWEST_FILLINGS = 40;
const LOOKUPS_PER_CALL = 50;
const STEPS_PER_FILLING = 300;

/**
 * The steps after which a frame's survey goes no further than its first round. Wide predicates over
 * few values can give a frame hundreds of columns, and trying them in every combination would cost
 * far more than the search that uses the frame.
 */
const SURVEY_STEPS = { fixed: 3_000_000, perRow: 1_500 };

const isBound = (variable: number) => variable < FIRST_LOCAL;
/** 0 and 1 stand for no and yes, which are named and not compared. */
const isFlag = ({ numbers }: RankedColumn) =>
  numbers.length === 2 && numbers[0] === 0 && numbers[1] === 1;

/** Finds the columns, tests, scales and branches that a frame's newest variables give rise to. */
export class RefinementFinder {
  private readonly testsByHash = new Map<number, number>();
  private readonly seen = new Set<string>();

  private derivedColumns = 0;

  constructor(
    private readonly frame: TupleFrame,
    private readonly coverage: Coverage,
    private readonly vocabulary: SearchVocabulary,
    private readonly nextId: () => number,
  ) {}

  run(firstVariable: number): void {
    const { frame, vocabulary } = this;
    const { meter, values } = this.coverage;
    const end = meter.steps + SURVEY_STEPS.fixed + SURVEY_STEPS.perRow * frame.size;
    for (
      let from = firstVariable, to = frame.variables.length;
      from < to;
      [from, to] = [to, frame.variables.length]
    ) {
      const byType = new Map<string, number[]>();
      frame.variables.forEach(({ type, depth }, variable) => {
        // A test that ties a new branch to a far column of an old one would make too long a rule.
        if (variable < firstVariable && depth >= DEEPEST) return;
        byType.set(type, [...(byType.get(type) ?? []), variable]);
      });
      for (let variable = from; variable < to; variable++) this.examineVariable(variable);
      for (const template of vocabulary.templates) {
        const lookups = frame.size * (template.relation.isQuick ? 1 : LOOKUPS_PER_CALL);
        const limit = Math.max(
          FEWEST_FILLINGS,
          LOOKUPS_PER_TEMPLATE / (lookups + STEPS_PER_FILLING),
        );
        for (const filling of listFillings(template, byType, frame.variables, [from, to], {
          vocabulary,
          values,
          limit,
        })) {
          if (meter.stopped || (from > firstVariable && meter.steps > end)) return;
          this.examine(template, filling);
        }
      }
    }
  }

  /** Adds a test to the frame. If the same rows pass two tests, only the cheaper one is kept. */
  addTest(conditions: readonly PricedLiteral[], rows: BitSet, length = conditions.length): void {
    const { frame } = this;
    const passing = rows.count();
    if (passing === 0 || passing === frame.size) return;
    const needs = frame.needsOf(conditions.flatMap(({ args }) => args));
    const bits = conditions.reduce((sum, condition) => sum + condition.bits, 0);
    const test = { id: this.nextId(), conditions, needs, bits, length, rows };
    const price = (each: RowTest) => each.bits + frame.bitsOf(each.needs);
    const { tests } = frame.own;
    const hash = rows.hash();
    const twin = this.testsByHash.get(hash);
    if (twin === undefined || !tests[twin]!.rows.equals(rows))
      this.testsByHash.set(hash, tests.push(test) - 1);
    else if (price(test) < price(tests[twin]!)) tests[twin] = test;
  }

  private examineVariable(variable: number): void {
    const { frame, vocabulary, coverage } = this;
    const { type, constantOnly, needs } = frame.variables[variable]!;
    const isOrdered = !constantOnly && vocabulary.bounds.has(type);
    const isAsked = constantOnly || (needs.length === 0 && vocabulary.headConstants[variable]);
    const allowed = isAsked ? 'any' : vocabulary.constants(type);
    const ranked = isOrdered ? rankColumn(frame, variable, coverage.values) : undefined;
    const scale = ranked && !(allowed === 'any' && isFlag(ranked)) ? ranked : undefined;
    if (scale && scale.numbers.length > 1) frame.own.scales.push(scale);
    const kinds = vocabulary.kinds.get(type) ?? [];
    coverage.meter.spend(frame.size * ((scale ? 8 : 0) + (allowed ? 4 : 0)));
    const add = (predicate: string, value: number, bits: number, rows: BitSet) => {
      const args = [variable, constantArgument(value)];
      const condition = { relation: coverage.relation(predicate), args, negated: false, bits };
      this.addTest([condition], rows, predicate === '=/2' ? 0 : 1);
    };
    for (const { members, relation } of kinds) {
      const rows = new BitSet(frame.size);
      frame.column(variable).forEach((value, row) => members.includes(value) && rows.add(row));
      const bits = 1 + Math.log2(kinds.length);
      this.addTest([{ relation, args: [variable], negated: false, bits }], rows);
    }
    if (
      !allowed ||
      (!isAsked && allowed === 'any' && (scale?.numbers.length ?? 0) > MOST_NAMED_NUMBERS)
    )
      return;
    const { common, count } = groupByValue(frame, variable);
    const present = frame.rowsWith([variable]);
    const bits =
      Math.log2(Math.max(2, count)) +
      (isAsked ? 0 : valueBits(vocabulary, needs)) +
      (scale ? 1 : 0);
    for (const { constants, rows } of common) {
      if (allowed !== 'any' && !allowed.has(constants[0]!)) continue;
      const equal = BitSet.of(frame.size, rows);
      add('=/2', constants[0]!, bits, equal);
      if (vocabulary.inequality(type) && !scale)
        add('\\==/2', constants[0]!, bits + 1, present.without(equal));
    }
  }

  private examine(template: ModeTemplate, { args, open, bits }: ArgumentChoice): void {
    const { frame } = this;
    const condition = {
      relation: template.relation,
      args,
      negated: false,
      bits: template.bits + bits,
    };
    const key = `${template.signs}${literalKey(condition)}${open.join()}`;
    if (this.seen.has(key)) return;
    this.seen.add(key);
    // Variables that are not the head's are made equal by sharing one.
    if (
      template.relation.predicate === '=/2' &&
      !args.includes(FIRST_LOCAL + 1) &&
      frame.needsOf(args).length > 0
    )
      return;
    const own = args.filter((each) => each >= FIRST_LOCAL).length;
    // The values of a column are tested on the column.
    if (own === 1 && open.length === 1 && frame.computed.has(literalKey(condition))) return;
    if (own === 0 && this.comparesColumns(template, condition)) return;
    const present = frame.rowsWith(args);
    const found = present.isEmpty() ? undefined : this.scan(condition, present);
    if (!found || found.solutions === 0) return;
    if (open.length > 0) return this.examineConstants(template, condition, open, present, found);
    this.addSigned(template, condition, found.rows, present);
    if (template.signs === 'negated' || own === 0) return;
    if (!found.isDeterminate || !this.addColumns(template, condition, found.rows)) {
      this.addBranch(template, condition, found.solutions / frame.size);
    }
  }

  /** Where one argument of a condition is already a column, the condition is that two columns agree. */
  private comparesColumns(template: ModeTemplate, condition: PricedLiteral): boolean {
    const { frame } = this;
    const { args } = condition;
    for (const [position, other] of args.entries()) {
      if (template.args[position]!.role !== 'output' || !isShared(other)) continue;
      const column = frame.computed.get(
        literalKey({ ...condition, args: args.with(position, FIRST_LOCAL + position) }),
      );
      if (column === undefined) continue;
      // The binder of a later column makes the same comparison the other way round.
      if (column === other || (column < other && frame.variables[other]!.depth > 0)) return true;
      this.coverage.meter.spend(STEPS_PER_FILLING + (frame.size >> 2));
      this.addSigned(
        template,
        condition,
        agreement(frame.column(column), frame.column(other)),
        frame.rowsWith(args),
      );
      return true;
    }
    return false;
  }

  private examineConstants(
    template: ModeTemplate,
    pattern: PricedLiteral,
    open: readonly number[],
    present: BitSet,
    found: Scan,
  ): void {
    const { frame, vocabulary } = this;
    const unasked = open.filter((position) => template.args[position]!.role !== 'constant');
    // A measurement gets a column, and is compared there. Naming its values would only make patches.
    const isMeasured = (position: number) => vocabulary.bounds.has(template.args[position]!.type);
    if (found.isDeterminate && unasked.some(isMeasured)) return;
    const among = present.members();
    const probe = new Probe(pattern, isBound);
    const { common, count, work } = groupByConstants(
      frame,
      probe,
      frame.columnsFor(pattern.args),
      among,
      open,
    );
    this.coverage.meter.spend(among.length + 4 * work);
    const bits = pattern.bits + Math.log2(count) + (unasked.length > 0 ? vocabulary.extraBits : 0);
    const hasOutputs =
      template.signs !== 'negated' &&
      pattern.args.some((each, at) => each >= FIRST_LOCAL && !open.includes(at));
    const areProperties =
      !found.isDeterminate &&
      count <= MOST_PROPERTIES &&
      common.every(({ isDeterminate }) => isDeterminate);
    for (const { constants, rows: list } of common) {
      const isAllowed = (position: number) => {
        const allowed = vocabulary.constants(template.args[position]!.type);
        return allowed === 'any' || allowed?.has(constants[open.indexOf(position)]!);
      };
      if (!unasked.every(isAllowed)) continue;
      const condition = withConstants({ ...pattern, bits }, open, constants);
      // A rule may answer differently once the constant is given, as a comparison does.
      const rows = pattern.relation.facts
        ? BitSet.of(frame.size, list)
        : this.scan(condition, present)?.rows;
      if (!rows) continue;
      this.addSigned(template, condition, rows, present);
      if (hasOutputs && areProperties && pattern.relation.facts)
        this.addColumns(template, condition, rows);
    }
    if (!hasOutputs || unasked.length > 0) return;
    if (!found.isDeterminate || !this.addColumns(template, pattern, found.rows)) {
      this.addBranch(template, pattern, found.solutions / frame.size);
    }
  }

  private scan(condition: PricedLiteral, present: BitSet): Scan | undefined {
    const { frame } = this;
    const { args, relation } = condition;
    const given = args.filter(isBound);
    if (relation.facts && given.length === 1) {
      this.coverage.meter.spend(STEPS_PER_FILLING + (frame.size >> 1));
      return scanColumn(relation.facts.index(args.indexOf(given[0]!)), frame.column(given[0]!));
    }
    const among = present.members();
    this.coverage.meter.spend(STEPS_PER_FILLING + 2 * among.length);
    return scan(new Probe(condition, isBound), frame.columnsFor(args), among, frame.size);
  }

  private addSigned(
    { signs }: ModeTemplate,
    condition: PricedLiteral,
    rows: BitSet,
    present: BitSet,
  ): void {
    if (signs !== 'negated') this.addTest([condition], rows);
    if (signs === 'plain') return;
    const bits =
      condition.bits + (signs === 'both' ? NEGATION_BITS + this.vocabulary.extraBits : 0);
    this.addTest([{ ...condition, negated: true, bits }], present.without(rows));
  }

  /**
   * Adds the outputs of a determinate literal as columns. Returns false if the frame has no room
   * for them.
   */
  private addColumns(template: ModeTemplate, condition: PricedLiteral, rows: BitSet): boolean {
    const { frame } = this;
    const needs = frame.needsOf(condition.args);
    const depth =
      1 +
      condition.args.filter(isShared).reduce((sum, each) => sum + frame.variables[each]!.depth, 0);
    if (depth > DEEPEST || (depth > 1 && this.derivedColumns >= MOST_DERIVED_COLUMNS)) return false;
    const columns = determinateColumns(
      new Probe(condition, isBound),
      frame.columnsFor(condition.args),
      rows,
    );
    this.coverage.meter.spend(2 * frame.size);
    const variables = newVariables(template, condition);
    const repeats = (column: Int32Array, at: number) =>
      frame.variables.some(
        ({ type, constantOnly }, other) =>
          type === variables[at]!.type && !constantOnly && agrees(column, frame.column(other)),
      );
    if (columns.every(repeats)) return true;
    if (depth > 1) this.derivedColumns += columns.length;
    if (columns.length === 1) frame.computed.set(literalKey(condition), frame.variables.length);
    bind(
      frame,
      condition,
      variables.map((each) => ({ ...each, needs, depth })),
      columns,
    );
    return true;
  }

  private addBranch(template: ModeTemplate, condition: PricedLiteral, fanOut: number): void {
    const { frame } = this;
    // The same branch with that output left open, and then a test, comes to the same.
    const isNarrowed = (each: number, at: number) =>
      template.args[at]!.role === 'output' && isShared(each) && frame.variables[each]!.depth > 0;
    if (template.args.some(({ role }) => role === 'input') && condition.args.some(isNarrowed))
      return;
    const variables = newVariables(template, condition);
    frame.own.branches.push({
      id: this.nextId(),
      condition,
      needs: frame.needsOf(condition.args),
      variables,
      fanOut,
    });
  }
}

function newVariables(template: ModeTemplate, { args }: PricedLiteral): Branch['variables'] {
  return template.args.flatMap(({ type, role }, at) =>
    args[at]! >= FIRST_LOCAL ? { type, constantOnly: role === 'constant' } : [],
  );
}

/** Whether the second column has the first one's value wherever that has any. */
function agrees(column: Int32Array, other: Int32Array): boolean {
  for (let row = 0; row < column.length; row++) {
    if (column[row] !== NO_VALUE && column[row] !== other[row]) return false;
  }
  return true;
}

/** Makes a condition a binder of the frame, and its own variables the frame's. */
export function bind(
  frame: TupleFrame,
  condition: PricedLiteral,
  variables: TupleFrame['variables'],
  columns: readonly Int32Array[],
): void {
  let next = frame.variables.length;
  const args = condition.args.map((argument) => (argument >= FIRST_LOCAL ? next++ : argument));
  const binder = frame.binders.push({ ...condition, args, binds: true }) - 1;
  variables.forEach((variable, at) =>
    frame.addVariable({ ...variable, needs: [...variable.needs, binder] }, columns[at]!),
  );
}
