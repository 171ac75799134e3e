import { PrecedentError, type Problem } from '@/server/errors';
import { NO_BIAS } from '@/server/learn/bias';
import type { Example } from '@/server/learn/task';
import { Knowledge } from '@/server/logic/knowledge';
import { writeTerm } from '@/server/logic/syntax/write';
import { compound, type Atom, type Constant } from '@/server/logic/term';
import type { Schema } from '@/server/model/schema/schema';
import { describeMapping } from '../table/describe-mapping';
import { buildFactColumns } from '../table/fact-columns';
import { findGiveAways } from '../table/give-away';
import { mapTables, getFieldValue, listStatedValues, type MappedField } from '../table/mapping';
import type { ReadingNote } from '../table/notes';
import { parseNumber } from '@/server/model/values/numbers';
import { matchColumnName } from '../table/read';
import { quoted } from '../table/refusal';
import { locateCell, type Table } from '../table/table';
import { listUnused } from '../table/unused';
import type { ReadTask } from './task-reader';

/** A target with more numbers than this is more likely an amount than a set of classes. */
const MOST_NUMBERED_CLASSES = 30;

const spellsNumber = (value: Constant) =>
  (['.', ','] as const).some(
    (mark) => parseNumber(writeTerm(value, { quoted: false }), mark) !== null,
  );

/** Adds each field as the facts `name(Row, Value)`. */
export function withFields(
  knowledge: Knowledge,
  fields: readonly MappedField[],
  schema?: Schema,
): Knowledge {
  const { constants } = knowledge;
  const builder = knowledge.sourceBuilder();
  const ids = new Map<readonly Atom[], Int32Array>();
  for (const field of fields) {
    const { name, subjects, column } = field;
    if (!ids.has(subjects))
      ids.set(
        subjects,
        Int32Array.from(subjects, (id) => constants.intern(id)),
      );
    const values = listStatedValues(field);
    builder.addColumns(name, buildFactColumns(constants, ids.get(subjects)!, column.cells, values));
  }
  return knowledge.withSource(builder.build({ schema }));
}

/** The column that is called class, or else the last. */
function defaultTarget([first]: readonly Table[]): string {
  return (matchColumnName(first!.columns, 'class') ?? first!.columns.at(-1)!).name;
}

/** The task of predicting one column from the others, and from any tables that are joined by ids. */
export function taskOfTables(
  tables: readonly Table[],
  column?: string,
): ReadTask & { notes: ReadingNote[] } {
  const mapping = mapTables(tables, { target: column ?? defaultTarget(tables) });
  const { cases } = mapping;
  const fields = [...mapping.fields, ...mapping.texts];
  const field = mapping.target!;
  const { table } = field.rows;
  const heading = quoted(field.column.name);
  if (fields.length === 0) {
    const message = `${table.file} has no column for rules to use beside ${heading}. Ids are left out; set a column's type to use it.`;
    throw new PrecedentError('bad-input', message);
  }

  const knowledge = withFields(Knowledge.empty(), fields, describeMapping({ ...mapping, fields }));
  const classes: Constant[] = [];
  const labels = new Map<number, number>();
  const examples: Example[] = [];
  const unlabelled: number[] = [];
  cases.forEach((id, row) => {
    const value = getFieldValue(field, row);
    if (!value) return void unlabelled.push(row);
    const key = knowledge.constants.intern(value);
    if (!labels.has(key)) labels.set(key, classes.push(value) - 1);
    examples.push({ instance: compound(field.name, [id]), label: labels.get(key)! });
  });

  if (examples.length === 0) {
    const message = `${heading} is empty in every row of ${table.file}. Fill in the known answers, or choose another --target.`;
    throw new PrecedentError('bad-input', message);
  }

  const warnings: Problem[] = mapping.tables.flatMap((rows) => rows.table.warnings);
  if (column === undefined && !matchColumnName([field.column], 'class')) {
    warnings.push({
      severity: 'warning',
      message: `No target was named, so the last column is predicted: ${heading}.`,
    });
  }
  if (classes.length > MOST_NUMBERED_CLASSES && classes.every(spellsNumber)) {
    warnings.push({
      severity: 'warning',
      message: `Each of the ${classes.length} numbers in ${heading} is taken as a class of its own. To predict an amount, group it into a few bands first.`,
    });
  }
  if (unlabelled.length > 0) {
    const others = unlabelled.length > 1 ? `, like ${unlabelled.length - 1} more` : '';
    const message = `This row has no value for ${heading} and is left out${others}.`;
    warnings.push({
      severity: 'warning',
      message,
      place: locateCell(table, field.column, unlabelled[0]!),
    });
  }
  const target = `${field.name}/1`;
  const own = mapping.fields.filter(({ rows }) => rows === field.rows).map((one) => one.column);
  const notes = [
    ...mapping.tables.flatMap((rows) => [
      ...rows.table.questions,
      ...rows.table.notes,
      ...listUnused(mapping, rows),
    ]),
    ...findGiveAways(field.column, own),
  ];
  return {
    task: { knowledge, target, examples, classes, bias: NO_BIAS, theory: [] },
    warnings,
    notes,
  };
}
