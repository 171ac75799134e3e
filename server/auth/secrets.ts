import { hash, randomBytes } from 'node:crypto';
import type { Database } from '../store/database';

/**
 * Makes a secret of 256 random bits. It cannot be guessed, so a fast hash is enough to store it.
 */
export function newSecret(): string {
  return randomBytes(32).toString('base64url');
}

export function hashSecret(secret: string): string {
  return hash('sha256', secret);
}

/**
 * The key of the session cookies. It lives in the database so that every web process has the same
 * one. It cannot forge a sign-in: a cookie holds a secret of which only the hash is stored.
 */
export async function cookieKey({ prisma }: Database): Promise<string> {
  const name = 'cookie-key';
  await prisma.secret.createMany({ data: { name, value: newSecret() }, skipDuplicates: true });
  return (await prisma.secret.findUniqueOrThrow({ where: { name } })).value;
}
