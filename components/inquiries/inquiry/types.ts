import type { Outputs } from '@/server/api/root';

export type ShownInquiry = Outputs['inquiries']['get'];
