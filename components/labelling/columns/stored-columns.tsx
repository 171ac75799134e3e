import { Section } from '@/components/ui/card';
import { Table } from '@/components/ui/table';
import type { Outputs } from '@/server/api/root';
import { ROLE_NAMES, TYPE_NAMES } from './names';

type StoredTable = Outputs['imports']['columns']['tables'][number];

export function StoredColumns({ table }: { source: number; table: StoredTable }) {
  return (
    <Section title={table.name}>
      <Table label={`Columns of ${table.name}`}>
        <tbody>
          {table.columns.map(({ header, type, role }) => (
            <tr key={header}>
              <th scope="row">{header}</th>
              <td>{TYPE_NAMES[type]}</td>
              <td>{ROLE_NAMES[role]}</td>
            </tr>
          ))}
        </tbody>
      </Table>
    </Section>
  );
}
