import { PrecedentError, type Problem } from '@/server/errors';
import { BIAS_OPERATORS } from '@/server/formats/task/bias';
import { isDeclaration } from '@/server/formats/task/declarations';
import {
  type Files,
  readAlephFile,
  readAlephTask,
  readTaskFolder,
} from '@/server/formats/task/read';
import { decodeText } from '@/server/formats/text';
import { POSITIVE, type LearningProblem } from '@/server/learn/task';
import { writeTemplateComment } from '@/server/logic/syntax/template';
import { readTerms } from '@/server/logic/syntax/read';
import { writeClause, writePredicate, writeTerm } from '@/server/logic/syntax/write';
import { isCallable, splitPredicate, type Term } from '@/server/logic/term';
import { argsIf, conjuncts } from '@/server/logic/terms';
import { UNWATCHED } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { concepts, DEFAULT_WORKFLOW } from '@/server/workspace/data/concepts/concepts';
import { prepareSource } from '@/server/workspace/data/knowledge/prepare';
import { listStoredSources } from '@/server/workspace/data/sources/sources';
import type { Upload } from '@/server/workspace/data/tables/choices';
import type { ImportPlan } from './commands';
import { instancesByText } from './plan-table';
import { planRevision } from './revision';

interface TaskPlan {
  readonly plan: ImportPlan;
  readonly warnings: readonly Problem[];
  /** Uploaded files that the task does not mention. */
  readonly unused: readonly string[];
}

const DECLARES = /\b(mode[hb]?|determination)\s*\(/;

export const isTaskFile = (name: string): boolean => /\.(pl|b|f|n)$/i.test(name);

function readTask(files: Files, names: readonly string[]) {
  const stem = names.find((name) => name.endsWith('.b'))?.slice(0, -2);
  if (stem !== undefined) return { ...readAlephTask(files, stem), examples: `${stem}.f` };
  const [only] = names;
  if (names.length === 1 && only !== 'exs.pl')
    return { ...readAlephFile(files, only!), examples: only! };
  return { ...readTaskFolder(files), examples: 'exs.pl' };
}

/** The background as plain Prolog, without Aleph's directives and with loaded files in place. */
function writtenBackground({ knowledge, theory }: LearningProblem): string {
  const lines = knowledge.templates.map(writeTemplateComment);
  for (const predicate of knowledge.predicates()) {
    if (knowledge.definition(predicate)?.tabled)
      lines.push(`:- table ${writePredicate(predicate)}.`);
    if (!knowledge.defines(predicate)) lines.push(`:- dynamic ${writePredicate(predicate)}.`);
    for (const clause of knowledge.clauses(predicate)) lines.push(writeClause(clause));
  }
  return [...lines, ...theory.map((clause) => writeClause(clause))].join('\n');
}

/** Popper's tuples and Aleph's operators are not plain Prolog, so declarations are written anew. */
function writtenBias(text: string, isBiasFile: boolean): string[] {
  const { terms } = readTerms(text, {
    operators: BIAS_OPERATORS,
    trailingComma: true,
    excuse: () => 'skipped',
  });
  const declarations = terms.flatMap(({ term }): Term[] => {
    const directive = argsIf(term, ':-', 1)?.[0];
    if (!directive) return isBiasFile ? [term] : [];
    const goals = conjuncts(directive);
    return goals.every((goal) => isCallable(goal) && isDeclaration(goal)) ? goals : [];
  });
  return declarations.map((term) => `${writeTerm(term)} .`.replace(/([\w)]) \.$/, '$1.'));
}

/** A task folder or Aleph's files: the background, the declarations, and the examples as labels. */
export async function planTask(view: View, uploads: readonly Upload[]): Promise<TaskPlan> {
  const used = new Set<string>();
  const get = (name: string) => {
    used.add(name);
    return uploads.find((upload) => upload.name === name)?.bytes;
  };
  const textOf = (file: string) => decodeText(get(file) ?? new Uint8Array(), { file }).text;
  const names = uploads.map(({ name }) => name);
  const { task, warnings, examples } = readTask({ get }, names.filter(isTaskFile));
  const unused = names.filter((name) => !used.has(name));

  const backgrounds = task.knowledge.sources.flatMap(({ name }) => name ?? []);
  const declaring = backgrounds.filter((name) => DECLARES.test(textOf(name)));
  const isPlain =
    declaring.length === 0 && backgrounds.every((name) => /^(bk|theory)\.pl$/.test(name));
  const background = isPlain ? backgrounds.map(textOf).join('\n') : writtenBackground(task);
  const bias = [
    ...declaring.flatMap((name) => writtenBias(textOf(name), false)),
    ...(examples === 'exs.pl' ? writtenBias(textOf('bias.pl'), true) : []),
  ].join('\n');

  const { name, arity } = splitPredicate(task.target);
  const present = await listStoredSources(view);
  const sources = [];
  for (const [title, purpose, body] of [
    [`background of ${name}`, 'knowledge', background],
    [`bias of ${name}`, 'bias', bias],
  ] as const) {
    if (body.trim() === '') continue;
    const was = present.find((source) => source.name === title);
    const submission = { source: was?.id, basedOn: was?.revision, name: title, purpose, body };
    sources.push(await prepareSource.run(view, submission, UNWATCHED));
  }

  const classes = task.classes?.map((constant) => writeTerm(constant)) ?? null;
  const concept = `${name}/${classes ? arity + 1 : arity}`;
  const labels = new Map(
    task.examples.map(({ instance, label }) => [
      writeTerm(instance),
      classes ? classes[label]! : label === POSITIVE ? 'yes' : 'no',
    ]),
  );
  const rows = [...labels].map(([text, label]) => ({ text, label }));
  if (rows.length === 0) throw new PrecedentError('bad-input', `${examples} has no examples.`);
  const revision = planRevision(
    {
      concept,
      source: examples,
      workflow: (await view.get(concepts, concept))?.workflow ?? DEFAULT_WORKFLOW,
    },
    await instancesByText(view, concept),
    rows,
    [],
  );
  const counts = {
    added: revision.added.length,
    changed: revision.revised.length,
    removed: 0,
    labels: rows.length,
  };
  return {
    plan: { sources, concept: { id: concept, classes }, revisions: [revision], ...counts },
    warnings,
    unused,
  };
}
