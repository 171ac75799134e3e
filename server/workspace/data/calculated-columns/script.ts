/** For examples and tests, which run on a workspace in memory. */
import type { MemoryWorkspace } from '@/server/workspace/memory';
import { addCalculatedColumn, choosePredicate } from './commands';

/** Adds a calculated column, and gives its predicate. */
export async function addColumn(
  workspace: MemoryWorkspace,
  actor: string,
  column: { source: number; table?: string; header: string; formula: string },
): Promise<string> {
  const predicate = await workspace.compute(choosePredicate, column);
  await workspace.run(actor, addCalculatedColumn, { ...column, predicate });
  return predicate;
}
