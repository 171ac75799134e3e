import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { reaches, requireScope } from '@/server/auth/caller';
import { createExample } from '@/server/jobs/examples';
import { append } from '@/server/store/append';
import { listWorkspaces } from '@/server/store/workspaces';
import { sha256 } from '@/server/workspace/core/content';
import { ROLES } from '@/server/workspace/core/roles';
import { requireFound } from '@/server/workspace/core/view';
import { BUSINESS_EXAMPLES, EXAMPLES } from '@/server/workspace/examples/registry';
import { loadOverview } from '@/server/workspace/audit/history/overview';
import { admitMember } from '@/server/workspace/team/members/commands';
import { catalogue } from '@/server/workspace/registry';
import { currentRelease } from '@/server/workspace/data/rule-base/releases';
import { isArchived } from '@/server/workspace/team/settings/archive';
import { createWorkspace } from '@/server/workspace/team/settings/commands';
import { loadSettings } from '@/server/workspace/team/settings/settings';
import { identifyRequest } from '../idempotency';
import { follow } from '../follow';
import { listPeople } from '@/server/auth/people';
import { readProcedure } from '../procedures';
import { commandId, name, rest } from '../schemas';
import { administratorProcedure, router, signedInProcedure } from '../trpc';

const role = z.enum(ROLES);
/** More workspaces than anyone can have in visible windows at once. */
const MOST_FOLLOWED = 50;

/** A retry has to name the same workspace, so its id is made from the caller and the command id. */
function workspaceId(userId: string, command: string): string {
  return sha256(`${userId} ${command}`).replace(
    /^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/,
    '$1-$2-8$3-8$4-$5',
  );
}

export const workspacesRouter = router({
  list: signedInProcedure
    .meta({
      openapi: {
        method: 'GET',
        path: '/workspaces',
        summary: 'List your workspaces',
        tags: ['workspaces'],
      },
    })
    .input(z.void())
    .output(
      z.array(
        z.object({
          id: z.string(),
          name: z.string(),
          example: z.string().nullable(),
          archived: z.boolean(),
          events: z.int(),
          changed: z.string(),
          role: role.nullable(),
        }),
      ),
    )
    .query(async ({ ctx: { database, caller } }) => {
      const { userId, isAdministrator: everyWorkspace } = caller;
      const all = await listWorkspaces(database, { userId, everyWorkspace });
      return all.filter(({ id }) => reaches(caller, id));
    }),

  create: signedInProcedure
    .meta({
      openapi: {
        method: 'POST',
        path: '/workspaces',
        summary: 'Create a workspace',
        tags: ['workspaces'],
      },
    })
    .input(z.object({ name, commandId: commandId.optional() }))
    .output(z.object({ id: z.string() }))
    .mutation(async ({ ctx: { database, caller, headers }, input }) => {
      requireScope(caller, { writes: true });
      const { id, digest } = identifyRequest(headers, input, input.commandId);
      const workspace = workspaceId(caller.userId, id);
      const order = {
        command: createWorkspace,
        input: { name: input.name },
        actor: caller.userId,
        id,
        digest,
      };
      await append(database, workspace, order);
      return { id: workspace };
    }),

  examples: signedInProcedure.query(() =>
    [...EXAMPLES].map(([name, { title, summary }]) => ({
      name,
      title,
      summary,
      group: BUSINESS_EXAMPLES.has(name) ? 'business' : 'papers',
    })),
  ),

  createExample: signedInProcedure
    .input(z.object({ example: name, withHistory: z.boolean() }))
    .mutation(async ({ ctx: { database, caller }, input }) => {
      requireScope(caller, { writes: true });
      const { start } = requireFound(EXAMPLES.get(input.example), `example “${input.example}”`);
      const id = await createExample(database, { ...input, owners: [caller.userId] });
      return { id, start: input.withHistory ? '/rules' : start };
    }),

  /** For a workspace that was imported, or whose owners have gone. The log records it. */
  join: administratorProcedure
    .input(z.object({ id: z.uuid().toLowerCase() }))
    .mutation(async ({ ctx: { database, caller }, input }) => {
      requireScope(caller, { writes: true, workspaceId: input.id });
      await append(database, input.id, {
        command: admitMember,
        input: { member: caller.userId, role: 'owner', by: 'administration' } as const,
        actor: caller.userId,
        id: randomUUID(),
      });
    }),

  get: readProcedure()
    .meta(rest('GET', '', 'Read a workspace: its settings, members and latest release'))
    .output(
      z.object({
        id: z.string(),
        name: z.string(),
        example: z.string().nullable(),
        archived: z.boolean(),
        requiredApprovals: z.int(),
        selfApproval: z.boolean(),
        position: z.int(),
        release: z.int(),
        me: z.object({ id: z.string(), role, name: z.string(), isAdministrator: z.boolean() }),
        people: z.array(
          z.object({
            id: z.string(),
            name: z.string(),
            role,
            active: z.boolean(),
            simulated: z.boolean(),
          }),
        ),
      }),
    )
    .query(async ({ ctx: { database, view, viewer, caller } }) => {
      const [settings, archived, people, release] = await Promise.all([
        loadSettings(view),
        isArchived(view),
        listPeople(database, view),
        currentRelease(view),
      ]);
      const me = { ...viewer, name: caller.name, isAdministrator: caller.isAdministrator };
      return {
        ...settings,
        archived,
        id: view.workspace,
        position: view.position,
        release,
        me,
        people,
      };
    }),

  overview: readProcedure().query(({ ctx }) => loadOverview(ctx.view)),

  waiting: readProcedure().query(async ({ ctx: { view, viewer, compute } }) => {
    if (await isArchived(view)) return [];
    const each = catalogue.subjects.map(async (subject) =>
      subject.waiting?.(view, viewer, compute),
    );
    return (await Promise.all(each))
      .flatMap((items) => items ?? [])
      .filter(({ count }) => count > 0);
  }),

  live: readProcedure().subscription(async function* ({ ctx, signal }) {
    for await (const { position } of follow(ctx, [ctx.view.workspace], signal)) yield { position };
  }),

  /** The one stream that a browser's windows share. Each workspace is checked by itself. */
  follow: signedInProcedure
    .input(z.object({ workspaces: z.array(z.uuid().toLowerCase()).min(1).max(MOST_FOLLOWED) }))
    .subscription(({ ctx, input, signal }) => follow(ctx, input.workspaces, signal)),
});
