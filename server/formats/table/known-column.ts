import { atom, type Term } from '@/server/logic/term';
import type { ValueSchema } from '@/server/model/schema/schema';
import { explainRefusal, readValue, toConstant } from '@/server/model/values/read-value';
import { tidy } from '@/server/model/values/spellings';
import { readColumn } from './read-column';
import type { Cells } from './table';

/** Reads each spelling of a column that a schema describes. `refusals` are by the index of the spelling. */
export function readKnownColumn(cells: Cells, schema: ValueSchema) {
  const { type, values: known = [], terms, idPrefix = '' } = schema;
  const order = type === 'ordered' ? known : undefined;
  const column = readColumn(cells, { ...schema, order }, known);
  const refusals = new Map(
    column.unreadable?.map((at) => [at, explainRefusal(schema, tidy(cells.spellings[at]!))]),
  );
  const values = column.meanings.map((meaning, at): readonly Term[] => {
    if (meaning === null) return [];
    if (column.members) return column.members[at]!.map((member) => atom(member));
    if (typeof meaning === 'number' || (type !== 'id' && !terms)) return [toConstant(meaning)];
    const reading = readValue(schema, meaning);
    if (reading.kind === 'terms') return reading.terms;
    // Where the value reads as missing, its neighbours have shown that it is none, as NA among places.
    return [reading.kind === 'value' ? reading.constant : atom(idPrefix + meaning)];
  });
  return { column, values, refusals };
}
