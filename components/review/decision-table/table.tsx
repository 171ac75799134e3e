'use client';
import clsx from 'clsx';
import { Braces } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { OutcomeBadge } from '@/components/review/releases/outcome';
import { Button } from '@/components/ui/button';
import { Code } from '@/components/ui/code';
import { count } from '@/components/ui/format';
import { Segments } from '@/components/ui/tabs';
import { NO_RULE } from '@/server/runtime/outcome';
import { COLUMN, makeFilter, NO_ROW } from '@/server/workspace/cases/address';
import { OTHER_CONDITIONS } from '@/server/workspace/review/decision-table/other-column';
import { CasesCell, PrecisionCell, type RowFilters } from './cells';
import type { ShownRow } from './compare-rows';
import { Findings } from './findings';
import { CELL, type EndColumn, placeEndColumn, Row, type RowExtras } from './table-row';
import { FEW_COLUMNS, STACKED, STACKED_ROW } from './table-row';
import { OWN_COLUMN, type TableFigures, type TableShape } from './types';

interface DecisionTableProps extends RowExtras {
  label: string;
  shape: TableShape;
  rows: readonly ShownRow[];
  /** Columns to show even if no row tests them. */
  alsoShown?: readonly string[];
  /** With figures, each count opens its cases. Null keeps their place while they are worked out. */
  figures?: TableFigures | null;
  /** Set where the figures come from only so many of the cases. */
  sampled?: number | null;
  /** Dims the figures while newer ones are on their way. */
  isStale?: boolean;
  findCases?: (at: number) => RowFilters;
  /** Leaves out the closing row, where only some of the rows are shown. */
  isExcerpt?: boolean;
  /** Stands beside the button that shows the Prolog. */
  footer?: ReactNode;
}

export const nameColumn = (column: string) =>
  column === OTHER_CONDITIONS ? 'Other conditions' : column;

function findRowCases(row: number | typeof NO_ROW): RowFilters {
  const taken = makeFilter(COLUMN.row, 'includes', row === NO_ROW ? row : row + 1);
  const judged = (result: string) => [taken, makeFilter(COLUMN.result, 'is', result)];
  return { cases: [taken], right: judged('right'), wrong: judged('wrong') };
}

/** The columns that some row tests, in the order of the spreadsheet that they came from. */
export function listShownColumns(
  { columns }: TableShape,
  rows: readonly ShownRow[],
  more: readonly string[] = [],
) {
  const tested = rows.flatMap(({ row, was }) => [...(row.cells ?? []), ...(was?.cells ?? [])]);
  const used = new Set([...tested.map(({ column }) => column), ...more]);
  const known = columns.map(({ name }) => name).filter((name) => used.has(name));
  const isLast = (name: string) => Number(name === OTHER_CONDITIONS);
  return [...new Set([...known, ...used])].sort((a, b) => isLast(a) - isLast(b));
}

function listEndColumns({
  rows,
  figures,
  sampled,
  expected,
  renderActions,
}: DecisionTableProps): EndColumn[] {
  const hasFigures = figures !== undefined;
  const longest = Math.max(0, ...rows.map(({ row }) => row.outcome?.length ?? 0));
  const columns = [
    {
      id: OWN_COLUMN.outcome,
      heading: 'Outcome',
      width: Math.min(16, Math.max(8.5, 2.5 + 0.45 * longest)),
    },
    hasFigures && { id: 'cases', heading: sampled ? 'Cases in a sample' : 'Cases', width: 5 },
    hasFigures && { id: 'precision', heading: 'Precision', width: 11 },
    expected?.some((one) => one != null) && {
      id: 'expected',
      heading: 'Expected on unseen cases',
      width: 7,
    },
    renderActions && { id: OWN_COLUMN.actions, heading: 'Actions', width: 3.5 },
  ].filter((one) => !!one);
  return columns.map((column, at) => ({
    ...column,
    offset: columns.slice(at + 1).reduce((sum, { width }) => sum + width, 0),
  }));
}

const HEADING = 'bg-sunken px-3 py-2 align-bottom text-xs font-medium';

