/** Reads the parts of a formula that hold or fail: the first argument of IF, and filters. */
import { float, type Constant } from '@/server/logic/term';
import { tokenise } from '@/server/logic/words/tokenise';
import type { Comparison, Condition, Operand, Subject, Test } from '../conditions/condition';
import { getOperandType, getOrder, isSubject, testCondition } from '../conditions/subjects';
import { isQuantity, type ColumnType } from '../schema/schema';
import { findKnownValue } from '../values/known-values';
import { readValue } from '../values/read-value';
import { getSubjectFormat } from '../wording/conditions';
import { checkCall, isTest } from './calls';
import { findSpelled } from './functions';
import { writePath, type FormulaScope } from './scope';
import { COMPARISON_SIGNS, refuseFormula, type Call, type Expression } from './syntax';

export interface OperandReader {
  readonly scope: FormulaScope;
  /** Refuses a set, which has no one value. */
  read(expression: Expression): Operand;
  readAny(expression: Expression): Operand;
}

const TYPE_NAMES: Readonly<Record<ColumnType, string>> = {
  id: 'an id',
  category: 'a category',
  ordered: 'a category',
  set: 'a set of categories',
  number: 'a number',
  date: 'a date',
  time: 'a time of day',
  duration: 'a duration',
  text: 'a text',
};

export const nameType = (type: ColumnType): string => TYPE_NAMES[type];

/** The comparison that says the same with its two sides swapped. */
const MIRRORED: Partial<Record<Comparison, Comparison>> = {
  'at-least': 'at-most',
  'at-most': 'at-least',
  above: 'below',
  below: 'above',
};

/** The conditions that must all hold for the expression to hold. */
export function readConditions(expression: Expression, reader: OperandReader): Condition[] {
  if (expression.kind !== 'call' || !isTest(expression)) {
    reader.readAny(expression);
    throw refuseFormula(expression.at, 'There should be a test here, such as Amount > 500.');
  }
  const name = checkCall(expression);
  const [first, ...rest] = expression.operands as [Expression, ...Expression[]];
  const readOne = (one: Expression): Condition => {
    const all = readConditions(one, reader);
    return all.length === 1 ? all[0]! : { kind: 'at-least', count: all.length, of: all };
  };
  switch (name) {
    case 'AND':
      return expression.operands.flatMap((one) => readConditions(one, reader));
    case 'OR':
      return [{ kind: 'at-least', count: 1, of: expression.operands.map(readOne) }];
    case 'ATLEAST': {
      const count = first.kind === 'number' ? first.value : NaN;
      if (!Number.isInteger(count) || count < 1 || count > rest.length)
        throw refuseFormula(first.at, `This should be a whole number from 1 to ${rest.length}.`);
      return [{ kind: 'at-least', count, of: rest.map(readOne) }];
    }
    case 'NOT': {
      const of = readConditions(first, reader);
      const [only] = of;
      const isPresence = of.length === 1 && only?.kind === 'test' && only.test.kind === 'missing';
      return [isPresence ? testCondition(only.subject, { kind: 'present' }) : { kind: 'not', of }];
    }
    default:
      return [readTest(name, expression, reader)];
  }
}

const isLiteral = ({ kind }: Expression) => kind === 'number' || kind === 'text';

function readTest(name: string, call: Call, reader: OperandReader): Condition {
  const comparison = findSpelled(COMPARISON_SIGNS, name);
  const isSwapped = comparison && isLiteral(call.operands[0]!);
  const [first, ...rest] = isSwapped ? call.operands.toReversed() : call.operands;
  const subject = ['INCLUDES', 'ISBLANK'].includes(name)
    ? reader.readAny(first!)
    : reader.read(first!);
  if (!isSubject(subject)) throw refuseFormula(first!.at, 'A test needs a column to look at.');
  const tested = new TestedValue(subject, first!, reader);
  if (!comparison) return testCondition(subject, tested.readFunction(name, rest));
  const kind = (isSwapped && MIRRORED[comparison]) || comparison;
  return testCondition(subject, tested.readComparison(kind, rest[0]!));
}

