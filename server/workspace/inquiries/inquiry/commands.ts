import { defineCommand } from '@/server/workspace/core/command';
import { InquiryClosed } from './events';
import { inquiryOf } from './inquiries';

export const closeInquiry = defineCommand({
  name: 'CloseInquiry',
  permission: 'contribute',
  load: (view, input: { inquiry: number }) => inquiryOf(view, input.inquiry),
  decide: ({ inquiry }, { concept, open }) =>
    open ? [InquiryClosed.with({ concept, inquiry })] : [],
});
