import { requireEvent } from '@/server/workspace/core/event';
import { type TaskControl, defineJob, when } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { completeImport, failImport, type ImportPlan } from './commands';
import { buildImportDraft, refuseOpenQuestions } from './draft';
import { ImportRequested } from '@/server/workspace/data/tables/events';
import { planTables } from './plan-table';
import { planTask } from './plan-task';

async function planOf(view: View, request: number, control: TaskControl): Promise<ImportPlan> {
  const { kind, choices } = requireEvent(await view.events([request]), ImportRequested).data;
  control.progress(0.05, 'Reading the files');
  const uploads = await Promise.all(
    choices.files.map(async (file) => ({ ...file, bytes: await view.content(file.hash) })),
  );
  if (kind === 'task') return (await planTask(view, uploads)).plan;
  const draft = await buildImportDraft(view, uploads, choices);
  refuseOpenQuestions(draft);
  control.progress(0.35, 'Making the cases');
  return (await planTables(view, draft)).store();
}

export const runImport = defineJob<{ request: number }, ImportPlan & { request: number }>({
  name: 'import',
  lane: 'files',
  triggers: [when(ImportRequested, ({ position }) => ({ request: position }))],
  async run(view, { request }, control) {
    const plan = await planOf(view, request, control);
    control.progress(0.6, 'Saving everything in one step');
    return { ...plan, request };
  },
  record: completeImport,
  recordFailure: failImport,
});
