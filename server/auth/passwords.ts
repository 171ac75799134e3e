import { hash, verify } from '@node-rs/argon2';
import { isMailOn, singleSignOnName } from '../environment';
import { PrecedentError } from '../errors';
import { LIMITS } from '../limits';
import type { Database, PrismaTables } from '../store/database';
import { noSuchAccount } from './accounts';
import { type Caller, requireSession } from './caller';
import { emailAddress } from './fields';
import { createLink } from './links';
import { limitGuesses } from './rate-limit';
import { endSession, startSession } from './sessions';

/**
 * Hashes with Argon2id. Keyboards differ in how they compose an accent, so the text is normalised
 * first.
 */
export function hashPassword(password: string): Promise<string> {
  return hash(password.normalize('NFKC'));
}

/**
 * Checks a password. It takes as long when there is no hash, so that timing does not reveal who has
 * an account.
 */
async function matches(password: string, passwordHash: string | null | undefined) {
  if (password.length > LIMITS.passwordLength.max) return false;
  if (passwordHash) return verify(passwordHash, password.normalize('NFKC'));
  await hashPassword(password);
  return false;
}

/**
 * Guesses are counted against the password, not the account, so that a reset lets its owner in at
 * once. An unknown address is counted too, or the limit would tell which addresses are known.
 */
async function checkPassword(
  database: Database,
  account: { email: string; passwordHash?: string | null },
  { password, address }: { password: string; address: string },
): Promise<boolean> {
  const guess = { account: `${account.email} ${account.passwordHash}`, address };
  return limitGuesses(database, guess, () => matches(password, account.passwordHash));
}

/** Returns the new session's secret. */
export async function signInWithPassword(
  database: Database,
  attempt: { email: string; password: string; address: string },
): Promise<string> {
  const email = emailAddress.safeParse(attempt.email).data ?? '';
  const user = await database.prisma.user.findUnique({ where: { email } });
  if ((await checkPassword(database, { ...user, email }, attempt)) && user) {
    const session = await startSession(database, user.id);
    // If the password changed while we were checking the old one, this session must end too.
    // Unlike a read, an update waits for a change that has not been committed yet.
    const { id, passwordHash } = user;
    const unchanged = await database.prisma.user.updateMany({
      where: { id, passwordHash },
      data: { passwordHash },
    });
    if (unchanged.count > 0) return session;
    await endSession(database, session);
  }
  throw new PrecedentError('signed-out', 'That email address and password do not match.');
}

/** Replaces the password, and ends every session but the one kept and every reset link. */
export async function storePassword(
  tables: PrismaTables,
  userId: string,
  passwordHash: string | null,
  keptSession?: string,
): Promise<void> {
  await tables.user.updateMany({ where: { id: userId }, data: { passwordHash } });
  await tables.session.deleteMany({ where: { userId, id: { not: keptSession } } });
  await tables.link.deleteMany({ where: { userId, kind: 'reset' } });
}

/**
 * Refuses a change of address without the password. Where mail is on, whoever reads an account's
 * mail can choose its password, so a browser that was left signed in must not be enough.
 */
export async function confirmAddressChange(
  database: Database,
  userId: string,
  change: { email?: string; password?: string; address: string },
): Promise<void> {
  const { email, passwordHash } = await database.prisma.user.findUniqueOrThrow({
    where: { id: userId },
  });
  if (!change.email || change.email === email) return;
  if (isMailOn() && email && passwordHash) {
    const { password, address } = change;
    if (
      !password ||
      !(await checkPassword(database, { email, passwordHash }, { password, address }))
    )
      throw new PrecedentError('bad-input', 'Give your current password to change your address.');
  }
  // A link that went to the old address must not open the account any more.
  await database.prisma.link.deleteMany({ where: { userId, kind: 'reset' } });
}

export async function changePassword(
  database: Database,
  caller: Caller,
  change: { current: string; next: string; address: string },
): Promise<void> {
  const session = requireSession(caller);
  const { email, passwordHash } = await database.prisma.user.findUniqueOrThrow({
    where: { id: caller.userId },
  });
  if (!email || !passwordHash) {
    throw new PrecedentError('conflict', 'This account signs in without a password.');
  }
  const attempt = { password: change.current, address: change.address };
  if (!(await checkPassword(database, { email, passwordHash }, attempt))) {
    throw new PrecedentError('bad-input', 'That is not your current password.');
  }
  const next = await hashPassword(change.next);
  await database.prisma.$transaction((tables) =>
    storePassword(tables, caller.userId, next, session),
  );
}

/**
 * Returns a reset link. The old password may be in the wrong hands, so the account's sessions,
 * tokens and connected sign-ins all end at once.
 */
export async function resetPassword(database: Database, userId: string) {
  const user = await database.prisma.user.findUnique({ where: { id: userId } });
  if (!user) throw noSuchAccount();
  if (!user.email && !singleSignOnName()) {
    throw new PrecedentError('conflict', 'That account has no email address to sign in with.');
  }
  await database.prisma.$transaction(async (tables) => {
    await storePassword(tables, userId, null);
    await tables.apiToken.deleteMany({ where: { userId } });
    await tables.identity.deleteMany({ where: { userId } });
  });
  return createLink(database, 'reset', { userId });
}
