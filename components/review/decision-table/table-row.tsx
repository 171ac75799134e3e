import clsx from 'clsx';
import { type ComponentProps, type CSSProperties, Fragment, type ReactNode } from 'react';
import { inItsPlace } from '@/components/review/releases/otherwise';
import { percent } from '@/components/ui/format';
import { RuleLine, RuleView, SentenceText } from '@/components/ui/sentence';
import { OTHER_CONDITIONS } from '@/server/workspace/review/decision-table/other-column';
import { CasesCell, ConditionCell, Earlier, NameCell, OutcomeCell, PrecisionCell } from './cells';
import type { RowFilters } from './cells';
import type { ShownRow } from './compare-rows';
import { OWN_COLUMN, type RowFigures } from './types';

/** What the editor adds to the table. */
export interface TableEditing {
  readonly tableProps: ComponentProps<'table'>;
  getRowProps(shown: ShownRow): ComponentProps<'tr'>;
  /** The children that it gives come after the cell's own. */
  getCellProps(shown: ShownRow, column: string): ComponentProps<'td'>;
}

/** What a page may add to each row. */
export interface RowExtras {
  /** Beside the rule's number, such as a lock. */
  renderMarks?: (shown: ShownRow) => ReactNode;
  /** Beside one of the rule's conditions. */
  renderAside?: (shown: ShownRow, condition: number) => ReactNode;
  renderActions?: (shown: ShownRow) => ReactNode;
  /** How often each row is expected to be right on new cases. */
  expected?: readonly (number | null | undefined)[];
  editing?: TableEditing;
}

/** A column after the conditions. On a wide screen these stay in view while the conditions scroll. */
export interface EndColumn {
  readonly id: string;
  readonly heading: string;
  /** In rem, as is the width of the columns after it. */
  readonly width: number;
  readonly offset: number;
}

/** So many columns of conditions fit beside the figures on a laptop's screen. */
export const FEW_COLUMNS = 5;

export const CELL = 'border-t px-3 py-2 align-top';
export const STACKED =
  'max-sm:block max-sm:border-0 max-sm:bg-transparent max-sm:px-0 max-sm:py-0.5';
export const STACKED_ROW =
  'max-sm:relative max-sm:flex max-sm:flex-wrap max-sm:items-baseline max-sm:gap-x-3 max-sm:border-t max-sm:px-3 max-sm:py-2';

export function placeEndColumn({ id, width, offset }: EndColumn) {
  return {
    className: clsx(
      'sm:w-(--width) sm:max-w-(--width) sm:min-w-(--width) lg:sticky lg:right-(--offset)',
      id === OWN_COLUMN.outcome && 'border-l-2 border-l-line-strong',
    ),
    style: { '--width': `${width}rem`, '--offset': `${offset}rem` } as CSSProperties,
  };
}

const BARS = {
  kept: '',
  added: 'shadow-[inset_3px_0_var(--color-good)]',
  changed: 'shadow-[inset_3px_0_var(--color-warn)]',
  removed: 'shadow-[inset_3px_0_var(--color-bad)]',
};
const GROUNDS = {
  kept: 'bg-surface',
  changed: 'bg-surface',
  added: 'bg-good-soft',
  removed: 'bg-bad-soft',
};

interface RowProps extends RowExtras {
  shown: ShownRow;
  columns: readonly string[];
  /** Lists the row's conditions in one cell, in place of a cell for each column. */
  isCondensed: boolean;
  ends: readonly EndColumn[];
  ordered: boolean;
  figures?: RowFigures;
  filters: RowFilters;
}

