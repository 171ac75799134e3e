/** Reads cells that were copied from a spreadsheet: a row of headings, and then a row for each rule. */
import { CsvError, type Info, parse } from 'csv-parse/sync';
import { tidy } from '@/server/model/values/spellings';
import { namingPlace } from '@/server/runtime/cases/places';
import { foldName, refuse } from './cursor';
import { readCell, readConditions } from './read-conditions';
import type { Note } from './read-values';
import type { Testable, Vocabulary } from './vocabulary';
import type { PolicyPart, WrittenRule } from './written-rule';

const OWN_HEADINGS = {
  outcome: /^(outcome|then|result|decision|action|class|answer)$/,
  name: /^(name|rule|rule name|title)$/,
  rationale: /^(rationale|reason|why|because|comments?|notes?|annotations?|description)$/,
  others: /^(other conditions|conditions?|if|when)$/,
  unused: /^(#|no\.?|nr\.?|row|cases|right|wrong|precision)$/,
};

type Heading = { readonly text: string } & (
  | { readonly role: keyof typeof OWN_HEADINGS | 'unknown' }
  | { readonly role: 'test'; readonly column: Testable }
);

function readHeading(text: string, vocabulary: Vocabulary, concept: string): Heading {
  const column = vocabulary.find(text);
  if (column) return { text, role: 'test', column };
  const folded = foldName(text);
  if (folded === foldName(concept)) return { text, role: 'outcome' };
  const [role] = Object.entries(OWN_HEADINGS).find(([, pattern]) => pattern.test(folded)) ?? [];
  return { text, role: (role as keyof typeof OWN_HEADINGS | undefined) ?? 'unknown' };
}

function checkHeadings(headings: readonly Heading[], note: Note): void {
  const outcomes = headings.filter(({ role }) => role === 'outcome').map(({ text }) => text);
  if (outcomes.length === 0)
    throw refuse('The first row must name the columns, and one of them must be “Outcome”.');
  if (outcomes.length > 1)
    throw refuse(`Only one of ${outcomes.join(' and ')} can hold the outcome.`);
  for (const { text, role } of headings)
    if (role === 'unused') note(`The column “${text}” is not used.`);
}

function readRow(
  cells: readonly string[],
  headings: readonly Heading[],
  vocabulary: Vocabulary,
  note: Note,
): WrittenRule {
  const conditions = cells.flatMap((cell, at) => {
    const heading = headings[at];
    if (cell === '') return [];
    // To pass over a cell would make the rule wider than it was written.
    if (!heading?.text) throw refuse(`“${cell}” stands under no heading.`);
    if (heading.role === 'unknown' && cell !== '-')
      throw refuse(vocabulary.explainUnknown(heading.text));
    return namingPlace(`Under ${heading.text}`, () => {
      if (heading.role === 'test') return readCell(cell, heading.column, vocabulary, note);
      return heading.role === 'others' ? readConditions(cell, vocabulary, note) : [];
    });
  });
  const join = (wanted: Heading['role']) =>
    cells.filter((cell, at) => cell !== '' && headings[at]?.role === wanted).join(' ');
  return { conditions, outcome: join('outcome'), name: join('name'), rationale: join('rationale') };
}

function splitCells(text: string) {
  const options = { delimiter: '\t', relax_quotes: true, relax_column_count: true, info: true };
  try {
    const records = parse(text.replace(/\r\n?/g, '\n'), options) as unknown as {
      record: string[];
      info: Info;
    }[];
    return records.map(({ record }, at) => ({
      line: (records[at - 1]?.info.lines ?? 0) + 1,
      cells: record.map(tidy),
    }));
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw refuse('These cells cannot be told apart, because a quotation mark is not closed.');
  }
}

export function listGridRows(text: string, vocabulary: Vocabulary, concept: string): PolicyPart[] {
  const rows = splitCells(text).filter(({ cells }) => cells.some((cell) => cell !== ''));
  const headings = (rows[0]?.cells ?? []).map((cell) => readHeading(cell, vocabulary, concept));
  const hasOutcome = headings.filter(({ role }) => role === 'outcome').length === 1;
  return rows.map(({ line, cells }, at) => ({
    line,
    text: cells.join(' | '),
    read(note) {
      if (at === 0) return void checkHeadings(headings, note);
      if (!hasOutcome) throw refuse('This row cannot be read until the headings are.');
      return readRow(cells, headings, vocabulary, note);
    },
  }));
}
