/**
 * A filter is a rule's condition. The table's columns are described as a schema of one table, so
 * the rules' own evaluator tests a filter and their own wording says it.
 */
import { PrecedentError } from '@/server/errors';
import { callable, variable } from '@/server/logic/term';
import { tokenise } from '@/server/logic/words/tokenise';
import type { TestCondition } from '@/server/model/conditions/condition';
import { prepareConditions } from '@/server/model/conditions/evaluate';
import { columnSubject, testCondition } from '@/server/model/conditions/subjects';
import { toClause } from '@/server/model/conditions/to-clause';
import type { Schema } from '@/server/model/schema/schema';
import { Phrasebook } from '@/server/model/wording/phrasebook';
import { plainSentence } from '@/server/model/wording/sentence';
import { areComparable } from '@/server/workspace/review/impact/editor/table-topics';
import {
  isComparison,
  listTests,
  readTypedTest,
} from '@/server/workspace/review/impact/editor/typed-test';
import { parseFilter } from './address';
import { type CaseColumn, holdsValues } from './column';
import { type CaseTable, requireColumn } from './table';

const ROW = 'Case';

export interface ReadFilter {
  readonly column: CaseColumn;
  readonly peer?: CaseColumn;
  readonly condition: TestCondition;
  /** The schema of the one or two columns that the condition names. */
  readonly schema: Schema;
}

export const canCompare = (column: CaseColumn, peer: CaseColumn): boolean =>
  peer !== column &&
  holdsValues(column) === holdsValues(peer) &&
  areComparable(column.schema, peer.schema);

export function readFilter(table: CaseTable, text: string): ReadFilter {
  const refuse = (why: string) =>
    new PrecedentError('bad-input', `The filter “${text.slice(0, 100)}” cannot be used. ${why}`);
  const filter = parseFilter(text);
  if (!filter) throw refuse('Write it as column:test:value, as in amount:at-most:500.');
  const column = requireColumn(table, filter.column);
  const peer = filter.peer === undefined ? undefined : requireColumn(table, filter.peer);
  const { header, type } = column.schema;
  const test = listTests(type).find((one) => one === filter.test);
  if (!test) throw refuse(`The tests for ${header} are: ${listTests(type).join(', ')}.`);
  if (peer && !(isComparison(test) && canCompare(column, peer)))
    throw refuse(`${header} cannot be compared with ${peer.schema.header} in this way.`);

  const describe = ({ schema }: CaseColumn, predicate: string) =>
    ({ ...schema, predicate, role: 'usable', formula: undefined, link: undefined }) as const;
  const columns = [describe(column, 'tested'), ...(peer ? [describe(peer, 'peer')] : [])];
  const typed = { test, values: filter.values.map((value) => table.sight.respell(column, value)) };
  return {
    column,
    peer,
    condition: testCondition(
      columnSubject(ROW, 'tested'),
      readTypedTest(typed, column.schema, peer && columnSubject(ROW, 'peer')),
    ),
    schema: { tables: [{ name: 'cases', noun: 'case', idColumn: null, columns }] },
  };
}

type SplitText = (text: string) => readonly string[];

/** All texts share one copy of each word, which takes less memory and is quicker to compare. */
function rememberWords(): SplitText {
  const known = new Map<string, readonly string[]>();
  const copies = new Map<string, string>();
  const share = (word: string) => {
    if (!copies.has(word)) copies.set(word, word);
    return copies.get(word)!;
  };
  return (text) => {
    let words = known.get(text);
    if (!words) known.set(text, (words = tokenise(text).map(share)));
    return words;
  };
}

const wordsByColumn = new WeakMap<CaseColumn, SplitText>();

/** Splitting texts into words is most of the cost of "mentions", so a column keeps its words. */
export function prepareWords(column: CaseColumn): SplitText {
  if (!wordsByColumn.has(column)) wordsByColumn.set(column, rememberWords());
  return wordsByColumn.get(column)!;
}

export function prepareFilter({ column, peer, condition, schema }: ReadFilter) {
  return prepareConditions<number>([condition], {
    schema,
    row: ROW,
    reader: {
      column: (predicate) => (predicate === 'peer' ? peer! : column).read,
      link: () => () => [],
      words: prepareWords(column),
    },
  });
}

export function sayFilter({ condition, schema }: ReadFilter): string {
  const head = callable('case', [variable(ROW)]);
  const wording = new Phrasebook([], schema).wordRule(
    toClause({ head, conditions: [condition] }, schema),
  );
  return plainSentence(wording.condition(condition));
}
