import type { Outputs } from '@/server/api/root';

export type MethodAdvice = Outputs['learning']['methods'][number];
export type ShownLearningRun = Outputs['learning']['get'];
export type LearnedResult = NonNullable<ShownLearningRun['result']>;
