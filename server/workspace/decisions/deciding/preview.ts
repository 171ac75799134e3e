/** What deciding a file would do, for a person to check before the batch is logged. */
import type { TableFile } from '@/server/formats/table/table';
import type { ColumnType } from '@/server/model/schema/schema';
import { isConstant } from '@/server/logic/terms';
import { formatValue } from '@/server/model/values/format-value';
import { decide } from '@/server/runtime/decide';
import { refuseFault, writeOutcome } from '@/server/runtime/decision';
import type { Viewer } from '@/server/workspace/core/roles';
import { defineTask } from '@/server/workspace/core/task';
import { type CaseFile, readCaseFile } from './case-file';
import type { CaseSchema } from '@/server/runtime/cases/case-schema';
import { namingPlace, writeId } from '@/server/runtime/cases/places';
import { formatCount } from '@/server/counts';
import { Cautions } from './cautions';
import { admitCases, nameCase } from './decide';
import { parseCase } from './judge';
import { openConcept } from './open-concept';
import { findTruthColumn, readTruthColumn } from './true-outcomes';

const ROWS_SHOWN = 10;

interface ColumnPreview {
  readonly header: string;
  /** `kept` is logged with the case although no rule consults it. */
  readonly use: 'id' | 'consulted' | 'kept' | 'truth' | 'ignored';
  readonly type: ColumnType | null;
  /** The first value of the column, as it was read. */
  readonly example: string | null;
  /** How many rows have no value. */
  readonly missing: number;
}

function previewColumns({ consulted }: CaseSchema, { reading, idColumn, rows }: CaseFile) {
  return reading.table.columns.map(({ name: header, position }): ColumnPreview => {
    if (position === idColumn?.position) {
      const missing = rows.filter(({ hasId }) => !hasId).length;
      const example = idColumn.spellings.find((id) => id.trim() !== '') ?? null;
      return { header, use: 'id', type: 'id', example, missing };
    }
    const known = reading.known.find(({ column }) => column.position === position);
    if (!known) return { header, use: 'ignored', type: null, example: null, missing: 0 };
    const { schema, column, values } = known;
    const example = values.flat().find(isConstant);
    return {
      header,
      use: consulted.some(({ name }) => name === schema.predicate) ? 'consulted' : 'kept',
      type: schema.type,
      example: example ? formatValue(schema, example) : null,
      missing: column.counts.reduce((sum, count, at) => sum + (values[at]!.length ? 0 : count), 0),
    };
  });
}

/** Refuses all that deciding the file would refuse. The rows with cautions are shown first. */
export const previewFile = defineTask({
  name: 'preview-decisions',
  async run(view, input: { concept: string; viewer: Viewer; file: TableFile }) {
    const { ruleSet, schema, release } = await openConcept(view, input.concept);
    const file = await readCaseFile(schema, input.file, (row) => nameCase(view, schema, row));
    const cases = await admitCases(view, schema, input.viewer, file.rows);
    const truth = await findTruthColumn(view, input.concept, file.reading.extra);
    const unread = truth
      ? readTruthColumn(schema.concept, file.reading.table, truth).unreadable
      : [];
    const truthWarnings = unread
      .slice(0, 1)
      .map(
        ({ line, text }) =>
          `${formatCount(unread.length, 'true outcome')} cannot be read and will be left out, such as “${text.slice(0, 100)}” on line ${line}.`,
      );
    const checker = new Cautions(schema, ruleSet.phrasebook);
    const counts = new Map<string, number>();
    const rows = cases.map((row) => {
      const given = parseCase(row);
      const decision = decide(ruleSet, given);
      namingPlace(row.place, () => refuseFault(decision));
      const outcome = writeOutcome(decision);
      counts.set(outcome, (counts.get(outcome) ?? 0) + 1);
      return {
        case: row.case,
        line: row.line,
        id: row.hasId ? writeId(given.subjects[0]!) : null,
        outcome,
        rule: decision.rule?.promoted ?? null,
        cautions: [...(row.cautions ?? []), ...checker.find(given, row.isDescribed)],
      };
    });
    const doubted = rows.filter(({ cautions }) => cautions.length > 0);
    return {
      release,
      total: rows.length,
      doubted: doubted.length,
      columns: previewColumns(schema, file).map((column) =>
        column.header === truth?.name ? { ...column, use: 'truth' as const } : column,
      ),
      warnings: [...file.warnings, ...truthWarnings],
      outcomes: [...counts]
        .map(([outcome, count]) => ({ outcome, count }))
        .sort((a, b) => b.count - a.count),
      rows: [...doubted, ...rows.filter(({ cautions }) => cautions.length === 0)].slice(
        0,
        ROWS_SHOWN,
      ),
    };
  },
});
