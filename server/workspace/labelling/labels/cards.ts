import { isPrecedentError } from '@/server/errors';
import { phraseHeader } from '@/server/formats/table/templates';
import { NO_VALUE } from '@/server/logic/facts/value';
import type { Knowledge } from '@/server/logic/knowledge';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import type { RuleSentence, Sentence } from '@/server/model/wording/sentence';
import { readClause } from '@/server/logic/syntax/read';
import {
  getArguments,
  callable,
  type Callable,
  splitPredicate,
  type Term,
} from '@/server/logic/term';
import { defineTask } from '@/server/workspace/core/task';
import {
  type Dataset,
  readStoredDataset,
  storedCell,
  type StoredColumn,
} from '@/server/workspace/data/tables/dataset';
import {
  type CalculatedCells,
  loadCalculatedCells,
} from '@/server/workspace/data/calculated-columns/values';
import { findUnreadText, formatCell } from '@/server/workspace/data/tables/cells';
import { listImportedTables } from '@/server/workspace/data/tables/imports';
import { relatedRows, findRow } from '@/server/workspace/data/tables/related';
import { loadBasicKnowledge } from '@/server/workspace/data/knowledge/load';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { keyBySubjects, queuedFacts } from '@/server/workspace/data/knowledge/queued-facts';
import { loadSchema } from '@/server/workspace/data/tables/load-schema';
import type { Instance, Scope } from './instance';
import { describeQueuedCase } from './queued-cards';
import { questionText } from './wording';

/** What is known about a case. It never holds a label or a prediction. */
export interface CaseDescription {
  /** The case's own row. A missing value is null, and `unread` is then any text that its cell has. */
  readonly fields: readonly {
    /** The id by which a reason names the column: its predicate, or its header if it has no facts. */
    readonly column: string;
    readonly name: string;
    readonly value: string | null;
    readonly isText: boolean;
    readonly unread?: string;
  }[];
  readonly related: readonly {
    readonly title: string;
    readonly columns: readonly string[];
    readonly columnIds: readonly string[];
    readonly rows: readonly (readonly (string | null)[])[];
    readonly more: number;
  }[];
  /** For a case that is not a row of a table. */
  readonly facts: readonly Sentence[];
  readonly moreFacts: boolean;
}

const NOTHING: CaseDescription = { fields: [], related: [], facts: [], moreFacts: false };
const ROWS_SHOWN = 20;
const FACTS_SHOWN = 60;
/**
 * How many links are followed from a case: for example from a train to its cars, to their loads, to
 * the loads' materials.
 */
const LINKS_FOLLOWED = 3;
/** A constant in more facts of one predicate than this is a common value, not a part of the case. */
const MOST_OF_ONE_KIND = 30;

export function phraseQuestion(
  asked: Pick<Instance, keyof Scope | 'text'>,
  phrasebook: Phrasebook,
): RuleSentence {
  try {
    return phrasebook.rule(readClause(questionText(asked)), { keepNames: true });
  } catch (error) {
    // The text may use an operator that was declared only when it was written.
    if (!isPrecedentError(error)) throw error;
    return {
      conclusion: [{ kind: 'words', text: asked.text }],
      conditions: [],
      clause: asked.text,
    };
  }
}

/** A number is shown as it was written, with its sign of currency or its bound. */
function shown(column: StoredColumn, row: number): string | null {
  const value = formatCell(column, row);
  return value !== null && column.type === 'number' ? storedCell(column, row).trim() : value;
}

function shownInList(column: StoredColumn, row: number): string | null {
  const unread = findUnreadText(column, row);
  return unread === undefined ? shown(column, row) : `“${unread}” (not read)`;
}

const identifyColumn = ({ predicate, name }: StoredColumn) => predicate ?? name;

function describeRow(dataset: Dataset, row: number, calculated: CalculatedCells): CaseDescription {
  const { key, columns, name: cases, ids } = dataset.tables[0]!;
  const values = calculated.listValues(cases, ids[row]!);
  const fields = columns.filter(({ name }) => name !== key);
  const related = relatedRows(dataset, row).map(({ table, through, rows }) => {
    const own = table.columns.filter((column) => column !== through);
    return {
      title:
        table === dataset.tables[0]
          ? `${table.name}, by ${phraseHeader(through.name)}`
          : table.name,
      columns: [...own.map(({ name }) => name), ...calculated.listHeaders(table.name)],
      columnIds: [...own.map(identifyColumn), ...calculated.listPredicates(table.name)],
      rows: rows
        .slice(0, ROWS_SHOWN)
        .map((other) => [
          ...own.map((column) => shownInList(column, other)),
          ...calculated.listValues(table.name, table.ids[other]!),
        ]),
      more: Math.max(0, rows.length - ROWS_SHOWN),
    };
  });
  return {
    ...NOTHING,
    related,
    fields: [
      ...fields.map((column) => ({
        column: identifyColumn(column),
        name: column.name,
        value: shown(column, row),
        isText: column.type === 'text',
        unread: findUnreadText(column, row),
      })),
      ...calculated.listHeaders(cases).map((name, at) => ({
        column: calculated.listPredicates(cases)[at]!,
        name,
        value: values[at] ?? null,
        isText: false,
      })),
    ],
  };
}

