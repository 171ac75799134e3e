import type { BuildOptions } from 'esbuild';

export const ROOT: string;
export const FOR_NODE: BuildOptions;
export const COMMAND: BuildOptions;
export const THREAD: BuildOptions;
export const RUNTIME: BuildOptions;
