import { PrecedentError } from '@/server/errors';
import { createContent } from '@/server/workspace/core/content';
import { requireEvent } from '@/server/workspace/core/event';
import type { MemoryWorkspace } from '@/server/workspace/memory';
import type { ImportChoices } from '@/server/workspace/data/tables/choices';
import { requestImport } from './commands';
import { ImportRequested } from '@/server/workspace/data/tables/events';
import { imports } from '@/server/workspace/data/tables/imports';
import { isTaskFile } from './plan-task';

export function buildSubmission(
  files: Readonly<Record<string, string | Uint8Array>>,
  choices: Omit<ImportChoices, 'files'> = {},
) {
  const uploads = Object.entries(files).map(([name, content]) => ({
    name,
    ...createContent(content),
  }));
  return {
    uploads,
    choices: { ...choices, files: uploads.map(({ name, hash }) => ({ name, hash })) },
  };
}

/** Imports files into a scripted workspace, and gives what the import reports. */
export async function importFiles(
  workspace: MemoryWorkspace,
  actor: string,
  ...given: Parameters<typeof buildSubmission>
) {
  const submission = buildSubmission(...given);
  const kind = submission.uploads.some(({ name }) => isTaskFile(name)) ? 'task' : 'table';
  const events = await workspace.run(actor, requestImport, { ...submission, kind });
  const done = await workspace.get(imports, requireEvent(events, ImportRequested).position);
  if (!done?.result)
    throw new PrecedentError('bad-input', done?.failure ?? 'The import did not run.');
  return done.result;
}
