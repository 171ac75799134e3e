import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Bookmark, Columns3, Download, ListFilter, WandSparkles } from 'lucide-react';
import { useState } from 'react';
import type { ShownConcept } from '@/components/labelling/labels/answers';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Empty } from '@/components/ui/empty';
import { count, number } from '@/components/ui/format';
import { Loading } from '@/components/ui/loaded';
import { ErrorNote } from '@/components/ui/notice';
import { writeCaseQuery } from '@/server/workspace/cases/address';
import { HiddenNote } from './blindness';
import { BulkAnswers } from './bulk-answers';
import { ColumnDialog } from './column-dialog';
import { ColumnsDialog } from './columns-dialog';
import { Legend } from './distribution';
import { DraftDialog } from './draft-dialog';
import { ExportDialog } from './export-dialog';
import { FilterChips, FilterDialog } from './filters';
import { Grid } from './grid';
import { SearchBox } from './search-box';
import { SelectionBar } from './selection-bar';
import type { ShownColumn, TableView } from './types';
import { useFirstRows } from './use-rows';
import { useSelection } from './use-selection';
import { ViewsDialog } from './views-dialog';

type OpenDialog =
  | { kind: 'columns' | 'views' | 'draft' | 'export' }
  | { kind: 'filter'; filter?: string; column?: string }
  | { kind: 'column'; column: ShownColumn };

interface CaseTableProps {
  concept: ShownConcept;
  view: TableView;
  /** How many cases the concept has. */
  cases: number;
}

export function CaseTable({ concept, view, cases }: CaseTableProps) {
  const { query, shown, change } = view;
  const { scope, can } = useWorkspace();
  const [dialog, setDialog] = useState<OpenDialog>();
  const input = { ...query, columns: shown.map(({ id }) => id) };
  const rows = useFirstRows(input);
  // The distributions wait for the rows, which then need not share the server with them.
  const { data: distributions } = useQuery(
    useTRPC().cases.distributions.queryOptions(
      { ...scope, ...input, sort: undefined },
      { placeholderData: keepPreviousData, enabled: rows.isSuccess && !rows.isPlaceholderData },
    ),
  );
  const total = rows.data?.total ?? 0;
  const among = writeCaseQuery({ ...query, sort: undefined, columns: undefined });
  const selection = useSelection(among, total);
  const hasFilters = (query.where ?? []).length > 0;
  const isNarrowed = hasFilters || !!query.search;
  const shared = { view, query, concept, distributions, onClose: () => setDialog(undefined) };
  const showAll = (
    <Button onClick={() => change({ where: [], search: undefined, sort: undefined })}>
      Show all cases
    </Button>
  );

  return (
    <div className="space-y-3">
      <div className="flex flex-wrap items-center gap-2">
        <SearchBox
          value={query.search ?? ''}
          onChange={(search) => change({ search }, { replace: !!query.search })}
        />
        <Button icon={ListFilter} onClick={() => setDialog({ kind: 'filter' })}>
          Add a filter
        </Button>
        <Button icon={Columns3} onClick={() => setDialog({ kind: 'columns' })}>
          Columns
        </Button>
        <Button icon={Bookmark} onClick={() => setDialog({ kind: 'views' })}>
          Views
        </Button>
        <Button
          icon={Download}
          disabled={total === 0}
          onClick={() => setDialog({ kind: 'export' })}
        >
          Export
        </Button>
        <BulkAnswers concept={concept} />
      </div>
      {hasFilters && (
        <div className="flex flex-wrap items-center gap-2">
          <FilterChips view={view} onEdit={(filter) => setDialog({ kind: 'filter', filter })} />
          {can('contribute') && (
            <Button size="small" icon={WandSparkles} onClick={() => setDialog({ kind: 'draft' })}>
              Turn into a rule
            </Button>
          )}
        </div>
      )}
      {rows.data ? (
        <>
          <div className="flex flex-wrap items-baseline gap-x-4 gap-y-1">
            <p role="status" className="font-medium">
              {isNarrowed ? `${number(total)} of ${count(cases, 'case')}` : count(total, 'case')}
            </p>
            {distributions && total > 0 && <Legend series={distributions.series} />}
          </div>
          <HiddenNote
            concept={concept.id}
            hidden={distributions?.series.find(({ kind }) => kind === 'hidden')?.count ?? 0}
            unjudged={rows.data.hidden}
          />
          {total === 0 ? (
            <Empty title="No case matches" action={showAll} />
          ) : (
            <Grid
              {...{ view, total, distributions, selection }}
              firstRows={rows.data.items}
              isStale={rows.isPlaceholderData}
              onColumn={(column) => setDialog({ kind: 'column', column })}
            />
          )}
        </>
      ) : rows.error ? (
        <ErrorNote error={rows.error} action={showAll} />
      ) : (
        <Loading rows={8} />
      )}
      {selection.count > 0 && (
        <SelectionBar
          {...{ concept, query, selection, total }}
          onExport={() => setDialog({ kind: 'export' })}
        />
      )}
      {dialog?.kind === 'filter' && <FilterDialog {...shared} start={dialog} />}
      {dialog?.kind === 'columns' && <ColumnsDialog {...shared} />}
      {dialog?.kind === 'views' && <ViewsDialog {...shared} />}
      {dialog?.kind === 'draft' && <DraftDialog {...shared} />}
      {dialog?.kind === 'export' && <ExportDialog {...shared} {...{ total, selection }} />}
      {dialog?.kind === 'column' && (
        <ColumnDialog
          {...shared}
          column={dialog.column}
          onFilter={() => setDialog({ kind: 'filter', column: dialog.column.id })}
        />
      )}
    </div>
  );
}
