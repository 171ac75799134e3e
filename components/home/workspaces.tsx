'use client';
import { useQuery } from '@tanstack/react-query';
import { Plus } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { useState } from 'react';
import { UnreadBadge } from '@/components/notices/inbox-link';
import type { SignedInPerson } from '@/components/shell/account-menu';
import { OuterShell } from '@/components/shell/outer-shell';
import { useTRPC } from '@/components/shell/trpc';
import { useRequest } from '@/components/shell/use-request';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { LinkRow, Row, Rows, Section } from '@/components/ui/card';
import { count } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { ErrorNote } from '@/components/ui/notice';
import { Page } from '@/components/ui/page';
import { Time } from '@/components/ui/time';
import type { Outputs } from '@/server/api/root';
import { BringSpreadsheet } from './bring-spreadsheet';
import { Examples } from './examples';
import { NewWorkspace } from './new-workspace';

type Summary = Outputs['workspaces']['list'][number];

export function Workspaces({ me }: { me: SignedInPerson }) {
  const workspaces = useQuery(useTRPC().workspaces.list.queryOptions());
  const [creating, setCreating] = useState<'empty' | 'spreadsheet'>();
  const isNew = workspaces.data?.every(({ role }) => role === null);
  return (
    <OuterShell me={me}>
      <Page
        title={isNew ? 'Turn your team’s decisions into rules' : 'Workspaces'}
        lead="Judge cases, and Precedent works out the rule. Your colleagues review it, and anyone can trace where it came from."
        actions={
          <Button icon={Plus} onClick={() => setCreating('empty')}>
            New workspace
          </Button>
        }
      >
        <Loaded query={workspaces} rows={1}>
          {(all) => <Lists all={all} />}
        </Loaded>
        <BringSpreadsheet isFirst={isNew ?? false} onStart={() => setCreating('spreadsheet')} />
        <Examples />
      </Page>
      {creating && (
        <NewWorkspace
          forSpreadsheet={creating === 'spreadsheet'}
          onClose={() => setCreating(undefined)}
        />
      )}
    </OuterShell>
  );
}

function Lists({ all }: { all: readonly Summary[] }) {
  const mine = all.filter(({ role }) => role !== null);
  const active = mine.filter(({ archived }) => !archived);
  const archived = mine.filter(({ archived }) => archived);
  const others = all.filter(({ role }) => role === null);
  const router = useRouter();
  const join = useRequest(
    useTRPC().workspaces.join.mutationOptions({
      onSuccess: (_, { id }) => router.push(`/w/${id}`),
    }),
  );
  return (
    <>
      {active.length > 0 && <Mine label="Your workspaces" workspaces={active} />}
      {archived.length > 0 && (
        <Section
          title="Archived"
          lead="These can be read but not changed, until an owner restores them."
        >
          <Mine label="Archived workspaces" workspaces={archived} />
        </Section>
      )}
      {others.length > 0 && (
        <Section
          title="Other workspaces"
          lead="As an administrator you may join these. Their logs will say that you did."
        >
          <ErrorNote error={join.error} />
          <Rows>
            {others.map((workspace) => (
              <Row key={workspace.id} className="flex items-center gap-3">
                <About workspace={workspace} />
                <Button size="small" onClick={() => join.mutate({ id: workspace.id })}>
                  Join as owner
                </Button>
              </Row>
            ))}
          </Rows>
        </Section>
      )}
    </>
  );
}

function Mine({ label, workspaces }: { label: string; workspaces: readonly Summary[] }) {
  return (
    <Rows aria-label={label}>
      {workspaces.map((workspace) => (
        <LinkRow key={workspace.id} href={`/w/${workspace.id}`}>
          <About workspace={workspace} />
          <UnreadBadge workspace={workspace.id} />
          <Badge>{workspace.role}</Badge>
        </LinkRow>
      ))}
    </Rows>
  );
}

function About({ workspace: { name, events, changed, archived } }: { workspace: Summary }) {
  return (
    <span className="min-w-0 flex-1">
      <span className="block font-medium">{name}</span>
      <span className="text-xs text-muted">
        {count(events, 'event')} · last on <Time value={changed} />
        {archived && ' · archived'}
      </span>
    </span>
  );
}
