import type { Command } from 'commander';
import { predict } from '../../formats/task/predict';
import { EXIT } from '../exit';
import { readText } from '../files';
import { print, say, warn } from '../output';
import { addTableOptions, toTableOptions, type TableFlags } from '../table-flags';
import { readGridFiles, refuseUnknownColumns, reportNotes } from '../tables';

export function define(command: Command): void {
  command
    .argument('<rules>', 'what "precedent learn" printed for a table')
    .argument(
      '<table...>',
      'a CSV, XLSX or JSON table with the same headers, and any that it joins',
    );
  addTableOptions(command).action(async (rules: string, paths: string[], flags: TableFlags) => {
    const text = readText(rules);
    const grids = await readGridFiles(paths, flags);
    const { classes, tables, notes } = predict(text, rules, grids, toTableOptions(flags));
    refuseUnknownColumns(tables, flags);
    reportNotes(notes);
    warn(tables.flatMap(({ warnings }) => warnings));
    for (const name of classes) print(name ?? '');
    const undecided = classes.filter((name) => name === undefined).length;
    if (undecided === 0) return;
    say(
      `No rule fits ${undecided} of the rows, whose lines are empty. End the rules with a default.`,
    );
    process.exitCode = EXIT.no;
  });
}
