import { z } from 'zod';
import { declarationSchema } from '@/server/workspace/data/declarations/declaration';
import { prepareDeclaration, prepareRetraction } from '@/server/workspace/data/declarations/edit';
import { listDeclarations } from '@/server/workspace/data/declarations/list';
import { removeSource, saveSource } from '@/server/workspace/data/knowledge/commands';
import { commandProcedure, readProcedure } from '../procedures';
import { id, note, receipt, makeReceipt } from '../schemas';
import { router } from '../trpc';

export const declarationsRouter = router({
  list: readProcedure().query(({ ctx }) => ctx.compute(listDeclarations, undefined)),

  add: commandProcedure('curate')
    .input(z.object({ declaration: declarationSchema }))
    .output(receipt)
    .mutation(async ({ ctx, input }) => {
      const prepared = await ctx.compute(prepareDeclaration, input.declaration);
      return makeReceipt(
        await (prepared ? ctx.run(saveSource, prepared) : ctx.earlier(saveSource)),
      );
    }),

  remove: commandProcedure('curate')
    .input(z.object({ source: id, text: note }))
    .output(receipt)
    .mutation(async ({ ctx, input: { source, text } }) => {
      const prepared = await ctx.compute(prepareRetraction, { source, text });
      return makeReceipt(
        await (prepared ? ctx.run(saveSource, prepared) : ctx.run(removeSource, { source })),
      );
    }),
});
