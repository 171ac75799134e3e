/**
 * Empties the caches that may hold something of a deleted workspace. Each thread has its own, and so
 * have the pages and the command, which are bundled apart. A broadcast channel reaches them all.
 */
import { BroadcastChannel } from 'node:worker_threads';
import { forgetWorkspace } from '@/server/workspace/core/caches';

const channel = new BroadcastChannel('precedent:deleted');
channel.onmessage = ({ data }) => forget(data as string);
channel.unref();

/** Present while a task runs, which may put back what has been forgotten. */
let deletedMeanwhile: string[] | undefined;

function forget(workspace: string): void {
  forgetWorkspace(workspace);
  deletedMeanwhile?.push(workspace);
}

/** Tells every part of this process. Other processes hear of it through PostgreSQL. */
export function announceDeletion(workspace: string): void {
  forget(workspace);
  channel.postMessage(workspace);
}

/** Runs a thread's one task, and afterwards forgets any workspace that was deleted while it ran. */
export async function forgetDeletedAfter<Result>(task: () => Promise<Result>): Promise<Result> {
  const deleted: string[] = (deletedMeanwhile = []);
  try {
    return await task();
  } finally {
    deletedMeanwhile = undefined;
    deleted.forEach(forgetWorkspace);
  }
}
