import { useState } from 'react';

interface Marked {
  /** The cases that it was made among. */
  readonly among: string;
  /** With this, `ids` are the cases that are left out. */
  readonly isAll: boolean;
  readonly ids: ReadonlySet<string>;
}

export type RowSelection = ReturnType<typeof useSelection>;

/** The ticked rows. They are forgotten when `among` changes, so nothing unseen stays selected. */
export function useSelection(among: string, total: number) {
  const none: Marked = { among, isAll: false, ids: new Set() };
  const [marked, setMarked] = useState(none);
  if (marked.among !== among) setMarked(none);
  const { isAll, ids } = marked;
  const count = isAll ? Math.max(0, total - ids.size) : ids.size;
  return {
    count,
    isEverything: count > 0 && count === total,
    /** How the API names these cases. */
    input: isAll ? { except: [...ids], expected: count } : { only: [...ids] },
    has: (id: string) => isAll !== ids.has(id),
    set(changed: readonly string[], isSelected: boolean) {
      setMarked((was) => {
        const next = new Set(was.ids);
        for (const id of changed) next[isSelected === was.isAll ? 'delete' : 'add'](id);
        return { ...was, ids: next };
      });
    },
    selectAll: () => setMarked({ ...none, isAll: true }),
    clear: () => setMarked(none),
  };
}
