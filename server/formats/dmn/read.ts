/** Reads a simple DMN decision table as rules: columns tested against constants, and one output. */
import { type DecisionLogic, DmnModdle } from 'dmn-moddle';
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { type Clause, compound, splitPredicate, type Term, variable } from '@/server/logic/term';
import type { Condition } from '@/server/model/conditions/condition';
import { columnSubject } from '@/server/model/conditions/subjects';
import { toClause } from '@/server/model/conditions/to-clause';
import type { ColumnSchema, Schema } from '@/server/model/schema/schema';
import { slugify } from '@/server/model/values/headers';
import { parseTruth } from '@/server/model/values/known-values';
import { namingPlace } from '@/server/runtime/cases/places';
import { REFER } from '@/server/runtime/outcome';
import { makeReferring } from '@/server/runtime/refer';
import { EntryReader, readLiteral } from './read-entry';

interface DmnTarget {
  readonly concept: string;
  readonly schema: Schema;
  /** The columns of the concept's cases. */
  readonly columns: readonly ColumnSchema[];
  /** For a concept with classes: the class that a text names. It refuses a text that names none. */
  readonly findClass?: (spelling: string) => Term;
}

interface Row {
  readonly conditions: readonly Condition[];
  readonly outcome: string;
}

const ROW = 'Case';
const DMN_1_3 = 'https://www.omg.org/spec/DMN/20191111/MODEL/';
/** Decision tables are the same from DMN 1.1 to 1.6, and only the namespace differs. */
const ANY_VERSION = /https?:\/\/www\.omg\.org\/spec\/DMN\/\d{8}\/(MODEL\/|dmn\.xsd)/g;
const LONGEST_ENTRY = 5000;

const refuse = (message: string) => new PrecedentError('bad-input', message);

async function findTable(xml: string, concept: string, wanted: string | undefined) {
  const { rootElement, warnings } = await new DmnModdle()
    .fromXML(xml.replace(/^\ufeff/, '').replace(ANY_VERSION, DMN_1_3))
    .catch(() => {
      throw refuse('This is not a DMN file, or its XML is broken.');
    });
  // The parser skips an element that it does not know, which could be a rule or one of its cells.
  const skipped = warnings.find(({ message }) =>
    /^unparsable content <(\w+:)?(rule|input|output|text)/.test(message),
  );
  if (skipped)
    throw refuse(`Part of this file cannot be read: ${skipped.message.replace(/\s+/g, ' ')}`);
  const decisions = (rootElement.drgElement ?? []).filter(({ $type }) => $type === 'dmn:Decision');
  if (decisions.length === 0) throw refuse('This DMN file has no decision.');
  const key = slugify(wanted ?? splitPredicate(concept).name);
  const named = decisions.find(({ name, id }) =>
    [name, id].some((one) => slugify(one ?? '') === key),
  );
  const decision =
    named ?? (wanted === undefined && decisions.length === 1 ? decisions[0] : undefined);
  if (!decision) {
    const names = decisions.map(({ name, id }) => `“${name ?? id}”`).join(', ');
    throw refuse(`Say which decision to import. This file has: ${names}.`);
  }
  const { name = decision.id ?? '', decisionLogic: table } = decision;
  if (table?.$type !== 'dmn:DecisionTable') throw refuse(`“${name}” is not a decision table.`);
  return { name, table };
}

function refuseUnlessSimple({ hitPolicy = 'UNIQUE', output = [], rule = [] }: DecisionLogic): void {
  if (!['FIRST', 'UNIQUE', 'ANY'].includes(hitPolicy))
    throw refuse(`The hit policy ${hitPolicy} cannot be imported. Only FIRST, UNIQUE and ANY can.`);
  if (output.length !== 1)
    throw refuse(`The table has ${output.length} outputs. A concept has one.`);
  if (rule.length === 0) throw refuse('The table has no rules.');
  if (rule.length > LIMITS.proposalRules)
    throw new PrecedentError('too-large', `A proposal has at most ${LIMITS.proposalRules} rules.`);
}

