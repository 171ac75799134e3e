import type { Outputs } from '@/server/api/root';

export type MethodAdvice = Outputs['learning']['methods'][number];
export type LearningRun = Outputs['learning']['get'];
export type LearnedResult = NonNullable<LearningRun['result']>;
