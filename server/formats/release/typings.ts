/** The TypeScript declarations of an exported module, with each concept's own columns and outcomes. */
import { splitPredicate } from '@/server/logic/term';
import type { CaseField, CaseSchema, RowSchema } from '@/server/runtime/cases/case-schema';
import { GAVE_UP, NO_RULE, REFER } from '@/server/runtime/outcome';
import { writeStringLiteral } from './javascript';

const writeUnion = (texts: readonly string[]) => texts.map(writeStringLiteral).join(' | ');

function writeFieldType({ slots }: CaseField): string {
  if (slots.length > 1) return 'readonly Value[]';
  return slots[0]?.type === 'set' ? 'Value | readonly Value[]' : 'Value';
}

function writeRowType(row: RowSchema, idColumn: string | null | undefined, indent: string): string {
  const types = new Map<string, Set<string>>();
  const add = (names: readonly string[], type: string) => {
    for (const name of names) types.set(name, (types.get(name) ?? new Set<string>()).add(type));
  };
  if (idColumn) add([idColumn], 'Value');
  for (const field of [...row.consulted, ...row.others])
    add([field.name, field.header], writeFieldType(field));
  for (const { header, predicate } of row.unread) add([header, predicate], 'Value');
  for (const { name, table, rows, direction } of row.linked) {
    const type = writeRowType(rows, table.idColumn, `${indent}  `);
    add([name], direction === 'from' ? `ReadonlyArray<${type}> | null` : `${type} | null`);
  }
  const lines = [...types].map(
    ([name, type]) => `${indent}  ${writeStringLiteral(name)}?: ${[...type].join(' | ')};\n`,
  );
  return `{\n${lines.join('')}${indent}}`;
}

function writeConcept(schema: CaseSchema, all: readonly CaseSchema[]): string[] {
  const { id, classes } = schema.concept;
  const { name } = splitPredicate(id);
  const isOnlyOne = all.filter((one) => splitPredicate(one.concept.id).name === name).length === 1;
  const outcomes = classes ? [...classes, NO_RULE] : ['yes', 'no'];
  return [
    `  ${writeStringLiteral(id)}: {`,
    `    outcome: ${writeUnion([...outcomes, REFER, GAVE_UP])};`,
    `    values: ${writeRowType(schema, schema.table?.idColumn, '    ')};`,
    '  };',
    ...(isOnlyOne ? [`  ${writeStringLiteral(name)}: Concepts[${writeStringLiteral(id)}];`] : []),
  ];
}

export function writeTypings(release: number, schemas: readonly CaseSchema[]): string {
  return `// The types of release ${release} of a Precedent workspace. Keep this file beside the module, under the same name.

/** A value as a person or a program would write it. Null or absent is a missing value. */
export type Value = string | number | boolean | null | undefined;

export interface Concepts {
${schemas.flatMap((schema) => writeConcept(schema, schemas)).join('\n')}
}

export interface Decision<Outcome> {
  outcome: Outcome;
  /** The number of the rule that decided, or null where none did. */
  rule: number | null;
  reasons: string[];
}

/** Decides one case. It throws an error that names the column if a value cannot be read. */
export function decide<Name extends keyof Concepts>(
  concept: Name,
  values?: Concepts[Name]['values'] | null,
  given?: { id?: string | readonly string[]; case?: string; facts?: string },
): Decision<Concepts[Name]['outcome']>;

export const concepts: readonly (keyof Concepts)[];

export const release: {
  name: string;
  number: number;
  time: string;
  checkpoint: { workspace: string; position: number; hash: string };
};
`;
}