/** An input must be a name. Its label counts too, since a table may call the column something else inside. */
function findInputColumn(expression: string, label: string, columns: readonly ColumnSchema[]) {
  if (!/^[\p{L}\p{M}\p{N}_ ]*$/u.test(expression))
    throw refuse(
      `The input “${expression}” is an expression. Only the name of a column can be imported.`,
    );
  const column = [expression, label]
    .map(slugify)
    .map((key) =>
      columns.find(({ predicate, header }) => key === predicate || key === slugify(header)),
    )
    .find((found) => found !== undefined);
  if (column) return column;
  const headers = columns.map(({ header }) => header).join(', ');
  throw refuse(
    `The input “${expression || label}” is no column of these cases. They have: ${headers || 'none'}.`,
  );
}

function readOutcome(text = ''): string {
  const value = readLiteral(text.trim());
  if (value === undefined)
    throw refuse(`The output “${text}” is not a plain value, such as "yes".`);
  return String(value);
}

/** `notes` say what was assumed, and what looks like a slip. */
export async function readDmn(xml: string, target: DmnTarget, decision?: string) {
  const { name, table } = await findTable(xml, target.concept, decision);
  refuseUnlessSimple(table);
  const notes = new Set<string>();
  const inputs = (table.input ?? []).map(({ label = '', inputExpression }) => {
    const expression = inputExpression?.text?.trim() ?? '';
    const column = findInputColumn(expression, label, target.columns);
    if (
      expression !== '' &&
      ![column.predicate, slugify(column.header)].includes(slugify(expression))
    )
      notes.add(
        `The input “${expression}” was taken for the column ${column.header}, because of its label.`,
      );
    const reader = new EntryReader(columnSubject(ROW, column.predicate), column, (note) =>
      notes.add(note),
    );
    return { header: column.header, reader };
  });
  const rows = table.rule!.map(({ inputEntry = [], outputEntry = [] }, at): Row => {
    if (inputEntry.length !== inputs.length)
      throw refuse(`Row ${at + 1} has ${inputEntry.length} cells for ${inputs.length} inputs.`);
    const conditions = inputs.flatMap(({ header, reader }, input) =>
      namingPlace(`Row ${at + 1}, ${header}`, () => {
        const { text = '' } = inputEntry[input]!;
        if (text.length > LONGEST_ENTRY)
          throw refuse(`A cell has at most ${LONGEST_ENTRY} characters.`);
        return reader.read(text);
      }),
    );
    return {
      conditions,
      outcome: namingPlace(`Row ${at + 1}`, () => readOutcome(outputEntry[0]?.text)),
    };
  });
  const otherwise = table.output![0]!.defaultOutputEntry?.text;
  if (otherwise) rows.push({ conditions: [], outcome: readOutcome(otherwise) });
  const isInOrder = table.hitPolicy === 'FIRST';
  if (!isInOrder) notes.add('Where several rows fit a case, the first one decides.');
  return { name, clauses: writeRules(rows, target, isInOrder, notes), notes: [...notes] };
}

/**
 * A yes-or-no concept has no rules that say no. So a row that says no becomes an exception to the
 * later rows: to all of them if order matters, and otherwise only to the default.
 */
function writeRules(
  rows: readonly Row[],
  target: DmnTarget,
  isInOrder: boolean,
  notes: Set<string>,
): Clause[] {
  const { concept, schema, findClass } = target;
  const { name } = splitPredicate(concept);
  const end = rows.findIndex(({ conditions }) => conditions.length === 0) + 1 || rows.length;
  if (end < rows.length)
    notes.add(`Row ${end} fits every case, so the rows after it were left out.`);
  const exceptions: Condition[] = [];
  return rows.slice(0, end).flatMap(({ conditions, outcome }, at) =>
    namingPlace(`Row ${at + 1}`, () => {
      const refers = outcome === REFER;
      const isYes = refers || findClass !== undefined || parseTruth(outcome);
      if (isYes === undefined)
        throw refuse(`This concept is answered with yes or no, not “${outcome}”.`);
      if (!isYes) {
        exceptions.push({ kind: 'not', of: conditions });
        return [];
      }
      const excepted = isInOrder || conditions.length === 0 ? exceptions : [];
      if (excepted.length > 0)
        notes.add('Rows that say no became exceptions in the rules that follow them.');
      const head = compound(name, [variable(ROW), ...(findClass ? [findClass(outcome)] : [])]);
      const clause = toClause({ head, conditions: [...conditions, ...excepted] }, schema);
      return [refers ? makeReferring(clause) : clause];
    }),
  );
}
