import type { Database } from './database';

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
export function readProgress({ prisma }: Database, run: JobRun): Promise<Progress | null> {
  return prisma.jobProgress.findUnique({
    where: { workspaceId_job_cause: rowOf(run) },
    select: { fraction: true, message: true },
  });
}
