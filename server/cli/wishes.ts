/** The flags with which `learn` is told what a team wants of its rules. */
import { InvalidArgumentError, type Command } from 'commander';
import { PrecedentError } from '../errors';
import { matchColumnName } from '../formats/table/read';
import { quoted } from '../formats/table/refusal';
import type { LearningProblem } from '../learn/task';
import type { Wishes } from '../learn/wishes';
import { writeTerm } from '../logic/syntax/write';
import { getSchema } from '../model/schema/get-schema';
import { wholeNumber } from './options';

export interface WishFlags {
  readonly cost?: readonly { readonly name: string; readonly cost: number }[];
  readonly maxRules?: number;
  readonly ignore?: readonly string[];
  readonly referBelow?: number;
}

const MOST_NAMES_LISTED = 30;
const DECIMAL = /^(\d+\.?\d*|\.\d+)$/;

export function addWishOptions(command: Command): Command {
  return command
    .optionsGroup('What the rules should be like:')
    .option(
      '--cost <class=n>',
      'getting a case of this class wrong costs n, and any other 1; may be repeated',
      readCost,
    )
    .option('--max-rules <n>', 'at most n rules besides the default', wholeNumber(1))
    .option(
      '--ignore <column>',
      'never use this column; may be repeated',
      (name: string, earlier: string[] = []) => [...earlier, name],
    )
    .option(
      '--refer-below <p>',
      'refer cases whose rule is right less often than p, such as 0.9',
      readShare,
    );
}

/** A class may hold an equals sign itself, as `<=50K` does, so the last one counts. */
function readCost(text: string, earlier: WishFlags['cost'] = []): WishFlags['cost'] {
  const [, name, number = ''] = /^(.+)=([^=]*)$/s.exec(text) ?? [];
  const cost = Number(number);
  if (name === undefined || !DECIMAL.test(number) || !(cost > 0 && cost < Infinity))
    throw new InvalidArgumentError('Write it as in bad=5, with a cost that is more than 0.');
  return [...earlier, { name, cost }];
}

function readShare(text: string): number {
  if (DECIMAL.test(text) && Number(text) <= 1) return Number(text);
  throw new InvalidArgumentError('Give a number from 0 to 1, such as 0.9 for 90%.');
}

/** The classes as people spell them, by label. */
export const nameClasses = ({ classes }: LearningProblem): string[] =>
  classes?.map((one) => writeTerm(one, { quoted: false })) ?? ['no', 'yes'];

/** Refuses a class or a column that the task does not have, since a misspelling would be passed over. */
export function readWishes(task: LearningProblem, flags: WishFlags): Wishes {
  const { cost = [], ignore = [], maxRules, referBelow } = flags;
  return {
    costs: cost.map((one) => ({ actual: findLabel(task, one.name), cost: one.cost })),
    ignoredColumns: ignore.flatMap((name) => findPredicates(task, name)),
    maxRules,
    referBelow,
  };
}

function listNames(names: readonly string[]): string {
  const more = names.length > MOST_NAMES_LISTED ? ', and more' : '';
  return names.slice(0, MOST_NAMES_LISTED).map(quoted).join(', ') + more;
}

function findLabel(task: LearningProblem, given: string): number {
  const names = nameClasses(task);
  const exact = names.indexOf(given);
  const label =
    exact >= 0
      ? exact
      : names.findIndex((name) => name.toLowerCase() === given.trim().toLowerCase());
  if (label >= 0) return label;
  const message = `--cost names the class ${quoted(given)}, which no example has. The classes are ${listNames(names)}.`;
  throw new PrecedentError('bad-input', message);
}

/** A header names the column of that name in every table, and a predicate names just one. */
function findPredicates({ knowledge }: LearningProblem, given: string): string[] {
  const { tables } = getSchema(knowledge);
  const found = tables.flatMap(({ columns }) => {
    const named = columns.map(({ header, predicate }) => ({ name: header, predicate }));
    return matchColumnName(named, given)?.predicate ?? [];
  });
  if (found.length > 0) return found;
  if (knowledge.defines(`${given}/2`)) return [given];
  const ids = tables.flatMap(({ idColumn }) => (idColumn === null ? [] : { name: idColumn }));
  if (matchColumnName(ids, given)) return [];
  const headers = tables.flatMap(({ columns }) => columns.map(({ header }) => header));
  const known = headers.length > 0 ? ` Those are ${listNames(headers)}.` : '';
  const message = `--ignore names ${quoted(given)}, which is not among the columns that rules could use.${known}`;
  throw new PrecedentError('bad-input', message);
}
