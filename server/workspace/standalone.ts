/** The tasks that use the whole catalogue, and so cannot be listed in it. */
import { relearnWithout } from './verification/what-if';
import type { StandaloneTask, ThreadTask } from './core/task';
import { playExample } from './examples/play';

export const tasksOnTheCatalogue: readonly ThreadTask[] = [relearnWithout];
export const standaloneTasks: readonly StandaloneTask[] = [playExample];
