/** npm run bench -- questions: how many questions combined induction asks, against one per variable. */
import { bestRule } from '@/server/learn/combined-induction/induction';
import { lesson } from '@/server/learn/combined-induction/lesson';
import { buildRuleClause } from '@/server/learn/combined-induction/rules';
import { randomBelow, seededRandom, shuffled } from '@/server/learn/random';
import { Knowledge } from '@/server/logic/knowledge';
import { readClause, readGoal } from '@/server/logic/syntax/read';
import { clauseTerm, match, variantClauses } from '@/server/logic/terms';
import { cpuSeconds } from '../support/measure';
import { figure, printTable, reportTargets, type BenchmarkTarget } from '../support/report';

const VARIABLES = 10;
const MOST_PINNED = VARIABLES / 5;
const DENSE_TARGETS = 10;

const upTo = (count: number) => Array.from({ length: count }, (_, i) => i);
const mean = (values: readonly number[]) =>
  values.reduce((sum, value) => sum + value, 0) / values.length;
const COLUMNS = upTo(VARIABLES);
const value = (column: number, choice: number) => `c${column}_${choice}`;

interface World {
  readonly name: string;
  readonly facts: readonly string[];
  conditions(args: readonly string[]): string[];
}

function worlds(): World[] {
  const random = seededRandom(1987);
  const row = (choose: () => number) =>
    `row(${COLUMNS.map((column) => value(column, choose())).join()})`;
  const links = (column: number) =>
    upTo(9).map((i) => `link(${value(column, i % 3)}, ${value(column + 1, Math.floor(i / 3))})`);
  return [
    {
      name: 'Ten independent lists of 20 values',
      facts: COLUMNS.flatMap((column) =>
        upTo(20).map((choice) => `list${column}(${value(column, choice)})`),
      ),
      conditions: (args) => args.map((arg, column) => `list${column}(${arg})`),
    },
    {
      name: 'A chain of nine links',
      facts: upTo(VARIABLES - 1).flatMap(links),
      conditions: (args) => args.slice(1).map((arg, i) => `link(${args[i]}, ${arg})`),
    },
    {
      name: 'One table of 2,000 random rows',
      facts: [row(() => 0), ...upTo(1999).map(() => row(() => randomBelow(random, 2)))],
      conditions: (args) => [`row(${args.join()})`],
    },
  ];
}

function subsets(items: readonly number[], size: number): number[][] {
  if (size === 0) return [[]];
  return items.flatMap((item, i) =>
    subsets(items.slice(i + 1), size - 1).map((rest) => [item, ...rest]),
  );
}

/** Teaches each target from the same solution, with no rejections to help. */
function teacher(world: World) {
  const argsOf = (pinned: readonly number[]) =>
    COLUMNS.map((column) => (pinned.includes(column) ? value(column, 0) : `V${column}`));
  const ruleOf = (args: readonly string[]) =>
    `t(${args.join()}) :- ${world.conditions(args).join()}`;
  const knowledge = Knowledge.fromText(
    [ruleOf(argsOf([])), ...world.facts].map((clause) => `${clause}.\n`).join(''),
  );
  return (pinned: readonly number[]) => {
    const target = readClause(ruleOf(argsOf(pinned)));
    const dialogue = lesson(knowledge, readGoal(`t(${argsOf(COLUMNS).join()})`));
    let turn = dialogue.next();
    while (!turn.done)
      turn = dialogue.next(match(clauseTerm(target), clauseTerm(turn.value.clause)) ? 'yes' : 'no');
    if (!('induction' in turn.value))
      throw new Error('The first solution should have been accepted');
    const { induction, questions } = turn.value;
    return {
      questions,
      found: variantClauses(buildRuleClause(induction, bestRule(induction)), target),
    };
  };
}

export function run(): void {
  const targets: BenchmarkTarget[] = [];
  const rows = worlds().map((world) => {
    const teach = teacher(world);
    const random = seededRandom(5);
    const sparse = upTo(MOST_PINNED + 1).map((size) => subsets(COLUMNS, size));
    const dense = upTo(DENSE_TARGETS).map(() => shuffled(random, COLUMNS).slice(0, VARIABLES / 2));
    let results: ReturnType<typeof teach>[][] = [];
    const seconds = cpuSeconds(
      () => (results = [...sparse, dense].map((group) => group.map(teach))),
    );
    const means = results.map((group) => mean(group.map(({ questions }) => questions)));
    const sparseResults = results.slice(0, -1).flat();
    const overall = mean(sparseResults.map(({ questions }) => questions));
    const asked = results.flat().reduce((sum, { questions }) => sum + questions, 0);
    targets.push(
      {
        measure: `${world.name}: fewer questions than one per variable`,
        value: 100 * (1 - overall / VARIABLES),
        unit: '%',
        atLeast: 100 / 3,
      },
      { measure: `${world.name}: questions with none pinned`, value: means[0], atMost: 4 },
      {
        measure: `${world.name}: targets found`,
        value: 100 * mean(sparseResults.map(({ found }) => Number(found))),
        unit: '%',
        atLeast: 100,
      },
    );
    return [
      world.name,
      ...means.toSpliced(-1, 0, overall).map((one) => figure(one)),
      figure((1000 * seconds) / asked, ' ms'),
    ];
  });
  printTable(
    ['Facts', 'None pinned', 'One', 'Two', 'All 56 of those', 'Five', 'CPU a question'],
    rows,
  );
  reportTargets(targets);
}
