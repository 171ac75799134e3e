'use client';
import { useQuery } from '@tanstack/react-query';
import { Undo2 } from 'lucide-react';
import Link from 'next/link';
import { useRouter } from 'next/navigation';
import { Fragment, useState } from 'react';
import { DossierLink } from '@/components/audit/dossier/dossier-link';
import { CheckpointCard } from '@/components/audit/verification/checkpoint';
import { ChangedTable } from '@/components/review/decision-table/changed-table';
import { Person } from '@/components/shell/person';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { usePageId } from '@/components/shell/use-id';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { Empty } from '@/components/ui/empty';
import { Select } from '@/components/ui/field';
import { capitalised, conceptName } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Page } from '@/components/ui/page';
import { Time } from '@/components/ui/time';
import type { Outputs } from '@/server/api/root';
import { ExportButton } from './export';
import { HelperChanges } from './helper-diff';
import { ReleaseSummary } from './release-summary';
import { nameReleases } from './name-releases';

type Release = Outputs['rules']['release'];

export function Signatures({ release: { approvedBy, by, time } }: { release: Release }) {
  return (
    <>
      Approved by{' '}
      {approvedBy.map((member, at) => (
        <Fragment key={member}>
          {at > 0 && ' and '}
          <Person id={member} />
        </Fragment>
      ))}
      , and promoted by <Person id={by} /> on <Time value={time} />.
    </>
  );
}

export function ReleasePage() {
  const number = usePageId();
  const { id, scope, path } = useWorkspace();
  const query = useQuery(useTRPC().rules.release.queryOptions({ ...scope, release: number }));
  const release = query.data;
  return (
    <Page
      wide
      back={{ href: path('/rules/releases'), label: 'Releases' }}
      title={`Release ${number}`}
      lead={
        release && (
          <>
            <Link className="link" href={path(`/review/${release.proposal}`)}>
              {release.title}
            </Link>
            . <Signatures release={release} />
          </>
        )
      }
      actions={
        release && (
          <>
            <RollBack release={release} />
            <DossierLink page={`/rules/releases/${number}`} />
            <ExportButton release={number} />
          </>
        )
      }
    >
      <Loaded query={query}>
        {({ position, hash }) => (
          <>
            <ReleaseSummary release={number} />
            <Comparison to={number} />
            <CheckpointCard checkpoint={{ workspace: id, position, hash }} />
          </>
        )}
      </Loaded>
    </Page>
  );
}

/** A rollback is a proposal like any other, so it is reviewed before it takes effect. */
function RollBack({ release: { release, concept, later } }: { release: Release }) {
  const router = useRouter();
  const { path, can } = useWorkspace();
  const propose = useCommand(useTRPC().review.propose.mutationOptions(), {
    onSuccess: ({ id }) => router.push(path(`/review/${id}`)),
  });
  if (!can('contribute')) return null;
  const undone = later.length > 0 ? ` That also undoes ${nameReleases(later)}.` : '';
  const description = `Puts the rules for “${conceptName(concept)}” back as they were before release ${release}.${undone}`;
  return (
    <Button
      icon={Undo2}
      busy={propose.isPending}
      onClick={() =>
        propose.mutate({
          concept,
          title: `Roll back ${nameReleases([release, ...later])}`,
          description,
          change: { kind: 'rollback', release: release - 1 },
        })
      }
    >
      Propose a rollback
    </Button>
  );
}

function ComparedRules(range: { concept: string; from: number; to: number }) {
  const { scope } = useWorkspace();
  const query = useQuery(useTRPC().decisionTable.releases.queryOptions({ ...scope, ...range }));
  return <Loaded query={query}>{(tables) => <ChangedTable tables={tables} />}</Loaded>;
}

function Comparison({ to }: { to: number }) {
  const { scope, release: latest } = useWorkspace();
  const [from, setFrom] = useState(to - 1);
  const diff = useQuery(useTRPC().rules.diff.queryOptions({ ...scope, from, to }));
  const others = Array.from({ length: latest + 1 }, (_, at) => latest - at).filter(
    (one) => one !== to,
  );
  return (
    <>
      <Select
        label="Compared with"
        className="max-w-60"
        value={from}
        onChange={(event) => setFrom(Number(event.target.value))}
      >
        {others.map((one) => (
          <option key={one} value={one}>
            {one === 0 ? 'No rules at all' : `Release ${one}`}
          </option>
        ))}
      </Select>
      <Loaded query={diff}>
        {(concepts) =>
          concepts.length === 0 ? (
            <Empty title="The two have the same rules and helpers" />
          ) : (
            concepts.map(({ concept, helpers }) => (
              <Section key={concept} title={capitalised(conceptName(concept))}>
                <ComparedRules {...{ concept, from, to }} />
                <HelperChanges helpers={helpers} />
              </Section>
            ))
          )
        }
      </Loaded>
    </>
  );
}
