import { z } from 'zod';
import { requireSession } from '@/server/auth/caller';
import { clientAddress } from '@/server/auth/client-address';
import { emailAddress, newPassword, personName } from '@/server/auth/fields';
import { requestPasswordReset } from '@/server/auth/forgotten-password';
import { acceptInvitation, choosePassword, describeLink, register } from '@/server/auth/join';
import { publicProcedure, router, signedInProcedure } from '../trpc';

const link = z.object({ secret: z.string().max(200) });

/** Here the secret of a single-use link stands in for being signed in. */
export const linksRouter = router({
  describe: publicProcedure
    .input(link)
    .query(({ ctx, input }) => describeLink(ctx.database, input.secret, ctx.caller?.userId)),

  register: publicProcedure
    .input(link.extend({ name: personName, email: emailAddress, password: newPassword }))
    .mutation(({ ctx, input: { secret, ...person } }) => register(ctx.database, secret, person)),

  choosePassword: publicProcedure
    .input(link.extend({ password: newPassword }))
    .mutation(({ ctx, input }) => choosePassword(ctx.database, input.secret, input.password)),

  /** Answers the same whether or not the address has an account. */
  requestReset: publicProcedure
    .input(z.object({ email: emailAddress }))
    .mutation(({ ctx: { database, headers }, input: { email } }) =>
      requestPasswordReset(database, { email, address: clientAddress(headers) }),
    ),

  accept: signedInProcedure.input(link).mutation(({ ctx: { database, caller }, input }) => {
    requireSession(caller);
    return acceptInvitation(database, input.secret, caller.userId);
  }),
});
