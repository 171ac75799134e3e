/** Turns the text of a formula into a subject, checking the type of every part. */
import { LIMITS } from '@/server/limits';
import { atom, integer } from '@/server/logic/term';
import type { FormulaSubject, Operand, Subject, Summary } from '../conditions/condition';
import { getOperandType, isSubject, listColumns } from '../conditions/subjects';
import { findColumn, isQuantity, type ColumnType } from '../schema/schema';
import { QUANTITIES } from '../values/quantities';
import { toConstant } from '../values/read-value';
import { checkCall, isTest } from './calls';
import { findSpelled, OPERATION_SPELLINGS, SUMMARY_FUNCTIONS } from './functions';
import { OPERATIONS, type Operation } from './operations';
import { nameType, readConditions, type OperandReader } from './read-tests';
import { FormulaScope, leadsToMany, writePath, type FormulaContext } from './scope';
import { parseFormula, refuseFormula, type Call, type Expression } from './syntax';

const MOST_DIGITS = 10;

/** Refuses with the place and the cause. A formula that is a test gives yes or no. */
export function readFormula(text: string, context: FormulaContext): Subject {
  const formula = new ValueReader(new FormulaScope(context)).read(parseFormula(text));
  if (isSubject(formula) && listColumns([formula]).length > 0) return formula;
  throw refuseFormula(0, 'This is the same for every row. Use at least one column.');
}

const apply = (operation: Operation, ...operands: Operand[]): FormulaSubject => ({
  kind: 'formula',
  operation,
  operands,
});

const quote = (expression: Expression) =>
  expression.kind === 'path' ? writePath(expression) : 'this';

class ValueReader implements OperandReader {
  constructor(readonly scope: FormulaScope) {}

  read(expression: Expression): Operand {
    const operand = this.readAny(expression);
    if (this.getType(operand) !== 'set') return operand;
    const name = quote(expression);
    throw refuseFormula(
      expression.at,
      `${name} holds several values. Test for one, as in INCLUDES(${name}, "a").`,
    );
  }

  readAny(expression: Expression): Operand {
    if (expression.kind === 'number') return toConstant(expression.value);
    if (expression.kind === 'text') return atom(expression.value);
    if (expression.kind === 'path') return this.scope.resolveColumn(expression);
    if (!isTest(expression)) return this.readCall(expression);
    const when = readConditions(expression, this);
    return { kind: 'choice', when, then: atom('yes'), otherwise: atom('no') };
  }

  private getType(operand: Operand): ColumnType {
    return getOperandType(operand, this.scope.context.schema);
  }

  private readCall(call: Call): Operand {
    const name = checkCall(call);
    const { operands } = call;
    const [first, second] = operands as [Expression, Expression?];
    const summary = findSpelled(SUMMARY_FUNCTIONS, name);
    if (summary) return this.readSummary(summary, call) ?? this.combine(summary, call);
    if (name === 'IF') {
      const [then, otherwise] = this.readAlike(operands.slice(1)) as [Operand, Operand];
      return { kind: 'choice', when: readConditions(first, this), then, otherwise };
    }
    if (name === '-') return this.readMinus(first, second);
    if (name === 'ROUND') return this.readRounding(first, second);
    if (name === 'WEEKDAY' && second && !(second.kind === 'number' && second.value === 2))
      throw refuseFormula(second.at, 'Weekdays always run from Monday as 1. Leave this out.');

    const operation = findSpelled(OPERATION_SPELLINGS, name)!;
    const read = OPERATIONS[operation].takes.map((type, at) =>
      this.readAs(type, operands[at]!, name),
    );
    // A spreadsheet's DAYS takes the end first.
    return apply(operation, ...(operation === 'days-between' ? read.reverse() : read));
  }

  private readAs(
    wanted: 'number' | 'date' | 'text',
    expression: Expression,
    user: string,
  ): Operand {
    if (wanted === 'date' && expression.kind === 'text') return readDate(expression);
    return this.requireType(wanted, this.read(expression), expression, user);
  }

  private requireType(
    wanted: 'number' | 'date' | 'text',
    operand: Operand,
    expression: Expression,
    user: string,
  ): Operand {
    const type = this.getType(operand);
    const family = type === 'date' ? 'date' : isQuantity(type) ? 'number' : 'text';
    if (family === wanted) return operand;
    const found = expression.kind === 'text' ? 'a text' : nameType(type);
    const advice = type === 'date' ? ' DAYS(end, start) gives the days between two dates.' : '';
    throw refuseFormula(
      expression.at,
      `${user} needs a ${wanted}, but ${quote(expression)} is ${found}.${advice}`,
    );
  }

