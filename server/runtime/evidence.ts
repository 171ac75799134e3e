/** Finds out, with the prover, which of a rule's conditions a case meets and what its values are. */
import type { SourceRule } from '@/server/logic/knowledge/source';
import type { Prover, SolveOptions } from '@/server/logic/solve';
import { getArguments, callable, type Constant, type Term, variable } from '@/server/logic/term';
import { conjunction, isConstant, isGround, substitute } from '@/server/logic/terms';
import type { Condition, Subject } from '@/server/model/conditions/condition';
import { toClause, toColumnClause } from '@/server/model/conditions/to-clause';
import { listFreeVariables } from '@/server/model/conditions/variable-names';
import type { Schema } from '@/server/model/schema/schema';
import type { Phrasebook, RuleWording } from '@/server/model/wording/phrasebook';
import type { CaseEvidence } from '@/server/model/wording/reasons';

/** Of a set's members, a reason shows only the first few. */
export const MOST_VALUES = 50;

const wordings = new WeakMap<Phrasebook, WeakMap<SourceRule, RuleWording>>();

/** The wording of a rule about a row of an imported table. A batch reads each rule once. */
export function wordRowRule(phrasebook: Phrasebook, rule: SourceRule): RuleWording | undefined {
  const known = wordings.get(phrasebook) ?? new WeakMap<SourceRule, RuleWording>();
  wordings.set(phrasebook, known);
  if (!known.has(rule)) known.set(rule, phrasebook.wordRule(rule));
  const wording = known.get(rule)!;
  return wording.caseRow === undefined ? undefined : wording;
}

interface Query {
  readonly goal: Term;
  /** The rule's variables in the goal. The goal's other variables are its own, whatever their names. */
  readonly inputs: readonly string[];
  /** For a subject, the variable that receives its value. */
  readonly value?: Term;
}

const queries = new WeakMap<Condition | Subject, Query>();

export class Evidence implements CaseEvidence {
  /** `bindings` give values to the variables of the rule that the conditions come from. */
  constructor(
    private readonly prover: Prover,
    private readonly options: SolveOptions,
    private readonly schema: Schema,
    private readonly bindings: ReadonlyMap<string, Term>,
  ) {}

  /** Whether the condition can be tried by itself, because all that it speaks of is known. */
  canTest(condition: Condition): boolean {
    const isKnown = (name: string) => isGround(substitute(variable(name), this.bindings));
    return condition.kind !== 'goal' && listFreeVariables(condition).every(isKnown);
  }

  holds(condition: Condition): boolean {
    const query = remember(condition, (inputs) => {
      const head = callable('holds', inputs.map(variable));
      return { goal: conjunction(toClause({ head, conditions: [condition] }, this.schema).body) };
    });
    return this.prover.holds(this.bind(query), this.options) === 'yes';
  }

  findValues(subject: Subject): Constant[] {
    const query = remember(subject, ([row = 'Row']) => {
      const { head, body } = toColumnClause('value', row, subject, this.schema);
      return { goal: conjunction(body), value: getArguments(head)[1] };
    });
    return this.prover
      .solve(this.bind(query), this.options)
      .take(MOST_VALUES)
      .map(({ bindings }) => substitute(query.value!, bindings))
      .filter(isConstant);
  }

  private bind({ goal, inputs }: Query): Term {
    const values = inputs.map((name) => [name, substitute(variable(name), this.bindings)] as const);
    return substitute(goal, new Map(values.filter(([, value]) => isGround(value))));
  }
}

function remember(
  part: Condition | Subject,
  write: (inputs: string[]) => Omit<Query, 'inputs'>,
): Query {
  let query = queries.get(part);
  if (!query) {
    const inputs = [...new Set(listFreeVariables(part))];
    queries.set(part, (query = { inputs, ...write(inputs) }));
  }
  return query;
}
