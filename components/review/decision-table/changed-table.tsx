import { useState } from 'react';
import { Button } from '@/components/ui/button';
import { count } from '@/components/ui/format';
import { compareRows } from './compare-rows';
import { DecisionTable } from './table';
import type { ComparedTables, TableFigures } from './types';

/** So many unchanged rows are shown without asking. */
const FEW = 8;

interface ChangedTableProps {
  tables: ComparedTables;
  figures?: TableFigures | null;
  sampled?: number | null;
  expected?: readonly (number | null | undefined)[];
}

/** The table after a change, with its changed cells, and its added, moved and retired rows marked. */
export function ChangedTable({ tables, ...rest }: ChangedTableProps) {
  const [showsAll, setShowsAll] = useState(false);
  const rows = compareRows(tables.before, tables.after);
  const touched = rows.filter(
    ({ status, movedFrom }) => status !== 'kept' || movedFrom !== undefined,
  );
  const unchanged = rows.length - touched.length;
  const isFolded = unchanged > FEW && touched.length > 0 && !showsAll;
  return (
    <DecisionTable
      label="Rules with the change"
      shape={tables}
      rows={isFolded ? touched : rows}
      isExcerpt={isFolded}
      footer={
        isFolded && (
          <Button size="small" onClick={() => setShowsAll(true)}>
            Show {count(unchanged, 'unchanged row')}
          </Button>
        )
      }
      {...rest}
    />
  );
}
