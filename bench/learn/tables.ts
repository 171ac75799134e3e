/** The tables: `auto` beside Weka's JRip. */
import { join } from 'node:path';
import { scratchFolder } from '../support/peers';
import { figure, printTable, type BenchmarkTarget } from '../support/report';
import { mean, sum, tableNames } from './data';
import { runJRip } from './jrip';
import { readTable, trySplit } from './split';

export async function measureTables(data: string, weka?: string): Promise<BenchmarkTarget[]> {
  const folder = scratchFolder();
  const results = [];
  for (const name of tableNames(data)) {
    const [train, test] = [
      join(data, 'tables', `${name}.train.csv`),
      join(data, 'tables', `${name}.test.csv`),
    ];
    const tables = [await readTable(train), await readTable(test)];
    results.push({
      name,
      ...(await trySplit([train], [test])),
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
