/** The SQL that finds the latest events of a kind, at a cost that does not grow with the log. */
import { encodeKey } from '@/server/workspace/core/key';

export interface EventFilter {
  readonly type?: string;
  /** Where no one type is named, only events of these types. */
  readonly types?: readonly string[];
  readonly member?: string;
  readonly concept?: string;
  /** The range of positions to search. `from` is included and `before` is not. */
  readonly from: number;
  readonly before: number;
  readonly limit: number;
}

const ANY = `
  SELECT position FROM events WHERE workspace_id = $1 AND position >= $2 AND position < $3
  ORDER BY position DESC LIMIT $4`;

// This compares pairs because, given a plain `type = $5`, the planner may scan the whole log.
const BY_TYPE = `
  SELECT position FROM events
  WHERE workspace_id = $1 AND (type, position) < ($5, $3) AND (type, position) >= ($5, $2)
  ORDER BY type DESC, position DESC LIMIT $4`;

const BY_TYPES = `
  SELECT position FROM unnest($5::text[]) AS wanted (name), LATERAL (
    SELECT position FROM events
    WHERE workspace_id = $1 AND (type, position) < (name, $3) AND (type, position) >= (name, $2)
    ORDER BY type DESC, position DESC LIMIT $4) AS latest
  ORDER BY position DESC LIMIT $4`;

// One index on (type, actor, concept) serves every filter by member or concept. This query skips
// through that index to each combination that occurs, and takes the latest events that match.
const BY_MEMBER_OR_CONCEPT = `
  WITH RECURSIVE kind (type, actor, concept) AS (
    SELECT coalesce($5::text, ''), '', ''
    UNION ALL
    SELECT next.* FROM kind, LATERAL (
      SELECT type, actor, concept FROM events
      WHERE workspace_id = $1 AND (type, actor, concept) > (kind.type, kind.actor, kind.concept)
      ORDER BY type, actor, concept LIMIT 1) AS next
    WHERE next.type = coalesce($5, next.type))
  SELECT position FROM kind, LATERAL (
    SELECT position FROM events
    WHERE workspace_id = $1 AND type = kind.type AND actor = kind.actor
      AND concept = kind.concept AND position >= $2 AND position < $3
    ORDER BY position DESC LIMIT $4) AS latest
  WHERE actor = coalesce($6, actor) AND concept = coalesce($7, concept)
    AND ($8::text[] IS NULL OR type = ANY ($8))
  ORDER BY position DESC LIMIT $4`;

/** Builds the query for the positions of the matching events. Its parameter $1 is the workspace. */
export function positionsQuery(workspace: string, filter: EventFilter) {
  const { type, member, concept, from, before, limit } = filter;
  const types = type === undefined ? filter.types : undefined;
  const values = [workspace, from, before, limit];
  if (member !== undefined || concept !== undefined) {
    return {
      text: BY_MEMBER_OR_CONCEPT,
      values: [...values, type, member, concept && encodeKey(concept), types],
    };
  }
  if (types) return { text: BY_TYPES, values: [...values, types] };
  return type === undefined ? { text: ANY, values } : { text: BY_TYPE, values: [...values, type] };
}
