'use client';
import { useQuery } from '@tanstack/react-query';
import { Archive, History, WifiOff } from 'lucide-react';
import Link from 'next/link';
import { useParams, usePathname, useSearchParams } from 'next/navigation';
import { type ReactNode, useMemo } from 'react';
import { hasDrafts } from '@/components/data/knowledge/drafts';
import { RefusedAnswers } from '@/components/labelling/labels/save-state';
import { ButtonLink } from '@/components/ui/button';
import { number } from '@/components/ui/format';
import { Loading } from '@/components/ui/loaded';
import { ErrorNote } from '@/components/ui/notice';
import { Solo } from '@/components/ui/solo';
import { useWarningOnUnload } from '@/components/ui/use-warning-on-unload';
import type { Outputs } from '@/server/api/root';
import { nameImportedAnnotator } from '@/server/workspace/team/members/imported-annotators';
import { changesWorkspace, may } from '@/server/workspace/core/roles';
import { Sidebar } from './sidebar';
import { isPassing, useTRPC } from './trpc';
import { useLive } from './use-live';
import { type Workspace, WorkspaceContext } from './workspace';

function describe(data: Outputs['workspaces']['get'], at: number | undefined): Workspace {
  const names = new Map(data.people.map(({ id, name }) => [id, name]));
  return {
    ...data,
    scope: { workspace: data.id, at },
    path: (page) =>
      `/w/${data.id}${page}${at === undefined ? '' : `${page.includes('?') ? '&' : '?'}at=${at}`}`,
    can: (permission) =>
      may(data.me.role, permission) &&
      (!changesWorkspace(permission) ||
        // The owners of an archive still manage who may read it.
        (at === undefined && (!data.archived || permission === 'manage'))),
    nameOf: (member) =>
      member === null
        ? 'Precedent'
        : (names.get(member) ?? nameImportedAnnotator(member) ?? 'A member'),
  };
}

const BANNER =
  'flex flex-wrap items-center justify-center gap-x-2 bg-warn-soft px-4 py-2 text-warn print:hidden';

export function WorkspaceShell({ children }: { children: ReactNode }) {
  const { workspace: id } = useParams<{ workspace: string }>();
  const pathname = usePathname();
  const asOf = useSearchParams().get('at');
  const at = asOf !== null && /^\d+$/.test(asOf) ? Number(asOf) : undefined;
  const { data, error } = useQuery(useTRPC().workspaces.get.queryOptions({ workspace: id, at }));
  const shutOut = error !== null && !isPassing(error);
  const connected = useLive(id, data !== undefined && !shutOut && at === undefined);
  useWarningOnUnload(() => hasDrafts(id));
  const workspace = useMemo(() => data && describe(data, at), [data, at]);

  if (shutOut || (error && !workspace)) {
    return (
      <Solo title="This workspace cannot be opened">
        <ErrorNote error={error} />
        <ButtonLink href="/">Go to your workspaces</ButtonLink>
      </Solo>
    );
  }
  if (!workspace) {
    return (
      <main className="mx-auto max-w-3xl p-8">
        <Loading />
      </main>
    );
  }
  return (
    <WorkspaceContext value={workspace}>
      <div className="min-h-dvh md:flex">
        <a
          href="#content"
          className="fixed -top-20 left-2 z-50 rounded-md bg-surface px-3 py-2 focus:top-2 focus:shadow-float print:hidden"
        >
          Skip to the content
        </a>
        <Sidebar />
        <main id="content" className="min-w-0 flex-1">
          {at !== undefined && (
            <p role="status" className={BANNER}>
              <History aria-hidden className="size-4" />
              This is the workspace as it stood at event {number(at)}. Nothing can be changed here.
              <Link href={pathname} className="font-medium underline">
                Back to the present
              </Link>
            </p>
          )}
          {workspace.archived && at === undefined && (
            <p role="status" className={BANNER}>
              <Archive aria-hidden className="size-4" />
              This workspace is archived, so it can be read but not changed.
              {workspace.can('manage') && (
                <Link href={workspace.path('/settings')} className="font-medium underline">
                  Restore it in Settings
                </Link>
              )}
            </p>
          )}
          {!connected && at === undefined && (
            <p role="status" className={BANNER}>
              <WifiOff aria-hidden className="size-4" />
              The server cannot be reached, so this page may be out of date. Reconnecting…
            </p>
          )}
          <RefusedAnswers />
          {children}
        </main>
      </div>
    </WorkspaceContext>
  );
}