/** Rules as rows, with a column for each thing that they test. On a phone, one that is only read stacks its cells. */
export function DecisionTable(props: DecisionTableProps) {
  const {
    label,
    shape,
    rows,
    alsoShown,
    figures,
    sampled,
    isStale,
    isExcerpt,
    footer,
    findCases = findRowCases,
    ...extras
  } = props;
  const { editing } = extras;
  const [showsProlog, setShowsProlog] = useState(false);
  const columns = listShownColumns(shape, rows, alsoShown);
  // Each rule tests only a few of many columns, so a wide table would show mostly empty cells.
  const isWide = !editing && columns.length > FEW_COLUMNS;
  const [spreadsOut, setSpreadsOut] = useState(false);
  const isCondensed = isWide && !spreadsOut;
  const headings = isCondensed || columns.length === 0 ? ['Conditions'] : columns.map(nameColumn);
  const ends = listEndColumns(props);
  const present = rows.filter(({ at }) => at !== undefined);
  const hasDefault = present.some(
    ({ row }) => row.rule.conditions.length === 0 && (row.cells || shape.ordered),
  );
  const hasClosingRow =
    !isExcerpt && present.length > 0 && (!hasDefault || !!figures?.uncovered?.cases);
  return (
    <div className="space-y-2">
      {isWide && (
        <div className="max-sm:hidden print:hidden">
          <Segments
            label="Layout"
            value={spreadsOut}
            onChange={setSpreadsOut}
            options={[
              [false, 'Condensed'],
              [true, `All ${columns.length} columns`],
            ]}
          />
        </div>
      )}
      {editing && columns.length > FEW_COLUMNS && (
        <p className="text-xs text-muted">
          These rules test {columns.length} columns. Scroll sideways, or use the arrow keys, to see
          them all.
        </p>
      )}
      <div
        role="group"
        aria-label={label}
        aria-busy={isStale || undefined}
        tabIndex={editing ? undefined : 0}
        className="relative isolate scroll-pl-12 overflow-x-auto rounded-lg border bg-surface shadow-card lg:scroll-pr-[28rem] aria-busy:[&_a]:opacity-60"
      >
        <table
          aria-label={label}
          className={clsx(
            'w-full border-separate border-spacing-0 text-left tabular-nums',
            !editing && 'max-sm:block',
          )}
          {...editing?.tableProps}
        >
          <thead className={clsx(!editing && 'max-sm:hidden')}>
            <tr>
              <th scope="col" className={clsx(HEADING, 'sticky left-0 z-10 text-muted')}>
                Row
              </th>
              <th scope="col" className={clsx(HEADING, 'text-muted')}>
                Name
              </th>
              {headings.map((name) => (
                <th key={name} scope="col" className={clsx(HEADING, 'border-l text-variable')}>
                  {name}
                </th>
              ))}
              {ends.map((end) => {
                const { className, style } = placeEndColumn(end);
                return (
                  <th
                    key={end.id}
                    scope="col"
                    style={style}
                    className={clsx(HEADING, 'text-muted', className)}
                  >
                    <span className={clsx(end.id === OWN_COLUMN.actions && 'sr-only')}>
                      {end.heading}
                    </span>
                  </th>
                );
              })}
            </tr>
          </thead>
          <tbody className={clsx(!editing && 'max-sm:-mt-px max-sm:block')}>
            {rows.map((shown) => (
              <Row
                key={shown.key}
                {...{ shown, columns, isCondensed, ends, ...extras }}
                ordered={shape.ordered}
                figures={shown.at === undefined ? undefined : figures?.rows[shown.at]}
                filters={shown.at === undefined ? {} : findCases(shown.at)}
              />
            ))}
            {hasClosingRow && (
              <ClosingRow
                shape={shape}
                span={headings.length + 2}
                ends={ends}
                figures={figures}
                stacks={!editing}
              />
            )}
          </tbody>
        </table>
      </div>
      <div className="flex flex-wrap items-center gap-2 empty:hidden print:hidden">
        {footer}
        {sampled && (
          <span className="text-xs text-muted">
            The figures are from a sample of {count(sampled, 'case')}.
          </span>
        )}
        {present.some(({ row }) => row.cells) && (
          <Button
            tone="ghost"
            size="small"
            icon={Braces}
            className="ml-auto"
            aria-expanded={showsProlog}
            onClick={() => setShowsProlog(!showsProlog)}
          >
            Show Prolog
          </Button>
        )}
      </div>
      {showsProlog && <Code>{present.map(writeProlog).join('\n\n')}</Code>}
      {figures && (
        <Findings
          isSample={!!sampled}
          shape={shape}
          rows={present}
          figures={figures}
          uncovered={findRowCases(NO_ROW).cases}
        />
      )}
    </div>
  );
}

function writeProlog({ row, at }: ShownRow): string {
  if (!row.saysNo) return `% Row ${at! + 1}\n${row.whole ?? row.clause}`;
  const commented = row.clause.replace(/^/gm, '% ');
  return `% Row ${at! + 1} says no. Each rule below it leaves out the cases that this would fit:\n${commented}`;
}

interface ClosingRowProps extends Pick<DecisionTableProps, 'shape' | 'figures'> {
  span: number;
  ends: readonly EndColumn[];
  stacks: boolean;
}

/** What becomes of the cases that no row takes. */
function ClosingRow({ shape: { kind, ordered }, span, ends, figures, stacks }: ClosingRowProps) {
  const counted = figures?.uncovered && {
    figures: figures.uncovered,
    filters: findRowCases(NO_ROW),
  };
  const contents: Record<string, ReactNode> = {
    [OWN_COLUMN.outcome]:
      kind === 'shortcut' ? (
        'The basic rules decide'
      ) : (
        <OutcomeBadge outcome={ordered ? NO_RULE : 'no'} />
      ),
    cases: counted && <CasesCell {...counted} />,
    precision: counted && !ordered && <PrecisionCell {...counted} />,
  };
  const cell = clsx(CELL, 'bg-page', stacks && STACKED);
  return (
    <tr className={clsx('bg-page', stacks && STACKED_ROW)}>
      <th
        scope="row"
        colSpan={span}
        className={clsx(cell, 'font-normal text-muted max-sm:basis-full')}
      >
        <span className="sticky left-3">Cases that no row covers </span>
      </th>
      {ends.map((end) => {
        const { className, style } = placeEndColumn(end);
        return (
          <td key={end.id} style={style} className={clsx(cell, className)}>
            {contents[end.id]}
          </td>
        );
      })}
    </tr>
  );
}
