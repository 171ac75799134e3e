/** The tasks that use the whole catalogue, and so cannot be listed in it. */
import { relearnWithout } from './verification/what-if';
import type { StandaloneTask, ThreadTask } from './core/task';
import { prepareErasure, previewErasure } from './erasure/commands';
import { playExample } from './examples/play';

export const tasksOnTheCatalogue: readonly ThreadTask[] = [
  relearnWithout,
  prepareErasure,
  previewErasure,
];
export const standaloneTasks: readonly StandaloneTask[] = [playExample];
