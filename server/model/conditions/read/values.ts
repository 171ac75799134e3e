/** Reads the goals that give a variable a value: columns, formulas and choices. */
import type { Term } from '@/server/logic/term';
import { argsIf, conjuncts, equal, isAtom, isConstant, listVariables } from '@/server/logic/terms';
import { OPERATION_NAMES, OPERATIONS } from '../../formulas/operations';
import { isQuantity } from '../../schema/schema';
import type { Operand, Subject } from '../condition';
import { isNumber, readComparison, readIfThenElse } from '../goals';
import { columnSubject, getOperandType, isNumeric, isSubject } from '../subjects';
import { readTally } from './groups';
import type { Meaning, Reading, VariableScope, VariableMeaning } from './scope';
import { readList, readSummary } from './summaries';

/** An expression that is nested more deeply than this stays a plain goal. */
const DEEPEST_EXPRESSION = 100;

/** Reads an arithmetic expression, unless it could raise an error where a formula would be missing. */
export function readNumber(scope: VariableScope, term: Term, depth = 0): Operand | undefined {
  if (isNumber(term)) return term;
  if (term.kind === 'variable') {
    const subject = scope.useSubject(term);
    const type = subject && getOperandType(subject, scope.schema);
    if (!type || type === 'ordered') return undefined;
    const isChecked = scope.useRecent(
      ({ meaning }) => meaning.kind === 'number-check' && meaning.variable === term.name,
    );
    return isChecked || isQuantity(type) ? subject : undefined;
  }
  if (term.kind !== 'compound' || depth > DEEPEST_EXPRESSION) return undefined;
  const operation = OPERATION_NAMES.find(
    (name) =>
      OPERATIONS[name].functor === term.name && OPERATIONS[name].takes.length === term.args.length,
  );
  if (!operation || (operation === 'divide' && !isNeverZero(scope, term.args[1]!)))
    return undefined;
  const operands = term.args.map((arg) => readNumber(scope, arg, depth + 1));
  return operands.every((one) => one !== undefined)
    ? { kind: 'formula', operation, operands }
    : undefined;
}

function isNeverZero(scope: VariableScope, divisor: Term): boolean {
  if (isNumber(divisor)) return Number(divisor.value) !== 0;
  return scope.useRecent(({ goals }: Reading) => {
    const read = readComparison(goals[0]!);
    if (!read?.isArithmetic || read.comparison !== 'is-not') return false;
    return equal(read.left, divisor) && isNumber(read.right) && read.right.value === 0;
  });
}

export function readDefinition(scope: VariableScope, goal: Term): Meaning | undefined {
  if (goal.kind !== 'compound') return undefined;
  if (goal.name === ';') return readChoice(scope, goal);
  const [target, source] = argsIf(goal, 'is', 2) ?? argsIf(goal, '=', 2) ?? [];
  const variable = scope.freshName(target ?? goal.args.at(-1));
  if (variable === undefined) return undefined;
  let value: VariableMeaning | undefined;
  if (source) {
    const operand = goal.name === 'is' ? readNumber(scope, source) : scope.useSubject(source);
    // A copy of a column that also holds words would lose the check that it is a number.
    const isCopy = goal.name === 'is' && source.kind === 'variable';
    const isSafe = operand && (!isCopy || isNumeric(operand, scope.schema));
    value = isSafe && isSubject(operand) ? { kind: 'subject', subject: operand } : undefined;
  } else {
    const subject =
      readColumn(scope, goal) ??
      readCall(scope, goal) ??
      readSummary(scope, goal) ??
      readTally(scope, goal);
    value = subject
      ? { kind: 'subject', subject }
      : (readList(scope, goal) ?? readRank(scope, goal));
  }
  return value && { kind: 'definition', variable, value };
}

export function readColumn(scope: VariableScope, goal: Term): Subject | undefined {
  const fetch = scope.readFetch(goal);
  const start = fetch && scope.useRow(fetch.row);
  return start && columnSubject(start.row, fetch.column.predicate, start.links);
}

/** Reads a formula that a built-in predicate computes. */
function readCall(scope: VariableScope, goal: Term): Subject | undefined {
  for (const operation of OPERATION_NAMES) {
    const { predicate, selector, takes } = OPERATIONS[operation];
    const args = predicate && argsIf(goal, predicate, takes.length + (selector ? 2 : 1));
    if (!args || (selector && !isAtom(args[0]!, selector))) continue;
    const operands = args
      .slice(selector ? 1 : 0, -1)
      .map((arg) => (isConstant(arg) ? arg : scope.useSubject(arg)));
    if (operands.every((one) => one !== undefined)) return { kind: 'formula', operation, operands };
  }
  return undefined;
}

function readRank(scope: VariableScope, goal: Term): VariableMeaning | undefined {
  const [order, value] = argsIf(goal, 'precedent_rank', 3) ?? [];
  const subject = value && scope.useSubject(value);
  return subject && { kind: 'rank', subject, order: order! };
}

/** Reads `( When -> Value = … ; Value = … )`. */
function readChoice(scope: VariableScope, goal: Term): Meaning | undefined {
  const parts = readIfThenElse(goal);
  if (!parts?.otherwise) return undefined;
  const [then, otherwise] = [readBranch(scope, parts.then), readBranch(scope, parts.otherwise)];
  if (!then || then.variable !== otherwise?.variable) return undefined;
  const later = new Set(listVariables([parts.then, parts.otherwise]));
  if (listVariables(parts.when).some((name) => later.has(name) && !scope.seen.has(name)))
    return undefined;
  const when = scope.context.readInner(conjuncts(parts.when), scope)?.conditions;
  if (!when) return undefined;
  const subject = {
    kind: 'choice',
    when,
    then: then.operand,
    otherwise: otherwise.operand,
  } as const;
  return { kind: 'definition', variable: then.variable, value: { kind: 'subject', subject } };
}

function readBranch(
  scope: VariableScope,
  branch: Term,
): { variable: string; operand: Operand } | undefined {
  const goals = conjuncts(branch);
  const last = goals.at(-1)!;
  const [target, source] = argsIf(last, '=', 2) ?? argsIf(last, 'is', 2) ?? [];
  const variable = scope.freshName(target);
  if (variable === undefined || !source) return undefined;
  if (isConstant(source)) {
    const isPlain = goals.length === 1 && (isNumber(source) || argsIf(last, '=', 2));
    return isPlain ? { variable, operand: source } : undefined;
  }
  if (listVariables(goals.slice(0, -1)).includes(variable)) return undefined;
  // Goals that do nothing but compute a value are read as the one condition that it is present.
  const [only, ...others] = scope.context.readInner(goals, scope)?.conditions ?? [];
  const isValue = only?.kind === 'test' && only.test.kind === 'present' && others.length === 0;
  return isValue ? { variable, operand: only.subject } : undefined;
}
