import { PrecedentError } from '../errors';
import type { Database, PrismaTables } from '../store/database';
import { getErrorCode } from '../system-error';

/** Prisma's code for a write that a unique index refused. */
const UNIQUE_VIOLATION = 'P2002';

export interface NewAccount {
  readonly id: string;
  readonly name: string;
  readonly email: string | null;
  readonly passwordHash?: string;
  readonly identity?: Identity;
  readonly isAdministrator?: boolean;
}

/** An account at an OpenID Connect provider. */
export interface Identity {
  readonly issuer: string;
  readonly subject: string;
}

function refuseDuplicate(message: string) {
  return (error: unknown) => {
    throw getErrorCode(error) === UNIQUE_VIOLATION
      ? new PrecedentError('conflict', message)
      : error;
  };
}

const emailTaken = refuseDuplicate('That email address has an account already.');

export function noSuchAccount(): PrecedentError {
  return new PrecedentError('not-found', 'There is no such account.');
}

export async function addAccount(tables: PrismaTables, account: NewAccount): Promise<void> {
  const { id, name, email, passwordHash = null, isAdministrator = false, identity } = account;
  await tables.user
    .create({ data: { id, name, email, passwordHash, isAdministrator } })
    .catch(emailTaken);
  if (identity) await addIdentity(tables, id, identity);
}

export async function addIdentity(tables: PrismaTables, userId: string, identity: Identity) {
  await tables.identity
    .create({ data: { ...identity, userId } })
    .catch(refuseDuplicate('That sign-in belongs to another account.'));
}

export async function describeAccount({ prisma }: Database, id: string) {
  const user = await prisma.user.findUniqueOrThrow({
    where: { id },
    include: { _count: { select: { identities: true } } },
  });
  return {
    id,
    name: user.name,
    email: user.email,
    isAdministrator: user.isAdministrator,
    hasPassword: user.passwordHash !== null,
    hasSingleSignOn: user._count.identities > 0,
  };
}

export async function updateProfile(
  { prisma }: Database,
  id: string,
  { name, email }: { name: string; email?: string },
): Promise<void> {
  await prisma.user.updateMany({ where: { id }, data: { name, email } }).catch(emailTaken);
}
