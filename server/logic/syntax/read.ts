import { refuseErrors, type Problem } from '@/server/errors';
import { readTemplateComment, type Template } from './template';
import type { Clause, Term } from '../term';
import { argsIf, conjuncts, isAtom } from '../terms';
import { bodyMistake, toClause } from './clauses';
import {
  adviseOnDeclaration,
  declaredPredicates,
  looksLikeDirective,
  opensSectionForOthers,
  whyIgnored,
} from './directives';
import type { Operators } from './operators';
import { LookalikeFinder } from './habits';
import { TermStream, type Located, type ReadOptions, type SourceTerm } from './term-stream';

export type { ReadOptions, SourceTerm };

export interface SourceClause extends Clause, Located {}

/** All that a program holds beside its clauses. Predicates are named as `name/arity`. */
export interface ProgramDeclarations {
  /** The goal of each `:- Goal`. */
  readonly directives: readonly SourceTerm[];
  readonly tabled: readonly string[];
  /** Declared `dynamic`, `discontiguous` or `multifile`: known even when they have no clauses. */
  readonly dynamic: readonly string[];
  readonly templates: readonly Template[];
  /** The operators in force at the end. */
  readonly operators: Operators;
  readonly problems: readonly Problem[];
}

interface ParsedProgram extends ProgramDeclarations {
  readonly clauses: readonly SourceClause[];
}

/**
 * Reads a program, passing on each clause as it is read and keeping none. Mistakes are returned,
 * never thrown.
 */
export function streamProgram(
  text: string,
  onClause: (clause: SourceClause) => void,
  options: ReadOptions = {},
): ProgramDeclarations {
  const directives: SourceTerm[] = [];
  const tabled = new Set<string>();
  const dynamic = new Set<string>();
  const templates: Template[] = [];
  const stream: TermStream = new TermStream(text, options, (start, end) => {
    const template = readTemplateComment(text.slice(start, end));
    if (typeof template === 'string') stream.report('warning', start, template);
    else if (template) templates.push({ ...template, place: stream.places.at(start) });
  });

  const lookalikes = new LookalikeFinder(text);
  // One warning for each predicate is enough, since its facts are all written alike.
  const warned = new Set<string>();

  function declare(source: SourceTerm): void {
    const { term, start } = source;
    directives.push(source);
    const ignored = whyIgnored(term);
    if (ignored) stream.report('warning', start, ignored);
    for (const name of ['table', 'dynamic', 'discontiguous', 'multifile']) {
      const specification = argsIf(term, name, 1);
      const predicates = specification ? declaredPredicates(specification[0]) : [];
      if (!predicates) stream.report('error', start, adviseOnDeclaration(name, specification![0]));
      for (const predicate of predicates ?? [])
        (name === 'table' ? tabled : dynamic).add(predicate);
    }
  }

  for (
    let source = stream.next();
    source && !isAtom(source.term, 'end_of_file');
    source = stream.next()
  ) {
    const { term, place, start, end, offsets } = source;
    const directive = argsIf(term, ':-', 1) ?? argsIf(term, '?-', 1);
    if (directive && opensSectionForOthers(directive[0])) {
      skipSection(stream, start);
      continue;
    }
    if (directive) {
      for (const goal of conjuncts(directive[0])) declare({ ...source, term: goal });
      continue;
    }
    const clause = toClause(term);
    if (typeof clause === 'string') {
      stream.report('error', start, clause);
      continue;
    }
    const { head, body } = clause;
    if (body.length === 0 && looksLikeDirective(head)) {
      stream.report(
        'warning',
        start,
        `This is read as a fact about ${head.name}. To make it a directive, put :- before it.`,
      );
    }
    const lookalike = warned.has(head.name) ? undefined : lookalikes.find(start, end);
    if (lookalike) {
      warned.add(head.name);
      stream.report('warning', lookalike.offset, lookalike.message);
    }
    const neck =
      body[0] && looksLikeDirective(body[0]) ? text.slice(start, end).search(/\r?[\r\n]:-/) : -1;
    if (neck >= 0)
      stream.report(
        'error',
        start + neck,
        'A full stop is missing before the directive. End the clause with one.',
      );
    onClause({ head, body, place, start, end, offsets });
  }
  const { operators, problems } = stream;
  return { directives, tabled: [...tabled], dynamic: [...dynamic], templates, operators, problems };
}

function skipSection(stream: TermStream, start: number): void {
  for (let source = stream.next(); source; source = stream.next()) {
    const directive = argsIf(source.term, ':-', 1);
    if (directive && isAtom(directive[0], 'endif')) return;
  }
  stream.report('error', start, 'This section has no end. Close it with :- endif.');
}

/**
 * Reads a whole program. Mistakes are returned, never thrown, so pass `problems` to `refuseErrors`.
 */
export function readProgram(text: string, options: ReadOptions = {}): ParsedProgram {
  const clauses: SourceClause[] = [];
  return { ...streamProgram(text, (clause) => clauses.push(clause), options), clauses };
}

/** A text's terms as they were written, for files that hold declarations and not a program. */
export function readTerms(
  text: string,
  options: ReadOptions = {},
): { terms: SourceTerm[]; problems: readonly Problem[] } {
  const stream = new TermStream(text, options);
  const terms: SourceTerm[] = [];
  for (let source = stream.next(); source; source = stream.next()) terms.push(source);
  return { terms, problems: stream.problems };
}

/** Reads a text that holds one term and makes something of it, or refuses. */
function readOne<Result extends object>(
  text: string,
  options: ReadOptions,
  convert: (term: Term) => Result | string,
): Result {
  const stream = new TermStream(text, options);
  const source = stream.next('optional');
  refuseErrors(stream.problems.filter(({ severity }) => severity === 'error').slice(0, 1));
  const result = source
    ? convert(source.term)
    : 'There is nothing here. Write something like parent(ann, Child).';
  const extra = stream.next('optional');
  if (extra)
    stream.report(
      'error',
      extra.start,
      'There is more after the full stop. Join conditions with commas.',
    );
  if (typeof result === 'string') stream.report('error', source?.start ?? 0, result);
  refuseErrors(stream.problems);
  return result as Result;
}

/** One term, with or without its full stop. Throws a `PrecedentError` that names the place. */
export function readTerm(text: string, options: ReadOptions = {}): Term {
  return readOne(text, options, (term) => term);
}

/** A query, with or without `?-` and the full stop. Throws as `readTerm` does. */
export function readGoal(text: string, options: ReadOptions = {}): Term {
  return readOne(text, options, (term) => {
    const goal = argsIf(term, '?-', 1)?.[0] ?? term;
    if (goal.kind === 'variable') {
      return 'A variable alone asks nothing. Start with a name in small letters, as in parent(ann, Child).';
    }
    if (argsIf(goal, ':-', 2))
      return 'This is a rule, not a query. Add it to the knowledge, then ask about its conclusion.';
    return bodyMistake(goal) ?? goal;
  });
}

/** One clause, with or without its full stop. Throws as `readTerm` does. */
export function readClause(text: string, options: ReadOptions = {}): Clause {
  return readOne(text, options, (term) =>
    (argsIf(term, ':-', 1) ?? argsIf(term, '?-', 1))
      ? 'This is a directive, not a fact or a rule.'
      : toClause(term),
  );
}
