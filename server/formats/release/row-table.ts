/**
 * A concept as a decision table: rules in order, each a list of conditions on one row with an
 * outcome. Helper rules are written out in place, and a kind becomes the list of its values.
 */
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import type { Knowledge } from '@/server/logic/knowledge';
import { analyseDependencies } from '@/server/logic/knowledge/dependencies';
import type { SourceRule } from '@/server/logic/knowledge/source';
import { solve } from '@/server/logic/solve';
import { writePredicate, writeTerm } from '@/server/logic/syntax/write';
import {
  type Clause,
  compound,
  type Constant,
  getArguments,
  getPredicate,
  splitPredicate,
  type Term,
  variable,
} from '@/server/logic/term';
import {
  clauseVariables,
  equal,
  isAtom,
  isConstant,
  isGround,
  substituteClause,
} from '@/server/logic/terms';
import type { Condition, Operand, Subject } from '@/server/model/conditions/condition';
import { isSubject, listColumns, listParts } from '@/server/model/conditions/subjects';
import { toConditions } from '@/server/model/conditions/to-conditions';
import { getSchema } from '@/server/model/schema/get-schema';
import { findColumn, type Schema } from '@/server/model/schema/schema';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { plainRule } from '@/server/model/wording/sentence';
import { REFER } from '@/server/runtime/outcome';
import { dropReferral, refersToPerson } from '@/server/runtime/refer';

/** The variable that stands for the case in every rule of a table. */
export const CASE_ROW = 'Case';
const MOST_KIND_VALUES = 2000;
const MOST_HELPER_CLAUSES = 5000;

interface TableRule {
  readonly rule: SourceRule;
  /** None is a plain goal, or a test of a kind. */
  readonly conditions: readonly Condition[];
  /** `yes`, `(refer)`, or the class as people spell it. */
  readonly outcome: string;
}

export interface RowTable {
  readonly concept: string;
  readonly hasClasses: boolean;
  readonly rules: readonly TableRule[];
  readonly schema: Schema;
}

/** The message completes "This cannot be written in DMN: …". */
export const cannotWrite = (why: string) => new PrecedentError('bad-input', why);

/** A rule's outcome as text. `chosen` is the class in its head, if the concept has classes. */
export function writeRuleOutcome(rule: Clause, chosen: Term | undefined): string {
  if (refersToPerson(rule)) return REFER;
  if (chosen && !isGround(chosen)) throw cannotWrite('a rule computes its class');
  return chosen ? writeTerm(chosen, { quoted: false }) : 'yes';
}

/** A rule in words, after its number if it has one. */
export function describeRule(phrasebook: Phrasebook, rule: SourceRule): string {
  const number = rule.promoted === undefined ? '' : `Rule ${rule.promoted}: `;
  if (!refersToPerson(rule)) return `${number}${plainRule(phrasebook.rule(rule))}.`;
  const conclusion = [{ kind: 'words', text: 'a person decides' } as const];
  return `${number}${plainRule({ ...phrasebook.rule(dropReferral(rule)), conclusion })}.`;
}

export function readRowTable(knowledge: Knowledge, concept: string): RowTable {
  const { ordered = false } = knowledge.definition(concept) ?? {};
  if (splitPredicate(concept).arity !== (ordered ? 2 : 1))
    throw cannotWrite('its cases are about several things, and not about one row');
  const reader = new RuleReader(knowledge);
  // A shortcut proves nothing that its basic rules do not, so those alone give the same outcomes.
  const rules = reader.listClauses(concept).map((rule) => ({
    rule,
    conditions: reader.read(dropReferral(rule), CASE_ROW),
    outcome: writeRuleOutcome(rule, getArguments(rule.head)[1]),
  }));
  return { concept, hasClasses: ordered, rules, schema: reader.schema };
}

class RuleReader {
  readonly schema: Schema;
  private clausesRead = 0;

  constructor(private readonly knowledge: Knowledge) {
    this.schema = getSchema(knowledge);
  }

  listClauses(predicate: string): SourceRule[] {
    if (analyseDependencies(this.knowledge).isRecursive(predicate))
      throw cannotWrite(`${writePredicate(predicate)} is recursive`);
    return [...this.knowledge.clauses(predicate)];
  }

  /** The conditions of a clause, with `row` standing for the first argument of its head. */
  read(clause: Clause, row: string): Condition[] {
    const [subject] = getArguments(clause.head);
    if (subject?.kind !== 'variable')
      throw cannotWrite(`${writePredicate(getPredicate(clause.head))} names single cases`);
    if (++this.clausesRead > MOST_HELPER_CLAUSES)
      throw cannotWrite('its rules, written out, are too long');
    const rename = (name: string) => (name === subject.name ? row : `${name}_${this.clausesRead}`);
    const renamed = substituteClause(
      clause,
      new Map(clauseVariables(clause).map((name) => [name, variable(rename(name))])),
    );
    const { conditions } = toConditions(renamed, this.schema, this.knowledge);
    const expanded = conditions.flatMap((one) => this.expand(one, row));
    this.refuseDefinedColumns(expanded);
    return expanded;
  }

