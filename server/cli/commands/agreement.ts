import { Option, type Command } from 'commander';
import { PrecedentError } from '@/server/errors';
import { readAnswers, type AnswerOptions } from '@/server/formats/table/answers';
import { LEVELS, type Level } from '@/server/workspace/labelling/agreement/statistics';
import {
  measureTableAgreement,
  type TableAgreement,
} from '@/server/workspace/labelling/agreement/table';
import { print, say, warn } from '../output';
import { addTableOptions, appended, type TableFlags } from '../table-flags';
import { readTableFiles, reportNotes } from '../tables';

interface Flags extends TableFlags, Omit<AnswerOptions, 'annotators'> {
  readonly annotator?: string[];
  readonly json?: boolean;
  readonly level: Level;
}

export function define(command: Command): void {
  command
    .argument('<table>', 'a table with one column for each annotator, or one row for each answer')
    .option('--json', 'print the figures as JSON')
    .addOption(
      new Option('--level <level>', "how Krippendorff's alpha weighs a difference")
        .choices(LEVELS)
        .default('nominal'),
    )
    .option('--id <column>', 'the column that names the cases')
    .option('--annotator <column>', "one annotator's column; may be repeated", appended(String))
    .option('--annotator-column <column>', 'with one row for each answer: who answered')
    .option('--answer-column <column>', 'with one row for each answer: the answer');
  addTableOptions(command).action(measure);
}

async function measure(path: string, { order: orders, ...flags }: Flags): Promise<void> {
  const order = orders?.at(-1)?.order;
  if (order && flags.level !== 'ordinal')
    throw new PrecedentError('bad-input', '--order needs --level ordinal.');
  const [table, ...others] = await readTableFiles([path], flags);
  if (others.length > 0) say(`Using the sheet "${table!.name}". Choose another with --sheet.`);
  const answers = readAnswers(table!, { ...flags, annotators: flags.annotator });
  // Nominal answers are compared as texts, so the types that were guessed for them play no part.
  const notes = table!.notes.filter(
    (note) => !note.column || flags.level === 'interval' || flags.level === 'ratio',
  );
  reportNotes([...notes, ...answers.notes]);
  warn([...table!.warnings, ...answers.warnings]);
  if (answers.notes.length > 0) {
    const isLong = answers.columns.layout === 'row-per-answer';
    const named = isLong ? '--id, --annotator-column and --answer-column' : '--annotator';
    say(`To choose the columns yourself, use ${named}.`);
  }

  const agreement = measureTableAgreement(table!, answers, flags.level, order);
  if (agreement.order && !order)
    say(`note: The answers are ordered ${agreement.order.join(', ')}. Change that with --order.`);
  if (flags.json) print(JSON.stringify(agreement));
  else report(agreement).forEach(print);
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
