/** The things that a rule about one table can test, by the names that its sentences give them. */
import { isPrecedentError } from '@/server/errors';
import { nearestName } from '@/server/logic/lint/nearest';
import { callable, variable } from '@/server/logic/term';
import { FORMULA_ROW, type Subject } from '@/server/model/conditions/condition';
import { findMainTable, listSubjects } from '@/server/model/conditions/list-subjects';
import { listColumns, testCondition } from '@/server/model/conditions/subjects';
import { toClause } from '@/server/model/conditions/to-clause';
import { readFormula } from '@/server/model/formulas/read-formula';
import { writeFormula } from '@/server/model/formulas/write-formula';
import {
  type ColumnSchema,
  findColumn,
  type TableSchema,
  type ValueSchema,
} from '@/server/model/schema/schema';
import { getSubjectFormat } from '@/server/model/wording/conditions';
import type { Phrasebook, RuleWording } from '@/server/model/wording/phrasebook';
import { plainSentence } from '@/server/model/wording/sentence';
import { type Cursor, foldName, quoteExcerpt, refuse } from './cursor';

/** A subject with the format of its values. The format's header is its name, which no other has. */
export interface Testable {
  readonly subject: Subject;
  readonly format: ValueSchema;
}

const NAMES_LISTED = 12;
const ARTICLE = /^the /i;
const WORD_GOES_ON = /^[\p{L}\p{N}_]/u;

const explainRole = ({ header, role }: ColumnSchema) =>
  role === 'protected'
    ? `${header} is a protected column, so no rule may use it.`
    : `${header} is not kept for rules. Change its role on the table’s page of columns first.`;

export class Vocabulary {
  private readonly byName = new Map<string, Testable>();
  private readonly spellings: { folded: string; testable: Testable }[] = [];
  private readonly wording: RuleWording;

  /** Every subject starts from the variable `FORMULA_ROW`. Undefined if the table has nothing to test. */
  static open(phrasebook: Phrasebook, table: TableSchema): Vocabulary | undefined {
    const subjects = listSubjects(phrasebook.schema, table, FORMULA_ROW);
    return subjects.length > 0 ? new Vocabulary(phrasebook, table, subjects) : undefined;
  }

  private constructor(
    readonly phrasebook: Phrasebook,
    private readonly table: TableSchema,
    subjects: readonly Subject[],
  ) {
    const head = callable('case', [variable(FORMULA_ROW)]);
    const conditions = [testCondition(subjects[0]!, { kind: 'present' })];
    this.wording = phrasebook.wordRule(toClause({ head, conditions }, phrasebook.schema));
    for (const subject of subjects) this.include(subject);
  }

  /** The table's own columns come first, in the table's order. */
  get all(): Testable[] {
    return [...this.byName.values()];
  }

  /** Names a subject, such as a formula that a learner found, and knows it by that name from now on. */
  include(subject: Subject): Testable {
    const header = plainSentence(this.wording.subject(subject));
    let testable = this.byName.get(header);
    if (!testable) {
      const format = { ...getSubjectFormat(subject, this.phrasebook.schema), header };
      this.byName.set(header, (testable = { subject, format }));
      this.spellings.push({ folded: foldName(header.replace(ARTICLE, '')), testable });
    }
    return testable;
  }

  includeFormula(text: string): Testable {
    const { schema } = this.phrasebook;
    const subject = readFormula(text, { schema, table: this.table, naming: 'headers' });
    const barred = listColumns([subject])
      .map((predicate) => findColumn(schema, predicate)!.column)
      .find(({ role }) => role !== 'usable');
    if (barred) throw refuse(explainRole(barred));
    return this.include(subject);
  }

  /** The text from which `includeFormula` makes the subject again, if a formula can say it. */
  writeFormula({ subject }: Testable): string | undefined {
    const { schema } = this.phrasebook;
    try {
      return writeFormula(subject, { schema, table: this.table, naming: 'headers' });
    } catch (error) {
      if (isPrecedentError(error)) return undefined;
      throw error;
    }
  }

  find(name: string): Testable | undefined {
    const folded = foldName(name.replace(ARTICLE, ''));
    return this.byName.get(name) ?? this.spellings.find((one) => one.folded === folded)?.testable;
  }

  /** Takes the longest name at the cursor. Square brackets may hold a name or a formula. */
  take(cursor: Cursor): Testable | undefined {
    const bracketed = cursor.take(/^\[((?:[^[\]]|\[[^[\]]*\])+)\]/)?.[1];
    if (bracketed !== undefined) return this.find(bracketed) ?? this.includeFormula(bracketed);
    const start = ARTICLE.exec(cursor.rest)?.[0].length ?? 0;
    const text = cursor.rest.slice(start, start + 1000);
    const folded = foldName(text);
    const length = this.spellings.reduce(
      (longest, { folded: name }) =>
        folded.startsWith(name) && !WORD_GOES_ON.test(text.slice(name.length))
          ? Math.max(longest, name.length)
          : longest,
      0,
    );
    if (length === 0) return undefined;
    cursor.skip(start + length);
    return this.find(text.slice(0, length));
  }

  /** Says why a name is none of those that a rule can test. */
  explainUnknown(name: string): string {
    const { schema } = this.phrasebook;
    const folded = foldName(name.replace(ARTICLE, ''));
    const barred = schema.tables
      .filter((table) => findMainTable(schema, table) === this.table)
      .flatMap(({ columns }) => columns)
      .find(({ header, role }) => role !== 'usable' && foldName(header) === folded);
    if (barred) return explainRole(barred);
    const names = [...this.byName.keys()];
    const nearest = nearestName(folded, names);
    const more = names.length > NAMES_LISTED ? ' and others' : '';
    const advice = nearest
      ? `Did you mean ${nearest}?`
      : `The columns are ${names.slice(0, NAMES_LISTED).join(', ')}${more}.`;
    return `There is no column ${quoteExcerpt(name)}. ${advice}`;
  }
}
