import { jobKey, type JobRequest } from '@/server/workspace/core/catalogue';
import type { RecordedEvent } from '@/server/workspace/core/event';
import { catalogue } from '@/server/workspace/registry';

/**
 * Follows a log, to find the jobs that it set off but holds no result of. A job that had nothing to
 * record, or was cancelled, is among them, and will again record nothing. Background jobs are left
 * out, because nobody waits for them and the next change starts them.
 */
export class UnfinishedJobs {
  private readonly byKey = new Map<string, JobRequest>();

  get requests(): JobRequest[] {
    return [...this.byKey.values()];
  }

  add(events: readonly RecordedEvent[]): void {
    for (const event of events) {
      if (event.cause.event !== undefined) this.finish(event.cause.event, event.cause.command);
      for (const request of catalogue.jobsFor([event]))
        if (!request.job.backgroundSeconds) this.byKey.set(jobKey(request), request);
    }
  }

  private finish(position: number, command: string): void {
    for (const [key, { job, cause }] of this.byKey) {
      const isItsResult = [job.record.name, job.recordFailure?.name].includes(command);
      if (cause === position && isItsResult) this.byKey.delete(key);
    }
  }
}
