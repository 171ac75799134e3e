'use client';
import { useQuery } from '@tanstack/react-query';
import { ArrowUpDown, BookOpen, Flag, Pencil } from 'lucide-react';
import Link from 'next/link';
import { OutdatedRules } from '@/components/labelling/classes/outdated-rules';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { ButtonLink } from '@/components/ui/button';
import { Row, Rows, Section } from '@/components/ui/card';
import { Empty } from '@/components/ui/empty';
import { capitalised, conceptName } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { RuleLine } from '@/components/ui/sentence';
import type { Outputs } from '@/server/api/root';
import { ExportButton } from './export';
import { ChangedHelpers, useFoundations } from './changed-helpers';
import { HelperChanges } from './helper-diff';
import { inItsPlace } from './otherwise';
import { LockButton, LockedBadge } from './rule-lock';
import { kindInWords, RulesFrame } from './rules-frame';

export function RuleBase() {
  const trpc = useTRPC();
  const { scope, path, release } = useWorkspace();
  const base = useQuery(trpc.rules.base.queryOptions(scope));
  const flagged =
    useQuery(trpc.provenance.flags.queryOptions(scope)).data?.map(({ rule }) => rule) ?? [];
  const next = (
    <>
      <ButtonLink tone="primary" href={path('/ask')}>
        Ask a question
      </ButtonLink>
      <ButtonLink href={path('/review')}>See proposals</ButtonLink>
    </>
  );
  return (
    <RulesFrame actions={release > 0 && <ExportButton release={release} />}>
      <Loaded query={base}>
        {({ concepts }) =>
          concepts.length > 0 ? (
            concepts.map((one) => <ConceptRules key={one.concept} of={one} flagged={flagged} />)
          ) : (
            <Empty icon={BookOpen} title="No rules are in force" action={next}>
              A rule gets here when it has been proposed, approved and promoted. Until then the
              basic rules decide.
            </Empty>
          )
        }
      </Loaded>
    </RulesFrame>
  );
}

function ConceptRules({
  of,
  flagged,
}: {
  of: Outputs['rules']['base']['concepts'][number];
  flagged: readonly number[];
}) {
  const { path, can } = useWorkspace();
  const foundation = useFoundations().data?.find(({ concept }) => concept === of.concept);
  const propose = `/review/new?concept=${encodeURIComponent(of.concept)}`;
  const actions = can('contribute') && (
    <>
      {of.rules.length > 1 && (
        <ButtonLink size="small" icon={ArrowUpDown} href={path(`${propose}&reorder`)}>
          Reorder
        </ButtonLink>
      )}
      <ButtonLink size="small" icon={Pencil} href={path(propose)}>
        Propose a change
      </ButtonLink>
    </>
  );
  return (
    <Section title={capitalised(conceptName(of.concept))} lead={kindInWords(of)} actions={actions}>
      <OutdatedRules concept={of.concept} />
      {foundation?.hasChanged && <ChangedHelpers foundation={foundation} />}
      <Rows>
        {of.rules.map(({ id, rule, locked }) => (
          <Row key={id} className="flex items-center gap-3 hover:bg-sunken">
            <Link href={path(`/rules/${id}`)} className="min-w-0 flex-1">
              <span className="block text-xs text-muted">Rule {id}</span>
              <RuleLine rule={inItsPlace(rule, of.ordered)} /> {locked && <LockedBadge />}{' '}
              {flagged.includes(id) && (
                <Badge tone="warn">
                  <Flag aria-hidden className="size-3" /> Needs another look
                </Badge>
              )}
            </Link>
            <LockButton rule={id} locked={locked} size="small" />
          </Row>
        ))}
      </Rows>
      {foundation && <HelperChanges helpers={foundation.fixed} />}
    </Section>
  );
}
