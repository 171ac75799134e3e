import type { Outputs } from '@/server/api/root';

export type ShownStanding = Outputs['overview']['standings'][number];
