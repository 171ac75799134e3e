/** The columns that hold what is known about the cases: their table's, or what plain Prolog states. */
import { NO_VALUE } from '@/server/logic/facts/value';
import type { Knowledge } from '@/server/logic/knowledge';
import { callable, splitPredicate, variable } from '@/server/logic/term';
import type { Subject } from '@/server/model/conditions/condition';
import { prepareSubject } from '@/server/model/conditions/evaluate';
import { findMainTable, findTable, listSubjects } from '@/server/model/conditions/list-subjects';
import type { RowReader } from '@/server/model/conditions/row-reader';
import {
  columnSubject,
  listColumns,
  listParts,
  testCondition,
} from '@/server/model/conditions/subjects';
import { toClause } from '@/server/model/conditions/to-clause';
import { getSchema } from '@/server/model/schema/get-schema';
import { findColumn, type Schema, type TableSchema } from '@/server/model/schema/schema';
import { getSubjectFormat } from '@/server/model/wording/conditions';
import { Phrasebook } from '@/server/model/wording/phrasebook';
import { plainSentence } from '@/server/model/wording/sentence';
import type { View } from '@/server/workspace/core/view';
import type { Concept } from '@/server/workspace/data/concepts/concepts';
import { readStoredDataset } from '@/server/workspace/data/tables/dataset';
import { listImportedTables } from '@/server/workspace/data/tables/imports';
import { loadSourceSchema } from '@/server/workspace/data/tables/load-schema';
import { findRow } from '@/server/workspace/data/tables/related';
import { caseInWords } from '@/server/workspace/decisions/deciding/wording';
import { COLUMN } from './address';
import { type CaseIndex, rememberBySlot } from './case-index';
import type { CaseColumn } from './column';
import { createFactReader, toStoredValue } from './fact-reader';

/** This many cases are looked at, to find what plain Prolog says about their things. */
export const CASES_SAMPLED = 200;
const USUAL_COLUMNS = 30;

export interface ValueColumns {
  /** The case's name comes first. */
  readonly columns: readonly CaseColumn[];
  /** The variables that stand for the case's things in the columns' conditions. */
  readonly variables: readonly string[];
  readonly schema: Schema;
  /** Where a case stands while the table is not sorted: by its row, or else by when it was added. */
  readonly rank: (slot: number) => number;
}

/** One of the things that each case is about. */
interface Thing {
  readonly variable: string;
  /** What the ids and the headers of its columns start with. Empty where a case has one thing. */
  readonly prefix: string;
  readonly findConstant: (slot: number) => number;
}

/** Nothing is read until it is asked for. `kept-values.ts` keeps the columns between requests. */
export async function buildValueColumns(
  view: View,
  concept: Concept,
  index: CaseIndex,
  knowledge: Knowledge,
  phrasebook: Phrasebook,
): Promise<ValueColumns> {
  const sampled = Math.min(index.cases.length, CASES_SAMPLED);
  const tables = await listImportedTables(view);
  const source = tables.find(({ concepts }) => concepts.includes(concept.id))?.stored;
  const dataset = source && (await readStoredDataset(view, source.content));
  const imported = source && (await loadSourceSchema(view, source)).tables[0];
  const schema = getSchema(knowledge);
  const reader = createFactReader(knowledge, schema, dataset);

  const arity = splitPredicate(concept.id).arity - (concept.classes ? 1 : 0);
  const variables = phrasebook.template(concept.id).variables.slice(0, arity);
  const getName = (slot: number, position = 0) => toStoredValue(index.getSubjects(slot)[position]!);
  const columns: CaseColumn[] = [
    {
      id: COLUMN.case,
      schema: { header: imported?.idColumn ?? 'Case', type: 'id' },
      group: 'case',
      isUsual: true,
      read: rememberBySlot((slot) =>
        arity === 1
          ? String(getName(slot))
          : plainSentence(caseInWords(phrasebook, concept.id, index.cases[slot]!.text)),
      ),
    },
  ];
  variables.forEach((name, position) => {
    const thing: Thing = {
      variable: name,
      prefix: arity === 1 ? '' : name,
      findConstant: (slot) => knowledge.constants.find(index.getSubjects(slot)[position]!),
    };
    const sample = Array.from({ length: sampled }, (_, slot) => thing.findConstant(slot));
    const isAboutCases = (predicate: string) => {
      const facts = predicate === concept.id ? undefined : knowledge.relation(predicate);
      return !!facts && sample.some((one) => one !== NO_VALUE && hasFactAbout(facts, one));
    };
    if (arity > 1) {
      const read = rememberBySlot((slot) => String(getName(slot, position)));
      const own = { header: name, type: 'category' } as const;
      columns.push({ id: name, schema: own, group: 'case', isUsual: true, read });
    }
    const own = schema.tables.filter((table) =>
      imported && !table.inferred
        ? table.name === imported.name &&
          table.columns[0]?.predicate === imported.columns[0]?.predicate
        : table.columns.some(({ predicate }) => isAboutCases(`${predicate}/2`)),
    );
    for (const table of new Set(own.map((one) => findMainTable(schema, one))))
      columns.push(...listTableColumns(schema, table, thing, reader, concept));
    const traits = knowledge.predicates().filter((one) => one.endsWith('/1') && isAboutCases(one));
    if (traits.length > 0) columns.push(buildTraitColumn(knowledge, traits, thing));
  });

  const rows = dataset?.tables[0];
  return {
    columns: columns.map((one, at) => (at < USUAL_COLUMNS ? one : { ...one, isUsual: false })),
    variables,
    schema,
    rank: (slot) =>
      (rows && findRow(rows, String(getName(slot)))) ??
      (rows?.ids.length ?? 0) + index.cases[slot]!.added,
  };
}

