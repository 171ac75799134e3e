/**
 * Caches that outlive a task may hold values that are later erased. Each is registered here, and is
 * emptied before the thread or process next reads the workspace in which something was erased.
 */
const forgetters: ((workspace: string) => void)[] = [];

/** For each workspace that has had an erasure, the position of the last one that this thread knows of. */
const lastErasures = new Map<string, number>();

export function onErasure(forget: (workspace: string) => void): void {
  forgetters.push(forget);
}

/** Registers a module's cache, and returns it. An erasure in any workspace empties all of it. */
export function clearedOnErasure<Cache extends { clear(): void }>(cache: Cache): Cache {
  onErasure(() => cache.clear());
  return cache;
}

/** Whoever opens a view of a workspace calls this first, with the position of its last erasure or 0. */
export function noticeErasure(workspace: string, position: number): void {
  if ((lastErasures.get(workspace) ?? 0) === position) return;
  lastErasures.set(workspace, position);
  for (const forget of forgetters) forget(workspace);
}

/** Empties the same caches for a workspace that has been deleted. */
export function forgetWorkspace(workspace: string): void {
  lastErasures.delete(workspace);
  for (const forget of forgetters) forget(workspace);
}
