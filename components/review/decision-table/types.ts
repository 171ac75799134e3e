import type { Outputs } from '@/server/api/root';

export type ComparedTables = Outputs['decisionTable']['proposal'];
export type TableRow = ComparedTables['after'][number];
export type TableCell = NonNullable<TableRow['cells']>[number];
export type TableColumn = ComparedTables['columns'][number];
export type TableShape = Pick<ComparedTables, 'kind' | 'ordered' | 'columns'>;

/** A row of a draft. Its key stays the same through edits and moves. */
export type DraftRow = TableRow & { readonly key: string };

export interface RowFigures {
  readonly cases: number;
  readonly right: number;
  readonly wrong: number;
  readonly neverFires?: string | null;
}

export interface TableFigures {
  readonly rows: readonly RowFigures[];
  readonly uncovered?: RowFigures;
}

/** The columns that hold no condition. The name of a table's column never starts with @. */
export const OWN_COLUMN = {
  row: '@row',
  name: '@name',
  sentences: '@sentences',
  outcome: '@outcome',
  actions: '@actions',
} as const;
