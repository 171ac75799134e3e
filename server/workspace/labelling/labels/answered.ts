/** The cases that a member has answered, the latest first. */
import {
  list,
  type Page,
  pageNewestFirst,
  parseCursorPosition,
  type View,
} from '@/server/workspace/core/view';
import { Classified } from './events';
import { findAnswer, type Scope, scopeKey } from './instance';
import { instanceKey, instances } from './instances';

interface Answered {
  readonly id: string;
  readonly position: number;
}

const MOST_AT_ONCE = 1000;

/**
 * Lists a member's answers on a concept from the log, skipping those that were replaced or taken
 * back.
 */
async function onConcept(view: View, scope: Scope, member: string, before: number, least: number) {
  const standing: Answered[] = [];
  for (let limit = least; standing.length < least; limit = Math.min(2 * limit, MOST_AT_ONCE)) {
    const events = await view.latest(Classified, { concept: scope.concept, member, before, limit });
    const checked = events.map(async ({ data: { instance: id }, position }) => {
      const instance = await view.get(instances, instanceKey(scope, id));
      return instance && findAnswer(instance, member)?.position === position
        ? [{ id, position }]
        : [];
    });
    standing.push(...(await Promise.all(checked)).flat());
    if (events.length < limit) break;
    before = events.at(-1)!.position;
  }
  return standing;
}

/**
 * Lists a member's answers in an inquiry from its instances, which are few but may lie far apart in
 * the log.
 */
async function inInquiry(view: View, scope: Scope, member: string, before: number) {
  return (await list(view, instances, { prefix: scopeKey(scope) }))
    .map((one) => ({ id: one.id, position: findAnswer(one, member)?.position ?? Infinity }))
    .filter(({ position }) => position < before)
    .sort((a, b) => b.position - a.position);
}

export async function answeredBy(
  view: View,
  scope: Scope,
  member: string,
  { cursor, limit }: { readonly cursor?: string | null; readonly limit: number },
): Promise<Page<Answered>> {
  const before = parseCursorPosition(cursor);
  const following = await (scope.inquiry === null
    ? onConcept(view, scope, member, before, limit + 1)
    : inInquiry(view, scope, member, before));
  return pageNewestFirst(following, limit);
}
