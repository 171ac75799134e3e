import { z } from 'zod';
import { type Caller, requireScope, requireSession } from '@/server/auth/caller';
import { isMailOn } from '@/server/environment';
import { countUnread, type InboxScope, listNotices, markNotices } from '@/server/inbox/read';
import { LIMITS } from '@/server/limits';
import {
  describeMailPreference,
  mailPreferenceSchema,
  setMailPreference,
} from '@/server/mail/schedule';
import { NOTICE_KINDS } from '@/server/workspace/notices/notice';
import { makePageSchema, paging } from '../schemas';
import { router, signedInProcedure } from '../trpc';

const rest = (method: 'GET' | 'POST', path: `/inbox${string}`, summary: string) => ({
  openapi: { method, path, summary, tags: ['inbox'] },
});

const inWorkspace = z.uuid().toLowerCase().optional().describe('Only this workspace’s notices.');

/** A token that is limited to one workspace sees only that workspace's notices. */
function findScope(caller: Caller, workspaceId?: string): InboxScope {
  const { userId, credential } = caller;
  requireScope(caller, { writes: false, workspaceId });
  const limited = credential.kind === 'token' ? credential.workspaceId : null;
  return { userId, workspaceId: workspaceId ?? limited ?? undefined };
}

const notice = z.object({
  id: z.string(),
  kind: z.enum(NOTICE_KINDS),
  workspace: z.string(),
  workspaceName: z.string(),
  title: z.string(),
  details: z.array(z.string()),
  path: z.string(),
  time: z.string(),
  isRead: z.boolean(),
});

export const inboxRouter = router({
  list: signedInProcedure
    .meta(rest('GET', '/inbox', 'List your notices from all workspaces, newest first'))
    .input(
      z.object({
        inWorkspace,
        show: z.enum(['all', 'unread']).default('all'),
        cursor: z.uuid().nullish(),
        limit: paging.limit,
      }),
    )
    .output(makePageSchema(notice))
    .query(({ ctx: { database, caller }, input }) =>
      listNotices(database, findScope(caller, input.inWorkspace), {
        ...input,
        unread: input.show === 'unread',
      }),
    ),

  counts: signedInProcedure
    .meta(rest('GET', '/inbox/counts', 'Count your unread notices in each workspace'))
    .input(z.void())
    .output(z.array(z.object({ workspace: z.string(), unread: z.int() })))
    .query(({ ctx: { database, caller } }) => countUnread(database, findScope(caller))),

  mark: signedInProcedure
    .meta(rest('POST', '/inbox/read', 'Mark notices as read, or as unread'))
    .input(
      z.object({
        inWorkspace,
        ids: z.array(z.uuid()).max(LIMITS.pageSize).optional().describe('Without it, all.'),
        until: z.iso.datetime().optional().describe('Only notices up to this time.'),
        isRead: z.boolean().default(true),
      }),
    )
    .output(z.object({ marked: z.int() }))
    .mutation(async ({ ctx: { database, caller }, input }) => {
      requireScope(caller, { writes: true, workspaceId: input.inWorkspace });
      return { marked: await markNotices(database, findScope(caller, input.inWorkspace), input) };
    }),

  mailPreference: signedInProcedure.query(async ({ ctx: { database, caller } }) => ({
    ...(await describeMailPreference(database, caller.userId)),
    isMailOn: isMailOn(),
  })),

  setMailPreference: signedInProcedure
    .input(mailPreferenceSchema)
    .mutation(({ ctx: { database, caller }, input }) => {
      requireSession(caller);
      return setMailPreference(database, caller.userId, input);
    }),
});
