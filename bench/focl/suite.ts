/** `npm run bench -- focl [--chart FILE]`: the three experiments of the FOCL paper. */
import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { printTable, reportTargets } from '../support/report';
import { drawChart, type Panel } from './chart';
import { Chess } from './chess';
import {
  EDITS,
  imperfectTheory,
  literalDeletion,
  mean,
  noisyLabels,
  poorTheory,
  SIZES,
  type MethodComparison,
} from './experiments';
import { addClause, addLiteral, deleteClause, deleteLiteral } from './mutate';

const SINGLE_EDITS = [
  ['Delete a literal', deleteLiteral],
  ['Delete a clause', deleteClause],
  ['Add a literal', addLiteral],
  ['Add a clause', addClause],
] as const;
const EDITS_OF_ONE_KIND = 4;

const percent = (share: number) => `${(100 * share).toFixed(1)}%`;
const COLUMNS = ['Accuracy with', 'Accuracy without', 'Gains with', 'Gains without'];
const cellsOf = (row: MethodComparison) => [
  percent(row.accuracyWith),
  percent(row.accuracyWithout),
  Math.round(row.workWith),
  Math.round(row.workWithout),
];

const lead = (rows: readonly MethodComparison[]) =>
  100 * mean(rows.map((row) => row.accuracyWith - row.accuracyWithout));
const workRatio = (rows: readonly MethodComparison[]) =>
  mean(rows.map((row) => row.workWith)) / mean(rows.map((row) => row.workWithout));

export function run(args: string[]): void {
  const { chart } = parseArgs({ args, options: { chart: { type: 'string' } } }).values;
  const chess = new Chess();

  console.log('\n## 4.1 An incomplete and incorrect theory');
  const edited = EDITS.map((edits) => imperfectTheory(chess, edits));
  printTable(
    ['Edits', 'Theory alone', ...COLUMNS],
    edited.map((row) => [row.edits, percent(row.theoryAccuracy), ...cellsOf(row)]),
  );
  printTable(
    [`${EDITS_OF_ONE_KIND} edits of one kind`, 'Theory alone', ...COLUMNS],
    SINGLE_EDITS.map(([name, mutation]) => {
      const row = imperfectTheory(chess, EDITS_OF_ONE_KIND, mutation);
      return [name, percent(row.theoryAccuracy), ...cellsOf(row)];
    }),
  );

  const { theory, accuracy } = poorTheory(chess);
  console.log(`\n## 4.2 Noisy labels, and a theory that is ${percent(accuracy)} accurate`);
  const noisy = SIZES.map((size) => noisyLabels(chess, theory, size));
  printTable(
    ['Examples', ...COLUMNS],
    noisy.map((row) => [row.size, ...cellsOf(row)]),
  );

  console.log('\n## 4.3 Greedy and optimal deletion of literals');
  const deletion = literalDeletion(chess);
  printTable(
    ['Deletion', 'Accuracy', 'Gains computed', 'Deletions'],
    [
      ['Optimal', percent(deletion.optimalAccuracy), deletion.optimalWork, deletion.deletions],
      [
        'Greedy',
        percent(deletion.greedyAccuracy),
        deletion.greedyWork,
        `${deletion.same} the same`,
      ],
    ],
  );

  const poor = edited.filter(({ theoryAccuracy }) => theoryAccuracy < 0.7);
  reportTargets([
    {
      measure: '4.1 lead in accuracy with a theory',
      value: lead(edited),
      unit: ' points',
      atLeast: 0,
    },
    { measure: '4.1 the same, theories under 70%', value: lead(poor), unit: ' points', atLeast: 0 },
    { measure: '4.1 gains computed, with / without', value: workRatio(edited), atMost: 1 },
    {
      measure: '4.2 lead in accuracy with the theory',
      value: lead(noisy),
      unit: ' points',
      atLeast: 0,
    },
    {
      measure: '4.3 greedy deletes the same',
      value: (100 * deletion.same) / deletion.deletions,
      unit: '%',
      atLeast: 95,
    },
    {
      measure: '4.3 gains computed, greedy / optimal',
      value: deletion.greedyWork / deletion.optimalWork,
      atMost: 1,
    },
  ]);

  if (!chart) return;
  const byEdits = {
    xTitle: 'Random edits of the theory',
    xs: EDITS,
    xTicks: [0, 4, 8, 12, 16, 20, 24],
  };
  const bySize = { xTitle: 'Training examples', xs: SIZES, xTicks: [0, 200, 400, 600, 800, 1000] };
  const panels = [
    accuracyPanel(
      '4.1 Accuracy from 80 examples',
      byEdits,
      edited,
      edited.map((row) => row.theoryAccuracy),
    ),
    workPanel('4.1 Gain computations', byEdits, edited),
    accuracyPanel(
      '4.2 Accuracy with 10% of labels random',
      bySize,
      noisy,
      noisy.map(() => accuracy),
    ),
    workPanel('4.2 Gain computations', bySize, noisy),
  ];
  writeFileSync(
    chart,
    drawChart('FOCL on chess positions, with and without an imperfect theory', panels),
  );
}

type Axis = Pick<Panel, 'xTitle' | 'xs' | 'xTicks'>;

function accuracyPanel(
  title: string,
  axis: Axis,
  rows: readonly MethodComparison[],
  ofTheory: number[],
): Panel {
  return {
    ...axis,
    title,
    yTicks: [0.5, 0.6, 0.7, 0.8, 0.9, 1],
    yLabel: (value) => `${Math.round(100 * value)}%`,
    series: [
      { name: 'With the theory', values: rows.map((row) => row.accuracyWith) },
      { name: 'With no theory', values: rows.map((row) => row.accuracyWithout) },
      { name: 'The theory alone', values: ofTheory },
    ],
  };
}

function workPanel(title: string, axis: Axis, rows: readonly MethodComparison[]): Panel {
  const most = Math.max(...rows.flatMap((row) => [row.workWith, row.workWithout]));
  const unit = 10 ** Math.floor(Math.log10(most / 5));
  const step = unit * Math.ceil(most / 5 / unit);
  return {
    ...axis,
    title,
    yTicks: [0, 1, 2, 3, 4, 5].map((tick) => tick * step),
    yLabel: (value) => value.toLocaleString('en-GB'),
    series: [
      { name: 'With the theory', values: rows.map((row) => row.workWith) },
      { name: 'With no theory', values: rows.map((row) => row.workWithout) },
    ],
  };
}
