import type { DataOf } from '@/server/workspace/core/event';
import { on, type Projection, put, update } from '@/server/workspace/core/projection';
import { found, list, type View } from '@/server/workspace/core/view';
import { ProposalOpened } from '@/server/workspace/review/proposals/events';
import { InquiryClosed, InquiryStarted } from './events';

/** What inquiries of every method share. A method keeps its learner state in its own subject. */
export interface Inquiry extends DataOf<typeof InquiryStarted> {
  readonly id: number;
  readonly startedBy: string | null;
  readonly time: string;
  readonly open: boolean;
  readonly proposals: readonly number[];
}

export const inquiries: Projection<Inquiry> = {
  name: 'inquiry',
  index: ({ open }) => (open ? 'open' : 'closed'),
  folds: [
    on(InquiryStarted, ({ data, position, actor, time }) =>
      put(position, { ...data, id: position, startedBy: actor, time, open: true, proposals: [] }),
    ),
    on(InquiryClosed, ({ data }) => update(data.inquiry, (was) => ({ ...was, open: false }))),
    on(ProposalOpened, ({ data: { origin }, position }) =>
      origin.kind === 'induced'
        ? update(origin.run.inquiry, (was) => ({ ...was, proposals: [...was.proposals, position] }))
        : [],
    ),
  ],
};

export async function inquiryOf(view: View, id: number): Promise<Inquiry> {
  return found(await view.get(inquiries, id), `inquiry ${id}`);
}

/** Lists the open inquiries, the latest first. */
export function listOpenInquiries(view: View, limit?: number): Promise<Inquiry[]> {
  return list(view, inquiries, { indexed: true, prefix: 'open', descending: true, limit });
}
