import { requireEvent } from '@/server/workspace/core/event';
import type { MemoryWorkspace } from '@/server/workspace/memory';
import { saveSource } from './commands';
import { SourceSaved } from '../sources/events';
import { prepareSource } from './prepare';

/** Adds a Prolog source to a scripted workspace, and gives its id. */
export async function addSource(
  workspace: MemoryWorkspace,
  actor: string,
  name: string,
  text: string,
): Promise<number> {
  const prepared = await workspace.compute(prepareSource, { name, body: text });
  return requireEvent(await workspace.run(actor, saveSource, prepared), SourceSaved).position;
}
