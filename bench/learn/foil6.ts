/** Quinlan's FOIL 6. It has no `#` modes, so each choice of constants becomes a relation of its own. */
import type { Mode } from '@/server/learn/bias';
import { Coverage } from '@/server/learn/coverage/coverage';
import { inferLanguage } from '@/server/learn/coverage/language';
import { isPositive, type Example } from '@/server/learn/task';
import { getArguments } from '@/server/logic/term';
import type { Benchmark } from './data';
import { measure } from './process';

const COMMAND_OPTIONS = ['-v0', '-m1000000'];
/** Its runs are short beside the clock's resolution. */
const RUNS = 5;

/** The input with the target to be learned, and the same with nothing to learn. */
function inputsOf({ task, test }: Benchmark): {
  learning: string;
  testing: string;
  loading: string;
} {
  const coverage = new Coverage(task);
  const { modes, headTypes } = inferLanguage(task, coverage);
  const continuous = new Set(
    modes
      .filter(({ predicate }) => coverage.relation(predicate).comparison)
      .map(({ args }) => args[0]!.type),
  );
  const members = new Map<string, Set<number>>();
  const typeName = (type: string) => {
    if (!members.has(type)) members.set(type, new Set());
    return `T${[...members.keys()].indexOf(type)}`;
  };
  const constant = (type: string, value: number) => {
    const name = `${typeName(type)}v${value >>> 0}`;
    members.get(type)!.add(value);
    return continuous.has(type) ? String(coverage.values.number(value)) : name;
  };

  const relationsOf = ({ predicate, args }: Mode, number: number): string[] => {
    const { facts } = coverage.relation(predicate);
    const kept = [...args.keys()].filter((at) => args[at]!.role !== 'constant');
    const groups = new Map<string, Set<string>>();
    for (let row = 0; row < (facts?.size ?? 0); row++) {
      const values = facts!.row(row);
      const name = [`r${number}`, ...values.filter((_, at) => !kept.includes(at))].join('_');
      groups.set(
        name,
        (groups.get(name) ?? new Set<string>()).add(
          kept.map((at) => constant(args[at]!.type, values[at]!)).join(),
        ),
      );
    }
    const key = kept.map((at) => (args[at]!.role === 'input' ? '#' : '-')).join('');
    return [...groups].map(([name, rows]) =>
      [`*${name}(${kept.map((at) => typeName(args[at]!.type)).join()}) ${key}`, ...rows, '.'].join(
        '\n',
      ),
    );
  };
  const tuple = ({ instance }: Example) =>
    getArguments(instance)
      .map((term, at) => constant(headTypes[at]!, coverage.values.id(term)))
      .join();

  const background = modes.flatMap(relationsOf).join('\n');
  const [positives, negatives] = [true, false].map((sign) =>
    task.examples.filter((each) => isPositive(each) === sign).map(tuple),
  );
  const target = [
    `target(${headTypes.map(typeName).join()}) ${'#'.repeat(headTypes.length)}`,
    ...positives!,
    ';',
    ...negatives!,
    '.',
  ].join('\n');
  const cases = test.map((example) => `${tuple(example)}: ${isPositive(example) ? '+' : '-'}`);
  const types = [...members]
    .map(([type, values]) =>
      continuous.has(type)
        ? `${typeName(type)}: continuous.`
        : `#${typeName(type)}: ${[...values].map((value) => constant(type, value)).join(',\n')}.`,
    )
    .join('\n');
  const learning = `${types}\n\n${target}\n${background}\n`;
  return {
    learning,
    testing: `${learning}\ntarget\n${cases.join('\n')}\n.\n`,
    loading: `${types}\n\n*${target}\n${background}\n`,
  };
}

/** The time is that of learning alone: a run that only reads the input is taken off. */
export function runFoil6(foil: string, benchmark: Benchmark) {
  const { learning, testing, loading } = inputsOf(benchmark);
  const run = (input: string) => measure([foil, ...COMMAND_OPTIONS], { input });
  const tested = run(testing);
  const errors = /Summary: (\d+) errors? in (\d+)/.exec(tested.output);
  if (tested.unfinished || !errors) return undefined;
  const runs = tested.cpuSeconds < 1 ? RUNS : 1;
  const least = (input: string) =>
    Math.min(...Array.from({ length: runs }, () => run(input).cpuSeconds));
  return {
    accuracy: 100 * (1 - Number(errors[1]) / Number(errors[2])),
    cpuSeconds: Math.max(0.001, least(learning) - least(loading)),
  };
}
