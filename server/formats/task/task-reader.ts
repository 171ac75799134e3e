import { PrecedentError, refuseErrors, type Place, type Problem } from '@/server/errors';
import { NEGATIVE, POSITIVE, type LearningProblem } from '@/server/learn/task';
import { Knowledge } from '@/server/logic/knowledge';
import { STANDARD_OPERATORS, type Operators } from '@/server/logic/syntax/operators';
import { streamProgram, type SourceClause } from '@/server/logic/syntax/read';
import { writeTerm } from '@/server/logic/syntax/write';
import { isCallable, getPredicate, type Clause, type Term } from '@/server/logic/term';
import { argsIf, listItems, flattenOperands } from '@/server/logic/terms';
import { decodeText } from '../text';
import { BiasReader } from './bias';
import { withClassesFromHead } from './classes';
import { CONSTRAINT_OPERATORS, CONSTRAINT_PROGRAM, USES_CONSTRAINTS } from './constraints';
import { ExampleReader } from './examples';

/** The contents of files by name. A `Map` will do. */
export interface Files {
  get(name: string): Uint8Array | undefined;
}

export interface ReadTask {
  readonly task: LearningProblem;
  readonly warnings: readonly Problem[];
}

/** Predicates through which Aleph's users steer its search. They mean nothing elsewhere. */
const ALEPH_HOOKS = new Set([
  'false/0',
  'aleph_false/0',
  'prune/1',
  'refine/2',
  'cost/3',
  'aleph_portray/1',
]);
/** In Aleph's one-file form, the directives between which facts are examples. */
const SECTIONS = new Map([
  ['begin_in_pos/0', POSITIVE],
  ['begin_in_neg/0', NEGATIVE],
  ['end_in_pos/0', undefined],
  ['end_in_neg/0', undefined],
  ['begin_bg/0', undefined],
  ['end_bg/0', undefined],
]);
const SECTION_LINE = /^[ \t]*:-\s*((?:begin|end)_in_(?:pos|neg))\s*\./gm;

/** Aleph's stock files tell SWISH how to draw the rules, inside a test of whether they run in SWISH. */
const PAGE_DIRECTIVES = new Set(['use_rendering/1', 'use_rendering/2']);
const RENDERING_TEST = 'current_predicate(use_rendering/1)';
const isRenderingGuard = (directive: Term) => writeTerm(directive) === `if(${RENDERING_TEST})`;

/** Reads the files of one task in turn, and reports the mistakes of all of them together. */
export class TaskReader {
  private knowledge = Knowledge.empty();
  private operators: Operators = STANDARD_OPERATORS;
  private readonly theory: Clause[] = [];
  private readonly bias = new BiasReader();
  private readonly examples = new ExampleReader();
  private readonly problems: Problem[] = [];
  private readonly loaded = new Set<string>();

  constructor(private readonly files: Files) {}

  readBias(file: string): void {
    this.bias.read(this.textOf(file), file);
  }

  /** With no label, each example carries its own: `pos(...)` or `neg(...)`. */
  readExamples(file: string, label?: number): void {
    this.stream(file, this.textOf(file), (clause) =>
      label === undefined ? this.examples.addLabelled(clause) : this.examples.add(clause, label),
    );
  }

  readTheory(file: string): void {
    const { tabled, dynamic, templates } = this.stream(file, this.textOf(file), ({ head, body }) =>
      this.theory.push({ head, body }),
    );
    this.knowledge = this.knowledge.withSource(
      this.knowledge.sourceBuilder(file).build({ tabled, dynamic, templates }),
    );
  }

