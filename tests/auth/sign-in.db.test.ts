import { expect, test } from 'vitest';
import { authenticate } from '@/server/auth/authenticate';
import { choosePassword } from '@/server/auth/join';
import { changePassword, resetPassword, signInWithPassword } from '@/server/auth/passwords';
import { findSessionCaller } from '@/server/auth/sessions';
import { listTokens, revokeToken } from '@/server/auth/tokens';
import { LIMITS } from '@/server/limits';
import { freshDatabase } from '../support/database';
import { addPerson, newCookie, newToken, PASSWORD } from '../support/people';

const database = await freshDatabase();
const byCookie = (cookie) => authenticate(new Headers({ cookie }), database);
const byToken = (token) =>
  authenticate(new Headers({ authorization: `Bearer ${token}` }), database);
const signIn = (email, password, address = email) =>
  signInWithPassword(database, { email, password, address });
const codeOf = (attempt) =>
  attempt.then(
    () => 'signed-in',
    (error) => error.code,
  );
const times = (count, attempt) =>
  Promise.all(Array.from({ length: count }, (_, n) => codeOf(attempt(n))));

test('an address signs in whatever its case and spacing', async () => {
  const { id, email } = await addPerson(database, 'Test');
  const session = await signIn(` ${email.toUpperCase()} `, PASSWORD);
  expect(await findSessionCaller(database, session)).toMatchObject({ userId: id, name: 'Test' });
});

test('a wrong password and an unknown address get the same answer', async () => {
  const { email } = await addPerson(database, 'Test');
  for (const address of [email, 'nobody@example.org', "' OR 1=1 --", 'nul\0@example.org', '']) {
    await expect(signIn(address, 'a wrong password', 'here')).rejects.toThrow(
      'That email address and password do not match.',
    );
  }
});

test('guesses sent together are limited, without locking out the owner elsewhere', async () => {
  const { email } = await addPerson(database, 'Test');
  const { pair } = LIMITS.signInFailures;
  const codes = await times(pair + 5, (n) => signIn(email, `guess ${n}`, 'far away'));
  expect(codes.filter((code) => code === 'signed-out')).toHaveLength(pair);
  expect(await codeOf(signIn(email, PASSWORD, 'far away'))).toBe('rate-limited');
  expect(await codeOf(signIn(email, PASSWORD, 'at home'))).toBe('signed-in');

  await database.pool.query("UPDATE rate_limits SET ends_at = now() - interval '1 second'");
  expect(await codeOf(signIn(email, PASSWORD, 'far away'))).toBe('signed-in');
});

test('guesses from many addresses are limited too, until the password is reset', async () => {
  const { id, email } = await addPerson(database, 'Test');
  await times(LIMITS.signInFailures.account, (n) => signIn(email, 'a guess', `address ${n}`));
  expect(await codeOf(signIn(email, PASSWORD))).toBe('rate-limited');
  const { path } = await resetPassword(database, id);
  await choosePassword(database, path.split('/').at(-1), 'another password');
  expect(await codeOf(signIn(email, 'another password'))).toBe('signed-in');
});

test('signing in often is not guessing', async () => {
  const { email } = await addPerson(database, 'Test');
  for (let n = 0; n <= LIMITS.signInFailures.pair; n++) {
    expect(await codeOf(signIn(email, PASSWORD))).toBe('signed-in');
  }
});

test('a password change needs the old one, and signs out every other browser', async () => {
  const { id, email, cookie } = await addPerson(database, 'Test');
  const elsewhere = await newCookie(database, id);
  const caller = await byCookie(cookie);
  const change = (current) =>
    changePassword(database, caller, { current, next: 'caf\u00e9 au lait', address: id });
  await expect(change('not the password')).rejects.toThrow('not your current password');
  expect(await byCookie(elsewhere)).not.toBeNull();

  await change(PASSWORD);
  expect(await byCookie(elsewhere)).toBeNull();
  expect(await byCookie(cookie)).toEqual(caller);
  expect(await codeOf(signIn(email, PASSWORD))).toBe('signed-out');
  expect(await codeOf(signIn(email, 'cafe\u0301 au lait'))).toBe('signed-in');
});

test('a reset shuts the old password, sessions and tokens at once', async () => {
  const { id, email, cookie, token } = await addPerson(database, 'Test');
  await resetPassword(database, id);
  expect([await byCookie(cookie), await byToken(token)]).toEqual([null, null]);
  expect(await codeOf(signIn(email, PASSWORD))).toBe('signed-out');
});

test('an altered or expired cookie is signed out', async () => {
  const { id, cookie } = await addPerson(database, 'Test');
  expect(await byCookie(`theme=dark; ${cookie}`)).toMatchObject({ userId: id });
  expect(await byCookie(cookie.slice(0, -4))).toBeNull();
  await database.prisma.session.updateMany({
    where: { userId: id },
    data: { expiresAt: new Date(0) },
  });
  expect(await byCookie(cookie)).toBeNull();
});

test('a token is stored as a hash, never administers, and ends when revoked or expired', async () => {
  const { id, token } = await addPerson(database, 'Test', true);
  const other = await addPerson(database, 'Other');
  const caller = await byToken(token);
  expect(caller).toMatchObject({ userId: id, isAdministrator: false });
  expect(JSON.stringify(await database.prisma.apiToken.findMany())).not.toContain(token.slice(5));
  expect((await listTokens(database, id))[0].lastUsedAt).not.toBeNull();

  await expect(revokeToken(database, other.id, caller.credential.id)).rejects.toThrow(
    'no such token',
  );
  await revokeToken(database, id, caller.credential.id);
  expect(await byToken(token)).toBeNull();
  expect(await byToken(await newToken(database, id, { days: -1 }))).toBeNull();
});
