import { InvalidArgumentError, Option, type Command } from 'commander';
import { formatNumber } from '@/server/counts';
import { PrecedentError } from '../../errors';
import { makeConceptTemplate } from '../../formats/table/templates';
import { printSchema } from '../../formats/task/printed-schema';
import { clauseText, writeLearnedProgram } from '../../formats/task/program';
import { withClosedWorld } from '../../learn/closed-world';
import { whyOneSided } from '../../learn/examples';
import type { Learned, Method, Run } from '../../learn/method';
import { DEFAULT_METHOD, loadMethod, METHOD_NAMES } from '../../learn/registry';
import { runMethod, parseSettings } from '../../learn/run';
import { headPredicate, isPositive, type LearningProblem } from '../../learn/task';
import { splitPredicate, type Clause } from '../../logic/term';
import { getSchema } from '../../model/schema/get-schema';
import { Phrasebook } from '../../model/wording/phrasebook';
import { plainRule } from '../../model/wording/sentence';
import { EXIT } from '../exit';
import { wholeNumber } from '../options';
import { print, say, warn } from '../output';
import { describeSupport, sayQuality } from '../quality';
import { addPolicyFile, reportRevision } from '../revision';
import { addTableOptions } from '../tables';
import { readNamedTask, type TaskFlags } from '../tasks';
import { addWishOptions, readWishes, type WishFlags } from '../wishes';

interface Flags extends TaskFlags, WishFlags {
  readonly method: string;
  readonly from?: string;
  readonly json?: boolean;
  readonly seed: number;
  readonly budget?: number;
  readonly set?: ReadonlyMap<string, unknown>;
  readonly closedWorld?: boolean;
  readonly progress?: boolean;
}

export function define(command: Command): void {
  command
    .argument('<task...>', 'a task folder, the stem of Aleph’s files, or CSV or XLSX tables')
    .option('--target <column>', 'the column to predict (default: class, or else the last)')
    .addOption(
      new Option('--method <name>', 'how to learn').choices(METHOD_NAMES).default(DEFAULT_METHOD),
    )
    .option('--from <rules>', 'a file of rules to start from, and to change as little as needed')
    .option('--json', 'print one JSON object')
    .option('--set <name=value>', 'a setting of the method; may be repeated', setting)
    .option(
      '--budget <steps>',
      'stop after this much work, with the best rules so far',
      wholeNumber(1),
    )
    .option('--seed <number>', 'for any sampling', wholeNumber(0, 2 ** 31 - 1), 1)
    .option('--closed-world', 'count every instance that is not an example as negative')
    .option('--progress', 'report on standard error how the search goes');
  addTableOptions(addWishOptions(command)).action(learn);
}

function setting(text: string, earlier: ReadonlyMap<string, unknown> = new Map()) {
  const [, name, value] = /^([\w-]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined || value === undefined)
    throw new InvalidArgumentError('Write it as in effort=thorough.');
  const camelCase = name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
  try {
    return new Map([...earlier, [camelCase, JSON.parse(value) as unknown]]);
  } catch {
    return new Map([...earlier, [camelCase, value]]);
  }
}

function settingsFor(method: Method, given: ReadonlyMap<string, unknown> = new Map()): unknown {
  const settings = parseSettings(method, Object.fromEntries(given)) as object;
  const unknown = [...given.keys()].find((name) => !Object.hasOwn(settings, name));
  if (unknown === undefined) return settings;
  const known = Object.keys(settings).join(', ') || 'none';
  throw new PrecedentError(
    'bad-input',
    `${method.name} has no setting "${unknown}". It has: ${known}.`,
  );
}

async function learn(paths: string[], flags: Flags): Promise<void> {
  const method = await loadMethod(flags.method);
  const settings = settingsFor(method, flags.set);
  const { task: given, warnings } = await readNamedTask(paths, flags);
  warn(warnings);
  if (flags.closedWorld && given.classes) {
    throw new PrecedentError(
      'bad-input',
      '--closed-world is for yes-or-no tasks, and this one has classes.',
    );
  }
  const labelled = flags.closedWorld ? withClosedWorld(given, flags.seed) : given;
  const task = addPolicyFile(
    { ...labelled, wishes: readWishes(labelled, flags) },
    flags.from,
    method,
  );
  const lacksNegatives =
    !task.classes && !method.positivesSuffice && task.examples.every(isPositive);
  if (lacksNegatives && (method.name !== DEFAULT_METHOD || task.policy)) {
    const advice = ' Or add --closed-world, which counts every other instance as negative.';
    throw new PrecedentError('bad-input', `${whyOneSided(task)}${flags.closedWorld ? '' : advice}`);
  }
  const run: Run = {
    seed: flags.seed,
    budget: flags.budget,
    rulesOnly: flags.json,
    onProgress: flags.progress ? ({ message }) => say(message) : undefined,
  };
  const apply = (part: LearningProblem, share: Run) => runMethod(method, part, settings, share);
  const learned = lacksNegatives
    ? (await import('../../learn/auto/positives-only')).learnFromPositives(task, apply, run)
    : apply(task, run);
  report(task, learned, flags.json);
}

/** The words for rules about tables. A task in Prolog has none. */
function makeTablePhrasebook(task: LearningProblem): Phrasebook | undefined {
  const schema = getSchema(task.knowledge);
  const cases = schema.tables.find(({ inferred }) => !inferred);
  if (!cases) return undefined;
  const predicate = headPredicate(task);
  return new Phrasebook(
    [makeConceptTemplate(predicate, splitPredicate(predicate).name, cases.noun)],
    schema,
  );
}

function report(task: LearningProblem, learned: Learned, json = false): void {
  const { boundaries, findings, stopped, steps } = learned;
  const rules = writeLearnedProgram(task, learned);
  if (json) {
    const [specific, general] = [
      boundaries?.specific.map(clauseText),
      boundaries?.general.map(clauseText),
    ];
    print(JSON.stringify({ rules, specific, general }));
  } else {
    const clauses = [...learned.rules.map(({ clause }) => clause), ...(learned.helpers ?? [])];
    const schema = printSchema(getSchema(task.knowledge), clauses);
    for (const line of [...rules, ...schema]) print(line);
  }

  // Whoever gave Prolog reads the clauses. Whoever gave a table is told the rules in words too.
  const phrasebook = makeTablePhrasebook(task);
  const describe = (clause: Clause) =>
    phrasebook ? `${plainRule(phrasebook.rule(clause))}.` : clauseText(clause);
  const speaks = phrasebook !== undefined && !json;
  for (const [at, { clause, support }] of speaks ? learned.rules.entries() : []) {
    say(`Rule ${at + 1}: ${describe(clause)}`);
    if (support) say(`    ${describeSupport(support)}`);
  }
  reportRevision(task, learned, describe, phrasebook);
  for (const { message, clause } of findings) {
    say(message);
    if (clause) say(describe(clause).replace(/^/gm, '    '));
  }
  if (stopped) {
    const outcome =
      rules.length > 0 ? 'These are the best rules so far' : 'No rule was found by then';
    say(
      `Stopped at the limit, after ${formatNumber(steps)} steps. ${outcome}; a larger --budget searches further.`,
    );
  } else if (rules.length === 0 && findings.length === 0) say('No rule fits the examples.');
  if (speaks && rules.length > 0) sayQuality(task, learned);
  if (rules.length === 0) process.exitCode = stopped ? EXIT.gaveUp : EXIT.no;
}
