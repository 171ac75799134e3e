/** What can be asked about a row of an imported table. All of it comes from the schema. */
import type { Clause } from '@/server/logic/term';
import type { Subject } from '@/server/model/conditions/condition';
import { listSubjects } from '@/server/model/conditions/list-subjects';
import { makeKey, testCondition } from '@/server/model/conditions/subjects';
import { toClause } from '@/server/model/conditions/to-clause';
import { toConditions } from '@/server/model/conditions/to-conditions';
import { isQuantity, type TableSchema, type ValueSchema } from '@/server/model/schema/schema';
import { getSubjectFormat } from '@/server/model/wording/conditions';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { plainSentence } from '@/server/model/wording/sentence';
import { identifyProperty } from './properties';
import type { Topic } from './topic';
import { listTests, readTypedTest } from './typed-test';

/** Without a bound, a table of a thousand numbers would list a million pairs. */
const MOST_PEERS = 60;

/** `rows` holds the table of each variable of the rule that stands for a row. */
export function listTableTopics(
  phrasebook: Phrasebook,
  clause: Clause,
  rows: ReadonlyMap<string, TableSchema>,
): Topic[] {
  const { schema } = phrasebook;
  const wording = phrasebook.wordRule(clause);
  const entries = [...rows].flatMap(([row, table]) =>
    listSubjects(schema, table, row).map((subject) => {
      const header = plainSentence(wording.subject(subject));
      return { row, subject, column: { ...getSubjectFormat(subject, schema), header } };
    }),
  );
  const columns = entries.filter(({ subject }) => subject.kind === 'column');

  return entries.map(({ row, subject, column }): Topic => {
    const peers = columns
      .filter((other) => other.subject !== subject && areComparable(column, other.column))
      .slice(0, MOST_PEERS);
    const isAlwaysKnown = subject.kind === 'summary' && ['count', 'sum'].includes(subject.summary);
    return {
      id: identifySubject(subject),
      subject: wording.nameRow(row),
      label: column.header,
      isColumn: true,
      isOfTable: true,
      isLink: false,
      column,
      tests: listTests(column.type).filter(
        (test) => !isAlwaysKnown || (test !== 'holds' && test !== 'fails'),
      ),
      peers: peers.map((peer) => peer.column.header),
      addCondition(typed, peer) {
        const other = peers.find((one) => one.column.header === peer)?.subject;
        const added = testCondition(subject, readTypedTest(typed, column, other));
        const defines = (predicate: string) => phrasebook.redefined.includes(predicate);
        const { head, conditions } = toConditions(clause, schema, { defines });
        return toClause({ head, conditions: [...conditions, added] }, schema);
      },
    };
  });
}

/** A row's own column has the id that it would have in plain Prolog. */
function identifySubject(subject: Subject): string {
  if (subject.kind !== 'column' || subject.links.length > 0) return makeKey(subject);
  const given = { predicate: `${subject.column}/2`, position: 0 };
  return identifyProperty({ subject: subject.row, given, asked: 1 });
}

/** Quantities compare with their like, and names with names that they can equal. */
export function areComparable(a: ValueSchema, b: ValueSchema): boolean {
  if (a.type !== b.type) return false;
  if (isQuantity(a.type)) return !a.unit || !b.unit || a.unit === b.unit;
  if (a.type === 'id') return a.idPrefix === b.idPrefix;
  if (a.type === 'ordered') return a.values?.join() === b.values?.join();
  return (
    a.type === 'category' && !!a.values?.slice(0, MOST_PEERS).some((one) => b.values?.includes(one))
  );
}
