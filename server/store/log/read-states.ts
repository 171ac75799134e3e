import type { Projection } from '@/server/workspace/core/projection';
import { getRangeBounds, type Entry, type KeyRange } from '@/server/workspace/core/view';
import { joinLines, splitLinesSql } from './line-parameters';
import type { Connection } from './transaction';

interface Wanted {
  readonly projection: string;
  readonly key: string;
  readonly resolve: (state: unknown) => void;
  readonly reject: (error: unknown) => void;
}

interface ListedRow {
  readonly cursor: string;
  readonly state: string;
}

export const parseState = (state?: string | null): unknown =>
  state == null ? undefined : JSON.parse(state);

// The subqueries force one index lookup for each key, whatever the planner's statistics say.
const THE_ENTRY = 'workspace_id = $1 AND projection = w.projection AND key = w.key';
const EACH_WANTED = `
  FROM unnest(${splitLinesSql(2)}, ${splitLinesSql(3)}) WITH ORDINALITY AS w (projection, key, n) ORDER BY n`;

const GET_PRESENT = {
  name: 'get-states',
  text: `SELECT (SELECT state FROM states WHERE ${THE_ENTRY}) ${EACH_WANTED}`,
};

const GET_PAST = {
  name: 'get-past-states',
  text: `SELECT coalesce(
           (SELECT state FROM states WHERE ${THE_ENTRY} AND since <= $4),
           (SELECT state FROM (SELECT state, since FROM past_states WHERE ${THE_ENTRY} AND until > $4
                               ORDER BY until LIMIT 1) AS next WHERE since <= $4)
         ) AS state ${EACH_WANTED}`,
};

/**
 * Reads a workspace's states, as they are now or as they were at a milestone. One statement reads
 * both `states` and `past_states`, so it cannot miss a version that an append is moving between
 * them.
 */
export class StateReader {
  private readonly fetched = new Map<string, Promise<unknown>>();
  private readonly listing = new Map<string, Promise<{ rows: ListedRow[] }>>();
  private wanted: Wanted[] = [];

  constructor(
    private readonly connection: Connection,
    private readonly workspace: string,
    private readonly milestone?: number,
  ) {}

  getEncoded<State>({ name }: Projection<State>, key: string): Promise<State | undefined> {
    let state = this.fetched.get(`${name} ${key}`);
    if (!state) {
      state = new Promise((resolve, reject) => {
        // The query waits for pending promise callbacks, so that reads a few awaits apart share it.
        if (this.wanted.length === 0) setImmediate(() => void this.fetchWanted());
        this.wanted.push({ projection: name, key, resolve, reject });
      });
      this.fetched.set(`${name} ${key}`, state);
    }
    return state as Promise<State | undefined>;
  }

  /** Caches an entry that another query has already read. `state` is the stored JSON. */
  remember({ name }: Projection, key: string, state: string | null): void {
    this.fetched.set(`${name} ${key}`, Promise.resolve(parseState(state)));
  }

  async entries<State>(projection: Projection<State>, range: KeyRange): Promise<Entry<State>[]> {
    const { text, values } = this.select(projection, range);
    // The parts of one page often list the same range at once, and then share a query.
    const name = JSON.stringify([text, values]);
    let listed = this.listing.get(name);
    if (!listed) {
      listed = this.connection
        .query<ListedRow>(text, values)
        .finally(() => this.listing.delete(name));
      this.listing.set(name, listed);
    }
    const { rows } = await listed;
    return rows.map(({ cursor, state }) => ({ cursor, state: JSON.parse(state) as State }));
  }

  async count(projection: Projection, range: KeyRange): Promise<number> {
    const { text, values } = this.select(projection, range);
    const { rows } = await this.connection.query<{ count: number }>(
      `SELECT count(*)::int AS count FROM (${text}) AS entries`,
      values,
    );
    return rows[0]?.count ?? 0;
  }

  private select({ name }: Projection, range: KeyRange) {
    const column = range.indexed ? 'sort' : 'key';
    const first = `ORDER BY cursor ${range.descending ? 'DESC' : 'ASC'} LIMIT $5`;
    const from = (table: string, when = '') =>
      `SELECT ${column} AS cursor, state FROM ${table}
       WHERE workspace_id = $1 AND projection = $2 AND ${column} >= $3 AND ${column} < $4 ${when}
       ${first}`;
    const bounds = getRangeBounds(range);
    const values = [this.workspace, name, bounds.from, bounds.below, range.limit ?? null];
    if (this.milestone === undefined) return { text: from('states'), values };
    return {
      text: `(${from('states', 'AND since <= $6')})
             UNION ALL (${from('past_states', 'AND since <= $6 AND until > $6')}) ${first}`,
      values: [...values, this.milestone],
    };
  }

  private async fetchWanted(): Promise<void> {
    const { wanted, milestone } = this;
    this.wanted = [];
    const values = [
      this.workspace,
      joinLines(wanted.map((one) => one.projection)),
      joinLines(wanted.map((one) => one.key)),
    ];
    try {
      const { rows } = await this.connection.query<{ state: string | null }>(
        milestone === undefined
          ? { ...GET_PRESENT, values }
          : { ...GET_PAST, values: [...values, milestone] },
      );
      wanted.forEach(({ resolve }, index) => resolve(parseState(rows[index]?.state)));
    } catch (error) {
      for (const { projection, key, reject } of wanted) {
        this.fetched.delete(`${projection} ${key}`);
        reject(error);
      }
    }
  }
}
