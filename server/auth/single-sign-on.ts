import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { PrecedentError } from '../errors';
import { LIMITS } from '../limits';
import type { Database } from '../store/database';
import { addAccount, addIdentity, type Identity } from './accounts';
import { emailAddress, personName } from './fields';
import { register } from './join';

const claimsSchema = z.object({
  iss: z.string(),
  sub: z.string().min(1),
  name: z.string().optional().catch(undefined),
  preferred_username: z.string().optional().catch(undefined),
  email: emailAddress.optional().catch(undefined),
  email_verified: z.unknown().optional(),
});

/** What the visitor had set out to do when they left for the provider. */
export interface Intent {
  /** The signed-in account to which they asked to connect this sign-in. */
  readonly connectTo?: string;
  /** The secret of the set-up link or invitation that they came from. */
  readonly link?: string;
  /** Whether everyone whom the provider knows may have an account. */
  readonly admitAll: boolean;
}

function personOf(claims: z.infer<typeof claimsSchema>) {
  const unverified = claims.email_verified === false || claims.email_verified === 'false';
  const names = [claims.name, claims.preferred_username, claims.email, claims.sub];
  const name = names
    .map((text) => personName.safeParse(text?.slice(0, LIMITS.nameLength)).data)
    .find(Boolean);
  return { name: name ?? 'Unnamed', email: unverified ? null : (claims.email ?? null) };
}

/**
 * The account for the claims of a verified ID token, made now if the visitor may have one.
 *
 * Accounts are matched by issuer and subject, never by email address. Nobody has checked the
 * address on a password account, so matching by it would hand a newcomer to whoever claimed it.
 */
export async function findOrCreateAccount(database: Database, idToken: unknown, intent: Intent) {
  const claims = claimsSchema.parse(idToken);
  const identity: Identity = { issuer: claims.iss, subject: claims.sub };
  const known = await database.prisma.identity.findUnique({ where: { issuer_subject: identity } });
  if (intent.connectTo && known?.userId !== intent.connectTo) {
    await addIdentity(database.prisma, intent.connectTo, identity);
    return intent.connectTo;
  }
  if (known) return known.userId;

  const person = { ...personOf(claims), identity };
  if (person.email && (await database.prisma.user.findUnique({ where: { email: person.email } }))) {
    throw new PrecedentError('bad-input', 'That address belongs to an account with a password.');
  }
  if (intent.link) return (await register(database, intent.link, person)).userId;
  if (!intent.admitAll) throw new PrecedentError('forbidden', 'An invitation is needed.');
  const id = randomUUID();
  await database.prisma.$transaction((tables) => addAccount(tables, { ...person, id }));
  return id;
}
