import { z } from 'zod';
import { ERASED_TEXT } from '@/server/workspace/core/erasable';
import { hashSchema } from '@/server/workspace/core/content';
import { formatCount } from '@/server/counts';
import { type DataOf, defineEvent } from '@/server/workspace/core/event';
import { on, type Projection, remove, update, upsert } from '@/server/workspace/core/projection';
import { list, type View } from '@/server/workspace/core/view';
import { ReleaseMade } from '@/server/workspace/data/rule-base/events';

const about = { concept: z.string(), rule: z.int() };
const link = ({ data }: { data: { rule: number } }) => `/rules/${data.rule}`;

export const RuleFlagged = defineEvent({
  type: 'RuleFlagged',
  schema: z.object({
    ...about,
    /** The latest of the `count` changes that no reviewer has accepted. `digest` is of them all. */
    reasons: z.array(z.string()),
    count: z.int(),
    digest: hashSchema,
    /** The position of the log that was looked at. Early flags lack it. */
    asOf: z.int().optional(),
    /** Set if the rule was flagged already, and some of the changes were undone. */
    isNarrowed: z.literal(true).optional(),
  }),
  erasable: () => [{ blanks: { reasons: [ERASED_TEXT] } }],
  describe: ({ rule, reasons, count, isNarrowed }) =>
    isNarrowed
      ? `narrowed the flag on rule ${rule} to ${formatCount(count, 'change')}, since the rest were undone`
      : `flagged rule ${rule} for another look. ${reasons[0]}`,
  link,
});

export const FlagLifted = defineEvent({
  type: 'FlagLifted',
  schema: z.object(about),
  describe: ({ rule }) => `lifted the flag on rule ${rule}, since what raised it no longer holds`,
  link,
});

export const RuleConfirmed = defineEvent({
  type: 'RuleConfirmed',
  schema: z.object({ ...about, digest: hashSchema, note: z.string() }),
  erasable: () => [{ blanks: { note: ERASED_TEXT } }],
  describe: ({ rule, note }) => `looked at rule ${rule} again and kept it${note && `: “${note}”`}`,
  link,
});

/** A change that was accepted has been undone. If it is made again, it needs a new look. */
export const AcceptedChangesEnded = defineEvent({
  type: 'AcceptedChangesEnded',
  schema: z.object({ ...about, keys: z.array(z.string()) }),
  describe: ({ rule, keys }) =>
    `noted the end of ${formatCount(keys.length, 'change')} that a reviewer had accepted for rule ${rule}`,
  link,
});

/**
 * What a reviewer accepted by keeping a rule: every change in its evidence up to `asOf`, apart from
 * those that have ended since. The changes are worked out again from there, since they may be very many.
 */
interface Acceptance {
  readonly asOf: number;
  readonly by: string | null;
  readonly time: string;
  readonly note: string;
  readonly ended: readonly { readonly key: string; readonly position: number }[];
}

export interface RuleFlag extends DataOf<typeof RuleFlagged> {
  readonly asOf: number;
  readonly open: boolean;
  readonly accepted?: Acceptance;
}

export const flags: Projection<RuleFlag> = {
  name: 'flag',
  version: 2,
  index: ({ open }) => (open ? 'open' : undefined),
  folds: [
    on(RuleFlagged, ({ data, position }) =>
      upsert<RuleFlag>(data.rule, (was) => ({
        ...data,
        asOf: data.asOf ?? position,
        open: true,
        accepted: was?.accepted,
      })),
    ),
    on(FlagLifted, ({ data }) =>
      update(data.rule, (was) => (was.accepted ? { ...was, open: false } : undefined)),
    ),
    on(RuleConfirmed, ({ data: { rule, note }, actor: by, time }) =>
      update(rule, (was) => {
        const ended = was.accepted?.ended.filter(({ position }) => position > was.asOf) ?? [];
        return { ...was, open: false, accepted: { asOf: was.asOf, by, time, note, ended } };
      }),
    ),
    on(AcceptedChangesEnded, ({ data, position }) =>
      update(data.rule, ({ accepted, ...was }) => ({
        ...was,
        accepted: accepted && {
          ...accepted,
          ended: [...accepted.ended, ...data.keys.map((key) => ({ key, position }))],
        },
      })),
    ),
    on(ReleaseMade, ({ data }) => data.retired.map((rule) => remove<RuleFlag>(rule))),
  ],
};

export function openFlags(view: View): Promise<RuleFlag[]> {
  return list(view, flags, { indexed: true, prefix: 'open' });
}
