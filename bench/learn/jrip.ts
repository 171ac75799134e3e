/** Weka's JRip, on the same split as `auto`. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { columnNamed } from '@/server/formats/table/read';
import { getCellText, getCellValue, type Table } from '@/server/formats/table/table';
import { measure } from './process';

/** Both tables under one header, with each category as a number so that nothing needs quoting. */
function writeArff(tables: readonly Table[]): string[] {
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

export function runJRip(weka: string, tables: readonly Table[], cwd: string) {
  writeArff(tables).forEach((text, at) => writeFileSync(join(cwd, `${at}.arff`), text));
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
