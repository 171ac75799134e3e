import { getArguments } from '@/server/logic/term';
import { getSchema } from '@/server/model/schema/get-schema';
import { resolveClass } from '@/server/workspace/data/concepts/class-changes';
import { loadCaseSchema } from '@/server/workspace/decisions/deciding/case-schema';
import {
  findGroup,
  listProtectedColumns,
  type ProtectedColumn,
} from '@/server/workspace/decisions/deciding/groups';
import { readCase } from '@/server/workspace/decisions/deciding/judge';
import type { Instance } from '@/server/workspace/labelling/labels/instance';
import type { Shift } from '../changes';
import { Grouping } from '../groups';
import type { Situation } from '../situation';
import { type ColumnFigures, countByGroup, type GroupedCases } from './figures';

export async function loadProtectedColumns({ view, basic, concept }: Situation) {
  const hasAny = getSchema(basic).tables.some(({ columns }) =>
    columns.some(({ role }) => role === 'protected'),
  );
  return hasAny ? listProtectedColumns(await loadCaseSchema(view, basic, concept)) : [];
}

/** Counts a trial's cases by protected group, and follows them as they are answered and removed. */
export class GroupTally {
  private readonly grouping = new Grouping<Omit<GroupedCases, 'count'>>();

  constructor(private readonly columns: readonly ProtectedColumn[]) {}

  set({ basic, concept }: Situation, { id, text, label }: Instance, shift: Shift): void {
    if (this.columns.length === 0) return;
    const subjects = getArguments(readCase(text));
    this.grouping.set(id, {
      groups: this.columns.map((one) => findGroup({ knowledge: basic }, one, { subjects })),
      label,
      before: resolveClass(concept, shift.before),
      after: resolveClass(concept, shift.after),
    });
  }

  delete(id: string): void {
    this.grouping.delete(id);
  }

  count(): ColumnFigures[] {
    return countByGroup(this.columns, this.grouping.groups);
  }
}
