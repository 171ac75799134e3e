/** Writes a subject as the text of a formula, which `readFormula` reads back with the same meaning. */
import { PrecedentError } from '@/server/errors';
import type { Constant } from '@/server/logic/term';
import { FORMULA_ROW } from '../conditions/condition';
import type { Condition, FormulaSubject, Link, Operand, Subject } from '../conditions/condition';
import type { SummarySubject, TestCondition } from '../conditions/condition';
import { isNumber } from '../conditions/goals';
import { getOperandType, isSubject } from '../conditions/subjects';
import type { TableSchema } from '../schema/schema';
import { formatValue } from '../values/format-value';
import { getSubjectFormat } from '../wording/conditions';
import { formatLimit } from '../wording/tests';
import { OPERATION_SPELLINGS, SUMMARY_FUNCTIONS } from './functions';
import { listNamedColumns, listNamedLinks, OWN_ROW } from './names';
import { OPERATIONS, type Operation } from './operations';
import type { FormulaContext } from './scope';
import { COMPARISON_SIGNS, writeName, writeText } from './syntax';

/** `row` is the variable that the subject starts from. Refuses what only Prolog can say. */
export function writeFormula(subject: Subject, context: FormulaContext, row = FORMULA_ROW): string {
  const own = { variable: row, table: context.table, name: OWN_ROW };
  return new FormulaWriter(context, [own]).writeOperand(subject);
}

/** How tightly each operator binds. Anything else binds more tightly than these. */
const RANKS: Partial<Record<Operation, number>> = {
  add: 1,
  subtract: 1,
  multiply: 2,
  divide: 2,
  negate: 3,
};

const getRank = (operand: Operand) =>
  (operand.kind === 'formula' && RANKS[operand.operation]) || Infinity;

const call = (name: string, ...operands: string[]) => `${name}(${operands.join(', ')})`;

const refuse = () => new PrecedentError('bad-input', 'This cannot be written as a formula.');

interface Row {
  readonly variable: string;
  readonly table: TableSchema;
  readonly name: string;
}

class FormulaWriter {
  constructor(
    private readonly context: FormulaContext,
    /** The row of the innermost summary comes first. Only its columns go by their names alone. */
    private readonly rows: readonly Row[],
  ) {}

  /** A constant has no type of its own, so `isDate` says how to write one. */
  writeOperand(operand: Operand, isDate = false): string {
    if (!isSubject(operand)) {
      if (isNumber(operand) && !isDate) return String(operand.value);
      return writeText(formatValue({ type: isDate ? 'date' : 'text' }, operand));
    }
    const givesDate = getOperandType(operand, this.context.schema) === 'date';
    switch (operand.kind) {
      case 'column':
        return this.writePath(operand).text;
      case 'summary':
        return this.writeSummary(operand);
      case 'formula':
        return this.writeOperation(operand, givesDate);
      case 'choice': {
        const values = [operand.then, operand.otherwise].map((one) =>
          this.writeOperand(one, givesDate),
        );
        return call('IF', this.writeAll(operand.when), ...values);
      }
    }
  }

  private writePath(path: { row: string; links: readonly Link[]; column?: string }) {
    const { schema, naming } = this.context;
    const start = this.rows.find(({ variable }) => variable === path.row);
    if (!start) throw refuse();
    const names = start === this.rows[0] ? [] : [start.name];
    let { table } = start;
    for (const { column, direction } of path.links) {
      const step = listNamedLinks(schema, table, naming).find(
        ({ link }) => link.column === column && link.direction === direction,
      );
      if (!step) throw refuse();
      names.push(step.names[0]!);
      table = step.table;
    }
    const name = names.at(-1) ?? '';
    if (path.column !== undefined) {
      const found = listNamedColumns(schema, table, naming).find(
        ({ column }) => column.predicate === path.column,
      );
      if (!found) throw refuse();
      names.push(found.names[0]!);
    }
    return { text: names.map(writeName).join('.'), table, name };
  }

  private writeSummary(subject: SummarySubject): string {
    const { text, table, name } = this.writePath(subject);
    const rows = [{ variable: subject.each, table, name }, ...this.rows];
    const inner = new FormulaWriter(this.context, rows);
    const tests = subject.filter.map((one) => inner.writeCondition(one));
    return call(SUMMARY_FUNCTIONS[subject.summary], text, ...tests);
  }

  private writeOperation({ operation, operands }: FormulaSubject, givesDate: boolean): string {
    const spelling = OPERATION_SPELLINGS[operation];
    const rank = RANKS[operation];
    const texts = operands.map((operand, at) => {
      const text = this.writeOperand(
        operand,
        givesDate || OPERATIONS[operation].takes[at] === 'date',
      );
      // Operators group from the left, so only the first operand may bind as loosely as this one.
      return rank && getRank(operand) < rank + at ? `(${text})` : text;
    });
    if (operation === 'negate') return `-${texts[0]}`;
    if (rank) return texts.join(` ${spelling} `);
    return call(spelling, ...(operation === 'days-between' ? texts.reverse() : texts));
  }

  private writeAll(conditions: readonly Condition[]): string {
    const texts = conditions.map((one) => this.writeCondition(one));
    return texts.length === 1 ? texts[0]! : call('AND', ...texts);
  }

  private writeCondition(condition: Condition): string {
    if (condition.kind === 'goal') throw refuse();
    if (condition.kind === 'test') return this.writeTest(condition);
    if (condition.kind === 'not') return call('NOT', this.writeAll(condition.of));
    const { count, of } = condition;
    if (count > 1 && count === of.length) return this.writeAll(of);
    const texts = of.map((one) => this.writeCondition(one));
    return count === 1 ? call('OR', ...texts) : call('ATLEAST', String(count), ...texts);
  }

  private writeTest({ subject, test }: TestCondition): string {
    const tested = this.writeOperand(subject);
    const format = getSubjectFormat(subject, this.context.schema);
    const writeLimit = (limit: Constant) =>
      isNumber(limit) && format.type !== 'date'
        ? String(limit.value)
        : writeText(formatLimit({ ...format, hasTimes: true }, limit));
    switch (test.kind) {
      case 'missing':
        return call('ISBLANK', tested);
      case 'present':
        return call('NOT', call('ISBLANK', tested));
      case 'between':
        return call('BETWEEN', tested, writeLimit(test.least), writeLimit(test.most));
      case 'one-of':
      case 'none-of':
        return call(
          test.kind === 'one-of' ? 'ONEOF' : 'NONEOF',
          tested,
          ...test.values.map(writeLimit),
        );
      case 'includes':
        return call('INCLUDES', tested, writeLimit(test.value));
      case 'mentions':
        return call('MENTIONS', tested, ...test.phrases.map(writeText));
      case 'is-a':
      case 'is-not-a':
        throw refuse();
      default: {
        const other = isSubject(test.value)
          ? this.writeOperand(test.value)
          : writeLimit(test.value);
        return `${tested} ${COMPARISON_SIGNS[test.kind]} ${other}`;
      }
    }
  }
}