  private refuseDefinedColumns(conditions: readonly Condition[]): void {
    const defined = listColumns(conditions).find(
      (name) =>
        !findColumn(this.schema, name)?.column.formula && !this.knowledge.relation(`${name}/2`),
    );
    if (defined) throw cannotWrite(`rules in Prolog add values to the column ${defined}`);
    const rows = new Set(
      listParts(conditions).flatMap((part) => ('each' in part ? part.each : [])),
    );
    const stranger = listParts(conditions).find(
      (part) => 'row' in part && part.row !== CASE_ROW && !rows.has(part.row),
    );
    if (stranger) throw cannotWrite('a rule is about a row that no link of the case leads to');
  }

  private expand(condition: Condition, row: string): Condition[] {
    const expandEach = (all: readonly Condition[]) =>
      all.map((one) => joinAll(this.expand(one, row)));
    if (condition.kind === 'goal') return this.expandGoal(condition.goal, row);
    if (condition.kind !== 'test') return [{ ...condition, of: expandEach(condition.of) }];
    const subject = this.expandOperand(condition.subject, row) as Subject;
    const { test } = condition;
    if ('predicate' in test) {
      const kind = test.kind === 'is-a' ? 'one-of' : 'none-of';
      return [{ kind: 'test', subject, test: { kind, values: this.listKind(test.predicate) } }];
    }
    if (!('value' in test) || test.kind === 'includes') return [{ kind: 'test', subject, test }];
    return [
      { kind: 'test', subject, test: { ...test, value: this.expandOperand(test.value, row) } },
    ];
  }

  private expandOperand(operand: Operand, row: string): Operand {
    if (!isSubject(operand) || operand.kind === 'column') return operand;
    const expandAll = (all: readonly Condition[]) => all.flatMap((one) => this.expand(one, row));
    if (operand.kind === 'summary') return { ...operand, filter: expandAll(operand.filter) };
    if (operand.kind === 'formula')
      return { ...operand, operands: operand.operands.map((one) => this.expandOperand(one, row)) };
    return {
      kind: 'choice',
      when: expandAll(operand.when),
      then: this.expandOperand(operand.then, row),
      otherwise: this.expandOperand(operand.otherwise, row),
    };
  }

  /** Writes out a call of a helper about the case, such as `modest(Claim)`, or the denial of one. */
  private expandGoal(goal: Term, row: string): Condition[] {
    if (isAtom(goal, 'true')) return [];
    if (isAtom(goal, 'fail') || isAtom(goal, 'false')) return [{ kind: 'not', of: [] }];
    if (goal.kind === 'compound' && goal.args.length === 1) {
      const argument = goal.args[0]!;
      if (goal.name === '\\+') return [{ kind: 'not', of: this.expandGoal(argument, row) }];
      const predicate = getPredicate(goal);
      if (equal(argument, variable(row)) && this.knowledge.rules(predicate).length > 0) {
        const clauses = this.listClauses(predicate);
        if (clauses.some(refersToPerson))
          throw cannotWrite(
            `it depends on ${writePredicate(predicate)}, which refers cases to a person`,
          );
        const ways = clauses.map((clause) => this.read(clause, row));
        return ways.length === 1
          ? ways[0]!
          : [{ kind: 'at-least', count: 1, of: ways.map(joinAll) }];
      }
    }
    const called = 'name' in goal ? goal.name : writeTerm(goal);
    const arity = goal.kind === 'compound' ? goal.args.length : 0;
    throw cannotWrite(
      `it calls ${writePredicate(`${called}/${arity}`)}, which is Prolog and not a condition on a column`,
    );
  }

  private listKind(name: string): Constant[] {
    const search = solve(this.knowledge, compound(name, [variable('Value')]), {
      budget: LIMITS.decisionSteps,
    });
    const values = search.take(MOST_KIND_VALUES + 1).map(({ bindings }) => bindings.get('Value')!);
    if (search.gaveUp || values.length > MOST_KIND_VALUES || !values.every(isConstant))
      throw cannotWrite(`the values of the kind ${name} cannot be listed`);
    return values;
  }
}

const joinAll = (of: readonly Condition[]): Condition =>
  of.length === 1 ? of[0]! : { kind: 'at-least', count: of.length, of };
