/** What a backup holds: a header, then each table in PostgreSQL's COPY format, then the waiting jobs. */
import pg from 'pg';
import { z } from 'zod';
import { formatCount } from '@/server/counts';

const table = z.object({ name: z.string(), columns: z.array(z.string()) });
export type BackupTable = z.infer<typeof table>;

export const backupHeader = z.object({
  time: z.iso.datetime(),
  /** The migrations that the database had. A restore applies these, loads, and then applies the rest. */
  migrations: z.array(z.string()),
  /** Each table comes after the tables that it refers to. */
  tables: z.array(table),
});

/** The arguments of graphile-worker's `add_job`. */
export const waitingJobs = z.array(
  z.object({
    identifier: z.string(),
    payload: z.unknown(),
    queue_name: z.string().nullable(),
    run_at: z.string(),
    max_attempts: z.int(),
    job_key: z.string().nullable(),
    priority: z.int(),
  }),
);

export interface BackupSummary {
  readonly time: string;
  readonly accounts: number;
  readonly workspaces: number;
  readonly events: number;
}

export function nameColumns({ name, columns }: BackupTable): string {
  return `${pg.escapeIdentifier(name)} (${columns.map(pg.escapeIdentifier).join(', ')})`;
}

export async function summarise(client: pg.Client, time: string): Promise<BackupSummary> {
  const { rows } = await client.query<Omit<BackupSummary, 'time'>>(
    `SELECT (SELECT count(*) FROM users)::float8 AS accounts, count(*)::float8 AS workspaces,
            coalesce(sum(position), 0)::float8 AS events FROM workspaces`,
  );
  return { time, ...rows[0]! };
}

export function describeBackup({ accounts, workspaces, events }: BackupSummary): string {
  const logs = `${formatCount(workspaces, 'workspace')} with ${formatCount(events, 'event')}`;
  return `${formatCount(accounts, 'account')} and ${logs}`;
}
