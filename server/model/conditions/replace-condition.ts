import type { Condition, Operand, Subject } from './condition';
import { isSubject } from './subjects';

/** Puts other conditions in the place of one, however deeply it is nested. It is found by identity. */
export function replaceCondition(
  conditions: readonly Condition[],
  old: Condition,
  replacement: readonly Condition[],
): Condition[] {
  const inList = (list: readonly Condition[]) => replaceCondition(list, old, replacement);
  const inOperand = (operand: Operand) => (isSubject(operand) ? inSubject(operand) : operand);
  const inSubject = (subject: Subject): Subject => {
    switch (subject.kind) {
      case 'column':
        return subject;
      case 'summary':
        return { ...subject, filter: inList(subject.filter) };
      case 'formula':
        return { ...subject, operands: subject.operands.map(inOperand) };
      case 'choice': {
        const [then, otherwise] = [inOperand(subject.then), inOperand(subject.otherwise)];
        return { kind: 'choice', when: inList(subject.when), then, otherwise };
      }
    }
  };
  return conditions.flatMap((condition): readonly Condition[] => {
    if (condition === old) return replacement;
    if (condition.kind === 'goal') return [condition];
    if (condition.kind !== 'test') return [{ ...condition, of: inList(condition.of) }];
    const { subject, test } = condition;
    const comparesSubjects = 'value' in test && test.kind !== 'includes';
    const inner = comparesSubjects ? { ...test, value: inOperand(test.value) } : test;
    return [{ kind: 'test', subject: inSubject(subject), test: inner }];
  });
}
