import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { CALCULATED_COLUMN_EVENTS, calculatedColumns } from '../sources/calculated-columns';
import { choosePredicate } from './commands';
import { previewFormula } from './preview';

export const calculatedColumnsSubject: WorkspaceSubject = {
  events: CALCULATED_COLUMN_EVENTS,
  projections: [calculatedColumns],
  tasks: [choosePredicate, previewFormula],
};
