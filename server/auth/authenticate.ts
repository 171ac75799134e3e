import { type Database, getSharedDatabase } from '../store/database';
import type { Caller } from './caller';
import { readSessionSecret } from './session-cookie';
import { findSessionCaller } from './sessions';
import { findTokenCaller } from './tokens';

export type { Caller };

/**
 * Who sent these headers, by bearer token or session cookie. It asks the database each time, so
 * signing out and revoking take effect at once. A stream calls it again before each message.
 */
export async function authenticate(
  headers: Headers,
  database: Database = getSharedDatabase(),
): Promise<Caller | null> {
  const token = /^bearer +(\S+)$/i.exec(headers.get('authorization') ?? '')?.[1];
  if (token) return findTokenCaller(database, token);
  const secret = await readSessionSecret(headers);
  return secret ? findSessionCaller(database, secret) : null;
}
