/** Learns from training tables and predicts test tables, through the command as a user would. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { columnNamed, readTables } from '@/server/formats/table/read';
import { getCellText, type Table } from '@/server/formats/table/table';
import { readPrintedSchema } from '@/server/formats/task/printed-schema';
import { readProgram } from '@/server/logic/syntax/read';
import { tokenise } from '@/server/logic/words/tokenise';
import { listParts } from '@/server/model/conditions/subjects';
import { toConditions } from '@/server/model/conditions/to-conditions';
import { REFER } from '@/server/runtime/outcome';
import { scratchFolder } from '../support/peers';
import { mean, percentage, sum } from './data';
import { precedent } from './process';

let folder: string | undefined;

export async function readTable(name: string): Promise<Table> {
  return (await readTables({ name, bytes: readFileSync(name) }))[0]!;
}

export async function readLabels(name: string): Promise<string[]> {
  const table = await readTable(name);
  const column = columnNamed(table, 'class');
  return Array.from({ length: table.rowCount }, (_, row) => getCellText(column, row));
}

/** The first file of each list holds the cases, with their labels in the column `class`. */
export async function trySplit(
  train: readonly string[],
  test: readonly string[],
  flags: readonly string[] = [],
) {
  const { output, cpuSeconds, megabytes } = precedent([
    'learn',
    ...train,
    '--target',
    'class',
    ...flags,
  ]);
  const file = join((folder ??= scratchFolder()), 'rules.pl');
  writeFileSync(file, output);
  const predictions = precedent(['predict', file, ...test]).output.split('\n');
  const labels = await readLabels(test[0]!);
  const decided = [...labels.keys()].filter((row) => predictions[row] !== REFER);
  const score = (rows: readonly number[]) =>
    percentage(rows.map((row) => predictions[row] === labels[row]));
  const recalls = [...new Set(labels)].map((label) =>
    score(decided.filter((row) => labels[row] === label)),
  );
  return {
    accuracy: score(decided),
    balancedAccuracy: mean(recalls)!,
    decided: (100 * decided.length) / labels.length,
    cpuSeconds,
    megabytes,
    ...measureSize(output),
  };
}

/**
 * The rules besides the default, their words, and their conditions as JRip would count them: a range
 * is two, and a list of values is one for each value.
 */
function measureSize(program: string) {
  const schema = { tables: readPrintedSchema(program, 'rules.pl') };
  const rules = readProgram(program)
    .clauses.filter(({ head }) => head.name === 'class')
    .slice(0, -1);
  // Each rule ends in a cut and the binding of its class.
  const tests = rules
    .flatMap(({ head, body }) =>
      listParts(toConditions({ head, body: body.slice(0, -2) }, schema).conditions),
    )
    .flatMap((part) => (part.kind === 'test' ? part.test : []));
  const phrases = tests.flatMap((test) => (test.kind === 'mentions' ? test.phrases : []));
  return {
    rules: rules.length,
    conditions: sum(
      tests.map((test) =>
        'values' in test ? test.values.length : test.kind === 'between' ? 2 : 1,
      ),
    ),
    words: phrases.flatMap((phrase) => tokenise(phrase)).length,
  };
}
