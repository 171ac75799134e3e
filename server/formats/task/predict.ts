import { PrecedentError, refuseErrors } from '@/server/errors';
import { isBuiltIn } from '@/server/logic/builtins/catalogue';
import { Knowledge } from '@/server/logic/knowledge';
import { nearestName } from '@/server/logic/lint/nearest';
import { readProgram, type SourceClause } from '@/server/logic/syntax/read';
import { writeTerm } from '@/server/logic/syntax/write';
import { getArguments, getPredicate, isCallable } from '@/server/logic/term';
import { subterms } from '@/server/logic/terms';
import { listCalls } from '@/server/model/conditions/goals';
import { decide } from '@/server/runtime/decide';
import { REFER } from '@/server/runtime/outcome';
import type { Mapping } from '../table/mapping';
import type { ReadingNote } from '../table/notes';
import { quoted } from '../table/refusal';
import type { Grid, Table, TableOptions } from '../table/table';
import { readPrintedSchema } from './printed-schema';
import { readForRules } from './read-for-rules';
import { withFields } from './tables';

interface Prediction {
  /** For each row, by the first rule that fits it: a class or `(refer)`. Undefined where none does. */
  readonly classes: readonly (string | undefined)[];
  /** The tables as they were read for the rules, with their warnings. */
  readonly tables: readonly Table[];
  /** The guesses and the open questions that bear on the rules, and the columns that they do not use. */
  readonly notes: readonly ReadingNote[];
}

export function predict(
  text: string,
  file: string,
  grids: readonly Grid[],
  options: TableOptions = {},
): Prediction {
  const { clauses, problems } = readProgram(text, { file });
  refuseErrors(problems);
  const head = clauses[0]?.head;
  if (!head || getArguments(head).length !== 2) {
    const message = `${file} does not start with a rule such as class(Row, Class). Use what "precedent learn" printed for a table.`;
    throw new PrecedentError('bad-input', message);
  }
  const defined = new Set(clauses.map((clause) => getPredicate(clause.head)));
  const { mapping, tables } = readForRules(grids, options, clauses, readPrintedSchema(text, file));
  const fields = [...mapping.fields, ...mapping.texts].filter(
    ({ name }) => !defined.has(`${name}/2`),
  );
  const knowledge = withFields(Knowledge.empty(), fields).withText(text, file);
  refuseUnknownColumns(
    clauses,
    knowledge,
    fields.map(({ name }) => name),
    tables[0]!.file,
  );

  const ruleSet = { concept: getPredicate(head), knowledge };
  const classes = mapping.cases.map((row, index) => {
    const decision = decide(ruleSet, { subjects: [row] });
    if (decision.kind === 'gave-up') {
      const { file: table, lines } = tables[0]!;
      const code = decision.cause === 'fault' ? 'bad-input' : 'gave-up';
      throw new PrecedentError(
        code,
        `${decision.message} The row is on line ${lines[index]} of ${table}.`,
      );
    }
    if (decision.kind === 'refer') return REFER;
    return decision.kind === 'class' ? writeTerm(decision.class, { quoted: false }) : undefined;
  });
  return { classes, tables, notes: listNotes(mapping, clauses) };
}

function listNotes({ tables, fields, texts, joins }: Mapping, clauses: readonly SourceClause[]) {
  const terms = clauses.flatMap(({ body }) => [...subterms(body)]);
  const called = new Set(terms.filter(isCallable).map(({ name }) => name));
  const used = new Set([
    ...[...fields, ...texts].filter(({ name }) => called.has(name)).map(({ column }) => column),
    ...joins.map(({ to }) => to.key),
  ]);
  return tables.flatMap(({ table, key }): ReadingNote[] => {
    const unused = table.columns.filter((one) => !used.has(one) && one !== key);
    const names = unused.map(({ name }) => name);
    const notes = [...table.questions, ...table.notes].filter(
      ({ column }) => column === undefined || !names.includes(column),
    );
    if (unused.length === 0) return notes;
    const message = `No rule tests these columns of ${table.file}: ${names.map(quoted).join(', ')}.`;
    return [...notes, { kind: 'unused', message, corrections: [] }];
  });
}

function refuseUnknownColumns(
  clauses: readonly SourceClause[],
  knowledge: Knowledge,
  columns: readonly string[],
  table: string,
): void {
  const unknown = new Map<string, SourceClause>();
  for (const clause of clauses.toReversed()) {
    for (const call of listCalls(clause.body)) {
      if (!knowledge.has(getPredicate(call)) && !isBuiltIn(getPredicate(call)))
        unknown.set(call.name, clause);
    }
  }
  refuseErrors(
    [...unknown].map(([name, { place }]) => {
      const nearest = nearestName(name, columns);
      const advice = nearest
        ? `Is it the one that is read as ${nearest}?`
        : 'Give the table the headers of the training table.';
      return {
        severity: 'error',
        message: `This rule uses ${name}, and ${table} has no such column. ${advice}`,
        place,
      };
    }),
  );
}
