import { Section } from '@/components/ui/card';
import { count, number } from '@/components/ui/format';
import { Notice } from '@/components/ui/notice';
import { Stat, Stats } from '@/components/ui/stat';
import { Table } from '@/components/ui/table';
import type { Preview } from './choices';

type AllChanges = NonNullable<Preview['changes']>;

const some = ({ count, ids }: { count: number; ids: readonly string[] }) =>
  ids.join(', ') + (count > ids.length ? ', …' : '');

/** What importing a table again would change. */
export function Changes({
  changes: { tables, flagged, withdrawn, takesMoreRows, relabelled },
}: {
  changes: AllChanges;
}) {
  return (
    <Section title="What changes">
      {tables.map((table, at) => (
        <div key={at} className="space-y-3">
          {tables.length > 1 && <h3 className="font-medium">{table.name}</h3>}
          <Stats>
            <Stat label="Rows added" value={number(table.added.count)} detail={some(table.added)} />
            <Stat label="Rows changed" value={number(table.changed)} />
            <Stat
              label="Rows removed"
              value={number(table.removed.count)}
              detail={some(table.removed)}
            />
            {at === 0 && <Stat label="Labels changed" value={number(relabelled)} />}
          </Stats>
          {table.addedColumns.length > 0 && <p>New columns: {table.addedColumns.join(', ')}.</p>}
          {table.removedColumns.length > 0 && (
            <Notice tone="warn">
              These columns go, and rules that use them stop working:{' '}
              {table.removedColumns.join(', ')}.
            </Notice>
          )}
          {table.examples.length > 0 && <ChangedCells table={table} />}
        </div>
      ))}
      {withdrawn > 0 && (
        <Notice tone="warn" title={`${count(withdrawn, 'label')} will be withdrawn`}>
          Their rows are not in this file.
          {takesMoreRows && ' To keep them, import it as more rows of the table.'}
        </Notice>
      )}
      {flagged > 0 && (
        <Notice tone="warn">
          {count(flagged, 'classified case')} changed. The answers and labels are kept, and flagged
          for a reviewer.
        </Notice>
      )}
    </Section>
  );
}

function ChangedCells({
  table: { name, examples, changed },
}: {
  table: AllChanges['tables'][number];
}) {
  return (
    <>
      <Table label={`Changed cells of ${name}`}>
        <thead>
          <tr>
            {['Row', 'Column', 'Before', 'After'].map((title) => (
              <th key={title} scope="col">
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {examples.flatMap(({ id, cells }) =>
            cells.map(({ column, before, after }) => (
              <tr key={`${id} ${column}`}>
                <th scope="row">{id}</th>
                <td>{column}</td>
                <td className="text-muted">{before}</td>
                <td>{after}</td>
              </tr>
            )),
          )}
        </tbody>
      </Table>
      {changed > examples.length && (
        <p className="text-xs text-muted">And {count(changed - examples.length, 'more row')}.</p>
      )}
    </>
  );
}
