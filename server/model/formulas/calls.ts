/** Checks that a call names a function and gives it the right number of arguments. */
import { nearestName } from '@/server/logic/lint/nearest';
import { findSpelled, FUNCTIONS, SAME_FUNCTIONS, type FunctionName } from './functions';
import { COMPARISON_SIGNS, refuseFormula, type Call, type Expression } from './syntax';

const NO_CLOCK =
  'A formula cannot use the current date, since a decision must come out the same when it is checked later. Use a date column.';

const ADVICE: Readonly<Record<string, string>> = {
  TODAY: NO_CLOCK,
  NOW: NO_CLOCK,
  DATE: 'Write a date as a text, as in "2024-03-31".',
  DATEDIF: 'Use DAYS(end, start).',
  IFERROR: 'A division by zero gives a missing value. Test for that with ISBLANK.',
};

const isOperator = ({ name }: Call) => !/^[\p{L}_]/u.test(name);

/** Gives the sign of an operator, or the usual name of a function. */
export function checkCall(call: Call): string {
  if (isOperator(call)) return call.name;
  const name = SAME_FUNCTIONS[call.name] ?? call.name;
  if (!Object.hasOwn(FUNCTIONS, name)) {
    const nearest = nearestName(name, Object.keys(FUNCTIONS));
    const advice =
      ADVICE[name] ??
      (nearest
        ? `Did you mean ${nearest}?`
        : 'If it is part of a column’s name, put the name in square brackets.');
    throw refuseFormula(call.at, `There is no function ${name}. ${advice}`);
  }
  const { takes, usage } = FUNCTIONS[name as FunctionName];
  const given = call.operands.length;
  if (given >= takes[0] && given <= takes[1]) return name;
  const fault = given < takes[0] ? 'too few' : 'too many';
  throw refuseFormula(call.at, `${name} has ${fault} arguments. Write it as ${usage}.`);
}

/** Whether the expression holds or fails, as opposed to having a value. */
export function isTest(expression: Expression): boolean {
  if (expression.kind !== 'call') return false;
  if (isOperator(expression)) return findSpelled(COMPARISON_SIGNS, expression.name) !== undefined;
  return FUNCTIONS[checkCall(expression) as FunctionName].isTest ?? false;
}
