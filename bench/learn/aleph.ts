import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Mode } from '@/server/learn/bias';
import { inferLanguage } from '@/server/learn/coverage/language';
import { isPositive } from '@/server/learn/task';
import { writeAtom } from '@/server/logic/syntax/atoms';
import { writePredicate, writeTerm } from '@/server/logic/syntax/write';
import { splitPredicate } from '@/server/logic/term';
import { scratchFolder } from '../support/peers';
import { measureAccuracy, type Benchmark } from './data';
import { measure } from './process';

const USUAL_SETTINGS = 'i=3,clauselength=7,nodes=20000,noise=0,minpos=2';
const SIGNS = { input: '+', output: '-', constant: '#', fixed: '' };

let scratch: string | undefined;

function modeText({ predicate, args }: Mode): string {
  const written = args.map(({ role, type }) => `${SIGNS[role]}${writeAtom(type)}`);
  return `${writeAtom(splitPredicate(predicate).name)}(${written.join(',')})`;
}

/** The task's own modes, or its Popper declarations as modes. */
function modesOf({ task, folder }: Benchmark): string {
  if (task.bias.modes.length > 0) return readFileSync(join(folder, 'bias.pl'), 'utf8');
  const { headTypes, modes } = inferLanguage(task);
  const head = {
    predicate: task.target,
    args: headTypes.map((type) => ({ role: 'input' as const, type })),
  };
  const body = modes.map(
    (mode) =>
      `:- modeb(*,${modeText(mode)}).\n:- determination(${writePredicate(task.target)},${writePredicate(mode.predicate)}).`,
  );
  return [`:- modeh(1,${modeText(head)}).`, ...body].join('\n');
}

/** `aleph` is the path of Aleph 5 as one file for SWI-Prolog. The accuracy is undefined if it ran out of time. */
export function runAleph(aleph: string, benchmark: Benchmark, settings = USUAL_SETTINGS) {
  const cwd = join((scratch ??= scratchFolder()), benchmark.name);
  mkdirSync(cwd);
  const { examples } = benchmark.task;
  const facts = (positive: boolean) =>
    examples
      .filter((example) => isPositive(example) === positive)
      .map(({ instance }) => `${writeTerm(instance)}.\n`)
      .join('');
  const background = readFileSync(join(benchmark.folder, 'bk.pl'), 'utf8');
  writeFileSync(
    join(cwd, 'task.b'),
    `:- style_check(-discontiguous).\n${modesOf(benchmark)}\n${background}`,
  );
  writeFileSync(join(cwd, 'task.f'), facts(true));
  writeFileSync(join(cwd, 'task.n'), facts(false));
  const sets = [...settings.matchAll(/(\w+)=([\d.]+)/g)].map(
    ([, name, value]) => `set(${name},${value})`,
  );
  const goal = [
    `consult(${writeAtom(aleph)})`,
    'read_all(task)',
    ...sets,
    'set(verbosity,0)',
    'induce',
    'write_rules(rules)',
  ];
  const { cpuSeconds, unfinished } = measure(['swipl', '-q', '-g', goal.join(','), '-t', 'halt'], {
    cwd,
  });
  const rules = join(cwd, 'rules');
  return {
    cpuSeconds,
    accuracy:
      unfinished || !existsSync(rules)
        ? undefined
        : measureAccuracy(readFileSync(rules, 'utf8'), benchmark),
  };
}
