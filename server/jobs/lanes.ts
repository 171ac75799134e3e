import { availableParallelism } from 'node:os';
import { LIMITS } from '@/server/limits';
import type { Lane } from '@/server/workspace/core/task';

interface LaneSettings {
  /** The most threads. Each is started only when it is needed. */
  readonly threads: number;
  /** How far the threads' priority is lowered on Linux, so that they give the CPU to the others. */
  readonly niceness: number;
  /** The wall-clock guard on one task. */
  readonly taskSeconds: number;
  /** How long an idle thread, and the knowledge that it has compiled, is kept. */
  readonly idleMinutes: number;
}

/** A share of the machine's cores, but at least `least` and at most eight. */
const countThreads = (share: number, least: number) =>
  Math.min(Math.max(Math.floor(availableParallelism() * share), least), 8);

const { quickTaskSeconds: quick, longTaskSeconds: long } = LIMITS;

/** Each lane has threads of its own, so work in one lane never waits for work in another. */
export const LANES: Record<Lane, LaneSettings> = {
  deciding: { threads: countThreads(0.5, 3), niceness: 0, taskSeconds: quick, idleMinutes: 30 },
  quick: { threads: countThreads(1, 3), niceness: 0, taskSeconds: quick, idleMinutes: 30 },
  trial: { threads: countThreads(0.5, 3), niceness: 5, taskSeconds: quick, idleMinutes: 10 },
  files: { threads: countThreads(0.25, 3), niceness: 10, taskSeconds: long, idleMinutes: 0.5 },
  long: { threads: countThreads(0.5, 2), niceness: 10, taskSeconds: long, idleMinutes: 5 },
};
