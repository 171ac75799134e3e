import { z } from 'zod';
import { LIMITS } from '@/server/limits';
import { classifyGroup, retractGroup } from '@/server/workspace/labelling/groups/commands';
import { answer, instanceId } from '../labels/schemas';
import { commandProcedure } from '../procedures';
import { concept, id, makeReceipt, note, receipt, rest } from '../schemas';
import { router } from '../trpc';

const named = z.object({ concept, instance: instanceId });

export const groupsRouter = router({
  answer: commandProcedure('contribute')
    .meta(rest('POST', '/cases/{instance}/ticks', 'Answer all the tick boxes of a group at once'))
    .input(
      named.extend({
        ticked: z
          .array(answer)
          .max(LIMITS.conceptClasses)
          .nullable()
          .describe('The boxes that apply, by name or concept. The others get no. Null is unsure.'),
        boxes: z.int().min(1).optional().describe('How many boxes the card had'),
        note: note.optional(),
        seen: id.optional(),
        guidelines: id.optional(),
      }),
    )
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(classifyGroup, input).then(makeReceipt)),

  retract: commandProcedure('contribute')
    .meta(rest('POST', '/cases/{instance}/ticks/retract', 'Take back your answer to all the boxes'))
    .input(named)
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(retractGroup, input).then(makeReceipt)),
});
