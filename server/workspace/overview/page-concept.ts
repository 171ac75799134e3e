import type { View } from '@/server/workspace/core/view';
import { releases, rules } from '@/server/workspace/data/rule-base/releases';
import { inquiries } from '@/server/workspace/inquiries/inquiry/inquiries';
import { proposals } from '@/server/workspace/review/proposals/proposals';

/** A decision and a decided file are known by the position of the event that made them. */
async function readEventConcept(view: View, position: number): Promise<string | undefined> {
  const [event] = await view.events([position]);
  const { concept } = (event?.data ?? {}) as { concept?: unknown };
  return typeof concept === 'string' ? concept : undefined;
}

/** The concept that a page such as `/review/12` is about. Null if there is no such thing. */
export async function findPageConcept(view: View, page: string): Promise<string | null> {
  const [, folder, digits] = /^\/([a-z/]+)\/(\d{1,9})\b/.exec(page) ?? [];
  const id = Number(digits);
  switch (folder) {
    case 'inquiries':
      return (await view.get(inquiries, id))?.concept ?? null;
    case 'review':
      return (await view.get(proposals, id))?.concept ?? null;
    case 'rules':
      return (await view.get(rules, id))?.concept ?? null;
    case 'rules/releases':
      return (await view.get(releases, id))?.concept ?? null;
    case 'decide':
    case 'decide/files':
      return (await readEventConcept(view, id)) ?? null;
    default:
      return null;
  }
}
