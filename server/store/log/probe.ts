import type pg from 'pg';
import { getErrorCode } from '@/server/system-error';

const INSUFFICIENT_PRIVILEGE = '42501';

export async function probeReading(pool: pg.Pool): Promise<void> {
  await pool.query('SELECT FROM workspaces LIMIT 1');
}

/**
 * Throws unless the database can store more. A write to an existing table might fit into one of its
 * pages on a full disk, so this fills a new table with 200 kB, which the commit drops again.
 */
export async function probeWriting(pool: pg.Pool): Promise<void> {
  try {
    await pool.query(
      `CREATE TEMPORARY TABLE readiness_probe ON COMMIT DROP AS
       SELECT generate_series(1, 6000) AS filler`,
    );
  } catch (error) {
    // A role that may not make temporary tables can still run Precedent.
    if (getErrorCode(error) !== INSUFFICIENT_PRIVILEGE) throw error;
  }
}
