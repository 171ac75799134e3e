/**
 * How many labels reach 95% accuracy when the learner orders the queue, against random order: without
 * reasons, with those of a simulated annotator, and with reasons that are all random.
 *
 *   npm run bench -- active [DATA] [SEEDS] [GROUP or PROBLEM...]
 */
import type { Method } from '@/server/learn/method';
import { loadMethod } from '@/server/learn/registry';
import { findCaseTables } from '@/server/learn/auto/tables/case-table';
import { readBenchmark } from '../learn/data';
import { type BenchmarkTarget, figure, printTable, reportTargets } from '../support/report';
import { POLICIES } from '../tables/policies';
import { SimulatedAnnotator } from './annotator';
import { generateProblem, type QueueProblem, readTable } from './problems';
import { countLabelsNeeded, ORDERS, type Session } from './simulate';

const WRONG_REASONS = 0.1;
const TARGETS = { withReasons: 0.5, withoutReasons: 0.7, harm: 1.05 };

interface Group {
  readonly title: string;
  readonly problems: readonly string[];
  /** Left out for generated problems, which need no data folder. */
  readonly read?: (data: string, name: string) => QueueProblem | Promise<QueueProblem>;
}

const GROUPS: Readonly<Record<string, Group>> = {
  several: {
    title: 'Generated policies of several rules',
    problems: ['drawn', 'thresholds', 'checklist', 'messages'],
  },
  single: { title: 'Generated policies of one condition', problems: Object.keys(POLICIES) },
  tables: { title: 'Public tables', problems: ['mushroom', 'tic-tac-toe'], read: readTable },
  tasks: { title: 'Prolog tasks', problems: ['student_loan', 'krk_illegal'], read: readBenchmark },
  further: {
    title: 'Further Prolog tasks',
    problems: ['trains3', 'zendo2', 'iggp_rps'],
    read: readBenchmark,
  },
};

/** The labels that one seed needed. Cases that are no rows of a table have nothing to point at. */
interface Counts {
  readonly random: number;
  readonly plain: number;
  readonly reasons?: number;
  readonly randomReasons?: number;
}

const annotators = new WeakMap<QueueProblem, SimulatedAnnotator>();

function countLabels(method: Method, problem: QueueProblem, seed: number): Counts {
  const play = (session: Session) => countLabelsNeeded(method, problem, seed, session);
  const order = ORDERS.learner;
  const counts = { random: play({ order: ORDERS.random }), plain: play({ order }) };
  if (!findCaseTables(problem.task)) return counts;
  const annotator = annotators.get(problem) ?? new SimulatedAnnotator(method, problem.task);
  annotators.set(problem, annotator);
  return {
    ...counts,
    reasons: play({
      order,
      explain: (one, random) => annotator.explain(one, WRONG_REASONS, random),
    }),
    randomReasons: play({ order, explain: (one, random) => annotator.pointAtRandom(one, random) }),
  };
}

function median(values: readonly (number | undefined)[]): number | undefined {
  const sorted = values.filter((value) => value !== undefined).sort((a, b) => a - b);
  if (sorted.length === 0) return undefined;
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

const measureRatio = (runs: readonly Counts[], of: keyof Counts, to: keyof Counts = 'random') =>
  median(runs.map((one) => (one[of] === undefined ? undefined : one[of] / one[to]!)));

function describeRuns(name: string, runs: readonly Counts[]) {
  const cells = (['plain', 'reasons', 'randomReasons'] as const).map((session) => {
    const labels = median(runs.map((one) => one[session]));
    return labels === undefined ? '-' : `${labels} (${measureRatio(runs, session)!.toFixed(2)})`;
  });
  return [name, figure(median(runs.map(({ random }) => random))), ...cells];
}

async function measureGroup(
  method: Method,
  { title, problems, read }: Group,
  data: string,
  seeds: number,
) {
  const rows = [];
  const all: Counts[] = [];
  for (const name of problems) {
    const runs: Counts[] = [];
    let problem = await read?.(data, name);
    for (let seed = 1; seed <= seeds; seed++) {
      if (!problem || name === 'drawn') problem = await generateProblem(name, seed);
      runs.push(countLabels(method, problem, seed));
      console.error(`${name}, seed ${seed}: ${Object.values(runs.at(-1)!).join(', ')} labels`);
    }
    rows.push(describeRuns(name, runs));
    all.push(...runs);
  }
  printTable(
    [title, 'Random order', "Learner's order", 'With reasons', 'With random reasons'],
    [...rows, describeRuns('All', all)],
  );
  return all;
}

/** A group of only the named problem, so that a long measurement can be taken in parts. */
function findProblem(name: string): Group | undefined {
  const group = Object.values(GROUPS).find(({ problems }) => problems.includes(name));
  return group && { ...group, title: name, problems: [name] };
}

export async function run([data = '', seeds = '15', ...named]: string[]): Promise<void> {
  const method = await loadMethod('auto');
  const results = new Map<string, Counts[]>();
  const targets: BenchmarkTarget[] = [];
  for (const name of named.length > 0 ? named : Object.keys(GROUPS)) {
    const group = GROUPS[name] ?? findProblem(name);
    if (!group)
      throw new Error(`There is no group ${name}. Give any of: ${Object.keys(GROUPS).join(', ')}.`);
    if (group.read && !data) {
      console.log(`\n${group.title} are skipped, since no data folder was given.`);
      continue;
    }
    const runs = await measureGroup(method, group, data, Number(seeds));
    results.set(name, runs);
    if (runs[0]?.reasons === undefined) continue;
    targets.push(
      {
        measure: `${group.title}: with reasons, against random order`,
        value: measureRatio(runs, 'reasons'),
        atMost: TARGETS.withReasons,
      },
      {
        measure: `${group.title}: random reasons, against none`,
        value: measureRatio(runs, 'randomReasons', 'plain'),
        atMost: TARGETS.harm,
      },
    );
  }
  const pool = (...groups: string[]) =>
    groups.every((name) => results.has(name)) ? groups.flatMap((name) => results.get(name)!) : [];
  targets.push(
    {
      measure: 'All generated policies: with reasons, against random order',
      value: measureRatio(pool('several', 'single'), 'reasons'),
      atMost: TARGETS.withReasons,
    },
    {
      measure: 'Public tables and Prolog tasks: without reasons, against random order',
      value: measureRatio(pool('tables', 'tasks'), 'plain'),
      atMost: TARGETS.withoutReasons,
    },
  );
  reportTargets(targets);
}
