/** The look-ups with which every request begins. They take a secret's hash, never the secret. */
import type pg from 'pg';
import { shareConnection } from '../log/shared-connection';

interface SessionRow {
  readonly id: string;
  readonly userId: string;
  readonly name: string;
  readonly isAdministrator: boolean;
}

export async function findLiveSession(pool: pg.Pool, secretHash: string) {
  const { rows } = await shareConnection(pool).query<SessionRow>({
    name: 'find-live-session',
    text: `SELECT s.id, u.id AS "userId", u.name, u.is_administrator AS "isAdministrator"
           FROM sessions s JOIN users u ON u.id = s.user_id
           WHERE s.secret_hash = $1 AND s.expires_at > now()`,
    values: [secretHash],
  });
  return rows[0];
}

interface TokenRow {
  readonly id: string;
  readonly userId: string;
  readonly name: string;
  readonly canWrite: boolean;
  readonly onlyDecides: boolean;
  readonly workspaceId: string | null;
  readonly lastUsedAt: Date | null;
}

export async function findLiveToken(pool: pg.Pool, secretHash: string) {
  const { rows } = await shareConnection(pool).query<TokenRow>({
    name: 'find-live-token',
    text: `SELECT t.id, u.id AS "userId", u.name, t.can_write AS "canWrite",
                  t.only_decides AS "onlyDecides", t.workspace_id AS "workspaceId",
                  t.last_used_at AS "lastUsedAt"
           FROM api_tokens t JOIN users u ON u.id = t.user_id
           WHERE t.secret_hash = $1 AND (t.expires_at IS NULL OR t.expires_at > now())`,
    values: [secretHash],
  });
  return rows[0];
}
