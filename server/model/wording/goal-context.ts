/** What the words for one goal depend on, besides the goal itself. */
import { isAnonymous } from '@/server/logic/syntax/write';
import { getPredicate, type Term } from '@/server/logic/term';
import { countVariables, subterms } from '@/server/logic/terms';
import { findArgumentColumn, holdsDates, isQuantity } from '../schema/schema';
import type { Argument, Schema } from '../schema/schema';
import type { ValueFormat } from '../values/quantities';
import type { Templates } from './templates';

export interface GoalContext {
  readonly templates: Templates;
  readonly schema: Schema;
  /** How many goals this one is nested in. */
  readonly depth: number;
  /** The variables that occur only once. */
  readonly lone: ReadonlySet<string>;
  /** The lone variables that were given no name. */
  readonly blanks: ReadonlySet<string>;
  /** How to show each variable or number that stands in a column of quantities, or for a date. */
  readonly formats: ReadonlyMap<unknown, ValueFormat>;
}

/** No sentence shows more, and a term that shares its parts can have exponentially many. */
const PARTS_CONSIDERED = 5_000;
const DATE: ValueFormat = { type: 'date' };

/** The goals `beside` these, such as the others of one proof, tell what their numbers stand for. */
export function makeGoalContext(
  templates: Templates,
  schema: Schema,
  goals: readonly Term[],
  beside: readonly Term[] = [],
): GoalContext {
  const parts: Term[] = [];
  for (const part of subterms(goals)) if (parts.push(part) === PARTS_CONSIDERED) break;
  const counts = countVariables(parts.filter(({ kind }) => kind === 'variable'));
  const lone = [...counts].flatMap(([name, count]) => (count === 1 ? name : []));

  const formats = new Map<unknown, ValueFormat>();
  for (const term of [...beside, ...parts]) {
    if (term.kind !== 'compound') continue;
    const predicate = getPredicate(term);
    for (const [position, argument] of term.args.entries()) {
      const format = findArgumentFormat(schema, { predicate, position });
      if (!format || !isQuantity(format.type)) continue;
      // Two columns may hold one number by chance. It is then shown bare, not with the wrong unit.
      const rival = formats.get(identify(argument)) ?? format;
      const agree = rival.type === format.type && rival.unit === format.unit;
      formats.set(identify(argument), agree ? format : { type: 'number' });
    }
  }
  const blanks = new Set(lone.filter(isAnonymous));
  return { templates, schema, depth: 0, lone: new Set(lone), blanks, formats };
}

/** How to show the values of an argument, if it is an imported column's or holds dates. */
export function findArgumentFormat(schema: Schema, argument: Argument): ValueFormat | undefined {
  const found = findArgumentColumn(schema, argument);
  if (found && !found.table.inferred) return found.column;
  return holdsDates(schema, argument) ? DATE : undefined;
}

export const findValueFormat = ({ formats }: GoalContext, term: Term): ValueFormat | undefined =>
  formats.get(identify(term));

/** A variable's name or a number's value. */
function identify(term: Term): unknown {
  return term.kind === 'variable' ? term.name : 'value' in term ? term.value : term;
}
