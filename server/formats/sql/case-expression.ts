/** One concept as a single CASE expression over the user's own table. Nothing has to be created. */
import { findMainTable } from '@/server/model/conditions/list-subjects';
import { listParts } from '@/server/model/conditions/subjects';
import { findColumn, type TableSchema } from '@/server/model/schema/schema';
import { slugify } from '@/server/model/values/headers';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { findLinkEnds } from '@/server/model/wording/rows';
import { LIMITS } from '@/server/limits';
import { CASE_ROW, describeRule, type RowTable } from '../release/row-table';
import { ConditionWriter } from './conditions';
import { type OwnNames, OwnTables } from './own-tables';
import { comment, indented, quoteName, textLiteral, untranslatable } from './syntax';

/** The table of the first column or link that the rules read of the case. */
function findCaseTable({ rules, schema }: RowTable): TableSchema | undefined {
  for (const part of listParts(rules.flatMap(({ conditions }) => conditions))) {
    if (!('row' in part) || part.row !== CASE_ROW) continue;
    const [link] = part.links;
    const table = link ? findLinkEnds(schema, link).near : findColumn(schema, part.column!)?.table;
    if (table) return findMainTable(schema, table);
  }
  return undefined;
}

export function writeCaseExpression(
  table: RowTable,
  { phrasebook, heading, names }: { phrasebook: Phrasebook; heading: string; names: OwnNames },
): string {
  const own = findCaseTable(table);
  const name = quoteName(names.table ?? own?.name ?? 'cases');
  const tables = new OwnTables(table.schema, names, names.columns === 'headers' ? String : slugify);
  const rows = new Map(own ? [[CASE_ROW, { table: own, alias: name }]] : []);
  const writer = new ConditionWriter(tables);
  const arms = table.rules.map(({ rule, conditions, outcome }) => {
    const when = indented(writer.all(conditions, rows));
    return `${comment(describeRule(phrasebook, rule))}\nWHEN ${when}\nTHEN ${textLiteral(outcome)}`;
  });
  const expression = `${indented(['CASE', ...arms, ...(table.hasClasses ? [] : ["ELSE 'no'"])].join('\n'))}\nEND`;
  if (expression.length > LIMITS.sqlLength)
    throw untranslatable('its rules, written out, are too long');
  const expected = [...tables.used].map(([one, columns]) => {
    const listed = [...columns].map(([column, type]) => `${column} (${type})`).join(', ');
    return `From ${one === own ? name : quoteName(one.name)} it reads ${listed}.`;
  });
  const notes = [
    heading,
    `${table.concept} as one expression for PostgreSQL: SELECT *, <this file> AS outcome FROM ${name}`,
    ...expected,
    `NULL and empty text are missing values.${table.hasClasses ? ' The result is NULL where no rule applies.' : ''}`,
  ];
  return `${comment(notes.join('\n'))}\n${expression}\n`;
}
