/** How a user corrects a reading. Whatever is left out is detected. */
import { z } from 'zod';
import {
  CLOCK_UNITS,
  COLUMN_TYPES,
  DATE_ORDERS,
  DECIMAL_MARKS,
  MOST_KNOWN_VALUES,
} from '@/server/model/schema/schema';

export const MOST_HEADER_ROWS = 5;

export const columnOptions = z.object({
  name: z.string(),
  type: z.enum(COLUMN_TYPES).optional(),
  dateOrder: z.enum(DATE_ORDERS).optional(),
  decimalMark: z.enum(DECIMAL_MARKS).optional(),
  /** False keeps `Aa` and `AA` apart. */
  mergeSpellings: z.boolean().optional(),
  /** The values of an ordered category, lowest first. Without a `type`, it makes the column ordered. */
  order: z.array(z.string().max(1000)).max(MOST_KNOWN_VALUES).optional(),
  /** What stands between the members of a set. Without a `type`, it makes the column a set. */
  setSeparator: z.string().min(1).max(10).optional(),
  /** The unit to which all numbers are converted. An empty one takes each number as it stands. */
  unit: z.string().max(40).optional(),
  /** The first of the hundred years in which a year of two digits falls. With 1930, 29 is 2029. */
  centuryStart: z.number().int().min(1000).max(9900).optional(),
  /** What the first part of a duration such as 12:30 counts. */
  clockUnit: z.enum(CLOCK_UNITS).optional(),
  /** The texts that mean "no value", in place of the usual ones. An empty cell is always missing. */
  missing: z.array(z.string().max(100)).max(100).optional(),
});
export type ColumnOptions = z.infer<typeof columnOptions>;

export const tableOptions = z.object({
  encoding: z.string().max(40).optional(),
  separator: z.string().length(1).optional(),
  /** The line or row on which the header starts; 0 if there is none. */
  headerLine: z.number().int().min(0).optional(),
  /** How many rows the header has. The cells of a column are joined into one name. */
  headerRows: z.number().int().min(1).max(MOST_HEADER_ROWS).optional(),
  dateOrder: z.enum(DATE_ORDERS).optional(),
  decimalMark: z.enum(DECIMAL_MARKS).optional(),
  columns: z.array(columnOptions).optional(),
});
export type TableOptions = z.infer<typeof tableOptions>;
