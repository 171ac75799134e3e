/** Turns the knowledge that decides each concept into data that decides it in the same way elsewhere. */
import type { Knowledge } from '@/server/logic/knowledge';
import type { SourceRule } from '@/server/logic/knowledge/source';
import { removePredicateScope } from '@/server/logic/scoped-names';
import { findMainTable } from '@/server/model/conditions/list-subjects';
import { getSchema } from '@/server/model/schema/get-schema';
import { findArgumentColumn, type ColumnSchema } from '@/server/model/schema/schema';
import { listRedefined, type Phrasebook } from '@/server/model/wording/phrasebook';
import type { CaseSchema, RowSchema } from '@/server/runtime/cases/case-schema';
import {
  type PackedClause,
  type PackedConcept,
  type PackedPredicate,
  packTerm,
  RELEASE_DATA_VERSION,
  type ReleaseData,
} from '@/server/runtime/release-data';
import { findCalled, findCaseFacts } from './case-facts';

/** Of a column with more known values than this, only those that a rule or a fact names are kept. */
const MOST_VALUES_KEPT = 100;

/** Which live facts to include. `looked-up` leaves out those that only describe past cases. */
type IncludedFacts = 'all' | 'looked-up' | 'none';

interface PackOptions {
  readonly phrasebook: Phrasebook;
  readonly facts: IncludedFacts;
  /** The predicates that have facts which are part of the release. These are always included. */
  readonly fixed: ReadonlySet<string>;
}

export function packRelease(
  concepts: readonly CaseSchema[],
  { phrasebook, facts, fixed }: PackOptions,
): ReleaseData {
  const predicates: PackedPredicate[] = [];
  const positions = new Map<string, number>();
  function share(packed: PackedPredicate): number {
    const key = JSON.stringify(packed);
    if (!positions.has(key)) positions.set(key, predicates.push(packed) - 1);
    return positions.get(key)!;
  }
  const packed = concepts.map((schema): PackedConcept => {
    const { knowledge, concept } = schema;
    const reached = findCalled(knowledge, [concept.id]);
    const unwanted =
      facts === 'looked-up'
        ? findCaseFacts(schema, reached)
        : facts === 'none'
          ? reached
          : undefined;
    const isLeftOut = (predicate: string) =>
      unwanted?.has(predicate) === true &&
      !fixed.has(removePredicateScope(predicate)) &&
      knowledge.relation(predicate) !== undefined;
    const own = [...reached].map((one) => packPredicate(knowledge, one, isLeftOut(one)));
    const named = new Set([...reached].map(removePredicateScope));
    return {
      id: concept.id,
      classes: concept.classes,
      predicates: own.map(share),
      otherPredicates: knowledge
        .predicates()
        .filter((one) => !reached.has(one) && knowledge.isDefinedByFacts(one)),
      ...packSchema(schema, named, listAtoms(own)),
      templates: phrasebook.templates.filter(({ predicate }) => named.has(predicate)),
      redefined: listRedefined(knowledge).filter((predicate) => named.has(predicate)),
    };
  });
  return { version: RELEASE_DATA_VERSION, predicates, concepts: packed };
}

const packClause = ({ head, body, promoted }: SourceRule): PackedClause => ({
  head: packTerm(head),
  ...(body.length > 0 && { body: body.map(packTerm) }),
  ...(promoted !== undefined && { id: promoted }),
});

function packPredicate(knowledge: Knowledge, predicate: string, isLeftOut: boolean) {
  const { shortcuts = [], ordered, tabled } = knowledge.definition(predicate) ?? {};
  return {
    predicate,
    clauses: isLeftOut ? [] : Array.from(knowledge.clauses(predicate), packClause),
    ...(shortcuts.length > 0 && { shortcuts: shortcuts.map(packClause) }),
    ...(ordered && { isOrdered: true }),
    ...(tabled && { isTabled: true }),
    ...(isLeftOut && { isLeftOut }),
  };
}

const listAtoms = (predicates: readonly PackedPredicate[]) =>
  new Set(
    predicates
      .flatMap(({ clauses, shortcuts = [] }) => [...clauses, ...shortcuts])
      .flatMap(({ head, body = [] }) => ([head, ...body] as unknown[]).flat(Infinity)),
  );

const listFields = ({ consulted, others, linked }: RowSchema): string[] => [
  ...[...consulted, ...others].map(({ predicate }) => predicate),
  ...linked.flatMap(({ through, rows }) => [through.predicate, ...listFields(rows)]),
];

/** The tables that a case can have values for, or that the rules read. */
function packSchema(
  caseSchema: CaseSchema,
  reached: ReadonlySet<string>,
  atoms: ReadonlySet<unknown>,
) {
  const { knowledge, declared, table: own, consulted } = caseSchema;
  const schema = getSchema(knowledge);
  const wanted = new Set([...reached, ...listFields(caseSchema)]);
  const used = schema.tables.filter(({ columns }) =>
    columns.some(({ predicate }) => wanted.has(`${predicate}/2`)),
  );
  const linkedTo = used.flatMap(({ columns }) => columns.flatMap(({ link }) => link ?? []));
  const tables = schema.tables.filter(
    (table) =>
      used.some((one) => one === table || findMainTable(schema, one) === table) ||
      [own?.name, ...linkedTo].includes(table.name),
  );
  // The known values of a column can be people's names, so they are kept only where they are needed.
  function packColumn(column: ColumnSchema): ColumnSchema {
    const { predicate, type, values = [], terms } = column;
    if (type === 'ordered') return column;
    if (!reached.has(`${predicate}/2`))
      return { ...column, values: undefined, terms: undefined, range: undefined };
    if (terms || values.length <= MOST_VALUES_KEPT) return column;
    return { ...column, values: values.filter((value) => atoms.has(value)) };
  }
  const position = tables.findIndex(({ name }) => name === own?.name);
  const isImported = (predicate: string) => {
    const found = findArgumentColumn(schema, { predicate, position: 1 });
    return found !== undefined && !found.table.inferred;
  };
  return {
    schema: {
      tables: tables.map((table) => ({ ...table, columns: table.columns.map(packColumn) })),
      dateArguments: declared.dateArguments?.filter(({ predicate }) => wanted.has(predicate)),
    },
    table: position < 0 ? undefined : position,
    fields: consulted.filter(({ predicate }) => !isImported(predicate)),
  };
}
