/**
 * Lets conditions stand in a list of goals. The translator binds a variable by substituting into the
 * goals that remain, so each condition is represented by a goal that holds its variables.
 */
import type { Knowledge } from '@/server/logic/knowledge';
import {
  getArguments,
  compound,
  variable,
  type Callable,
  type Clause,
  type Term,
} from '@/server/logic/term';
import { clauseVariables, substitute, type Substitution } from '@/server/logic/terms';
import type { Condition } from '@/server/model/conditions/condition';
import { toClause } from '@/server/model/conditions/to-clause';
import { toConditions } from '@/server/model/conditions/to-conditions';
import { listFreeVariables } from '@/server/model/conditions/variable-names';
import type { Schema } from '@/server/model/schema/schema';

export interface Step {
  readonly condition: Condition;
  /** What the condition's variables stand for at this point. */
  readonly variables: Substitution;
}

export class Steps {
  private readonly byName = new Map<string, { condition: Condition; names: string[] }>();
  private readonly conditions = new WeakMap<Clause, readonly Condition[]>();
  private renamings = 0;

  constructor(
    private readonly knowledge: Knowledge,
    private readonly schema: Schema,
  ) {}

  /** The arguments of the clause's head and its steps, with variables that no other goal has. */
  open(clause: Clause): { args: readonly Term[]; body: Term[] } {
    let conditions = this.conditions.get(clause);
    if (!conditions) {
      ({ conditions } = toConditions(clause, this.schema, this.knowledge));
      this.conditions.set(clause, conditions);
    }
    const variables = this.rename(clause);
    return {
      args: getArguments(substitute(clause.head, variables)),
      body: this.write(conditions, variables),
    };
  }

  write(conditions: readonly Condition[], variables: Substitution): Term[] {
    return conditions.map((condition) => {
      if (condition.kind === 'goal') return substitute(condition.goal, variables);
      // No predicate that can be exported has a NUL in its name.
      const name = `\0${this.byName.size}`;
      const names = [...new Set(listFreeVariables(condition))];
      this.byName.set(name, { condition, names });
      return substitute(compound(name, names.map(variable)), variables);
    });
  }

  read(goal: Callable): Step | undefined {
    const { condition, names = [] } = this.byName.get(goal.name) ?? {};
    const variables = new Map(names.map((name, at) => [name, getArguments(goal)[at]!]));
    return condition && { condition, variables };
  }

  /** The plain goals that a condition stands for. */
  expand({ condition, variables }: Step): Term[] {
    const head = compound('step', [...variables.keys()].map(variable));
    const clause = toClause({ head, conditions: [condition] }, this.schema);
    const renamed = new Map([...this.rename(clause), ...variables]);
    return clause.body.map((goal) => substitute(goal, renamed));
  }

  private rename(clause: Clause): Substitution {
    const prefix = `${++this.renamings}_`;
    return new Map(clauseVariables(clause).map((name, at) => [name, variable(`${prefix}${at}`)]));
  }
}
