import { z } from 'zod';
import { describeAccount, updateProfile } from '@/server/auth/accounts';
import { requireSession } from '@/server/auth/caller';
import { clientAddress } from '@/server/auth/client-address';
import { emailAddress, label, newPassword, personName } from '@/server/auth/fields';
import { changePassword, confirmAddressChange } from '@/server/auth/passwords';
import { endOtherSessions } from '@/server/auth/sessions';
import { createToken, listTokens, revokeToken } from '@/server/auth/tokens';
import { listWorkspaces } from '@/server/store/workspaces';
import { noSuchWorkspace } from '@/server/workspace/core/roles';
import { router, signedInProcedure } from '../trpc';

const browserProcedure = signedInProcedure.use(({ ctx, next }) =>
  next({ ctx: { sessionId: requireSession(ctx.caller) } }),
);

export const accountRouter = router({
  get: signedInProcedure
    .meta({ openapi: { method: 'GET', path: '/me', summary: 'Who you are', tags: ['account'] } })
    .meta({ forDecidingTokens: true })
    .input(z.void())
    .output(
      z.object({
        id: z.string(),
        name: z.string(),
        email: z.string().nullable(),
        hasPassword: z.boolean(),
        hasSingleSignOn: z.boolean(),
      }),
    )
    .query(({ ctx: { database, caller } }) => describeAccount(database, caller.userId)),

  updateProfile: browserProcedure
    .input(
      z.object({
        name: personName,
        email: emailAddress.optional(),
        password: z.string().optional(),
      }),
    )
    .mutation(async ({ ctx: { database, caller, headers }, input }) => {
      const change = { ...input, address: clientAddress(headers) };
      await confirmAddressChange(database, caller.userId, change);
      await updateProfile(database, caller.userId, input);
    }),

  changePassword: browserProcedure
    .input(z.object({ current: z.string(), next: newPassword }))
    .mutation(({ ctx: { database, caller, headers }, input }) =>
      changePassword(database, caller, { ...input, address: clientAddress(headers) }),
    ),

  endOtherSessions: browserProcedure.mutation(({ ctx: { database, caller, sessionId } }) =>
    endOtherSessions(database, caller.userId, sessionId),
  ),

  tokens: browserProcedure.query(({ ctx: { database, caller } }) =>
    listTokens(database, caller.userId),
  ),

  createToken: browserProcedure
    .input(
      z.object({
        name: label.min(1, 'Say what the token is for.'),
        canWrite: z.boolean(),
        onlyDecides: z.boolean().default(false),
        workspaceId: z.uuid().toLowerCase().nullable(),
        days: z.int().min(1).max(3650).nullable(),
      }),
    )
    .mutation(async ({ ctx: { database, caller }, input }) => {
      const mine = await listWorkspaces(database, { userId: caller.userId });
      if (input.workspaceId && !mine.some(({ id }) => id === input.workspaceId))
        throw noSuchWorkspace();
      return createToken(database, caller.userId, input);
    }),

  revokeToken: browserProcedure
    .input(z.object({ id: z.uuid() }))
    .mutation(({ ctx: { database, caller }, input }) =>
      revokeToken(database, caller.userId, input.id),
    ),
});
