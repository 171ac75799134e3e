'use client';
import { useQuery } from '@tanstack/react-query';
import { BookOpen, ClipboardPaste, Flag, Pencil } from 'lucide-react';
import { useSearchParams } from 'next/navigation';
import { CountedCases, linkMatrixCells } from '@/components/cases/counts';
import { OutdatedRules } from '@/components/labelling/classes/outdated-rules';
import { listPlainRows } from '@/components/review/decision-table/compare-rows';
import { DecisionTable } from '@/components/review/decision-table/table';
import { useFiguresInForce } from '@/components/review/decision-table/use-figures-in-force';
import { useUnsentDraft } from '@/components/review/proposals/unsent-draft';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { ButtonLink } from '@/components/ui/button';
import { Row, Rows, Section } from '@/components/ui/card';
import { Disclosure } from '@/components/ui/disclosure';
import { Empty } from '@/components/ui/empty';
import { capitalised, conceptName, count, percent } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { ErrorNote } from '@/components/ui/notice';
import { QualityReportView } from '@/components/ui/quality-report';
import type { Outputs } from '@/server/api/root';
import { ChangedHelpers, useFoundations } from './changed-helpers';
import { ExportButton } from './export';
import { HelperChanges } from './helper-diff';
import { LockButton, LockedBadge } from './rule-lock';
import { kindInWords, RulesFrame } from './rules-frame';

type ReleasedConcept = Outputs['rules']['base']['concepts'][number];

export function RuleBase() {
  const trpc = useTRPC();
  const { scope, path, release, can } = useWorkspace();
  const asked = useSearchParams().get('concept');
  const base = useQuery(trpc.rules.base.queryOptions(scope));
  const known = useQuery(trpc.rules.concepts.queryOptions(scope)).data ?? [];
  const flagged =
    useQuery(trpc.provenance.flags.queryOptions(scope)).data?.map(({ rule }) => rule) ?? [];
  return (
    <RulesFrame actions={release > 0 && <ExportButton release={release} />}>
      <Loaded query={base}>
        {({ concepts }) => {
          const unwritten = known.filter(({ id }) => !concepts.some((one) => one.concept === id));
          const isAsked = ({ concept }: ReleasedConcept) => Number(concept === asked);
          return (
            <>
              {concepts
                .toSorted((a, b) => isAsked(b) - isAsked(a))
                .map((one) => (
                  <ConceptRules key={one.concept} of={one} flagged={flagged} />
                ))}
              {concepts.length === 0 && (
                <Empty
                  icon={BookOpen}
                  title="No rules are in force"
                  action={<ButtonLink href={path('/review')}>See proposals</ButtonLink>}
                >
                  Rules get here when they have been proposed, approved and released. You can write
                  them yourself, or have them learned from your team’s answers.
                </Empty>
              )}
              {unwritten.length > 0 && can('contribute') && (
                <Section title="Without rules so far">
                  <Rows>
                    {unwritten.map(({ id }) => (
                      <Row key={id} className="flex flex-wrap items-center gap-2">
                        <span className="mr-auto font-medium">{capitalised(conceptName(id))}</span>
                        <WriteLinks concept={id} hasRules={false} />
                      </Row>
                    ))}
                  </Rows>
                </Section>
              )}
            </>
          );
        }}
      </Loaded>
    </RulesFrame>
  );
}

function WriteLinks({ concept, hasRules }: { concept: string; hasRules: boolean }) {
  const { path } = useWorkspace();
  const [unsent] = useUnsentDraft(concept);
  const address = `/review/new?concept=${encodeURIComponent(concept)}`;
  const isNew = !hasRules && !unsent?.change;
  return (
    <>
      {isNew && (
        <ButtonLink
          size="small"
          tone="primary"
          icon={ClipboardPaste}
          href={path(`${address}&policy=1`)}
        >
          Type or paste a policy
        </ButtonLink>
      )}
      <ButtonLink
        size="small"
        tone={isNew ? 'plain' : 'primary'}
        icon={Pencil}
        href={path(address)}
      >
        {unsent?.change ? 'Go on with your draft' : hasRules ? 'Edit the table' : 'Fill in a table'}
      </ButtonLink>
    </>
  );
}

function ConceptRules({ of, flagged }: { of: ReleasedConcept; flagged: readonly number[] }) {
  const { concept } = of;
  const { scope, can } = useWorkspace();
  const foundation = useFoundations().data?.find((one) => one.concept === concept);
  const tables = useQuery(useTRPC().decisionTable.draft.queryOptions({ ...scope, concept }));
  const { query, rest } = useFiguresInForce(concept);
  const measured = query.data;
  const isLocked = (id: number | null) => of.rules.some((rule) => rule.id === id && rule.locked);
  const title = capitalised(conceptName(concept));
  return (
    <Section
      title={title}
      lead={kindInWords(of)}
      actions={can('contribute') && <WriteLinks concept={concept} hasRules />}
    >
      <OutdatedRules concept={concept} />
      {foundation?.hasChanged && <ChangedHelpers foundation={foundation} />}
      <CountedCases value={{ concept }}>
        <Loaded query={tables}>
          {(loaded) => (
            <DecisionTable
              label={`Rules for ${title}`}
              shape={loaded}
              rows={listPlainRows(loaded.before)}
              figures={measured?.cases.tried === 0 ? undefined : (measured?.table ?? null)}
              sampled={measured?.sampled}
              isStale={!measured && !query.error}
              renderMarks={({ row: { id } }) => (
                <>
                  {isLocked(id) && <LockedBadge />}
                  {id !== null && flagged.includes(id) && (
                    <Badge tone="warn">
                      <Flag aria-hidden className="size-3" /> Needs another look
                    </Badge>
                  )}
                </>
              )}
              renderActions={
                can('review')
                  ? ({ row: { id } }) =>
                      id !== null && <LockButton isCompact rule={id} locked={isLocked(id)} />
                  : undefined
              }
            />
          )}
        </Loaded>
        <ErrorNote error={query.error ?? rest.error} />
        {measured?.quality.accuracy && measured.cases.untried + measured.cases.skipped === 0 && (
          <Disclosure
            summary={`${percent(measured.quality.accuracy.value)} right on ${count(measured.quality.cases, 'labelled case')}: the confusion matrix`}
          >
            <QualityReportView report={measured.quality} wrapCount={linkMatrixCells('current')} />
          </Disclosure>
        )}
      </CountedCases>
      {foundation && <HelperChanges helpers={foundation.fixed} />}
    </Section>
  );
}
