import { jobKey, type JobRequest } from '@/server/workspace/core/catalogue';
import type { Job } from '@/server/workspace/core/task';
import { joinLines, splitLinesSql } from './line-parameters';
import type { Connection } from './transaction';

/** The kinds of queue. Each workspace has one of each, and runs one job of each at a time. */
export const QUEUES = ['quick', 'files', 'long', 'background'] as const;
export type Queue = (typeof QUEUES)[number];

export const chooseQueue = ({ lane, backgroundSeconds }: Job): Queue =>
  backgroundSeconds ? 'background' : lane;

/** What the queue holds for a job. */
export interface JobPayload {
  readonly workspace: string;
  readonly job: string;
  readonly input: unknown;
  readonly cause: number;
}

/**
 * Builds the SQL that adds jobs for the workspace in $1. The jobs are passed as `jobValues`,
 * starting at the parameter `first`. A background job that has not started yet is left as it is,
 * because replacing it would cost more than the rest of the append and would wake every worker.
 */
export const enqueue = (first: number): string => `
  SELECT count(graphile_worker.add_job(lane, payload::json, queue_name => $1::uuid || ':' || lane,
    job_key => job.key, run_at => now() + make_interval(secs => seconds),
    job_key_mode => 'preserve_run_at'))
  FROM unnest(${splitLinesSql(first)}, ${splitLinesSql(first + 1)}, ${splitLinesSql(first + 2)},
              ${splitLinesSql(first + 3, 'float8')}) AS job (lane, payload, key, seconds)
  WHERE seconds = 0 OR NOT EXISTS (
    SELECT FROM graphile_worker.jobs WHERE key = job.key AND attempts = 0 OFFSET 0)`;

export function jobValues(workspace: string, requests: readonly JobRequest[]): string[] {
  const payloadOf = ({ job, input, cause }: JobRequest): JobPayload => ({
    workspace,
    job: job.name,
    input,
    cause,
  });
  return [
    joinLines(requests.map(({ job }) => chooseQueue(job))),
    joinLines(requests.map((request) => JSON.stringify(payloadOf(request)))),
    joinLines(requests.map((request) => `${workspace}:${jobKey(request)}`)),
    joinLines(requests.map(({ job }) => job.backgroundSeconds ?? 0)),
  ];
}

/** Queues jobs apart from any append. */
export async function enqueueJobs(
  client: Connection,
  workspace: string,
  requests: readonly JobRequest[],
): Promise<void> {
  await client.query(enqueue(2), [workspace, ...jobValues(workspace, requests)]);
}
