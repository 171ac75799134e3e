'use client';
import { useQuery } from '@tanstack/react-query';
import { Table2, Upload } from 'lucide-react';
import Link from 'next/link';
import { useRouter, useSearchParams } from 'next/navigation';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { ButtonLink } from '@/components/ui/button';
import { Empty } from '@/components/ui/empty';
import { Select } from '@/components/ui/field';
import { capitalised, conceptName } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { Page } from '@/components/ui/page';
import { addressCases, type CaseQuery, COLUMN } from '@/server/workspace/cases/address';
import { parseCaseQuery, parseFilter } from '@/server/workspace/cases/address';
import { CaseTable } from './case-table';
import type { ShownColumn, TableView } from './types';

export function CasesPage() {
  const { scope, path, can } = useWorkspace();
  const [router, params] = [useRouter(), useSearchParams()];
  const queues = useQuery(useTRPC().labels.queues.queryOptions(scope));
  const all = queues.data?.filter(({ inquiry }) => inquiry === null) ?? [];
  const concept = params.get('concept') ?? (all.find(({ cases }) => cases > 0) ?? all[0])?.concept;
  const cases = all.find((one) => one.concept === concept)?.cases;
  const picker = all.length > 1 && (
    <Select
      hideLabel
      label="Concept"
      value={concept}
      onChange={({ target }) => router.push(path(addressCases({ concept: target.value })))}
    >
      {all.map((one) => (
        <option key={one.concept} value={one.concept}>
          {capitalised(conceptName(one.concept))}
        </option>
      ))}
    </Select>
  );
  const start = can('curate') && (
    <ButtonLink tone="primary" icon={Upload} href={path('/knowledge/import')}>
      Import a spreadsheet
    </ButtonLink>
  );
  return (
    <Page
      wide
      title={concept && all.length === 1 ? `Cases: ${conceptName(concept)}` : 'Cases'}
      actions={picker}
    >
      <Loaded query={queues}>
        {() =>
          concept === undefined || cases === 0 ? (
            <Empty icon={Table2} title="There are no cases yet" action={start}>
              Each row of a spreadsheet becomes a case. You can then search, filter and label them
              here.
            </Empty>
          ) : (
            <ConceptCases
              key={concept}
              query={parseCaseQuery(params.toString(), concept)}
              cases={cases ?? 0}
            />
          )
        }
      </Loaded>
    </Page>
  );
}

/**
 * The case's name always comes first. Until columns are chosen, those that are filtered by are shown
 * too, so that the reader can see why a case is there.
 */
function chooseColumns(
  columns: readonly ShownColumn[],
  { columns: chosen, where = [] }: CaseQuery,
) {
  const filtered = where.map((filter) => parseFilter(filter)?.column);
  if (!chosen) return columns.filter(({ id, isUsual }) => isUsual || filtered.includes(id));
  return [...new Set([COLUMN.case, ...chosen])].flatMap(
    (id) => columns.find((column) => column.id === id) ?? [],
  );
}

function ConceptCases({ query, cases }: { query: CaseQuery; cases: number }) {
  const [trpc, { scope, path }] = [useTRPC(), useWorkspace()];
  const { concept: id, proposal, inquiry, draft } = query;
  const concept = useQuery(trpc.concepts.get.queryOptions({ ...scope, concept: id }));
  const columns = useQuery(
    trpc.cases.columns.queryOptions({ ...scope, concept: id, proposal, inquiry, draft }),
  );
  // The browser's own history is used because Next follows it without asking the server for the page.
  const change: TableView['change'] = (changes, options) => {
    const address = path(addressCases({ ...query, ...changes }));
    history[options?.replace ? 'replaceState' : 'pushState'](null, '', address);
  };
  return (
    <>
      <WhoseOutcomes query={query} />
      <Loaded query={concept}>
        {(described) => (
          <Loaded query={columns} rows={8}>
            {(all) => (
              <CaseTable
                concept={described}
                cases={cases}
                view={{ query, change, columns: all, shown: chooseColumns(all, query) }}
              />
            )}
          </Loaded>
        )}
      </Loaded>
    </>
  );
}

function WhoseOutcomes({ query: { concept, proposal, inquiry, draft } }: { query: CaseQuery }) {
  const { path } = useWorkspace();
  if (!proposal && !inquiry && !draft) return null;
  const [page, name] = proposal
    ? [`/review/${proposal}`, `proposal ${proposal}`]
    : [`/inquiries/${inquiry}`, `the rules learned in inquiry ${inquiry}`];
  const leave = (
    <ButtonLink size="small" href={path(addressCases({ concept }))}>
      Use the rules in force
    </ButtonLink>
  );
  return (
    <Notice action={leave}>
      The outcomes here are those of{' '}
      {draft ? (
        'a draft that is not proposed yet'
      ) : (
        <Link className="link" href={path(page)}>
          {name}
        </Link>
      )}
      .
    </Notice>
  );
}
