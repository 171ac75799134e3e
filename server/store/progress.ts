import { formatCount } from '@/server/counts';
import type { Database } from './database';
import { readQueuePlace } from './log/queue-state';

/** One run of a job: the job's name, and the position of the event that caused it. */
interface JobRun {
  readonly workspace: string;
  readonly job: string;
  readonly cause: number;
}

interface Progress {
  readonly fraction: number;
  readonly message: string;
}

const rowOf = ({ workspace, job, cause }: JobRun) => ({ workspaceId: workspace, job, cause });

export async function reportProgress({ prisma }: Database, run: JobRun, progress: Progress) {
  await prisma.jobProgress.upsert({
    where: { workspaceId_job_cause: rowOf(run) },
    create: { ...rowOf(run), ...progress },
    update: progress,
  });
}

export async function clearProgress({ prisma }: Database, run: JobRun): Promise<void> {
  await prisma.jobProgress.deleteMany({ where: rowOf(run) });
}

/** Reads a job's progress, which is null while the job waits and after it has ended. */
function readProgress({ prisma }: Database, run: JobRun): Promise<Progress | null> {
  return prisma.jobProgress.findUnique({
    where: { workspaceId_job_cause: rowOf(run) },
    select: { fraction: true, message: true },
  });
}

/**
 * Says in a sentence why a job has not started, or gives null if it has started or ended. It is for
 * jobs that have no `key`.
 */
async function explainWait({ pool }: Database, run: JobRun): Promise<string | null> {
  const place = await readQueuePlace(pool, `${run.workspace}:${run.job}:${run.cause}`);
  if (!place || place.hasStarted) return null;
  if (!place.hasWorker)
    return 'Waiting for a worker, because none is running. Tell whoever runs this server';
  if (place.isPutOff) return 'Waiting to try again, because it was interrupted';
  if (place.ownAhead > 0)
    return `Waiting for ${formatCount(place.ownAhead, 'earlier job')} of this workspace`;
  if (place.othersAhead === 0) return 'Waiting to start';
  return `Waiting for its turn, behind ${formatCount(place.othersAhead, 'job')} of other workspaces`;
}

/** How far a job has come, or why it is still waiting. */
export async function readJobStanding(database: Database, run: JobRun) {
  const [progress, waiting] = await Promise.all([
    readProgress(database, run),
    explainWait(database, run),
  ]);
  // A killed worker leaves its progress behind.
  return { progress: waiting === null ? progress : null, waiting };
}
