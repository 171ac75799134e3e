import { readFileSync } from 'node:fs';

/** The resident memory of a process, in megabytes, from proc(5). */
export function readMegabytes(pid: number): number {
  const kilobytes = /VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))![1];
  return (Number(kilobytes) * 1024) / 1e6;
}

/** The most memory that a process holds during some work, sampled twenty times a second. */
export async function measurePeak(pid: number, work: () => Promise<unknown>): Promise<number> {
  let peak = readMegabytes(pid);
  const sampling = setInterval(() => (peak = Math.max(peak, readMegabytes(pid))), 50);
  await work().finally(() => clearInterval(sampling));
  return peak;
}
