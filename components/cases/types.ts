import type { Outputs } from '@/server/api/root';
import type { CaseQuery } from '@/server/workspace/cases/address';

export type ShownColumn = Outputs['cases']['columns'][number];
export type ShownRow = Outputs['cases']['rows']['items'][number];
export type Distributions = Outputs['cases']['distributions'];
export type ShownBar = Distributions['columns'][number]['bars'][number];

/** What the table shows now, and the means to change that. */
export interface TableView {
  readonly query: CaseQuery;
  /** Every column that the cases have, and those of them that are shown. */
  readonly columns: readonly ShownColumn[];
  readonly shown: readonly ShownColumn[];
  /** Changes the address. With `replace`, the browser's Back button skips the view as it was. */
  readonly change: (changes: Partial<CaseQuery>, options?: { replace: boolean }) => void;
}

export const GROUP_NAMES: Record<ShownColumn['group'], string> = {
  case: 'the case',
  linked: 'linked rows',
  team: 'the team’s answers',
  rules: 'the rules',
};