  /** Also takes Aleph's declarations and sections of examples, and loads the files that it names. */
  readBackground(file: string): void {
    this.loaded.add(file);
    const text = this.textOf(file);
    if (USES_CONSTRAINTS.test(text)) {
      this.operators = this.operators.with(CONSTRAINT_OPERATORS);
      this.knowledge = this.knowledge.withText(CONSTRAINT_PROGRAM, 'library(clpfd)');
    }
    const isAleph = /\bmode[hb]?\s*\([^)]*[-+#]/.test(text);
    if (isAleph) this.operators = this.operators.with([[500, 'fy', '#']]);
    const sections = text.includes('begin_in_') ? [...text.matchAll(SECTION_LINE)] : [];
    const builder = this.knowledge.sourceBuilder(file);
    const declarations = this.stream(file, text, (clause) => {
      const section = sections.findLast(({ index }) => index < clause.start);
      const label = section && SECTIONS.get(`${section[1]}/0`);
      if (label !== undefined) this.examples.add(clause, label);
      else if (isAleph && ALEPH_HOOKS.has(getPredicate(clause.head)) && clause.body.length > 0) {
        this.report(
          'warning',
          'This clause steers Aleph’s own search, and is skipped.',
          clause.place,
        );
      } else builder.add(clause);
    });
    try {
      this.knowledge = this.knowledge.withSource(builder.build({ ...declarations, problems: [] }));
    } catch (error) {
      if (!(error instanceof PrecedentError)) throw error;
      this.problems.push(...error.problems);
    }
    for (const { term, place } of declarations.directives) {
      if (this.obey(term, place, file, text)) this.withdrawWarningAt(place);
    }
  }

  /** `examplesFile` names where the examples were expected. */
  finish(examplesFile: string): ReadTask {
    const broken = this.problems.some(({ severity }) => severity === 'error');
    const settled = broken ? undefined : this.examples.settle(this.bias.heads, examplesFile);
    const problems = [...this.problems, ...this.bias.problems, ...this.examples.problems];
    refuseErrors(problems);
    const { target, examples } = settled!;
    // What the background says of the target is a theory: the learned rules will take its place.
    const believed = [...this.knowledge.clauses(target)].map(({ head, body }) => ({ head, body }));
    const knowledge = this.knowledge.withoutClauses([target]);
    const theory = [...believed, ...this.theory];
    const predicates = new Set([
      ...knowledge.predicates(),
      ...theory.map(({ head }) => getPredicate(head)),
    ]);
    const bias = this.bias.bias(target, [...predicates]);
    return {
      task: withClassesFromHead(
        { knowledge, target, examples, bias, theory },
        this.bias.classArgument,
      ),
      warnings: problems,
    };
  }

  private obey(directive: Term, place: Place, from: string, text: string): boolean {
    if (!isCallable(directive)) return false;
    if (this.bias.offer(directive, place) || SECTIONS.has(getPredicate(directive))) return true;
    if (PAGE_DIRECTIVES.has(getPredicate(directive)) || isRenderingGuard(directive)) return true;
    if (getPredicate(directive) === 'endif/0' && text.includes(RENDERING_TEST)) return true;
    const loading = ['consult', 'ensure_loaded', 'include']
      .map((name) => argsIf(directive, name, 1)?.[0])
      .find(Boolean);
    const wanted = listItems(loading ?? directive) ?? (loading && [loading]);
    for (const source of wanted?.filter((each) => !argsIf(each, 'library', 1)) ?? []) {
      const name = flattenOperands(source, '/')
        .map((part) => writeTerm(part, { quoted: false }))
        .join('/');
      const path = name.startsWith('/') ? name : from.replace(/[^/\\]*$/, () => name);
      const file = [`${path}.pl`, path].find(
        (each) => this.loaded.has(each) || this.files.get(each),
      );
      if (!file)
        this.report(
          'error',
          `There is no file ${path} or ${path}.pl to load. Put it beside this one.`,
          place,
        );
      else if (!this.loaded.has(file)) this.readBackground(file);
    }
    return wanted !== undefined;
  }

  /** The reader of programs warns of every directive that it does not know. */
  private withdrawWarningAt({ file, line, column }: Place): void {
    const at = this.problems.findIndex(
      ({ severity, place }) =>
        severity === 'warning' &&
        place?.file === file &&
        place?.line === line &&
        place.column === column,
    );
    if (at >= 0) this.problems.splice(at, 1);
  }

  private stream(file: string, text: string, onClause: (clause: SourceClause) => void) {
    const declarations = streamProgram(text, onClause, { file, operators: this.operators });
    this.operators = declarations.operators;
    this.problems.push(...declarations.problems);
    return declarations;
  }

  private textOf(file: string): string {
    const bytes = this.files.get(file);
    if (!bytes)
      throw new PrecedentError('bad-input', `Cannot read ${file}: there is no such file.`);
    return decodeText(bytes, { file }).text;
  }

  private report(severity: Problem['severity'], message: string, place: Place): void {
    this.problems.push({ severity, message, place });
  }
}