/** The facts that name the case's things, and then the facts about the things that those lead to. */
function* factsAbout(
  knowledge: Knowledge,
  things: readonly Term[],
  hidden: string,
): Generator<Callable> {
  const { constants } = knowledge;
  const isThing = (term: Term) => term.kind !== 'integer' && term.kind !== 'float';
  const own = new Set(
    things.map((thing) => constants.find(thing)).filter((one) => one !== NO_VALUE),
  );
  const distances = new Map([...own].map((value) => [value, 0]));
  const told = new Set<string>();
  // A map's iterator also reaches what is added while it runs.
  for (const [value, distance] of distances) {
    for (const predicate of knowledge.predicates().filter((one) => one !== hidden)) {
      const relation = knowledge.relation(predicate);
      // A number identifies something only as a fact's first argument. Elsewhere it is an amount.
      const anywhere = own.has(value) && isThing(constants.termOf(value));
      const positions = Math.min(relation?.arity ?? 0, anywhere ? Infinity : 1);
      for (let position = 0; relation && position < positions; position++) {
        const rows = relation.index(position).rowsOf(value);
        if (rows.length > MOST_OF_ONE_KIND && (position > 0 || !own.has(value))) continue;
        for (const row of rows) {
          if (told.size === told.add(`${predicate} ${row}`).size) continue;
          const args = relation.row(row).map((one) => constants.termOf(one));
          relation.row(row).forEach((one, at) => {
            const isNew = isThing(args[at]!) && !distances.has(one);
            if (isNew && distance < LINKS_FOLLOWED) distances.set(one, distance + 1);
          });
          yield callable(splitPredicate(predicate).name, args);
        }
      }
    }
  }
}

function describeGoal(
  knowledge: Knowledge,
  phrasebook: Phrasebook,
  goal: Callable,
  concept: string,
): CaseDescription {
  const facts: Sentence[] = [];
  for (const fact of factsAbout(knowledge, getArguments(goal), concept)) {
    if (facts.length === FACTS_SHOWN) return { ...NOTHING, facts, moreFacts: true };
    facts.push(phrasebook.goal(fact));
  }
  return { ...NOTHING, facts };
}

/**
 * Reads the goal of a question. A question that is a whole clause has none, since its conditions
 * already describe the case.
 */
function goalOf(text: string): Callable | undefined {
  try {
    const { head, body } = readClause(text);
    return body.length === 0 ? head : undefined;
  } catch (error) {
    if (!isPrecedentError(error)) throw error;
    return undefined;
  }
}

export const describeCases = defineTask({
  name: 'describe-cases',
  async run(view, { concept, texts }: { concept: string; texts: readonly string[] }) {
    const [tables, phrasebook, queued] = await Promise.all([
      listImportedTables(view),
      loadPhrasebook(view),
      Promise.all(texts.map((text) => view.get(queuedFacts, keyBySubjects(text)))),
    ]);
    const table = tables.find(({ concepts }) => concepts.includes(concept));
    const dataset = table && (await readStoredDataset(view, table.stored.content));
    const calculated = table && (await loadCalculatedCells(view, table.source));
    const descriptions: CaseDescription[] = [];
    for (const [at, goal] of texts.map(goalOf).entries()) {
      const [id] = goal ? getArguments(goal) : [];
      const row = dataset && id?.kind === 'atom' ? findRow(dataset.tables[0]!, id.name) : undefined;
      if (!goal) descriptions.push(NOTHING);
      else if (dataset && row !== undefined)
        descriptions.push(describeRow(dataset, row, calculated!));
      else if (queued[at])
        descriptions.push(describeQueuedCase(await loadSchema(view), phrasebook, queued[at]));
      else
        descriptions.push(describeGoal(await loadBasicKnowledge(view), phrasebook, goal, concept));
    }
    return descriptions;
  },
});
