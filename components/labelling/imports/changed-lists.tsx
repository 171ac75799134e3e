import { type ReactNode, useState } from 'react';
import { Button } from '@/components/ui/button';
import { number } from '@/components/ui/format';
import { Table } from '@/components/ui/table';
import type { Preview } from './choices';

type AllChanges = NonNullable<Preview['changes']>;

const PAGE = 25;

interface ListProps {
  /** How many there are in all. The server sends the first thousand until it is asked for the rest. */
  total: number;
  onListAll?: () => void;
}

function PagedTable<Item>(
  props: ListProps & {
    label: string;
    headers: readonly string[];
    items: readonly Item[];
    children: (item: Item) => ReactNode;
  },
) {
  const { label, headers, items, total, onListAll, children } = props;
  const [wanted, setWanted] = useState(0);
  if (items.length === 0) return null;
  const reachable = onListAll ? total : items.length;
  const start = wanted < items.length ? wanted : 0;
  const end = Math.min(start + PAGE, items.length);
  function turn(to: number) {
    if (to + 2 * PAGE > items.length && items.length < total) onListAll?.();
    if (to < items.length) setWanted(to);
  }
  return (
    <>
      <Table label={label}>
        <thead>
          <tr>
            {headers.map((title) => (
              <th key={title} scope="col">
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{items.slice(start, end).map(children)}</tbody>
      </Table>
      {total > PAGE && (
        <div
          role="group"
          aria-label={`Pages of ${label}`}
          className="flex items-center gap-2 text-xs text-muted"
        >
          <Button size="small" disabled={start === 0} onClick={() => turn(start - PAGE)}>
            Previous
          </Button>
          <Button size="small" disabled={end >= reachable} onClick={() => turn(end)}>
            Next
          </Button>
          Rows {number(start + 1)} to {number(end)} of {number(total)}
        </div>
      )}
    </>
  );
}

const Missing = ({ text = 'missing' }: { text?: string }) => <i className="text-muted">{text}</i>;

export function ChangedCells({
  name,
  rows,
  ...list
}: ListProps & { name: string; rows: AllChanges['tables'][number]['examples'] }) {
  return (
    <PagedTable
      label={`Changed cells of ${name}`}
      headers={['Row', 'Column', 'Before', 'After']}
      items={rows}
      {...list}
    >
      {({ id, cells }) =>
        cells.map(({ column, before, after }) => (
          <tr key={`${id} ${column}`}>
            <th scope="row">{id}</th>
            <td>{column}</td>
            <td className="text-muted">{before || <Missing />}</td>
            <td>{after || <Missing />}</td>
          </tr>
        ))
      }
    </PagedTable>
  );
}

const EFFECTS = {
  taken: 'It becomes the label',
  disputed: 'It goes against an answer, so a reviewer decides',
  overruled: 'The reviewer’s decision stands',
  hidden: 'Hidden, since you may still be asked this case',
};

export function ChangedLabels({ labels, ...list }: ListProps & Pick<AllChanges, 'labels'>) {
  return (
    <PagedTable
      label="Changed labels"
      headers={['Row', 'Label before', 'In the file', 'What happens']}
      items={labels}
      {...list}
    >
      {({ id, before, after, effect }) => (
        <tr key={id}>
          <th scope="row">{id}</th>
          <td className="text-muted">
            {before ?? <Missing text={effect === 'hidden' ? 'hidden' : 'none'} />}
          </td>
          <td>{after}</td>
          <td className={effect === 'overruled' || effect === 'disputed' ? 'text-warn' : undefined}>
            {EFFECTS[effect]}
          </td>
        </tr>
      )}
    </PagedTable>
  );
}
