/** Unsaved text outlives a reload or a visit to another page, for as long as the tab is open. */
export interface SourceDraft {
  readonly name: string;
  readonly text: string;
  /** The revision that it started from. */
  readonly basedOn?: number;
}

const keyOf = (workspace: string, source?: number) => `draft ${workspace} ${source ?? 'new'}`;

export function loadDraft(workspace: string, source?: number): SourceDraft | undefined {
  try {
    return (
      (JSON.parse(
        sessionStorage.getItem(keyOf(workspace, source)) ?? 'null',
      ) as SourceDraft | null) ?? undefined
    );
  } catch {
    return undefined;
  }
}

/** Without a draft, forgets the one there is. False if the browser has no room or allows no storage. */
export function keepDraft(
  workspace: string,
  source: number | undefined,
  draft?: SourceDraft,
): boolean {
  try {
    sessionStorage.removeItem(keyOf(workspace, source));
    if (draft) sessionStorage.setItem(keyOf(workspace, source), JSON.stringify(draft));
    return true;
  } catch {
    return false;
  }
}
