import { channel } from 'node:diagnostics_channel';
import type { RecordedEvent } from '@/server/workspace/core/event';

export interface Appended {
  readonly events: readonly RecordedEvent[];
  /** From the request to the commit, so with the wait for the workspace's lock. */
  readonly seconds: number;
}

/**
 * Tells the metrics of each command that this process appends. It is one of Node's own channels,
 * because the pages and the command are bundled apart and share no module.
 */
export const appended = channel('precedent:appended');