  private readMinus(first: Expression, second: Expression | undefined): Operand {
    if (!second) return apply('negate', this.readAs('number', first, '-'));
    const left = first.kind === 'text' ? readDate(first) : this.read(first);
    if (first.kind === 'text' || this.getType(left) === 'date')
      return apply('days-between', this.readAs('date', second, 'Subtracting from a date'), left);
    const minuend = this.requireType('number', left, first, '-');
    return apply('subtract', minuend, this.readAs('number', second, '-'));
  }

  private readRounding(number: Expression, digits: Expression | undefined): Operand {
    const operand = this.readAs('number', number, 'ROUND');
    const places = digits?.kind === 'number' ? digits.value : digits ? NaN : 0;
    if (!Number.isInteger(places) || Math.abs(places) > MOST_DIGITS)
      throw refuseFormula(digits!.at, `The digits are a whole number of at most ${MOST_DIGITS}.`);
    if (places === 0) return apply('round', operand);
    const scale = integer(10 ** Math.abs(places));
    const [before, after] =
      places > 0 ? (['multiply', 'divide'] as const) : (['divide', 'multiply'] as const);
    return apply(after, apply('round', apply(before, operand, scale)), scale);
  }

  /** Values that can stand in one column. A text beside a date is read as a date. */
  private readAlike(expressions: readonly Expression[]): Operand[] {
    const operands = expressions.map((one) => this.read(one));
    const types = operands.map((one) => this.getType(one));
    const dated = types.includes('date');
    return expressions.map((expression, at) => {
      if (dated && expression.kind === 'text') return readDate(expression);
      const wanted = dated ? 'date' : isQuantity(types[0]!) ? 'number' : 'text';
      return this.requireType(wanted, operands[at]!, expression, 'To match the other value, it');
    });
  }

  /** Gives nothing if the first argument does not lead to many rows. */
  private readSummary(summary: Summary, call: Call): Subject | undefined {
    const [path, ...tests] = call.operands as [Expression, ...Expression[]];
    const rows = path.kind === 'path' ? this.scope.resolve(path, true) : undefined;
    if (!rows || !leadsToMany(rows)) return undefined;
    if (this.scope.rows.length > LIMITS.nestedSummaries)
      throw refuseFormula(call.at, `Summaries nest at most ${LIMITS.nestedSummaries} deep.`);
    const { row, links, column } = rows;
    const name = quote(path);
    if (summary === 'count' && column !== undefined)
      throw refuseFormula(
        path.at,
        `COUNT takes rows, but ${name} is a column. Write it as COUNT(rows, test).`,
      );
    if (summary !== 'count') {
      if (column === undefined)
        throw refuseFormula(path.at, `Say which column to summarise, as in ${name}.Amount.`);
      const { type } = findColumn(this.scope.context.schema, column)!.column;
      if (!isQuantity(type) || (type === 'date' && (summary === 'sum' || summary === 'mean')))
        throw refuseFormula(
          path.at,
          `${call.name} needs numbers, but ${name} is ${nameType(type)}.`,
        );
    }
    const inner = new ValueReader(this.scope.enter(rows));
    const each = inner.scope.rows[0]!.variable;
    const filter = tests.flatMap((test) => readConditions(test, inner));
    return { kind: 'summary', row, links, summary, ...(column && { column }), each, filter };
  }

  /** As in a spreadsheet, `MAX(A, B)` and `SUM(A, B, C)` also work on the row's own values. */
  private combine(summary: Summary, { name, at, operands }: Call): Operand {
    if (summary === 'count' || operands.length < 2)
      throw refuseFormula(
        at,
        `${name} needs rows of another table that link to this one${summary === 'count' ? '' : ', or several values'}.`,
      );
    const isExtreme = summary === 'least' || summary === 'most';
    const values = isExtreme
      ? this.readAlike(operands)
      : operands.map((one) => this.readAs('number', one, name));
    if (!values.some((one) => isQuantity(this.getType(one))))
      throw refuseFormula(at, `${name} needs numbers or dates.`);
    const operation = isExtreme ? (summary === 'least' ? 'min' : 'max') : 'add';
    const total = values.reduce((left, right) => apply(operation, left, right));
    return summary === 'mean' ? apply('divide', total, integer(values.length)) : total;
  }
}

function readDate({ value, at }: Extract<Expression, { kind: 'text' }>): Operand {
  const date = QUANTITIES.date!.parse(value, { type: 'date' });
  if (date === null) throw refuseFormula(at, `“${value}” is not a date such as "2024-03-31".`);
  return toConstant(date);
}
