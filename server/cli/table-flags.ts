/** The flags that correct how a table is read, in both directions: into options, and back into advice. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import { PrecedentError } from '../errors';
import type { Correction, ReadingNote } from '../formats/table/notes';
import { columnOptions, MOST_HEADER_ROWS } from '../formats/table/options';
import type { ColumnOptions, TableOptions } from '../formats/table/options';
import { COLUMN_TYPES, DATE_ORDERS, DECIMAL_MARKS } from '../model/schema/schema';
import { wholeNumber } from './options';

type Change = Omit<ColumnOptions, 'name'>;

interface ColumnFlag {
  readonly flag: string;
  readonly value: string;
  readonly help: string;
  readonly parse: (text: string) => Record<string, unknown>;
  /** The flag's value for a change, or undefined if the flag has no part in that change. */
  readonly print: (change: Change) => string | number | undefined;
}

/** A list is parted by commas, or by semicolons if its items have commas. */
const parseList = (text: string) =>
  text.split(text.includes(';') ? ';' : ',').flatMap((item) => item.trim() || []);
const printList = (items: readonly string[] | undefined) =>
  items?.join(items.some((item) => item.includes(',')) ? ';' : ',');

const COLUMN_FLAGS = [
  {
    flag: 'column',
    value: 'type',
    help: `${COLUMN_TYPES.join(', ')} or exact`,
    parse: (type) => (type === 'exact' ? { type: 'category', mergeSpellings: false } : { type }),
    print: ({ type, mergeSpellings }) => (mergeSpellings === false ? 'exact' : type),
  },
  {
    flag: 'order',
    value: 'values',
    help: 'lowest first, as in risk=low,medium,high',
    parse: (text) => ({ order: parseList(text) }),
    print: ({ order }) => printList(order),
  },
  {
    flag: 'split',
    value: 'separator',
    help: 'what parts the members of a set, as in tags=/',
    parse: (text) => ({ setSeparator: text === '\\n' ? '\n' : text }),
    print: ({ setSeparator }) => setSeparator?.replace('\n', '\\n'),
  },
  {
    flag: 'unit',
    value: 'unit',
    help: 'the unit to convert to, as in weight=kg',
    parse: (unit) => ({ unit }),
    print: ({ unit }) => unit,
  },
  {
    flag: 'century',
    value: 'year',
    help: 'the earliest year that two digits can mean, as in born=1920',
    parse: (text) => ({ centuryStart: Number(text) }),
    print: ({ centuryStart }) => centuryStart,
  },
  {
    flag: 'clock',
    value: 'unit',
    help: 'whether the duration 12:30 starts with hours or minutes, as in lap=minutes',
    parse: (clockUnit) => ({ clockUnit }),
    print: ({ clockUnit }) => clockUnit,
  },
  {
    flag: 'missing',
    value: 'texts',
    help: 'all that means "no value", as in age=-99,unknown',
    parse: (text) => ({ missing: parseList(text) }),
    print: ({ missing }) => printList(missing),
  },
] as const satisfies readonly ColumnFlag[];

/** What `addTableOptions` adds to a command's options. */
export type TableFlags = Omit<TableOptions, 'columns'> & {
  readonly sheet?: string[];
} & { readonly [Flag in (typeof COLUMN_FLAGS)[number]['flag']]?: ColumnOptions[] };

export function addTableOptions(command: Command): Command {
  command
    .optionsGroup('Tables (all detected unless given):')
    .option('--encoding <name>', 'such as utf-8 or windows-1250')
    .option('--separator <character>', 'such as ";" or tab', parseSeparator)
    .option('--header-line <line>', 'where the header is; 0 for none', wholeNumber())
    .option('--header-rows <rows>', 'how many rows it has', wholeNumber(1, MOST_HEADER_ROWS))
    .option('--sheet <name>', 'a sheet to read; may be repeated', appended(String))
    .addOption(new Option('--date-order <order>', 'for 03/04/2021').choices(DATE_ORDERS))
    .addOption(new Option('--decimal-mark <mark>', 'for 1,234').choices(DECIMAL_MARKS))
    .optionsGroup('One column of a table (each may be repeated):');
  for (const one of COLUMN_FLAGS) {
    const parse = appended((text) => parseColumnFlag(one, text));
    command.option(`--${one.flag} <name=${one.value}>`, one.help, parse);
  }
  return command;
}

export function appended<T>(parse: (text: string) => T) {
  return (text: string, earlier: T[] = []) => [...earlier, parse(text)];
}

function parseSeparator(text: string): string {
  if (text === 'tab' || text === '\\t') return '\t';
  if (text.length === 1) return text;
  throw new InvalidArgumentError('Give one character, or the word tab.');
}

/** An order may come without a name, since `agreement` has one order for all its columns. */
function parseColumnFlag({ flag, value, help, parse }: ColumnFlag, text: string): ColumnOptions {
  // A header such as age>=40 and a value such as 1=Poor can both hold an equals sign. A type cannot.
  const split = flag === 'column' ? /^(.+)=(.*)$/s : /^(.*?[^<>])=(.*)$/s;
  const [, name = '', given = text] = split.exec(text) ?? [];
  const { data } = columnOptions.safeParse({ name, ...parse(given) });
  if (data && (name !== '' || flag === 'order')) return data;
  throw new InvalidArgumentError(
    flag === 'column'
      ? `Write it as in age=number. Types: ${COLUMN_TYPES.join(', ')}, exact.`
      : `Write the column's name, "=" and the ${value}: ${help}.`,
  );
}

export function toTableOptions(flags: TableFlags): TableOptions {
  const columns = COLUMN_FLAGS.flatMap(({ flag }) => flags[flag] ?? []);
  if (columns.some(({ name }) => name === '')) {
    const message = 'Name the column in --order, as in risk=low,medium,high.';
    throw new PrecedentError('bad-input', message);
  }
  const { encoding, separator, headerLine, headerRows, dateOrder, decimalMark } = flags;
  return { encoding, separator, headerLine, headerRows, dateOrder, decimalMark, columns };
}

/** The advice is for pasting into a shell, so a header must not be able to run anything there. */
const quoteForShell = (text: string) =>
  /^[\p{L}\p{N}_=,./:%+-]+$/u.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;

function printFlags({ column = {}, table = {}, sheet, omit }: Correction, name = ''): string {
  const named = COLUMN_FLAGS.map(({ flag, print }) => {
    const value = print(column);
    return [flag, value === undefined ? value : `${name}=${value}`] as const;
  });
  const flags = [
    ...named,
    ['date-order', column.dateOrder],
    ['decimal-mark', column.decimalMark],
    ['header-line', table.headerLine],
    ['header-rows', table.headerRows],
    ['encoding', table.encoding],
    ['sheet', sheet],
    ['ignore', omit ? name : undefined],
  ] as const;
  return flags
    .flatMap(([flag, value]) =>
      value === undefined ? [] : `--${flag} ${quoteForShell(String(value))}`,
    )
    .join(' ');
}

/** The note's message, followed by the flags for each of its corrections. */
export function explainNote({ message, corrections, column }: ReadingNote): string {
  const advice = corrections.map((correction) => {
    const action = correction.label.replace(/^./, (first) => first.toLowerCase());
    return `To ${action}, add ${printFlags(correction, column)}.`;
  });
  return [message, ...advice].join(' ');
}
