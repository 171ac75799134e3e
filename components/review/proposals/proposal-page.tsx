'use client';
import { useQuery } from '@tanstack/react-query';
import { Wrench } from 'lucide-react';
import Link from 'next/link';
import { CountedCases } from '@/components/cases/counts';
import { EventList } from '@/components/audit/history/event-list';
import { MethodTitle } from '@/components/inquiries/inquiry/method-title';
import { HelperChanges } from '@/components/review/releases/helper-diff';
import { Helpers } from '@/components/review/releases/helpers';
import { RevisionReport } from '@/components/inquiries/learning/revision-report';
import { ChangedTable } from '@/components/review/decision-table/changed-table';
import { useStored } from '@/components/review/decision-table/use-stored';
import { nameReleases } from '@/components/review/releases/name-releases';
import { Person } from '@/components/shell/person';
import { useTRPC } from '@/components/shell/trpc';
import { usePageId } from '@/components/shell/use-id';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { conceptName, number } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { Page } from '@/components/ui/page';
import { Time } from '@/components/ui/time';
import { Checks } from './checks';
import { Columns } from './columns';
import { Impact } from './impact';
import { Promoted } from './promoted';
import { ReviewPanel } from './review-panel';
import { Revise, type UnsavedRevision } from './revise';
import { StatusBadge } from './status';
import { Timeline } from './timeline';
import type { ShownAssessment, ShownProposal } from './types';
import { useFigures } from './use-figures';

export function ProposalPage() {
  const id = usePageId();
  const { scope, path } = useWorkspace();
  const query = useQuery(useTRPC().review.get.queryOptions({ ...scope, proposal: id }));
  const proposal = query.data;
  return (
    <Page
      wide
      back={{ href: path('/review'), label: 'Review' }}
      title={proposal?.title ?? `Proposal ${id}`}
      lead={
        proposal && (
          <>
            <StatusBadge status={proposal.status} /> Proposal {id}
            {proposal.revision > 1 && `, revision ${proposal.revision}`}, on “
            {conceptName(proposal.concept)}”. By <Person id={proposal.author} />,{' '}
            <Time value={proposal.time} />.
          </>
        )
      }
    >
      <Loaded query={query} rows={6}>
        {(loaded) => <ReadOrRevise key={id} proposal={loaded} />}
      </Loaded>
    </Page>
  );
}

function ReadOrRevise({ proposal }: { proposal: ShownProposal }) {
  const { can } = useWorkspace();
  const { id, status, revision } = proposal;
  const [unsaved, setUnsaved] = useStored<UnsavedRevision>(`revision ${id}`);
  if (unsaved && status === 'open' && can('contribute'))
    return <Revise proposal={proposal} unsaved={unsaved} onChange={setUnsaved} />;
  return <Details proposal={proposal} onEdit={() => setUnsaved({ revision, reason: '' })} />;
}

