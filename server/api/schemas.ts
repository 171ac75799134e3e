import { z } from 'zod';
import { LIMITS } from '@/server/limits';
import type { RecordedEvent } from '@/server/workspace/core/event';

/** The id of something in a workspace, or a position in its log. REST sends it as text. */
export const id = z.coerce
  .number<number>()
  .int()
  .min(0)
  .max(2 ** 31 - 1);

export const name = z.string().trim().min(1, 'Give it a name.').max(LIMITS.nameLength);
export const note = z.string().trim().max(LIMITS.noteLength);

/** A predicate, as in `related/2`. */
export const concept = z
  .string()
  .max(1000)
  .regex(/^.*\/\d{1,4}$/s, 'Write it as name/arity.');

export const reviewers = z
  .array(z.uuid().toLowerCase())
  .max(LIMITS.askedReviewers)
  .describe('The ids of the members to ask for a review.');

export const commandId = z
  .string()
  .regex(/^[\w.-]{8,100}$/, 'Use 8 to 100 letters, digits or hyphens.');

export const paging = {
  cursor: z.string().max(2000).nullish(),
  limit: z.coerce.number<number>().int().min(1).max(LIMITS.pageSize).default(50),
};

export const makePageSchema = <Item extends z.ZodType>(item: Item) =>
  z.object({ items: z.array(item), nextCursor: z.string().nullable() });

/** The last event that a command recorded. Both are null if there was nothing to do. */
export const receipt = z.object({ position: z.int().nullable(), hash: z.string().nullable() });

export function makeReceipt(events: readonly RecordedEvent[]): z.infer<typeof receipt> {
  return { position: events.at(-1)?.position ?? null, hash: events.at(-1)?.hash ?? null };
}

export const created = z.object({ id: z.int() });

export const sentence = z
  .array(z.object({ kind: z.enum(['words', 'variable', 'constant']), text: z.string() }))
  .readonly();

export const ruleSentence = z.object({
  conclusion: sentence,
  conditions: z.array(sentence).readonly(),
  clause: z.string(),
});

/** The REST address of a workspace's procedure, under /api/v1/workspaces/{workspace}. */
export function rest(method: 'GET' | 'POST', path: '' | `/${string}`, summary: string) {
  const tags = [path.split('/')[1] ?? 'workspaces'];
  return { openapi: { method, path: `/workspaces/{workspace}${path}` as const, summary, tags } };
}
