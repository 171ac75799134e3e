/**
 * Unsaved source text. It is kept for as long as the tab is open, so it outlasts a visit to another
 * page. It outlasts a reload too, unless the browser has no room for it or allows no storage.
 */
export interface SourceDraft {
  readonly name: string;
  readonly text: string;
  /** The revision that it started from. */
  readonly basedOn?: number;
}

const PREFIX = 'draft ';
const makeKey = (workspace: string, source?: number) => `${PREFIX}${workspace} ${source ?? 'new'}`;

/** The drafts that the browser's storage would not take. */
const unstored = new Map<string, SourceDraft>();

export function loadDraft(workspace: string, source?: number): SourceDraft | undefined {
  const key = makeKey(workspace, source);
  try {
    const stored = sessionStorage.getItem(key);
    if (stored) return JSON.parse(stored) as SourceDraft;
  } catch {
    // A browser that allows no storage has only the drafts in memory.
  }
  return unstored.get(key);
}

/** Keeps a source's draft or, if none is given, forgets the one that there is. */
export function keepDraft(workspace: string, source: number | undefined, draft?: SourceDraft) {
  const key = makeKey(workspace, source);
  unstored.delete(key);
  try {
    sessionStorage.removeItem(key);
    if (draft) sessionStorage.setItem(key, JSON.stringify(draft));
  } catch {
    if (draft) unstored.set(key, draft);
  }
}

/** Whether closing the tab would lose some text, of any source of this workspace. */
export function hasDrafts(workspace: string): boolean {
  const isDraft = (key: string) => key.startsWith(`${PREFIX}${workspace} `);
  if ([...unstored.keys()].some(isDraft)) return true;
  try {
    return Object.keys(sessionStorage).some(isDraft);
  } catch {
    return false;
  }
}
