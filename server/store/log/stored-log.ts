import { noticeErasure } from '@/server/workspace/core/caches';
import type { Head, StoredText } from '@/server/workspace/core/chain';
import { requireContent } from '@/server/workspace/core/content';
import type { EventType, RecordedEvent } from '@/server/workspace/core/event';
import { BEGINNING, type LogSource, type Milestone } from '@/server/workspace/core/replayed-view';
import type { EventSelection } from '@/server/workspace/core/view';
import { catalogue } from '@/server/workspace/registry';
import { type EventFilter, positionsQuery } from './find-events';
import { joinLines, splitLinesSql } from './line-parameters';
import { lastMilestone } from './milestones';
import { StateReader } from './read-states';
import { type Connection, deferRejection } from './transaction';

/** An event exactly as it is stored. */
export interface StoredEvent extends StoredText {
  readonly position: number;
  readonly hash: string;
}

export interface StoredHead extends Omit<Head, 'time'> {
  /** The fingerprint of the projections that the stored states were built with. */
  readonly projections: string;
  /** The position of the last erasure, or 0. */
  readonly erased: number;
}

/** Batches are small enough to be freed by the garbage collector's cheap young-generation pass. */
const BATCH = 1000;
const BATCHES_AHEAD = 3;
/**
 * Content is read in slices, because PostgreSQL sends bytes as hex text and V8 limits the length of
 * a string.
 */
const CONTENT_SLICE = 32 * 1024 * 1024;

export const openEvent = ({ body, hash, erasable }: StoredEvent): RecordedEvent =>
  catalogue.open(body, hash, erasable);

/** Every view is opened through this or the next function, so both tell the caches of erasures. */
export async function readHead(connection: Connection, workspace: string) {
  const { rows } = await connection.query<StoredHead>({
    name: 'read-head',
    text: 'SELECT position, hash, projections, erased FROM workspaces WHERE id = $1',
    values: [workspace],
  });
  if (rows[0]) noticeErasure(workspace, rows[0].erased);
  return rows[0];
}

/** Reads the last position and one entry in one query. It finds nothing if a rebuild is due. */
export async function readHeadAndState(
  connection: Connection,
  workspace: string,
  projection: string,
  key: string,
) {
  const { rows } = await connection.query<{
    position: number;
    erased: number;
    state: string | null;
  }>({
    name: 'head-and-state',
    text: `SELECT position, erased, (SELECT state FROM states
                                     WHERE workspace_id = $1 AND projection = $3 AND key = $4)
           FROM workspaces WHERE id = $1 AND projections = $2`,
    values: [workspace, catalogue.fingerprint, projection, key],
  });
  if (rows[0]) noticeErasure(workspace, rows[0].erased);
  return rows[0];
}

/** Reads one workspace's events and bulk content. */
export class StoredLog implements LogSource {
  constructor(
    private readonly connection: Connection,
    private readonly workspace: string,
  ) {}

  /**
   * Yields the log from its start up to a position, in batches, without the types in `except`.
   * Later batches are fetched while the caller uses the current one.
   */
  async *stored(upTo: number, except: readonly string[] = []): AsyncGenerator<StoredEvent[]> {
    // Positions have no gaps, so a batch can be selected by a range of positions.
    const windowAfter = (after: number) =>
      deferRejection(
        this.connection.query<StoredEvent>({
          name: 'window-of-events',
          text: `SELECT position, body, erasable, hash FROM events
           WHERE workspace_id = $1 AND position > $2 AND position <= $3 AND type <> ALL ($4) ORDER BY position`,
          values: [this.workspace, after, Math.min(after + BATCH, upTo), except],
        }),
      );
    const ahead = [];
    for (let after = 0; after < upTo || ahead.length > 0;) {
      for (; after < upTo && ahead.length <= BATCHES_AHEAD; after += BATCH) {
        ahead.push(windowAfter(after));
      }
      const { rows } = await ahead.shift()!;
      if (rows.length > 0) yield rows;
    }
  }

  milestoneAt(position: number): Milestone {
    const milestone = lastMilestone(position);
    if (milestone === 0) return BEGINNING;
    const states = new StateReader(this.connection, this.workspace, milestone);
    return Object.assign(states, { position: milestone });
  }

  async eventsOfTypes(types: readonly string[], after: number, upTo: number) {
    if (after === upTo) return [];
    const { rows } = await this.connection.query<StoredEvent>(
      `SELECT position, body, erasable, hash FROM events
       WHERE workspace_id = $1 AND position > $2 AND position <= $3 AND type = ANY ($4)
       ORDER BY position`,
      [this.workspace, after, upTo, types],
    );
    return rows.map(openEvent);
  }

  /** Finds the events that pass a filter, newest first. */
  async find(filter: EventFilter): Promise<RecordedEvent[]> {
    const { text, values } = positionsQuery(this.workspace, filter);
    const { rows } = await this.connection.query<StoredEvent>(
      `SELECT position, body, erasable, hash FROM events
       WHERE workspace_id = $1 AND position = ANY (ARRAY(${text})) ORDER BY position DESC`,
      values,
    );
    return rows.map(openEvent);
  }

  async latest<Data>(type: EventType<Data>, wanted: EventSelection & { before: number }) {
    const events = await this.find({ ...wanted, type: type.type, from: 1 });
    return events.filter((event) => type.is(event));
  }

  async events(positions: readonly number[]): Promise<RecordedEvent[]> {
    if (positions.length === 0) return [];
    const { rows } = await this.connection.query<StoredEvent>(
      `SELECT position, body, erasable, hash FROM events
       WHERE workspace_id = $1 AND position = ANY ($2::bigint[]) ORDER BY position`,
      [this.workspace, positions],
    );
    return rows.map(openEvent);
  }

  /** What the commands with these ids have recorded. */
  async eventsOfCommands(ids: readonly string[]): Promise<RecordedEvent[]> {
    const { rows } = await this.connection.query<StoredEvent>({
      name: 'events-of-commands',
      text: `SELECT found.* FROM unnest(${splitLinesSql(2)}) AS id, LATERAL (
               SELECT position, body, erasable, hash FROM events
               WHERE workspace_id = $1 AND command_id = id OFFSET 0) AS found`,
      values: [this.workspace, joinLines([...new Set(ids)])],
    });
    return rows.sort((a, b) => a.position - b.position).map(openEvent);
  }

  async content(hash: string): Promise<Uint8Array> {
    const slices: Buffer[] = [];
    do {
      const { rows } = await this.connection.query<{ slice: Buffer }>(
        `SELECT substring(bytes FROM $3::int FOR $4::int) AS slice FROM contents
         WHERE workspace_id = $1 AND hash = $2`,
        [this.workspace, hash, slices.length * CONTENT_SLICE + 1, CONTENT_SLICE],
      );
      slices.push(requireContent(rows[0]).slice);
    } while (slices.at(-1)?.length === CONTENT_SLICE);
    return Buffer.concat(slices);
  }
}
