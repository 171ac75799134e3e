/** Names the variables that a clause needs beyond those which its conditions name. */
import { variable, type Clause, type Variable } from '@/server/logic/term';
import { countVariables, substituteClause, listVariables } from '@/server/logic/terms';
import type { ConditionRule } from './condition';
import { listChildren, type Part } from './subjects';

/** The variables that belong to the whole rule. A summary's `each` belongs to its filter alone. */
export function listFreeVariables(part: Part): string[] {
  if (part.kind === 'goal') return listVariables(part.goal);
  if (part.kind === 'column') return [part.row];
  const inner = listChildren(part).flatMap(listFreeVariables);
  return part.kind === 'summary' ? [part.row, ...inner.filter((one) => one !== part.each)] : inner;
}

export class VariableNames {
  private readonly taken: Set<string>;
  private readonly made: string[] = [];

  constructor({ head, conditions }: ConditionRule) {
    this.taken = new Set([...listVariables(head), ...conditions.flatMap(listFreeVariables)]);
  }

  /** A new variable that is named after the words: `credit_limit` gives `CreditLimit`. */
  make(words: string): Variable {
    const joined = words
      .split(/[^A-Za-z0-9]+/)
      .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
      .join('');
    const stem = /^[A-Z]/.test(joined) ? joined : 'Value';
    let name = stem;
    for (let number = 2; this.taken.has(name); number++) name = `${stem}${number}`;
    this.taken.add(name);
    this.made.push(name);
    return variable(name);
  }

  /** Makes anonymous each new variable that the clause mentions only once. */
  hideUnused(clause: Clause): Clause {
    const counts = countVariables([clause.head, ...clause.body]);
    const hidden = new Map<string, Variable>();
    let number = 0;
    for (const name of this.made.filter((one) => counts.get(one) === 1)) {
      do number++;
      while (this.taken.has(`_${number}`));
      hidden.set(name, variable(`_${number}`));
    }
    return substituteClause(clause, hidden);
  }
}