type Facts = NonNullable<ReturnType<Knowledge['relation']>>;

const hasFactAbout = (facts: Facts, constant: number) => facts.index(0).rowsOf(constant).length > 0;

/** A subject's id, as in `amount`, `customer.region` or `sum.bill_customer.bill_amount`. */
function identifySubject(subject: Subject): string {
  return listParts([subject])
    .flatMap((part) => {
      if (part.kind === 'test')
        return 'value' in part.test && part.test.value.kind === 'atom' ? part.test.value.name : [];
      if (part.kind !== 'column' && part.kind !== 'summary') return [];
      const summary = part.kind === 'summary' ? [part.summary] : [];
      return [...summary, ...part.links.map(({ column }) => column), part.column ?? []].flat();
    })
    .join('.');
}

/** The words in the rows that link to a table, such as the remarks on a customer's bills. */
function listLinkedWords(schema: Schema, table: TableSchema, row: string): Subject[] {
  return schema.tables.flatMap((other) =>
    other.columns
      .filter(({ link }) => link !== undefined && findTable(schema, link, other) === table)
      .flatMap((through) =>
        other.columns
          .filter(({ type }) => ['text', 'category', 'ordered', 'set'].includes(type))
          .map(({ predicate }) =>
            columnSubject(row, predicate, [{ column: through.predicate, direction: 'from' }]),
          ),
      ),
  );
}

function listTableColumns(
  schema: Schema,
  table: TableSchema,
  thing: Thing,
  reader: RowReader<number>,
  concept: Concept,
): CaseColumn[] {
  // People may read every column that was kept, so subjects are listed as if rules could use them all.
  const readable: Schema = {
    tables: schema.tables.map((one) => ({
      ...one,
      inferred: false,
      columns: one.columns
        .filter(({ role, predicate }) => role !== 'left-out' && `${predicate}/2` !== concept.id)
        .map((column) => ({ ...column, role: 'usable' })),
    })),
  };
  const own = readable.tables[schema.tables.indexOf(table)]!;
  const row = thing.variable;
  const subjects = [...listSubjects(readable, own, row), ...listLinkedWords(readable, own, row)];
  if (subjects.length === 0) return [];
  const conditions = [testCondition(subjects[0]!, { kind: 'present' })];
  const clause = toClause({ head: callable('case', [variable(row)]), conditions }, readable);
  const wording = new Phrasebook([], readable).wordRule(clause);

  return subjects.map((subject) => {
    const isOwn = subject.kind === 'column' && subject.links.length === 0;
    const header = plainSentence(wording.subject(subject));
    const read = prepareSubject(subject, { schema, reader, row });
    const isUsable = listColumns([subject]).every(
      (predicate) => findColumn(schema, predicate)?.column.role === 'usable',
    );
    return {
      id: (thing.prefix && `${thing.prefix}.`) + identifySubject(subject),
      schema: {
        ...getSubjectFormat(subject, schema),
        header: thing.prefix ? `${header} of ${thing.prefix}` : header,
      },
      group: isOwn ? 'case' : 'linked',
      isUsual: isOwn,
      read: rememberBySlot((slot) => {
        const constant = thing.findConstant(slot);
        return constant === NO_VALUE ? undefined : read(constant);
      }),
      toCondition: isUsable ? (test) => testCondition(subject, test) : undefined,
    };
  });
}

/** Facts of one argument, such as `student(ann)`, make one column that lists all that hold. */
function buildTraitColumn(
  knowledge: Knowledge,
  predicates: readonly string[],
  { prefix, variable: name, findConstant }: Thing,
): CaseColumn {
  const traits = predicates.map((predicate) => ({
    name: splitPredicate(predicate).name,
    words: splitPredicate(predicate).name.replaceAll('_', ' '),
    facts: knowledge.relation(predicate)!,
  }));
  return {
    id: `${prefix && `${prefix}.`}@traits`,
    schema: {
      header: prefix ? `Traits of ${prefix}` : 'Traits',
      type: 'set',
      values: traits.map(({ words }) => words),
    },
    group: 'case',
    isUsual: true,
    read: rememberBySlot((slot) => {
      const constant = findConstant(slot);
      if (constant === NO_VALUE) return undefined;
      return traits.filter(({ facts }) => hasFactAbout(facts, constant)).map(({ words }) => words);
    }),
    toCondition(test) {
      const wanted = test.kind === 'includes' ? toStoredValue(test.value) : undefined;
      const trait = traits.find(({ words }) => words === wanted);
      return trait && { kind: 'goal', goal: callable(trait.name, [variable(name)]) };
    },
  };
}
