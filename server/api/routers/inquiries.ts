import { z } from 'zod';
import { page } from '@/server/workspace/core/view';
import { closeInquiry } from '@/server/workspace/inquiries/inquiry/commands';
import { inquiries, inquiryOf } from '@/server/workspace/inquiries/inquiry/inquiries';
import { commandProcedure, readProcedure } from '../procedures';
import { id, paging, receipt, receiptOf, rest } from '../schemas';
import { router } from '../trpc';

export const inquiriesRouter = router({
  list: readProcedure()
    .input(z.object({ status: z.enum(['open', 'closed']), ...paging }))
    .query(({ ctx, input: { status, cursor, limit } }) =>
      page(ctx.view, inquiries, {
        indexed: true,
        prefix: status,
        descending: true,
        after: cursor,
        limit,
      }),
    ),

  get: readProcedure()
    .input(z.object({ inquiry: id }))
    .query(({ ctx, input }) => inquiryOf(ctx.view, input.inquiry)),

  close: commandProcedure('contribute')
    .meta(rest('POST', '/inquiries/{inquiry}/close', 'Close an inquiry'))
    .input(z.object({ inquiry: id }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(closeInquiry, input).then(receiptOf)),
});
