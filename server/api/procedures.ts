import { z } from 'zod';
import { type Caller, requireScope } from '@/server/auth/caller';
import { compute, type ComputeOptions } from '@/server/jobs/threads';
import { append } from '@/server/store/append';
import type { Database } from '@/server/store/database';
import { pastView, openMemberView } from '@/server/store/views';
import type { Command } from '@/server/workspace/core/command';
import {
  changesWorkspace,
  type Permission,
  requirePermission,
  type Viewer,
} from '@/server/workspace/core/roles';
import type { ThreadTask } from '@/server/workspace/core/task';
import { getRetriedEvents } from '@/server/workspace/execute';
import { findRole } from '@/server/workspace/team/members/members';
import type { Context } from './context';
import { identifyRequest } from './idempotency';
import { commandId, id } from './schemas';
import { signedInProcedure } from './trpc';

const workspace = z.uuid().toLowerCase();

/** Checks the member's role as it is now, whatever position is then read. */
export async function enter(
  database: Database,
  workspace: string,
  caller: Caller,
  permission: Permission,
  views?: Context['views'],
) {
  const { userId } = caller;
  requireScope(caller, { writes: changesWorkspace(permission), workspaceId: workspace });
  const opened = views?.get(workspace) ?? openMemberView(database.pool, workspace, userId);
  views?.set(workspace, opened);
  const view = await opened;
  const viewer: Viewer = {
    id: userId,
    role: requirePermission(await findRole(view, userId), permission),
  };
  return { view, viewer };
}

function bindCompute(database: Database, workspace: string, usual: ComputeOptions = {}) {
  return <Input, Output>(
    task: ThreadTask<Input, Output>,
    input: NoInfer<Input>,
    options?: ComputeOptions,
  ) => compute(database, workspace, task, input, { ...usual, ...options });
}

/** What is computed for a reader stops when `abandoned` says that the reader has gone. */
export async function openToRead(
  database: Database,
  caller: Caller,
  permission: Permission,
  { workspace, at }: { workspace: string; at?: number },
  { views, abandoned }: { views?: Context['views']; abandoned?: AbortSignal } = {},
) {
  const { view, viewer } = await enter(database, workspace, caller, permission, views);
  return {
    viewer,
    view: at === undefined ? view : pastView(database.pool, view, at),
    compute: bindCompute(database, workspace, { at, abandoned }),
  };
}

/** Reads a workspace: as it is, or with `at`, as it stood at that position of its log. */
export function readProcedure(permission: Permission = 'read') {
  return signedInProcedure
    .meta({ access: permission })
    .input(z.object({ workspace, at: id.optional() }))
    .use(async ({ ctx: { database, caller, views }, input, signal: abandoned, next }) =>
      next({ ctx: await openToRead(database, caller, permission, input, { views, abandoned }) }),
    );
}

/** Changes a workspace. The role is checked here, before any work, and again under the lock. */
export function commandProcedure(permission: Permission) {
  return signedInProcedure
    .meta({ access: permission })
    .input(z.object({ workspace, commandId: commandId.optional() }))
    .use(async ({ ctx: { database, caller, headers }, input, getRawInput, next }) => {
      const { view, viewer } = await enter(database, input.workspace, caller, permission);
      const { id, digest, mayBeRetry } = identifyRequest(
        headers,
        await getRawInput(),
        input.commandId,
      );
      const requester = { actor: viewer.id, id, digest };
      /** Appends a command. Call it only once, because a request has only one command id. */
      const run = <Input>(command: Command<Input>, given: NoInfer<Input>) =>
        append(database, view.workspace, { command, input: given, ...requester });
      /**
       * If the request is a retry, returns what it recorded before, so that the caller can skip the
       * work.
       */
      const earlier = async <Input>(command: Command<Input>) =>
        mayBeRetry
          ? getRetriedEvents(await view.log.eventsOfCommands([id]), {
              command,
              actor: viewer.id,
              digest,
            })
          : [];
      return next({
        ctx: {
          viewer,
          view,
          requester,
          run,
          earlier,
          compute: bindCompute(database, view.workspace),
        },
      });
    });
}
