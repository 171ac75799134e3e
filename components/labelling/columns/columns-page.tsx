'use client';
import { useQuery } from '@tanstack/react-query';
import { Fragment } from 'react';
import { CalculatedColumns } from '@/components/data/calculated-columns/calculated-columns';
import { useTRPC } from '@/components/shell/trpc';
import { usePageId } from '@/components/shell/use-id';
import { useWorkspace } from '@/components/shell/workspace';
import { Loaded } from '@/components/ui/loaded';
import { Page } from '@/components/ui/page';
import { StoredColumns } from './stored-columns';

/** The columns of an imported source: of its table of cases, and of the tables joined to that. */
export function ColumnsPage() {
  const { scope, path } = useWorkspace();
  const source = usePageId();
  const query = useQuery(useTRPC().imports.columns.queryOptions({ ...scope, source }));
  return (
    <Page
      wide
      title={query.data ? `Columns of ${query.data.name}` : 'Columns'}
      lead="How each column is read, and what it may be used for."
      back={{ href: path(`/knowledge/sources/${source}`), label: 'Source' }}
    >
      <Loaded query={query} rows={6}>
        {({ tables }) => (
          <>
            {tables.map((table) => (
              <Fragment key={table.name}>
                <StoredColumns source={source} table={table} />
                <CalculatedColumns source={source} table={table.name} />
              </Fragment>
            ))}
          </>
        )}
      </Loaded>
    </Page>
  );
}
