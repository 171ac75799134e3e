/** The tables: `auto` beside Weka's JRip. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { columnNamed, readTables } from '@/server/formats/table/read';
import { getCellText, getCellValue, type Table } from '@/server/formats/table/table';
import { readProgram } from '@/server/logic/syntax/read';
import type { Clause } from '@/server/logic/term';
import { getArguments, isCallable } from '@/server/logic/term';
import { scratchFolder } from '../support/peers';
import { figure, printTable, type BenchmarkTarget } from '../support/report';
import { mean, percentage, sum, tableNames } from './data';
import { measure, precedent } from './process';

const COMPARISONS = ['>=', '=<', '>', '<', '=:=', '=\\=', '==', '\\=='];

async function tableAt(name: string): Promise<Table> {
  return (await readTables({ name, bytes: readFileSync(name) }))[0]!;
}

/** As JRip counts them: `age(A, B), B >= 30` is one, and the cut and the class are none. */
function countConditions({ body }: Clause): number {
  const goals = body.filter(isCallable).filter(({ name }) => name !== '!' && name !== '=');
  const onlyBinds = (goal: (typeof goals)[number]) => {
    const value = getArguments(goal)[1];
    return (
      !COMPARISONS.includes(goal.name) && value?.kind === 'variable' && !value.name.startsWith('_')
    );
  };
  return goals.filter((goal) => !onlyBinds(goal)).length;
}

/** Both tables under one header, with each category as a number so that nothing needs quoting. */
function arffOf(tables: readonly Table[]): string[] {
  const columns = tables[0]!.columns.map(({ name }, at) => {
    const all = tables.map((table) => table.columns[at]!);
    const isNumeric = name !== 'class' && all.every(({ type }) => type === 'number');
    const spellings = [
      ...new Set(
        all.flatMap((column) =>
          column.spellings.filter((_, each) => column.meanings[each] !== null),
        ),
      ),
    ].sort();
    return { isNumeric, spellings };
  });
  const header = columns.map(
    ({ isNumeric, spellings }, at) =>
      `@attribute a${at} ${isNumeric ? 'numeric' : `{${[...spellings.keys()].join()}}`}`,
  );
  return tables.map((table) => {
    const rows = Array.from({ length: table.rowCount }, (_, row) =>
      table.columns.map((column, at) => {
        const { isNumeric, spellings } = columns[at]!;
        return getCellValue(column, row) === null
          ? '?'
          : isNumeric
            ? getCellValue(column, row)
            : spellings.indexOf(getCellText(column, row));
      }),
    );
    return ['@relation table', ...header, '@data', ...rows.map((row) => row.join()), ''].join('\n');
  });
}

function runJRip(weka: string, tables: readonly Table[], cwd: string) {
  arffOf(tables).forEach((text, at) => writeFileSync(join(cwd, `${at}.arff`), text));
  const target = String(tables[0]!.columns.indexOf(columnNamed(tables[0]!, 'class')) + 1);
  const command = [
    'java',
    '-cp',
    weka,
    'weka.classifiers.rules.JRip',
    '-t',
    '0.arff',
    '-T',
    '1.arff',
    '-c',
    target,
  ];
  const { output, errors, cpuSeconds } = measure(command, { cwd, seconds: 600 });
  const accuracy = [...output.matchAll(/^Correctly Classified Instances\s+\d+\s+([\d.]+)/gm)].at(
    -1,
  )?.[1];
  if (!accuracy) throw new Error(`JRip failed:\n${errors}`);
  return {
    accuracy: Number(accuracy),
    conditions: output.match(/\(a\d+ [<>]?=/g)?.length ?? 0,
    cpuSeconds,
  };
}

export async function measureTables(data: string, weka?: string): Promise<BenchmarkTarget[]> {
  const folder = scratchFolder();
  const results = [];
  for (const name of tableNames(data)) {
    const [train, test] = [
      join(data, 'tables', `${name}.train.csv`),
      join(data, 'tables', `${name}.test.csv`),
    ];
    const tables = [await tableAt(train), await tableAt(test)] as const;
    const { output, cpuSeconds } = precedent(['learn', train, '--target', 'class']);
    const rules = join(folder, 'rules.pl');
    writeFileSync(rules, output);
    const predicted = precedent(['predict', rules, test]).output.split('\n').slice(0, -1);
    const accuracy = percentage(
      predicted.map((each, row) => each === getCellText(columnNamed(tables[1], 'class'), row)),
    );
    const { clauses } = readProgram(output);
    const conditions = sum(clauses.map(countConditions));
    results.push({
      name,
      accuracy,
      conditions,
      cpuSeconds,
      rules: clauses.length,
      peer: weka ? runJRip(weka, tables, folder) : undefined,
    });
  }
  printTable(
    [
      'Table',
      'auto, %',
      'Rules',
      'Conditions',
      'CPU, s',
      'JRip, %',
      'JRip conditions',
      'JRip CPU, s',
    ],
    results.map(({ name, accuracy, rules, conditions, cpuSeconds, peer }) => [
      name,
      accuracy.toFixed(1),
      rules,
      conditions,
      cpuSeconds.toFixed(2),
      peer?.accuracy.toFixed(1) ?? '-',
      peer?.conditions ?? '-',
      figure(peer?.cpuSeconds),
    ]),
  );
  const share =
    weka && results.length > 0
      ? sum(results.map(({ conditions }) => conditions)) /
        sum(results.map(({ peer }) => peer!.conditions))
      : undefined;
  return [
    {
      measure: 'Tables, mean accuracy',
      value: mean(results.map(({ accuracy }) => accuracy)),
      unit: '%',
      atLeast: 94.8,
    },
    { measure: 'Tables, conditions as a share of JRip’s', value: share, atMost: 1 },
  ];
}
