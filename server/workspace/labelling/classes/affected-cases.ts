/** The cases that a change of classes touches. A command and its preview both ask here. */
import type { View } from '@/server/workspace/core/view';
import { namesClass, renameAnswers, setAnswersAside } from '../labels/class-events';
import { type Instance, scopeKey } from '../labels/instance';
import { instances } from '../labels/instances';

/** Reading in parts keeps a large concept from filling the memory or holding up other requests. */
const CASES_AT_ONCE = 2000;

/** Removed cases are searched too, since their rows may return. */
async function findCases(view: View, concept: string, isWanted: (one: Instance) => boolean) {
  const range = { prefix: scopeKey({ concept, inquiry: null }), limit: CASES_AT_ONCE };
  const found: Instance[] = [];
  for (let after: string | undefined, isMore = true; isMore;) {
    const entries = await view.entries(instances, { ...range, after });
    for (const { state } of entries) if (isWanted(state)) found.push(state);
    [after, isMore] = [entries.at(-1)?.cursor, entries.length === CASES_AT_ONCE];
  }
  return found;
}

export interface AffectedCase {
  readonly before: Instance;
  /** The case with its answers changed, before its label is settled again. */
  readonly after: Instance;
}

export const isTouchedByRename = (one: Instance, from: string): boolean =>
  namesClass(one, from) ||
  one.label === from ||
  (one.setAside ?? []).some(({ answer, split }) => answer === from || split === from);

export async function findRenamedCases(
  view: View,
  change: { concept: string; from: string; to: string },
): Promise<AffectedCase[]> {
  const { concept, from } = change;
  const found = await findCases(view, concept, (one) => isTouchedByRename(one, from));
  return found.map((before) => ({ before, after: renameAnswers(before, change) }));
}

/**
 * The cases of a class are those that have it as their label, and those without a label for which
 * somebody named it. A case that has settled as another class stays as it is.
 */
export const belongsToClass = (one: Instance, name: string): boolean =>
  one.label === null ? namesClass(one, name) : one.label === name;

export async function findCasesOfClass(
  view: View,
  change: { concept: string; from: string },
): Promise<AffectedCase[]> {
  const found = await findCases(view, change.concept, (one) => belongsToClass(one, change.from));
  return found.map((before) => ({ before, after: setAnswersAside(before, change) }));
}
