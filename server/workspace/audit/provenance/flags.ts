import { z } from 'zod';
import { ERASED_TEXT } from '@/server/workspace/core/erasable';
import { hashSchema } from '@/server/workspace/core/content';
import { type DataOf, defineEvent } from '@/server/workspace/core/event';
import { on, type Projection, put, remove, update } from '@/server/workspace/core/projection';
import { list, type View } from '@/server/workspace/core/view';
import { ReleaseMade } from '@/server/workspace/data/rule-base/events';

const about = { concept: z.string(), rule: z.int() };
const link = ({ data }: { data: { rule: number } }) => `/rules/${data.rule}`;

export const RuleFlagged = defineEvent({
  type: 'RuleFlagged',
  /** `reasons` are the first of `count`, and `digest` is of them all. */
  schema: z.object({ ...about, reasons: z.array(z.string()), count: z.int(), digest: hashSchema }),
  erasable: () => [{ blanks: { reasons: [ERASED_TEXT] } }],
  describe: ({ rule, reasons }) => `flagged rule ${rule} for another look. ${reasons[0]}`,
  link,
});

export const FlagLifted = defineEvent({
  type: 'FlagLifted',
  schema: z.object(about),
  describe: ({ rule }) => `lifted the flag on rule ${rule}, since its evidence is as it was`,
  link,
});

export const RuleConfirmed = defineEvent({
  type: 'RuleConfirmed',
  schema: z.object({ ...about, digest: hashSchema, note: z.string() }),
  erasable: () => [{ blanks: { note: ERASED_TEXT } }],
  describe: ({ rule, note }) => `looked at rule ${rule} again and kept it${note && `: “${note}”`}`,
  link,
});

/** A confirmed flag is remembered, so that the same doubts do not raise it again. */
export interface RuleFlag extends DataOf<typeof RuleFlagged> {
  readonly open: boolean;
}

export const flags: Projection<RuleFlag> = {
  name: 'flag',
  index: ({ open }) => (open ? 'open' : undefined),
  folds: [
    on(RuleFlagged, ({ data }) => put(data.rule, { ...data, open: true })),
    on(FlagLifted, ({ data }) => remove(data.rule)),
    on(RuleConfirmed, ({ data }) => update(data.rule, (was) => ({ ...was, open: false }))),
    on(ReleaseMade, ({ data }) => data.retired.map((rule) => remove<RuleFlag>(rule))),
  ],
};

export function openFlags(view: View): Promise<RuleFlag[]> {
  return list(view, flags, { indexed: true, prefix: 'open' });
}
