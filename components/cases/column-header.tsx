import { ArrowDown, ArrowUp } from 'lucide-react';
import type { ComponentProps } from 'react';
import { SmallDistribution } from './distribution';
import type { Distributions, ShownColumn } from './types';

interface ColumnHeaderProps extends ComponentProps<'div'> {
  column: ShownColumn;
  distributions?: Distributions;
  sortedBy?: string;
  onOpen: () => void;
}

export function ColumnHeader({
  column,
  distributions,
  sortedBy,
  onOpen,
  ...place
}: ColumnHeaderProps) {
  const { id, header } = column;
  const sort = sortedBy === id ? 'ascending' : sortedBy === `-${id}` ? 'descending' : undefined;
  const Arrow = sort === 'ascending' ? ArrowUp : ArrowDown;
  const bars = distributions?.columns.find((one) => one.id === id)?.bars;
  return (
    <div role="columnheader" aria-sort={sort} {...place}>
      <button
        type="button"
        tabIndex={-1}
        title={header}
        className="flex size-full flex-col justify-between pt-2 pb-1.5 text-left text-xs font-medium text-muted hover:text-ink"
        onClick={onOpen}
      >
        <span className="flex w-full items-center gap-1">
          <span className="truncate">{header}</span>
          {sort && <Arrow aria-hidden className="size-3.5 shrink-0 text-accent" />}
        </span>
        {bars && <SmallDistribution series={distributions.series} bars={bars} />}
      </button>
    </div>
  );
}
