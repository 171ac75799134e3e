/** Conditions about columns as SQL. Any other goal is left to the translator of goals. */
import { variable, type Term } from '@/server/logic/term';
import type { Substitution } from '@/server/logic/terms';
import type {
  ColumnSubject,
  Comparison,
  Condition,
  Link,
  Operand,
  SummarySubject,
  TestCondition,
} from '@/server/model/conditions/condition';
import { toPlainTest, type PlainTest, type Span } from '@/server/model/conditions/plain-tests';
import {
  getOrder,
  isSubject,
  listChildren,
  listColumns,
  listParts,
  readExistence,
  type Part,
} from '@/server/model/conditions/subjects';
import { OPERATIONS } from '@/server/model/formulas/operations';
import type { Schema } from '@/server/model/schema/schema';
import { and, bracketed, not, or, TRUE, untranslatable } from './syntax';

/** What the translator of goals does for conditions. Its terms are constants or bound variables. */
export interface Goals {
  readonly schema: Schema;
  isStored(column: string): boolean;
  isBound(term: Term): boolean;
  /** Whether the column has a row, of an id and a value, for which the SQL holds. */
  exists(column: string, where: (id: Term, value: Term) => string): string;
  compare(kind: Comparison, left: Term, right: Term): string;
  /** Whether all the conditions hold, given what their variables stand for. */
  holds(conditions: readonly Condition[], variables: Substitution): string;
}

/** Refuses, by name, the subjects and tests that have no translation. */
export function refuseUntranslatable(condition: Condition): void {
  const refuse = (what: string) => untranslatable(`it uses ${what}, which has no translation`);
  const visit = (part: Part): void => {
    const existence = part.kind === 'test' && readExistence(part);
    if (existence) return existence.rows.filter.forEach(visit);
    if (part.kind === 'summary') throw refuse(`the summary "${part.summary}" of linked rows`);
    if (part.kind === 'formula' && OPERATIONS[part.operation].predicate)
      throw refuse(`the formula "${part.operation}"`);
    if (part.kind === 'test' && part.test.kind === 'mentions') throw refuse('the test "mentions"');
    listChildren(part).forEach(visit);
  };
  visit(condition);
}

/**
 * Translates a condition that binds no variable for the conditions after it. Undefined where it has
 * to be written out as goals: for arithmetic, a kind, or a column that rules define.
 */
export function translateCondition(
  condition: Condition,
  variables: Substitution,
  goals: Goals,
): string | undefined {
  switch (condition.kind) {
    case 'goal':
      return undefined;
    case 'not':
      return not(goals.holds(condition.of, variables));
    case 'at-least': {
      if (condition.count === condition.of.length) return goals.holds(condition.of, variables);
      const parts = condition.of.map((one) => goals.holds([one], variables));
      if (condition.count === 1) return or(parts);
      const points = parts.map((part) => `${bracketed(part)}::int`);
      return `${bracketed(points.join('\n+ ') || '0')} >= ${condition.count}`;
    }
    case 'test':
      return new TestTranslator(variables, goals).translate(condition);
  }
}

class TestTranslator {
  constructor(
    private readonly variables: Substitution,
    private readonly goals: Goals,
  ) {}

  translate(condition: TestCondition): string | undefined {
    const { goals } = this;
    const existence = readExistence(condition);
    if (existence) {
      const { rows, exists } = existence;
      if (!this.canReach({ ...rows, filter: [] })) return undefined;
      const some = this.follow(this.getRow(rows), rows.links, (linked) =>
        goals.holds(rows.filter, new Map(this.variables).set(rows.each, linked)),
      );
      return exists ? some : not(some);
    }
    const { subject } = condition;
    const test = toPlainTest(subject, condition.test, goals.schema);
    const subjects = listParts(listChildren(condition));
    const areColumns = subjects.every((one) => one.kind === 'column' && this.canReach(one));
    const needsRanks = subjects.length > 1 && getOrder(subject, goals.schema);
    if (!areColumns || needsRanks || 'predicate' in test) return undefined;
    if (test.kind === 'missing') return not(this.fetch(subject, () => TRUE));
    return this.fetch(subject, (value) => this.test(test, value));
  }

  private getRow({ row }: ColumnSubject | SummarySubject): Term {
    return this.variables.get(row) ?? variable(row);
  }

  private canReach(subject: ColumnSubject | SummarySubject): boolean {
    const { goals } = this;
    return (
      goals.isBound(this.getRow(subject)) &&
      listColumns([subject]).every((one) => goals.isStored(one))
    );
  }

  private follow(row: Term, links: readonly Link[], then: (reached: Term) => string): string {
    const [link, ...later] = links;
    if (!link) return then(row);
    return this.goals.exists(link.column, (id, value) => {
      const [near, far] = link.direction === 'to' ? [id, value] : [value, id];
      return and(this.goals.compare('is', near, row), this.follow(far, later, then));
    });
  }

  private fetch(operand: Operand, then: (value: Term) => string): string {
    if (!isSubject(operand)) return then(operand);
    const subject = operand as ColumnSubject;
    const path = [...subject.links, { column: subject.column, direction: 'to' } as const];
    return this.follow(this.getRow(subject), path, then);
  }

  private test(test: PlainTest, value: Term): string {
    const { goals } = this;
    const within = ({ least, most }: Span) =>
      and(goals.compare('at-least', value, least), goals.compare('at-most', value, most));
    if (test.kind === 'between') return within(test);
    if (test.kind === 'spans') {
      const isInside = or(test.spans.map(within));
      return test.isInside ? isInside : not(isInside);
    }
    if ('values' in test) {
      const isListed = or(test.values.map((listed) => goals.compare('is', value, listed)));
      return test.kind === 'one-of' ? isListed : not(isListed);
    }
    if (!('value' in test)) return TRUE;
    const kind = test.kind === 'includes' ? 'is' : test.kind;
    return this.fetch(test.value, (other) => goals.compare(kind, value, other));
  }
}
