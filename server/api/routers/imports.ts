import { z } from 'zod';
import { PrecedentError } from '@/server/errors';
import { readJobStanding } from '@/server/store/progress';
import type { Database } from '@/server/store/database';
import { readUploads } from '@/server/store/uploads';
import { requireEvent } from '@/server/workspace/core/event';
import { requireFound, type View } from '@/server/workspace/core/view';
import {
  columnChoice,
  importChoices,
  type ImportChoices,
} from '@/server/workspace/data/tables/choices';
import { requestImport } from '@/server/workspace/labelling/imports/commands';
import { ImportRequested } from '@/server/workspace/data/tables/events';
import { imports, listImportedTables } from '@/server/workspace/data/tables/imports';
import {
  changeColumn,
  listSourceColumns,
  prepareColumnChange,
  previewColumnChange,
} from '@/server/workspace/labelling/imports/columns';
import { runImport } from '@/server/workspace/labelling/imports/job';
import { isTaskFile } from '@/server/workspace/labelling/imports/plan-task';
import {
  checkTables,
  previewTables,
  previewTask,
} from '@/server/workspace/labelling/imports/preview';
import { commandProcedure, readProcedure } from '../procedures';
import { created, id, makeReceipt, receipt, rest } from '../schemas';
import { router } from '../trpc';

const choices = z.object({ choices: importChoices });
const columnChange = z.object({
  source: id,
  table: z.string().max(1000),
  change: columnChoice,
  basedOn: id.optional(),
});
const counts = {
  added: z.int(),
  changed: z.int(),
  removed: z.int(),
  labels: z.int(),
  flagged: z.int(),
  answers: z.int().optional(),
  overruled: z.int().optional(),
};

async function submission(
  { database, view }: { database: Database; view: View },
  choices: ImportChoices,
) {
  return { choices, uploads: await readUploads(database, view.workspace, choices.files) };
}

export const importsRouter = router({
  tables: readProcedure().query(async ({ ctx }) =>
    (await listImportedTables(ctx.view)).map(
      ({ source, concepts, stored: { name, facts, time } }) => ({
        source,
        name,
        facts,
        time,
        concepts,
      }),
    ),
  ),

  columns: readProcedure()
    .input(z.object({ source: id }))
    .query(({ ctx, input }) => ctx.compute(listSourceColumns, input)),

  previewColumn: readProcedure('curate')
    .input(columnChange)
    .query(({ ctx, input }) => ctx.compute(previewColumnChange, input)),

  changeColumn: commandProcedure('curate')
    .meta(
      rest(
        'POST',
        '/tables/{source}/columns',
        'Change the type, the reading or the role of a column',
      ),
    )
    .input(columnChange)
    .output(receipt)
    .mutation(async ({ ctx, input: { source, table, change, basedOn } }) => {
      const retried = await ctx.earlier(changeColumn);
      if (retried.length > 0) return makeReceipt(retried);
      const prepared = await ctx.compute(prepareColumnChange, { source, table, change, basedOn });
      return makeReceipt(await ctx.run(changeColumn, prepared));
    }),

  previewTables: readProcedure('curate')
    .input(choices.extend({ listAll: z.boolean().optional() }))
    .query(async ({ ctx, input: { choices, listAll } }) =>
      ctx.compute(previewTables, {
        ...(await submission(ctx, choices)),
        viewer: ctx.viewer,
        listAll,
      }),
    ),

  previewTask: readProcedure('curate')
    .input(choices)
    .query(async ({ ctx, input }) =>
      ctx.compute(previewTask, await submission(ctx, input.choices)),
    ),

  /** It is checked in full first, so that a refused file leaves no trace in the log. */
  start: commandProcedure('curate')
    .meta(rest('POST', '/imports', 'Import uploaded tables, or a task'))
    .input(choices)
    .output(created)
    .mutation(async ({ ctx, input }) => {
      const [retried] = await ctx.earlier(requestImport);
      if (retried) return { id: retried.position };
      const submitted = await submission(ctx, input.choices);
      const kind = submitted.uploads.some(({ name }) => isTaskFile(name)) ? 'task' : 'table';
      if (kind === 'task') await ctx.compute(previewTask, submitted);
      else {
        const mistake = await ctx.compute(checkTables, submitted);
        if (mistake !== null) throw new PrecedentError('bad-input', mistake);
      }
      return {
        id: requireEvent(await ctx.run(requestImport, { ...submitted, kind }), ImportRequested)
          .position,
      };
    }),

  get: readProcedure()
    .meta(rest('GET', '/imports/{id}', 'The progress or the result of an import'))
    .input(z.object({ id }))
    .output(
      z.object({
        files: z.array(z.string()).readonly(),
        result: z.object({ concept: z.string().nullable(), ...counts }).optional(),
        failure: z.string().optional(),
        progress: z.object({ fraction: z.number(), message: z.string() }).nullable(),
        waiting: z.string().nullable().describe('Why it has not started, if it has not.'),
      }),
    )
    .query(async ({ ctx: { database, view }, input }) => ({
      ...requireFound(await view.get(imports, input.id), `import ${input.id}`),
      ...(await readJobStanding(database, {
        workspace: view.workspace,
        job: runImport.name,
        cause: input.id,
      })),
    })),
});