/** The subject of a test, which tells how the values that it is compared with are read. */
class TestedValue {
  private readonly type: ColumnType;
  private readonly name: string;

  constructor(
    private readonly subject: Subject,
    private readonly expression: Expression,
    private readonly reader: OperandReader,
  ) {
    this.type = getOperandType(subject, this.schema);
    this.name = expression.kind === 'path' ? writePath(expression) : 'The value';
  }

  private get schema() {
    return this.reader.scope.context.schema;
  }

  readComparison(kind: Comparison, other: Expression): Test {
    if (kind !== 'is' && kind !== 'is-not') this.requireOrder();
    if (isLiteral(other)) return { kind, value: this.readConstant(other) };
    const value = this.reader.read(other);
    const type = getOperandType(value, this.schema);
    if (isQuantity(type) !== isQuantity(this.type) || (type === 'date') !== (this.type === 'date'))
      throw this.refuse(`so it cannot be compared with ${nameType(type)}`, other);
    return { kind, value };
  }

  readFunction(name: string, given: readonly Expression[]): Test {
    if (name === 'ISBLANK') return { kind: 'missing' };
    if (name === 'MENTIONS') {
      if (isQuantity(this.type)) throw this.refuse('so it has no words');
      return { kind: 'mentions', phrases: given.map(readPhrase) };
    }
    if (name === 'INCLUDES' && this.type !== 'set')
      throw this.refuse('so test it with = or MENTIONS');
    if (name === 'BETWEEN') this.requireOrder();
    const values = given.map((one) => this.readConstant(one));
    if (name === 'BETWEEN') return { kind: 'between', least: values[0]!, most: values[1]! };
    if (name === 'INCLUDES') return { kind: 'includes', value: values[0]! };
    return { kind: name === 'ONEOF' ? 'one-of' : 'none-of', values };
  }

  private refuse(consequence: string, { at } = this.expression) {
    return refuseFormula(at, `${this.name} is ${nameType(this.type)}, ${consequence}.`);
  }

  private requireOrder(): void {
    if (!isQuantity(this.type) && !getOrder(this.subject, this.schema))
      throw this.refuse('so its values have no order. Test it with = or <>');
  }

  private readConstant(expression: Expression): Constant {
    if (expression.kind !== 'number' && expression.kind !== 'text')
      throw refuseFormula(
        expression.at,
        'There should be a number or a text in quotation marks here.',
      );
    const { value, at } = expression;
    const type = this.type === 'set' ? 'category' : this.type;
    const format = { ...getSubjectFormat(this.subject, this.schema), type, header: this.name };
    const reading = readValue(format, value);
    if (reading.kind === 'refused') throw refuseFormula(at, reading.reason);
    if (reading.kind !== 'value')
      throw refuseFormula(at, `To test for a missing value, write ISBLANK(${this.name}).`);
    const { constant } = reading;
    // A stored formula may name a value that has left the table since, but a typed one is a slip.
    const isTyped = this.reader.scope.context.naming === 'headers';
    const { values } = format;
    if (isTyped && type === 'category' && values && findKnownValue(format, String(value)) < 0) {
      const known =
        values.slice(0, VALUES_NAMED).join(', ') +
        (values.length > VALUES_NAMED ? ' and others' : '');
      throw refuseFormula(at, `${this.name} is never “${value}”. Its values are ${known}.`);
    }
    // In a test of dates an integer means a whole day, so a midnight that is spelled out is a float.
    const isInstant = type === 'date' && constant.kind === 'integer' && String(value).includes(':');
    return isInstant ? float(Number(constant.value)) : constant;
  }
}

const VALUES_NAMED = 8;

function readPhrase(expression: Expression): string {
  if (expression.kind === 'text' && tokenise(expression.value).length > 0) return expression.value;
  throw refuseFormula(expression.at, 'There should be a word or a phrase in quotation marks here.');
}
