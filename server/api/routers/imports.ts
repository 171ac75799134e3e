import { z } from 'zod';
import { PrecedentError } from '@/server/errors';
import { readProgress } from '@/server/store/progress';
import type { Database } from '@/server/store/database';
import { readUploads } from '@/server/store/uploads';
import { requireEvent } from '@/server/workspace/core/event';
import { requireFound, type View } from '@/server/workspace/core/view';
import { importChoices, type ImportChoices } from '@/server/workspace/data/tables/choices';
import { requestImport } from '@/server/workspace/labelling/imports/commands';
import { ImportRequested } from '@/server/workspace/data/tables/events';
import { imports, listImportedTables } from '@/server/workspace/data/tables/imports';
import { loadSourceSchema } from '@/server/workspace/data/tables/load-schema';
import { runImport } from '@/server/workspace/labelling/imports/job';
import { isTaskFile } from '@/server/workspace/labelling/imports/plan-task';
import { previewTables, previewTask } from '@/server/workspace/labelling/imports/preview';
import { commandProcedure, readProcedure } from '../procedures';
import { created, id, rest } from '../schemas';
import { router } from '../trpc';

const choices = z.object({ choices: importChoices });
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
    .query(async ({ ctx: { view }, input }) => {
      const table = (await listImportedTables(view)).find(({ source }) => source === input.source);
      const { stored } = requireFound(table, 'such table');
      return { name: stored.name, tables: (await loadSourceSchema(view, stored)).tables };
    }),

  previewTables: readProcedure('curate')
    .input(choices)
    .query(async ({ ctx, input }) =>
      ctx.compute(previewTables, await submission(ctx, input.choices)),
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
        const { mistake } = await ctx.compute(previewTables, submitted);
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
      }),
    )
    .query(async ({ ctx: { database, view }, input }) => ({
      ...requireFound(await view.get(imports, input.id), `import ${input.id}`),
      progress: await readProgress(database, {
        workspace: view.workspace,
        job: runImport.name,
        cause: input.id,
      }),
    })),
});