function Details({ proposal, onEdit }: { proposal: ShownProposal; onEdit: () => void }) {
  const { scope } = useWorkspace();
  const { id, concept, status, origin, conflict, release, revision } = proposal;
  const open = status === 'open';
  const measurable = open ? conflict === null : status === 'promoted';
  const trpc = useTRPC();
  const { query: impact, rest } = useFigures(
    (sample, request) =>
      trpc.review.impact.queryOptions(
        { ...scope, proposal: id, sample },
        { enabled: measurable, meta: { live: open }, trpc: request },
      ),
    ({ cases }) => cases.untried,
  );
  const assessment = measurable ? impact.data : undefined;
  // Nobody approves, or is told that all is well, on the strength of a sample.
  const complete = assessment?.cases.untried === 0 ? assessment : undefined;
  return (
    <>
      {release !== null && <Promoted proposal={proposal} release={release} />}
      {open && conflict && (
        <Notice tone="warn" title="This no longer fits the rules in force">
          {conflict} Edit it, or close it.
        </Notice>
      )}
      <CountedCases value={{ concept, proposal: proposal.id }}>
        {proposal.learning && (
          <RevisionReport revision={proposal.learning} ordered={proposal.ordered} />
        )}
        <TheChange proposal={proposal} assessment={assessment} onEdit={onEdit} />
      </CountedCases>
      <Columns
        top={
          <CountedCases value={{ concept, proposal: proposal.id }}>
            {measurable && (
              <Loaded query={impact}>
                {(loaded) => (
                  <Impact
                    concept={concept}
                    assessment={loaded}
                    rest={rest}
                    crossValidated={origin.kind === 'induced' ? origin.heldOut : undefined}
                    edited={revision > 1}
                  />
                )}
              </Loaded>
            )}
          </CountedCases>
        }
        side={
          <>
            {open && <ReviewPanel proposal={proposal} impact={complete} />}
            {complete && <Checks checks={complete.checks} />}
          </>
        }
      >
        <Evidence proposal={proposal} />
        <Timeline proposal={proposal} />
      </Columns>
    </>
  );
}

function TheChange({
  proposal,
  assessment,
  onEdit,
}: {
  proposal: ShownProposal;
  assessment?: ShownAssessment;
  onEdit: () => void;
}) {
  const { me, can, scope } = useWorkspace();
  const tables = useQuery(
    useTRPC().decisionTable.proposal.queryOptions({ ...scope, proposal: proposal.id }),
  );
  const mayEdit =
    proposal.status === 'open' &&
    proposal.change.kind !== 'rollback' &&
    proposal.change.kind !== 'refresh' &&
    (can('review') || (can('contribute') && proposal.author === me.id));
  const measured = assessment && assessment.cases.tried > 0 ? assessment : undefined;
  return (
    <Section
      title="The change"
      lead={[
        proposal.ordered && 'The first rule that fits decides.',
        proposal.undoes.length > 0 && `This undoes ${nameReleases(proposal.undoes)}.`,
      ]
        .filter(Boolean)
        .join(' ')}
      actions={
        mayEdit && (
          <Button size="small" icon={Wrench} onClick={onEdit}>
            Edit or repair
          </Button>
        )
      }
    >
      <Loaded query={tables}>
        {(loaded) => (
          <ChangedTable
            tables={loaded}
            figures={measured?.table}
            sampled={measured?.sampled}
            expected={loaded.after.map(({ clause }) => findHeldOutPrecision(proposal, clause))}
          />
        )}
      </Loaded>
      {assessment ? (
        <HelperChanges helpers={assessment.helpers} />
      ) : (
        <Helpers rules={proposal.helpers} />
      )}
    </Section>
  );
}

/** It was measured for the rules as they were learned, so it lapses once they are edited. */
function findHeldOutPrecision({ origin, change, revision }: ShownProposal, clause: string) {
  if (origin.kind !== 'induced' || change.kind !== 'edit' || revision > 1) return undefined;
  return origin.heldOut?.rulePrecisions?.[change.add.indexOf(clause)];
}

function Evidence({ proposal: { id, origin } }: { proposal: ShownProposal }) {
  const { scope, path } = useWorkspace();
  const query = useQuery(
    useTRPC().provenance.evidence.queryOptions(
      { ...scope, proposal: id },
      { enabled: origin.kind === 'induced' },
    ),
  );
  if (origin.kind !== 'induced') return null;
  const { inquiry, position } = origin.run;
  return (
    <Section
      title="Evidence"
      lead={
        <>
          Found by <MethodTitle inquiry={inquiry} /> in{' '}
          <Link className="link" href={path(`/inquiries/${inquiry}`)}>
            inquiry {inquiry}
          </Link>
          , from the log up to event {number(position)}.
        </>
      }
    >
      <Loaded query={query}>
        {(events) => events.length > 0 && <EventList label="Evidence" events={events} />}
      </Loaded>
    </Section>
  );
}
