/** The values of calculated columns for stored rows. The prover works them out, as it does in decisions. */
import { isPrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import type { Knowledge } from '@/server/logic/knowledge';
import { Prover } from '@/server/logic/solve';
import { atom, compound, float, variable, type Constant } from '@/server/logic/term';
import { isConstant } from '@/server/logic/terms';
import { findColumn, type ColumnSchema } from '@/server/model/schema/schema';
import { formatValue } from '@/server/model/values/format-value';
import type { ValueFormat } from '@/server/model/values/quantities';
import type { View } from '@/server/workspace/core/view';
import { loadBasicKnowledge } from '../knowledge/load';
import { listCalculatedColumns } from '../sources/calculated-columns';
import { loadSchema } from '../tables/load-schema';

/** A value, or that there is none, or that the prover ran out of steps or of numbers. */
export type Calculation = Constant | 'missing' | 'failed';

export class Calculator {
  private readonly prover: Prover;

  constructor(knowledge: Knowledge) {
    this.prover = new Prover(knowledge);
  }

  get steps(): number {
    return this.prover.steps;
  }

  calculate(predicate: string, id: string): Calculation {
    const goal = compound(predicate, [atom(id), variable('Value')]);
    const search = this.prover.solve(goal, { budget: LIMITS.decisionSteps });
    try {
      const value = search.next()?.bindings.get('Value');
      if (value && isConstant(value)) return value;
      return search.gaveUp ? 'failed' : 'missing';
    } catch (error) {
      if (isPrecedentError(error)) return 'failed';
      throw error;
    }
  }
}

/** A quotient is shown to four decimal places, or to four digits if it is smaller than those show. */
export function formatCalculation(format: ValueFormat, value: Calculation): string | null {
  if (value === 'missing') return null;
  if (value === 'failed') return '(cannot be calculated)';
  if (value.kind !== 'float' || format.type !== 'number') return formatValue(format, value);
  const exact = value.value;
  return formatValue(
    format,
    float(Number(Math.abs(exact) < 1 ? exact.toPrecision(4) : exact.toFixed(4))),
  );
}

export interface CalculatedCells {
  listHeaders(table: string): string[];
  listPredicates(table: string): string[];
  /** One for each header. A missing value is null. */
  listValues(table: string, id: string): (string | null)[];
}

/** For tasks that show the rows of one source. Without calculated columns, it compiles nothing. */
export async function loadCalculatedCells(view: View, source: number): Promise<CalculatedCells> {
  const stored = (await listCalculatedColumns(view)).filter((one) => one.source === source);
  if (stored.length === 0)
    return { listHeaders: () => [], listPredicates: () => [], listValues: () => [] };
  const [schema, knowledge] = await Promise.all([loadSchema(view), loadBasicKnowledge(view)]);
  const calculator = new Calculator(knowledge);
  const listColumns = (table: string): ColumnSchema[] =>
    stored
      .flatMap(({ predicate }) => findColumn(schema, predicate) ?? [])
      .flatMap((found) => (found.table.name === table && found.column.formula ? found.column : []));
  return {
    listHeaders: (table) => listColumns(table).map(({ header }) => header),
    listPredicates: (table) => listColumns(table).map(({ predicate }) => predicate),
    listValues: (table, id) =>
      listColumns(table).map((column) =>
        formatCalculation(column, calculator.calculate(column.predicate, id)),
      ),
  };
}
