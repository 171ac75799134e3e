import { useQuery } from '@tanstack/react-query';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { LinkRow, Rows } from '@/components/ui/card';
import { conceptName, count } from '@/components/ui/format';
import { addressCases } from '@/server/workspace/cases/address';

/** What someone can do with an imported table: see its rows as cases, see its columns, or update it. */
export function TableLinks({ source, editable }: { source: number; editable: boolean }) {
  const { scope, path } = useWorkspace();
  const standings = useQuery(useTRPC().overview.standings.queryOptions(scope)).data ?? [];
  const links = [
    ...standings
      .filter(({ tables }) => tables.some((table) => table.source === source))
      .map(({ concept, cases }) => ({
        page: addressCases({ concept }),
        label: `See its rows, the ${count(cases, 'case')} of “${conceptName(concept)}”`,
      })),
    {
      page: `/knowledge/sources/${source}/columns`,
      label: editable ? 'See or change its columns' : 'See its columns',
    },
    ...(editable ? [{ page: `/knowledge/import?source=${source}`, label: 'Import it again' }] : []),
  ];
  return (
    <>
      <p className="text-muted">This source is an imported table.</p>
      <Rows>
        {links.map(({ page, label }) => (
          <LinkRow key={page} href={path(page)}>
            <span className="min-w-0 font-medium">{label}</span>
          </LinkRow>
        ))}
      </Rows>
    </>
  );
}
