/** The events that account for erased content. The store, the audit file and many folds read them. */
import { z } from 'zod';
import { hashSchema } from './content';
import { formatCount } from '@/server/counts';
import { defineEvent, type RecordedEvent } from './event';

/** A sentence about something that an erasure destroys or leaves, with the positions of the events concerned. */
export const erasureFinding = z.object({ text: z.string(), events: z.array(z.int()).readonly() });
export type ErasureFinding = z.infer<typeof erasureFinding>;

export const CasesErased = defineEvent({
  type: 'CasesErased',
  schema: z.object({
    concept: z.string(),
    /** The ids of the cases, as their table spells them. */
    ids: z.array(z.string()).readonly(),
    reason: z.string(),
    /** What the owner was told had gone, and what had to stay. Neither repeats a value. */
    erased: z.array(erasureFinding).readonly(),
    remaining: z.array(erasureFinding).readonly(),
  }),
  describe: ({ concept, ids, reason }, say) =>
    `erased ${formatCount(ids.length, 'case')} of ${say.concept(concept)}: “${reason}”`,
  link: ({ position }) => `/settings/erasure?erasure=${position}`,
});

export const DecisionsExpired = defineEvent({
  type: 'DecisionsExpired',
  /** The values of every decision up to the position `through` are gone. */
  schema: z.object({
    days: z.int(),
    through: z.int(),
    decisions: z.int(),
    /** Of those, the decisions that an earlier version stored. Their values can only be hidden. */
    hidden: z.int(),
  }),
  describe: ({ days, decisions, hidden }) =>
    `erased the values of ${formatCount(decisions, 'decision')} older than ${formatCount(days, 'day')}` +
    (hidden > 0
      ? `. An earlier version stored ${hidden.toLocaleString('en-GB')} of them, whose values are hidden but stay in the database and in audit files`
      : ''),
  link: () => '/settings/erasure',
});

/** It follows one of the two events above, and names exactly what is missing from then on. */
export const ContentErased = defineEvent({
  type: 'ContentErased',
  schema: z.object({
    /** For each key of a part, the positions of the events that have lost that part. */
    parts: z.array(z.object({ key: z.string(), events: z.array(z.int()) })),
    /** The erased lines of blocks of rows, counted from 0. */
    rows: z.array(z.object({ content: hashSchema, lines: z.array(z.int()) })),
    /** Other content that was rewritten without the erased values, with the SHA-256 that it has now. */
    rewritten: z.array(z.object({ content: hashSchema, hash: hashSchema })),
  }),
  routine: true,
  describe: () => 'recorded which content an erasure destroyed',
});

/** The keys of the parts that some events erase, by the position of the event that loses them. */
export function collectErasedParts(events: readonly RecordedEvent[]): Map<number, string[]> {
  const erased = new Map<number, string[]>();
  for (const event of events) {
    if (!ContentErased.is(event)) continue;
    for (const { key, events: positions } of event.data.parts) {
      for (const position of positions) {
        if (!erased.get(position)?.push(key)) erased.set(position, [key]);
      }
    }
  }
  return erased;
}
