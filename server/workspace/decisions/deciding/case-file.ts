/** Reads a file of cases by the schema, so that no id and no type is guessed again. */
import { formatNumber } from '@/server/counts';
import { formatProblem, PrecedentError } from '@/server/errors';
import { findIdColumn, toColumn } from '@/server/formats/release/decide-rows';
import {
  getRowValues,
  readTableBySchema,
  refuseUnreadable,
  reportUnreadable,
  type SchemaReading,
} from '@/server/formats/table/by-schema';
import { readGrids } from '@/server/formats/table/read';
import { quoted } from '@/server/formats/table/refusal';
import { getCellText, type Column, type TableFile } from '@/server/formats/table/table';
import { LIMITS } from '@/server/limits';
import { callable, splitPredicate, type Term } from '@/server/logic/term';
import { tidy } from '@/server/model/values/spellings';
import type { CaseSchema, CaseField } from '@/server/runtime/cases/case-schema';
import { isKnownCase, isRepeated } from '@/server/runtime/cases/known-cases';
import { namingPlace } from '@/server/runtime/cases/places';
import { readField } from '@/server/runtime/cases/read-values';
import { readId } from '@/server/runtime/cases/read-case';
import { storeCase } from './cases';
import { countSubjects } from '@/server/runtime/cases/fields';
import type { StoredCase } from './stored-case';

/** A case that is ready to be decided. */
export interface ReadCase extends StoredCase {
  /** Where it came from, for messages. */
  readonly place?: string;
  /** Whether it came with values, even if they state no fact. */
  readonly isDescribed: boolean;
  readonly cautions?: readonly string[];
  /** Whether it was named by its id alone, and has the facts with which it once went to the team. */
  readonly wasQueued?: boolean;
}

export interface CaseFile {
  readonly rows: readonly (ReadCase & { readonly line: number; readonly hasId: boolean })[];
  readonly reading: SchemaReading;
  readonly idColumn?: Column;
  readonly warnings: readonly string[];
}

const refuse = (message: string) => new PrecedentError('bad-input', message);

/** Reads the first sheet, one case to a row. `nameCase` gives the id of a row that has none. */
export async function readCaseFile(
  schema: CaseSchema,
  file: TableFile,
  nameCase: (row: number) => string,
): Promise<CaseFile> {
  const [grid, ...laterSheets] = await readGrids(file);
  if (countSubjects(schema.concept) !== 1)
    throw refuse('A file describes cases about one thing each. Decide these cases one at a time.');
  const fields = new Map(
    [...schema.consulted, ...schema.others]
      .filter(({ slots }) => slots.length <= 1)
      .map((field) => [toColumn(field), field]),
  );
  const reading = readTableBySchema(grid!, {
    idColumn: schema.table?.idColumn ?? null,
    columns: [...fields.keys()],
  });
  const { table } = reading;
  if (table.rowCount > LIMITS.decisionFileRows) {
    const message = `${table.file} has more than the ${formatNumber(LIMITS.decisionFileRows)} rows of one batch.`;
    throw new PrecedentError('too-large', message);
  }
  const columns = reading.known.map((known) => ({ ...known, field: fields.get(known.schema)! }));
  const needed = columns.filter(({ field }) => schema.consulted.includes(field));
  const spare = columns.filter((column) => !needed.includes(column));
  const idColumn = reading.idColumn ?? findIdColumn(schema, reading);
  const ids = Array.from({ length: table.rowCount }, (_, row) =>
    idColumn ? tidy(getCellText(idColumn, row)) : '',
  );
  const listsKnownCases =
    columns.length === 0 && ids.some((id) => id !== '' && isKnownCase(schema, readId(schema, id)));
  if (!listsKnownCases) refuseAbsent(schema, table.file, columns, idColumn);
  refuseUnreadable(needed);

  const readFacts = (some: typeof columns, subject: Term, row: number) =>
    some.flatMap((known) =>
      known.field.slots.length === 0
        ? readField(known.field, subject, [getCellText(known.column, row)])
        : getRowValues(known, row).map((value) => callable(known.field.name, [subject, value])),
    );
  const firstLines = new Map<string, number>();
  const rows = ids.map((id, row) => {
    const line = table.lines[row]!;
    const place = `${table.file}, line ${line}`;
    const earlier = firstLines.get(id);
    if (id !== '' && earlier === undefined) firstLines.set(id, line);
    const cautions = [
      ...(idColumn && id === ''
        ? [`Line ${line} has no id in ${quoted(idColumn.name)}, so this case was given a new one.`]
        : []),
      ...(earlier === undefined
        ? []
        : [`Lines ${earlier} and ${line} have the same id. Each was decided by itself.`]),
    ];
    const stored = namingPlace(place, () => {
      const subject = readId(schema, id || (columns.length > 0 ? nameCase(row) : ''));
      const instance = callable(splitPredicate(schema.concept.id).name, [subject]);
      const facts = readFacts(needed, subject, row);
      if (columns.length === 0 || isRepeated(schema, subject, facts))
        return storeCase(instance, []);
      // A case that the workspace knows keeps the other facts that it has there.
      return storeCase(
        instance,
        facts,
        isKnownCase(schema, subject) ? [] : readFacts(spare, subject, row),
      );
    });
    return { ...stored, place, line, hasId: id !== '', isDescribed: columns.length > 0, cautions };
  });
  const warnings = [
    ...laterSheets.map(
      ({ name }) => `The sheet ${quoted(name)} is not read. Only the first one is.`,
    ),
    ...[...table.warnings, ...reportUnreadable(spare)].map(formatProblem),
  ];
  return { rows, reading, idColumn, warnings };
}

function refuseAbsent(
  { consulted }: CaseSchema,
  file: string,
  present: readonly { field: CaseField }[],
  idColumn: Column | undefined,
): void {
  const absent = consulted.filter((field) => !present.some((one) => one.field === field));
  if (absent.length > 0) {
    throw refuse(
      `${file} lacks a column for ${absent.map(({ header }) => header).join(', ')}, which the rules consult. Add it, empty where the value is unknown.`,
    );
  }
  if (present.length === 0 && !idColumn)
    throw refuse(`${file} has no column of ids, and none that describes a case.`);
}
