import { Option, type Command } from 'commander';
import { LEVELS, type Level } from '@/server/workspace/labelling/agreement/statistics';
import {
  agreementInTable,
  type TableAgreement,
} from '@/server/workspace/labelling/agreement/table';
import { print, say } from '../output';
import { addTableOptions, readTableFiles, type TableFlags } from '../tables';

interface Flags extends TableFlags {
  readonly json?: boolean;
  readonly level: Level;
}

export function define(command: Command): void {
  command
    .argument('<table>', 'CSV, TSV or XLSX: an id column, then one column for each annotator')
    .option('--json', 'print the figures as JSON')
    .addOption(
      new Option('--level <level>', "how Krippendorff's alpha weighs a difference")
        .choices(LEVELS)
        .default('nominal'),
    );
  addTableOptions(command).action(async (path: string, flags: Flags) => {
    const [table, ...others] = await readTableFiles([path], flags);
    if (others.length > 0) say(`Using the sheet "${table!.name}". Choose another with --sheet.`);
    const agreement = agreementInTable(table!, flags.level);
    if (flags.json) print(JSON.stringify(agreement));
    else report(agreement).forEach(print);
  });
}

const figure = (value: number | null) => (value === null ? 'undefined' : value.toFixed(3));

function report(agreement: TableAgreement): string[] {
  const { instances, rows, answers, annotators, level, pairs, confusion, mostDisputed } = agreement;
  return [
    `${instances} of ${rows} cases have two answers or more: ${answers} answers by ${annotators.length} annotators.`,
    ...aligned([
      ['Raw agreement', figure(agreement.rawAgreement)],
      [`Krippendorff's alpha (${level})`, figure(agreement.krippendorffAlpha)],
      ["Fleiss' kappa", figure(agreement.fleissKappa)],
    ]),
    ...aligned([
      ['Pair', 'Cases', 'Agreement', "Cohen's kappa"],
      ...pairs.map((pair) => [
        pair.annotators.join(' and '),
        String(pair.instances),
        figure(pair.rawAgreement),
        figure(pair.cohenKappa),
      ]),
    ]),
    ...aligned([
      ['Pairs of answers', ...confusion.values],
      ...confusion.values.map((value, row) => [value, ...confusion.counts[row]!.map(String)]),
    ]),
    ...aligned(
      mostDisputed.map(({ id, answers: given }) => [
        id,
        given.map(({ annotator, value }) => `${annotator}: ${value}`).join(', '),
      ]),
      'Most disputed',
    ),
  ];
}

/** Formats rows as aligned columns after an empty line. With no rows it returns no lines. */
function aligned(rows: readonly string[][], title?: string): string[] {
  if (!rows[0]) return [];
  const widths = rows[0].map((_, at) =>
    rows.reduce((most, row) => Math.max(most, row[at]!.length), 0),
  );
  const lines = rows.map((row) => row.map((cell, at) => cell.padEnd(widths[at]!)).join('  '));
  return ['', ...(title ? [title] : []), ...lines.map((line) => line.trimEnd())];
}
