import { type ReactNode, useState } from 'react';
import { Choice, Input } from '@/components/ui/field';
import { Table } from '@/components/ui/table';

/** With more columns than fit on a screen, the table can be searched. */
const FEW_COLUMNS = 12;
const HEADERS = ['Column', 'Type', 'Role', 'Values', 'Written → read'];

interface ColumnTableProps<Column> {
  label: string;
  columns: readonly Column[];
  /** Whether something is said about a column. */
  hasNote?: (column: Column) => boolean;
  children: (column: Column) => ReactNode;
}

export function ColumnTable<Column extends { name: string }>(props: ColumnTableProps<Column>) {
  const { label, columns, hasNote, children } = props;
  const [search, setSearch] = useState('');
  // The names are fixed when the box is ticked, so that a column does not vanish once it is corrected.
  const [only, setOnly] = useState<string[]>();
  const noted = columns.filter((column) => hasNote?.(column)).map(({ name }) => name);
  const shown = columns.filter(
    ({ name }) =>
      name.toLowerCase().includes(search.trim().toLowerCase()) && (only?.includes(name) ?? true),
  );
  return (
    <>
      {columns.length > FEW_COLUMNS && (
        <div className="flex flex-wrap items-center gap-4">
          <Input
            label="Find a column"
            hideLabel
            type="search"
            placeholder="Find a column"
            className="w-56"
            value={search}
            onChange={({ target }) => setSearch(target.value)}
          />
          {(noted.length > 0 || only) && (
            <Choice
              label={`Only the columns with a note (${noted.length})`}
              checked={only !== undefined}
              onChange={({ target }) => setOnly(target.checked ? noted : undefined)}
            />
          )}
        </div>
      )}
      <Table label={label}>
        <thead>
          <tr>
            {HEADERS.map((title) => (
              <th key={title} scope="col">
                {title}
              </th>
            ))}
            <th scope="col">
              <span className="sr-only">Options</span>
            </th>
          </tr>
        </thead>
        <tbody>{shown.map(children)}</tbody>
      </Table>
      {shown.length === 0 && <p className="text-muted">No column has that in its name.</p>}
    </>
  );
}
