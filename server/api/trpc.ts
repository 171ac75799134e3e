import { initTRPC } from '@trpc/server';
import { refuseDecidingToken } from '@/server/auth/caller';
import { limitRequests } from '@/server/auth/rate-limit';
import { PrecedentError } from '@/server/errors';
import type { Permission } from '@/server/workspace/core/roles';
import type { Context } from './context';
import { disclose, withStatus } from './errors';
import type { RestMeta } from './rest/meta';

/** Who may call a procedure. The test that walks the router holds each one to this. */
export type Access = 'public' | 'signed-in' | 'administrator' | Permission;

interface ProcedureMeta {
  readonly access?: Access;
  readonly openapi?: RestMeta;
  /** Whether a token that is limited to deciding may call it. */
  readonly forDecidingTokens?: boolean;
}

const t = initTRPC
  .context<Context>()
  .meta<ProcedureMeta>()
  .create({
    sse: {
      ping: { enabled: true, intervalMs: 10_000 },
      client: { reconnectAfterInactivityMs: 25_000 },
    },
    errorFormatter({ shape, error }) {
      const { message, problems } = disclose(error);
      return { ...shape, message, data: { ...shape.data, stack: undefined, problems } };
    },
  });

export const { router, createCallerFactory } = t;

export const publicProcedure = t.procedure.meta({ access: 'public' }).use(async ({ next }) => {
  const result = await next();
  if (!result.ok) throw withStatus(result.error);
  return result;
});

export const signedInProcedure = publicProcedure
  .meta({ access: 'signed-in' })
  .use(({ ctx, meta, next }) => {
    if (!ctx.caller) throw new PrecedentError('signed-out', 'Sign in first.');
    limitRequests(ctx.caller.userId);
    if (!meta?.forDecidingTokens) refuseDecidingToken(ctx.caller);
    return next({ ctx: { caller: ctx.caller } });
  });

export const administratorProcedure = signedInProcedure
  .meta({ access: 'administrator' })
  .use(({ ctx, next }) => {
    if (ctx.caller.isAdministrator) return next();
    throw new PrecedentError('forbidden', 'Only an administrator may do that.');
  });
