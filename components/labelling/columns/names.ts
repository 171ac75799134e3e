import type { ColumnRole, ColumnType } from '@/server/model/schema/schema';

export const TYPE_NAMES: Record<ColumnType, string> = {
  category: 'Category',
  ordered: 'Ordered category',
  set: 'Set of categories',
  number: 'Number',
  date: 'Date',
  time: 'Time of day',
  duration: 'Duration',
  text: 'Text',
  id: 'Id',
};

export const ROLE_NAMES: Record<ColumnRole, string> = {
  usable: 'Rules may use it',
  protected: 'Protected',
  shown: 'Only shown',
  'left-out': 'Left out',
};
