import { useState } from 'react';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { count } from '@/components/ui/format';
import { ChangeColumn, type ListedTable } from './change-column';
import { ColumnTable } from './column-table';
import { Samples, ValueSummary } from './column-values';
import { ROLE_NAMES, TYPE_NAMES } from './names';

export function StoredColumns({ source, table }: { source: number; table: ListedTable }) {
  const { can } = useWorkspace();
  const [opened, setOpened] = useState<string>();
  const changing = table.columns.find(({ name }) => name === opened);
  return (
    <Section
      title={table.name}
      lead={`${count(table.rows, 'row')}, ${count(table.columns.length, 'column')}`}
    >
      <ColumnTable label={`Columns of ${table.name}`} columns={table.columns}>
        {(column) => (
          <tr key={column.name}>
            <th scope="row" className="max-w-56 min-w-28">
              {column.name}
            </th>
            <td className="whitespace-nowrap">
              {column.link ? `Id of ${column.link}` : TYPE_NAMES[column.type]}
              {column.format.unit && <span className="text-muted"> in {column.format.unit}</span>}
            </td>
            <td className="space-x-2 whitespace-nowrap">
              <span>{column.name === table.id ? 'Names the rows' : ROLE_NAMES[column.role]}</span>
              {column.release !== null && <Badge tone="accent">In release {column.release}</Badge>}
            </td>
            <td className="w-80 min-w-56">
              <ValueSummary column={column} />
            </td>
            <td className="w-56 min-w-44">
              <Samples column={column} most={2} />
            </td>
            <td className="text-right">
              {can('curate') && column.name !== table.id && (
                <Button
                  size="small"
                  aria-label={`Change ${column.name}`}
                  onClick={() => setOpened(column.name)}
                >
                  Change
                </Button>
              )}
            </td>
          </tr>
        )}
      </ColumnTable>
      {table.leftOut.length > 0 && (
        <p className="text-muted">
          Left out: {table.leftOut.join(', ')}. To bring one back, import the file again and choose
          another role for it.
        </p>
      )}
      {changing && (
        <ChangeColumn
          source={source}
          table={table.name}
          column={changing}
          onClose={() => setOpened(undefined)}
        />
      )}
    </Section>
  );
}
