import { ArrowDown, ArrowUp, EyeOff, ListFilter } from 'lucide-react';
import { Button } from '@/components/ui/button';
import { Dialog } from '@/components/ui/dialog';
import { COLUMN } from '@/server/workspace/cases/address';
import { Distribution } from './distribution';
import { addFilter } from './filters';
import type { Distributions, ShownColumn, TableView } from './types';

interface ColumnDialogProps {
  view: TableView;
  column: ShownColumn;
  distributions?: Distributions;
  onFilter: () => void;
  onClose: () => void;
}

export function ColumnDialog({
  view,
  column,
  distributions,
  onFilter,
  onClose,
}: ColumnDialogProps) {
  const bars = distributions?.columns.find(({ id }) => id === column.id)?.bars ?? [];
  const apply: TableView['change'] = (changes) => {
    onClose();
    view.change(changes);
  };
  const orders = [
    [column.id, 'Sort ascending', ArrowUp],
    [`-${column.id}`, 'Sort descending', ArrowDown],
  ] as const;
  const others = view.shown.map(({ id }) => id).filter((id) => id !== column.id);
  return (
    <Dialog title={column.header} onClose={onClose}>
      <div className="flex flex-wrap gap-2">
        {orders.map(([sort, name, icon]) => {
          const isSorted = view.query.sort === sort;
          return (
            <Button
              key={name}
              size="small"
              icon={icon}
              onClick={() => apply({ sort: isSorted ? undefined : sort })}
            >
              {isSorted ? 'Stop sorting' : name}
            </Button>
          );
        })}
        <Button size="small" icon={ListFilter} onClick={onFilter}>
          Filter
        </Button>
        {column.id !== COLUMN.case && (
          <Button size="small" icon={EyeOff} onClick={() => apply({ columns: others })}>
            Hide
          </Button>
        )}
      </div>
      {distributions && bars.length > 0 && (
        <>
          <p className="text-muted">
            {column.type === 'text' ? 'The commonest words' : 'The values'} of the cases that match,
            by label. Pick one to see only its cases.
          </p>
          <Distribution
            series={distributions.series}
            bars={bars}
            onPick={(filter) => apply(addFilter(view, filter))}
          />
        </>
      )}
    </Dialog>
  );
}
