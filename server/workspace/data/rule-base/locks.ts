/** A locked rule stays in force: learning leaves it alone, and no proposal may retire or edit it. */
import { z } from 'zod';
import { PrecedentError } from '@/server/errors';
import { defineCommand } from '@/server/workspace/core/command';
import { type DataOf, defineEvent } from '@/server/workspace/core/event';
import { on, type Projection, put, remove } from '@/server/workspace/core/projection';
import { list, requireFound, type View } from '@/server/workspace/core/view';
import { rules } from './releases';

export const RuleLockChanged = defineEvent({
  type: 'RuleLockChanged',
  schema: z.object({ concept: z.string(), rule: z.int(), locked: z.boolean() }),
  describe: ({ concept, rule, locked }, say) =>
    `${locked ? 'locked' : 'unlocked'} rule ${rule} of ${say.concept(concept)}`,
  link: ({ data }) => `/rules/${data.rule}`,
});

export const ruleLocks: Projection<Omit<DataOf<typeof RuleLockChanged>, 'locked'>> = {
  name: 'rule-lock',
  folds: [
    on(RuleLockChanged, ({ data: { concept, rule, locked } }) =>
      locked ? put([concept, rule], { concept, rule }) : remove([concept, rule]),
    ),
  ],
};

export async function listLockedRules(view: View, concept?: string): Promise<number[]> {
  return (await list(view, ruleLocks, { prefix: concept })).map(({ rule }) => rule);
}

export const lockRule = defineCommand({
  name: 'LockRule',
  permission: 'review',
  async load(view, { rule }: { rule: number; locked: boolean }) {
    const record = requireFound(await view.get(rules, rule), `rule ${rule}`);
    return { record, isLocked: (await view.get(ruleLocks, [record.concept, rule])) !== undefined };
  },
  decide({ rule, locked }, { record: { concept, changes }, isLocked }) {
    if (locked === isLocked) return [];
    if (locked && !changes.at(-1)!.inForce)
      throw new PrecedentError('conflict', `Rule ${rule} is retired, so it cannot be locked.`);
    return [RuleLockChanged.with({ concept, rule, locked })];
  },
});
