import { PrecedentError } from '@/server/errors';
import { claim } from '@/server/formats/table/names';
import { LIMITS } from '@/server/limits';
import { isBuiltIn } from '@/server/logic/builtins/catalogue';
import { slugify } from '@/server/model/values/headers';
import { tidy } from '@/server/model/values/spellings';
import { defineCommand } from '@/server/workspace/core/command';
import { defineTask } from '@/server/workspace/core/task';
import { list, requireFound, type View } from '@/server/workspace/core/view';
import { concepts } from '../concepts/concepts';
import { loadBasicKnowledge } from '../knowledge/load';
import {
  CalculatedColumnAdded,
  CalculatedColumnChanged,
  type CalculatedColumnData,
  CalculatedColumnRemoved,
} from '../sources/calculated-columns';
import { calculateSchema } from '../tables/calculate-schema';
import { type CalculatedTables, type FormulaDraft, loadCalculatedTables, readDraft } from './draft';

/** Chooses the predicate of a new column. It is a task, because only compiled sources tell which are free. */
export const choosePredicate = defineTask({
  name: 'choose-column-predicate',
  async run(view, { header }: { header: string }) {
    const [knowledge, known, { schema, columns }] = await Promise.all([
      loadBasicKnowledge(view),
      list(view, concepts),
      loadCalculatedTables(view),
    ]);
    const others = [...knowledge.predicates(), ...known.map(({ id }) => id)];
    const taken = new Set([
      ...others.map((predicate) => predicate.replace(/\/\d+$/, '')),
      ...[...schema.tables.flatMap((table) => table.columns), ...columns].map(
        (one) => one.predicate,
      ),
    ]);
    const words = slugify(header);
    const isUsable = /^\p{L}/u.test(words) && !isBuiltIn(`${words}/2`);
    const name = isUsable ? words : slugify(`calculated ${header}`);
    return claim(taken, name, (number) => `${name}_${number}`);
  },
});

const load = (view: View) => loadCalculatedTables(view);

function findCalculated({ columns }: CalculatedTables, predicate: string) {
  return requireFound(
    columns.find((one) => one.predicate === predicate),
    `calculated column ${predicate}`,
  );
}

/** Refuses a list of columns in which the edited one, or one that works today, cannot be calculated. */
function requireWorking(
  state: CalculatedTables,
  columns: readonly CalculatedColumnData[],
  edited: string,
): void {
  // The edited column goes last, so that it is the one to be refused if two have the same name.
  const ordered = columns.toSorted(
    (a, b) => Number(a.predicate === edited) - Number(b.predicate === edited),
  );
  const { problems } = calculateSchema(state.imported, ordered);
  const own = problems.get(edited);
  if (own) throw new PrecedentError('bad-input', own);
  const broken = columns.find(
    ({ predicate }) => problems.has(predicate) && !state.problems.has(predicate),
  );
  if (broken) {
    throw new PrecedentError(
      'conflict',
      `The column “${broken.header}” is calculated from this one, and would no longer work. Change or remove it first.`,
    );
  }
}

interface NewColumn extends Omit<FormulaDraft, 'column'> {
  readonly header: string;
  /** From `choosePredicate`. */
  readonly predicate: string;
}

export const addCalculatedColumn = defineCommand({
  name: 'AddCalculatedColumn',
  permission: 'curate',
  load,
  decide({ header, predicate, ...draft }: NewColumn, state) {
    if (state.columns.length >= LIMITS.calculatedColumns) {
      throw new PrecedentError(
        'too-large',
        `A workspace has at most ${LIMITS.calculatedColumns} calculated columns. Remove one first.`,
      );
    }
    if (state.columns.some((one) => one.predicate === predicate))
      throw new PrecedentError('conflict', `Someone has just added a column called “${header}”.`);
    const { table, holdsCases, formula, shown } = readDraft(state, draft);
    const data = {
      source: draft.source,
      table: table.name,
      holdsCases,
      predicate,
      header: readHeader(header),
      formula,
      shown,
    };
    requireWorking(state, [...state.columns, data], predicate);
    return [CalculatedColumnAdded.with(data)];
  },
});

function readHeader(typed: string): string {
  const header = tidy(typed);
  if (header === '') throw new PrecedentError('bad-input', 'Give the column a name.');
  return header;
}

interface ColumnChange {
  readonly column: string;
  readonly header?: string;
  readonly formula?: string;
  /** The revision that its author started from. Without one, any revision is replaced. */
  readonly basedOn?: number;
}

export const changeCalculatedColumn = defineCommand({
  name: 'ChangeCalculatedColumn',
  permission: 'curate',
  load,
  decide({ column, header, formula, basedOn }: ColumnChange, state) {
    const was = findCalculated(state, column);
    if (basedOn !== undefined && basedOn !== was.revision) {
      throw new PrecedentError(
        'conflict',
        `“${was.header}” was changed while you were editing it. Nothing was saved.`,
      );
    }
    const read = formula === undefined ? was : readDraft(state, { ...was, formula, column });
    const data = {
      ...was,
      header: readHeader(header ?? was.header),
      formula: read.formula,
      shown: read.shown,
    };
    if (data.header === was.header && data.formula === was.formula) return [];
    requireWorking(
      state,
      state.columns.map((one) => (one === was ? data : one)),
      column,
    );
    return [CalculatedColumnChanged.with(data)];
  },
});

/** Released rules that use the column keep the formula that their release fixed. */
export const removeCalculatedColumn = defineCommand({
  name: 'RemoveCalculatedColumn',
  permission: 'curate',
  load,
  decide({ column }: { column: string }, state) {
    const was = findCalculated(state, column);
    requireWorking(
      state,
      state.columns.filter((one) => one !== was),
      column,
    );
    return [CalculatedColumnRemoved.with(was)];
  },
});
