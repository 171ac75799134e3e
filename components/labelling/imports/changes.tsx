import { Section } from '@/components/ui/card';
import { Disclosure } from '@/components/ui/disclosure';
import { count, number } from '@/components/ui/format';
import { Notice } from '@/components/ui/notice';
import { Stat, Stats } from '@/components/ui/stat';
import { ChangedCells, ChangedLabels } from './changed-lists';
import type { Preview } from './choices';

type AllChanges = NonNullable<Preview['changes']>;
type Ids = AllChanges['tables'][number]['added'];

const IDS_IN_A_LINE = 8;

const listFirst = ({ count, ids }: Ids) =>
  ids.slice(0, IDS_IN_A_LINE).join(', ') + (count > IDS_IN_A_LINE ? ', …' : '');

function AllIds({ title, rows, onListAll }: { title: string; rows: Ids; onListAll: () => void }) {
  if (rows.count <= IDS_IN_A_LINE) return null;
  return (
    <Disclosure summary={`All ${number(rows.count)} ${title} rows`}>
      <p className="text-xs text-muted">
        {rows.ids.join(', ')}{' '}
        {rows.ids.length < rows.count && (
          <button type="button" className="text-accent underline" onClick={onListAll}>
            List the rest
          </button>
        )}
      </p>
    </Disclosure>
  );
}

/** What importing a table again would change. */
export function Changes({ changes, onListAll }: { changes: AllChanges; onListAll: () => void }) {
  const { tables, relabelled, labels } = changes;
  return (
    <Section title="What changes">
      {tables.map((table, at) => (
        <div key={at} className="space-y-3">
          {tables.length > 1 && <h3 className="font-medium">{table.name}</h3>}
          <Stats>
            <Stat
              label="Rows added"
              value={number(table.added.count)}
              detail={listFirst(table.added)}
            />
            <Stat label="Rows changed" value={number(table.changed)} />
            <Stat
              label="Rows removed"
              value={number(table.removed.count)}
              detail={listFirst(table.removed)}
            />
            {at === 0 && <Stat label="Labels changed" value={number(relabelled)} />}
          </Stats>
          <AllIds title="added" rows={table.added} onListAll={onListAll} />
          <AllIds title="removed" rows={table.removed} onListAll={onListAll} />
          {table.byPosition && (at === 0 || table.changed > 0) && (
            <Notice tone={at === 0 ? 'warn' : 'neutral'} title="Rows are matched by position">
              This table has no id column, so a row that is inserted, deleted or moved makes all
              that follow it look changed.
              {at === 0 && ' Answers then belong to whichever row is in their place.'}
            </Notice>
          )}
          {table.addedColumns.length > 0 && <p>New columns: {table.addedColumns.join(', ')}.</p>}
          {table.removedColumns.length > 0 && (
            <Notice tone="warn">
              These columns go, and rules that use them stop working:{' '}
              {table.removedColumns.join(', ')}.
            </Notice>
          )}
          <ChangedCells
            name={table.name}
            rows={table.examples}
            total={table.changed}
            onListAll={onListAll}
          />
          {at === 0 && <ChangedLabels labels={labels} total={relabelled} onListAll={onListAll} />}
        </div>
      ))}
      <Effects changes={changes} />
    </Section>
  );
}

function Effects({ changes }: { changes: AllChanges }) {
  const { flagged, withdrawn, notGiven, overruled, takesMoreRows } = changes;
  return (
    <>
      {overruled > 0 && (
        <Notice
          tone="warn"
          title={`The file goes against a reviewer’s decision in ${count(overruled, 'case')}`}
        >
          A decision stands until a reviewer changes it, on the Adjudicate tab. The file’s label is
          shown beside it there.
        </Notice>
      )}
      {notGiven > 0 && (
        <Notice tone="neutral">
          The file gives no label for {count(notGiven, 'labelled case')}. An empty cell changes
          nothing, so those labels stay.
        </Notice>
      )}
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
    </>
  );
}
