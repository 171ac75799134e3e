/**
 * The SQL that stores states. A replaced state moves to `past_states` if it held at a milestone.
 */
import { sortKey } from '@/server/workspace/core/projection';
import { joinLines, splitLinesSql } from './line-parameters';
import type { StateRow } from './project';
import type { Connection } from './transaction';

/** One version of an entry, as the tables hold it. If `json` is null, the entry does not exist. */
export interface StateVersion {
  readonly projection: string;
  readonly key: string;
  readonly sort: string | null;
  readonly json: string | null;
  /**
   * The version holds from the milestone `since` and, if it is past, no longer holds at the
   * milestone `until`.
   */
  readonly since: number;
  readonly until?: number;
}

export function toVersion({ projection, key, state }: StateRow, since: number): StateVersion {
  const { name } = projection;
  if (state === undefined) return { projection: name, key, sort: null, json: null, since };
  const sort = sortKey(projection, key, state) ?? null;
  return { projection: name, key, sort, json: JSON.stringify(state), since };
}

const FIELDS = ['projection', 'key', 'sort', 'json', 'since'] as const;
const ROWS = `${splitLinesSql(2)}, ${splitLinesSql(3)}, ${splitLinesSql(4)}, ${splitLinesSql(5)}, ${splitLinesSql(6, 'int')}`;

const STORE = {
  name: 'store-states',
  fields: FIELDS,
  text: `
  WITH changed AS (
    SELECT * FROM unnest(${ROWS}) AS now (projection, key, sort, state, since)
    LEFT JOIN LATERAL (
      SELECT ctid, sort, state, since FROM states
      WHERE workspace_id = $1 AND projection = now.projection AND key = now.key OFFSET 0
    ) AS was (place, old_sort, old_state, old_since) ON true
  ), kept AS (
    INSERT INTO past_states (workspace_id, projection, key, sort, state, since, until)
    SELECT $1, projection, key, old_sort, old_state, old_since, since FROM changed
    WHERE old_since < since
  ), removed AS (
    DELETE FROM states WHERE ctid = ANY (ARRAY(SELECT place FROM changed WHERE state IS NULL))
  )
  INSERT INTO states (workspace_id, projection, key, sort, state, since)
  SELECT $1, projection, key, sort, state, since FROM changed WHERE state IS NOT NULL
  ON CONFLICT (workspace_id, projection, key)
  DO UPDATE SET sort = excluded.sort, state = excluded.state, since = excluded.since`,
};

const INSERT = {
  name: 'insert-states',
  fields: FIELDS,
  text: `INSERT INTO states (workspace_id, projection, key, sort, state, since)
         SELECT $1, * FROM unnest(${ROWS})`,
};

const INSERT_PAST = {
  name: 'insert-past-states',
  fields: [...FIELDS, 'until'] as const,
  text: `INSERT INTO past_states (workspace_id, projection, key, sort, state, since, until)
         SELECT $1, * FROM unnest(${ROWS}, ${splitLinesSql(7, 'int')})`,
};

async function send(
  client: Connection,
  workspace: string,
  { name, text, fields }: { name: string; text: string; fields: readonly (keyof StateVersion)[] },
  versions: readonly StateVersion[],
): Promise<void> {
  if (versions.length === 0) return;
  const columns = fields.map((field) => joinLines(versions.map((one) => one[field] ?? null)));
  await client.query({ name, text, values: [workspace, ...columns] });
}

/** Replaces or removes entries, none of which may be named twice. The caller holds the lock. */
export function storeVersions(
  client: Connection,
  workspace: string,
  versions: readonly StateVersion[],
) {
  return send(client, workspace, STORE, versions);
}

/**
 * Inserts versions that replace nothing in the tables, which is much cheaper than `storeVersions`.
 */
export function insertVersions(
  client: Connection,
  workspace: string,
  versions: readonly StateVersion[],
) {
  const existing = versions.filter(({ json }) => json !== null);
  const isPast = ({ until }: StateVersion) => until !== undefined;
  return Promise.all([
    send(
      client,
      workspace,
      INSERT,
      existing.filter((version) => !isPast(version)),
    ),
    send(client, workspace, INSERT_PAST, existing.filter(isPast)),
  ]);
}

/** Deletes the present and past states of the named projections, or of all. */
export function dropStates(client: Connection, workspace: string, names?: readonly string[]) {
  const chosen = 'workspace_id = $1 AND ($2::text[] IS NULL OR projection = ANY ($2))';
  return client.query(
    `WITH past AS (DELETE FROM past_states WHERE ${chosen}) DELETE FROM states WHERE ${chosen}`,
    [workspace, names],
  );
}
