import type { MessagePort } from 'node:worker_threads';
import type { ErrorCode, Problem } from '@/server/errors';

export interface ThreadRequest {
  readonly url: string;
  readonly task: string;
  readonly input: unknown;
  /** This is absent for a task that creates a workspace instead of reading one. */
  readonly workspace?: string;
  /** A past position to read at, instead of the present. */
  readonly at?: number;
  readonly progress?: MessagePort;
}

export interface JobProgress {
  readonly fraction: number;
  readonly message: string;
}

/** An error loses its class and fields between threads, so a refusal travels as data. */
export type ThreadReply =
  | { readonly output: unknown }
  | {
      readonly refusal: {
        readonly code: ErrorCode;
        readonly message: string;
        readonly problems: readonly Problem[];
      };
    };