export function Row({
  shown,
  columns,
  isCondensed,
  ends,
  ordered,
  figures,
  filters,
  editing,
  ...extras
}: RowProps) {
  const { row, was, at, status, movedFrom } = shown;
  const stacks = !editing;
  const span = isCondensed ? 1 : Math.max(1, columns.length);
  const isRemoved = status === 'removed';

  function renderCell(
    column: string,
    content: ReactNode,
    { className, isChanged, ...own }: ComponentProps<'td'> & { isChanged?: boolean } = {},
  ) {
    const { children, className: added, ...more } = editing?.getCellProps(shown, column) ?? {};
    const Tag = column === OWN_COLUMN.row ? 'th' : 'td';
    const ground = isChanged ? 'bg-warn-soft' : GROUNDS[status];
    return (
      <Tag
        key={column}
        data-changed={isChanged || undefined}
        className={clsx(CELL, ground, stacks && STACKED, className, added)}
        {...own}
        {...more}
      >
        {content}
        {children}
      </Tag>
    );
  }

  function renderCondition(column: string) {
    const cell = row.cells!.find((one) => one.column === column);
    const earlier = was?.cells?.find((one) => one.column === column);
    const isChanged = !!was?.cells && cell?.text !== earlier?.text;
    const content = (
      <>
        <span className={clsx(isRemoved && cell && 'line-through')}>
          <ConditionCell cell={cell} stacks={stacks} />
        </span>
        {isChanged && (
          <Earlier>
            {earlier && <span className={clsx('sm:hidden', !stacks && 'hidden')}>{column} </span>}
            {earlier ? <SentenceText sentence={earlier.words} /> : 'any'}
          </Earlier>
        )}
        <span className="flex flex-wrap items-center gap-x-2 empty:hidden">
          {cell?.lines.map((line) => (
            <Fragment key={line}>{extras.renderAside?.(shown, line)}</Fragment>
          ))}
        </span>
      </>
    );
    const isEmpty = !cell && !isChanged;
    const phone = stacks && (isEmpty ? 'max-sm:hidden!' : 'max-sm:basis-full');
    const width = (cell?.text.length ?? 0) > 24 ? 'min-w-40' : 'min-w-16';
    return renderCell(column, content, {
      isChanged,
      className: clsx(
        'relative border-l normal-nums',
        width,
        phone,
        columns.length > FEW_COLUMNS && 'sm:px-2 sm:text-xs',
      ),
    });
  }

  function renderCondensed() {
    const items = columns.flatMap((column) => {
      const cell = row.cells!.find((one) => one.column === column);
      const earlier = was?.cells?.find((one) => one.column === column);
      const isChanged = !!was?.cells && cell?.text !== earlier?.text;
      if (!cell && !isChanged) return [];
      return (
        <li
          key={column}
          data-changed={isChanged || undefined}
          className={clsx('rounded-md border px-1.5 py-0.5', isChanged && 'bg-warn-soft')}
        >
          <span aria-hidden className="font-medium text-variable max-sm:hidden">
            {column !== OTHER_CONDITIONS && `${column} `}
          </span>
          <ConditionCell cell={cell} stacks={stacks} />
          {isChanged && <Earlier>{earlier?.sentence ?? 'any'}</Earlier>}
          {cell?.lines.map((line) => (
            <Fragment key={line}>{extras.renderAside?.(shown, line)}</Fragment>
          ))}
        </li>
      );
    });
    const list = (
      <ul className={clsx('flex flex-wrap items-start gap-1', isRemoved && 'line-through')}>
        {items}
      </ul>
    );
    return renderCell(OWN_COLUMN.sentences, list, {
      className: 'relative border-l normal-nums max-sm:basis-full sm:min-w-56',
    });
  }

  function renderSentences() {
    const rule = inItsPlace(row.rule, ordered);
    const content = (
      <>
        <RuleView rule={rule} aside={(line) => extras.renderAside?.(shown, line)} />
        {was && was.clause !== row.clause && (
          <Earlier>
            <RuleLine rule={was.rule} />
          </Earlier>
        )}
      </>
    );
    return renderCell(OWN_COLUMN.sentences, content, {
      colSpan: span,
      isChanged: was && was.clause !== row.clause,
      className: clsx('relative border-l', stacks ? 'max-sm:basis-full sm:min-w-72' : 'min-w-72'),
    });
  }

  const expected = at === undefined ? undefined : extras.expected?.[at];
  const endContents: Record<string, ReactNode> = {
    [OWN_COLUMN.outcome]: <OutcomeCell shown={shown} />,
    cases: figures && <CasesCell figures={figures} filters={filters} />,
    precision: figures && <PrecisionCell figures={figures} filters={filters} />,
    expected: expected != null && (
      <>
        {percent(expected)}{' '}
        <span className="text-xs text-muted sm:sr-only">right on unseen cases</span>
      </>
    ),
    [OWN_COLUMN.actions]: extras.renderActions?.(shown),
  };
  const { className, ...rowProps } = editing?.getRowProps(shown) ?? {};
  const bar = BARS[movedFrom === undefined ? status : 'changed'];
  const isForAll = row.cells?.length === 0 && !editing;
  return (
    <tr className={clsx(GROUNDS[status], stacks && STACKED_ROW, className)} {...rowProps}>
      {renderCell(
        OWN_COLUMN.row,
        at === undefined ? <span className="sr-only">No longer a row</span> : at + 1,
        {
          scope: 'row',
          className: clsx(
            'sticky left-0 z-10 w-10 font-normal text-muted',
            bar,
            stacks && 'max-sm:w-auto max-sm:shadow-none',
          ),
        },
      )}
      {renderCell(
        OWN_COLUMN.name,
        <NameCell shown={shown} neverFires={!!figures?.neverFires} isEditing={!!editing}>
          {extras.renderMarks?.(shown)}
        </NameCell>,
        {
          isChanged: was && (was.name !== row.name || was.rationale !== row.rationale),
          className: clsx(
            'relative',
            row.name || row.rationale ? 'w-48 min-w-40' : 'w-28 min-w-24',
            stacks && 'max-sm:basis-4/5',
          ),
        },
      )}
      {!row.cells
        ? renderSentences()
        : (isForAll && !was) || columns.length === 0
          ? renderCell(OWN_COLUMN.sentences, at === 0 ? 'All cases' : 'All other cases', {
              colSpan: span,
              className: 'border-l text-muted max-sm:basis-full',
            })
          : isCondensed
            ? renderCondensed()
            : columns.map(renderCondition)}
      {ends.map((end) =>
        renderCell(end.id, endContents[end.id], {
          ...placeEndColumn(end),
          className: clsx(
            placeEndColumn(end).className,
            stacks &&
              end.id === OWN_COLUMN.actions &&
              'max-sm:absolute max-sm:top-2 max-sm:right-2',
          ),
          isChanged: end.id === OWN_COLUMN.outcome && was && was.outcome !== row.outcome,
        }),
      )}
    </tr>
  );
}
