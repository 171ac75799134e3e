'use client';
import { useQuery } from '@tanstack/react-query';
import { Archive, MessageCircleQuestion, Pencil } from 'lucide-react';
import Link from 'next/link';
import { CasesLink } from '@/components/cases/links';
import { FlagNotice } from '@/components/audit/provenance/flag-notice';
import { Provenance } from '@/components/audit/provenance/provenance';
import { useTRPC } from '@/components/shell/trpc';
import { usePageId } from '@/components/shell/use-id';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { ButtonLink } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { conceptName } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Page } from '@/components/ui/page';
import { RuleView } from '@/components/ui/sentence';
import { RuleRecord } from '@/components/decisions/monitoring/rule-record';
import { COLUMN, makeFilter } from '@/server/workspace/cases/address';
import { LockButton, LockedBadge } from './rule-lock';

export function RulePage() {
  const id = usePageId();
  const { scope, path, can } = useWorkspace();
  const query = useQuery(useTRPC().rules.get.queryOptions({ ...scope, rule: id }));
  const rule = query.data;
  const since = rule?.changes.at(-1)?.release;
  const concept = encodeURIComponent(rule?.concept ?? '');
  return (
    <Page
      back={{ href: path('/rules'), label: 'Rules' }}
      title={rule?.name ? `Rule ${id}: ${rule.name}` : `Rule ${id}`}
      lead={
        rule && (
          <>
            <Badge tone={rule.inForce ? 'good' : 'bad'}>
              {rule.inForce ? 'In force' : 'Retired'}
            </Badge>{' '}
            since{' '}
            <Link className="link" href={path(`/rules/releases/${since}`)}>
              release {since}
            </Link>
            . {rule.kind === 'shortcut' ? 'A shortcut for' : 'Part of the definition of'} “
            {conceptName(rule.concept)}”. {rule.locked && <LockedBadge />}
          </>
        )
      }
      actions={
        rule?.inForce &&
        can('contribute') && (
          <>
            <ButtonLink icon={MessageCircleQuestion} href={path(`/ask?predicate=${concept}`)}>
              Try it
            </ButtonLink>
            <LockButton rule={id} locked={rule.locked} />
            {!rule.locked && (
              <>
                <ButtonLink icon={Pencil} href={path(`/review/new?concept=${concept}&edit=${id}`)}>
                  Edit
                </ButtonLink>
                <ButtonLink
                  icon={Archive}
                  href={path(`/review/new?concept=${concept}&retire=${id}`)}
                >
                  Retire
                </ButtonLink>
              </>
            )}
          </>
        )
      }
    >
      <Loaded query={query}>
        {(loaded) => (
          <>
            <FlagNotice rule={id} />
            <Card>
              <RuleView large rule={loaded.rule} />
              {loaded.rationale && (
                <p className="mt-3 whitespace-pre-line">
                  <span className="text-muted">Rationale: </span>
                  {loaded.rationale}
                </p>
              )}
              {loaded.inForce && (
                <CasesLink
                  className="mt-3 inline-block text-accent"
                  query={{ concept: loaded.concept, where: [makeFilter(COLUMN.rule, 'is', id)] }}
                >
                  See the cases that it decides
                </CasesLink>
              )}
            </Card>
            <RuleRecord rule={id} />
            <Provenance rule={id} />
          </>
        )}
      </Loaded>
    </Page>
  );
}
