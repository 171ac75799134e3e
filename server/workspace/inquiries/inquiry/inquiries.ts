import { PrecedentError } from '@/server/errors';
import type { DataOf } from '@/server/workspace/core/event';
import { on, type Projection, put, update } from '@/server/workspace/core/projection';
import { requireFound, list, type View } from '@/server/workspace/core/view';
import { InquiryClosed, InquiryStarted } from './events';

/** What inquiries of every method share. Each mode keeps the rest in its own subject. */
export interface Inquiry extends DataOf<typeof InquiryStarted> {
  readonly id: number;
  readonly startedBy: string | null;
  readonly time: string;
  readonly open: boolean;
}

export const inquiries: Projection<Inquiry> = {
  name: 'inquiry',
  version: 2,
  index: ({ open }) => (open ? 'open' : 'closed'),
  folds: [
    on(InquiryStarted, ({ data, position, actor, time }) =>
      put(position, { ...data, id: position, startedBy: actor, time, open: true }),
    ),
    on(InquiryClosed, ({ data }) => update(data.inquiry, (was) => ({ ...was, open: false }))),
  ],
};

export async function loadInquiry(view: View, id: number): Promise<Inquiry> {
  return requireFound(await view.get(inquiries, id), `inquiry ${id}`);
}

/** Lists the open inquiries, the latest first. */
export function listOpenInquiries(view: View, limit?: number): Promise<Inquiry[]> {
  return list(view, inquiries, { indexed: true, prefix: 'open', descending: true, limit });
}

/** A closed inquiry can be read, but nothing can be answered, learned, adjusted or proposed in it. */
export async function loadOpenInquiry(view: View, id: number): Promise<Inquiry> {
  const inquiry = await loadInquiry(view, id);
  if (inquiry.open) return inquiry;
  throw new PrecedentError('conflict', `Inquiry ${id} is closed. Start another.`);
}
