import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { PrecedentError } from '../errors';
import { LIMITS } from '../limits';
import type { Database } from '../store/database';
import { addAccount, addIdentity, type Identity } from './accounts';
import { emailAddress, personName } from './fields';
import { register } from './join';
import { findLink, spendLink } from './links';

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
  /** The secret of the set-up link, invitation or reset link that they came from. */
  readonly link?: string;
  /** Whether everyone whom the provider knows may have an account. */
  readonly admitAll: boolean;
}

type Claims = z.infer<typeof claimsSchema>;

/** The provider now knows a person by another subject than the one that their account is connected to. */
export class ChangedSubject extends Error {}

function readPerson(claims: Claims) {
  const unverified = claims.email_verified === false || claims.email_verified === 'false';
  const names = [claims.name, claims.preferred_username, claims.email, claims.sub];
  const name = names
    .map((text) => personName.safeParse(text?.slice(0, LIMITS.nameLength)).data)
    .find(Boolean);
  return { name: name ?? 'Unnamed', email: unverified ? null : (claims.email ?? null) };
}

/** Gives an account the name and the address that it lacks. What its owner has chosen stays. */
async function completeAccount({ prisma }: Database, id: string, claims: Claims): Promise<void> {
  const { name, email } = readPerson(claims);
  const namedBySubject = claims.sub.slice(0, LIMITS.nameLength);
  await prisma.user.updateMany({ where: { id, name: namedBySubject }, data: { name } });
  if (email && !(await prisma.user.findUnique({ where: { email } }))) {
    await prisma.user.updateMany({ where: { id, email: null }, data: { email } });
  }
}

/** A reset link lets its holder connect a sign-in, just as it lets them choose a password. */
async function connectByResetLink(database: Database, secret: string, identity: Identity) {
  const link = await findLink(database, secret);
  if (link?.kind !== 'reset') return undefined;
  const userId = link.userId!;
  await database.prisma.$transaction(async (tables) => {
    await spendLink(tables, link);
    await tables.identity.deleteMany({ where: { userId, issuer: identity.issuer } });
    await addIdentity(tables, userId, identity);
  });
  return userId;
}

async function findAccount(database: Database, identity: Identity, { connectTo, link }: Intent) {
  const known = await database.prisma.identity.findUnique({ where: { issuer_subject: identity } });
  if (connectTo && known?.userId !== connectTo) {
    await addIdentity(database.prisma, connectTo, identity);
    return connectTo;
  }
  return (link && (await connectByResetLink(database, link, identity))) || known?.userId;
}

async function refuseKnownAddress({ prisma }: Database, email: string): Promise<void> {
  const holder = await prisma.user.findUnique({ where: { email } });
  if (!holder) return;
  if (holder.passwordHash === null) throw new ChangedSubject();
  throw new PrecedentError('bad-input', 'That address belongs to an account with a password.');
}

/**
 * Finds the account for a provider's verified claims, or makes one if the visitor may have one.
 *
 * Accounts are matched by issuer and subject, never by email address. Nobody has checked the
 * address on a password account, and a company may give a leaver's address to a newcomer.
 */
export async function findOrCreateAccount(database: Database, verified: unknown, intent: Intent) {
  const claims = claimsSchema.parse(verified);
  const identity: Identity = { issuer: claims.iss, subject: claims.sub };
  const known = await findAccount(database, identity, intent);
  if (known) {
    await completeAccount(database, known, claims);
    return known;
  }

  const person = { ...readPerson(claims), identity };
  if (person.email) await refuseKnownAddress(database, person.email);
  if (intent.link) return (await register(database, intent.link, person)).userId;
  if (!intent.admitAll) throw new PrecedentError('forbidden', 'An invitation is needed.');
  const id = randomUUID();
  await database.prisma.$transaction((tables) => addAccount(tables, { ...person, id }));
  return id;
}
