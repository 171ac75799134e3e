import type { Knowledge } from '@/server/logic/knowledge';
import { getArguments } from '@/server/logic/term';
import { getSchema } from '@/server/model/schema/get-schema';
import type { ColumnSchema } from '@/server/model/schema/schema';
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

/** Lists the protected columns of every table, whichever concept its rows belong to. */
export function listAllProtectedColumns(knowledge: Knowledge): ColumnSchema[] {
  return getSchema(knowledge).tables.flatMap(({ columns }) =>
    columns.filter(({ role }) => role === 'protected'),
  );
}

export async function loadProtectedColumns({ view, basic, concept }: Situation) {
  const hasAny = listAllProtectedColumns(basic).length > 0;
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
