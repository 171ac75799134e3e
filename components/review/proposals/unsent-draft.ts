import { useStored } from '@/components/review/decision-table/use-stored';
import type { RuleChange } from '@/server/workspace/review/proposals/events';

export interface UnsentDraft {
  readonly title: string;
  readonly description: string;
  readonly change?: RuleChange;
}

/** The proposal that this member is writing about a concept, which their browser keeps until it is sent. */
export const useUnsentDraft = (concept: string) => useStored<UnsentDraft>(`draft ${concept}`);

/** The address may ask to add rules to the draft, to retire one, or to begin at one. */
export function followAddress(
  asked: URLSearchParams,
  draft: UnsentDraft | undefined,
): UnsentDraft | undefined {
  const add = asked.getAll('add');
  const retire = asked
    .getAll('retire')
    .filter((id) => /^\d{1,9}$/.test(id))
    .map(Number);
  if (add.length + retire.length === 0) return draft;
  const { title, description = '', change } = draft ?? {};
  const edit = change?.kind === 'edit' ? change : { kind: 'edit' as const, add: [], retire: [] };
  return {
    title: title || (retire[0] === undefined ? '' : `Retire rule ${retire[0]}`),
    description,
    change: {
      ...edit,
      add: [...edit.add, ...add.filter((rule) => !edit.add.includes(rule))],
      retire: [...new Set([...edit.retire, ...retire])],
    },
  };
}
