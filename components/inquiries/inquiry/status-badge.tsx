import { Badge } from '@/components/ui/badge';
import type { ShownInquiry } from './types';

const STATUSES = {
  learning: ['Learning', 'neutral'],
  asking: ['Taking answers', 'neutral'],
  ready: ['Ready to propose', 'accent'],
  contradictory: ['Answers contradict each other', 'warn'],
  'no-rules': ['No rules', 'warn'],
  proposed: ['Proposed', 'good'],
  closed: ['Closed', 'neutral'],
} as const;

export function InquiryStatusBadge({ status }: Pick<ShownInquiry, 'status'>) {
  const [words, tone] = STATUSES[status];
  return <Badge tone={tone}>{words}</Badge>;
}
