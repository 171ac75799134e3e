import { toConditions } from '@/server/model/conditions/to-conditions';
import { getSchema } from '@/server/model/schema/get-schema';
import { classify, programOfLearned } from '../evaluate/classify';
import { REFERRED } from '../evaluate/score';
import { imposeWishes } from '../impose-wishes';
import { Meter } from '../meter';
import type { Learned, Method, Run } from '../method';
import { recommendInGeneral } from '../suitability';
import type { LearningProblem } from '../task';
import { buildCostMatrix } from '../wishes';
import { learnRelations } from './learn-relations';
import { settings, type AutoSettings } from './settings';
import { findCaseTables, hasOwnProlog } from './tables/case-table';
import { learnTable } from './tables/learn-table';
import { reportReasons } from './tables/reasons/report';

const DEFAULT_BUDGET = 5_000_000_000;

export const auto: Method<AutoSettings> = {
  name: 'auto',
  version: 3,
  title: 'Automatic',
  summary:
    'Finds short rules in many cases, even if some labels are wrong, and starts from any rules that you have.',
  mode: 'in-one-go',
  suitability: (profile) => ({
    recommendation: recommendInGeneral(
      profile,
      'This method searches most widely, and copes with some wrong labels.',
    ),
  }),
  settings,
  severalClasses: true,
  revisesPolicy: true,
  followsWishes: true,
  learn(task, chosen, run) {
    const meter = new Meter(run.budget ?? DEFAULT_BUDGET, run.cancelled);
    return { ...search(task, chosen, run, meter), steps: meter.steps, stopped: meter.stopped };
  },
};

function search(task: LearningProblem, chosen: AutoSettings, run: Run, meter: Meter): Learned {
  function searchRelations() {
    const found = learnRelations(task, chosen, run, meter);
    const findings = [...found.findings, ...reportReasons(task.examples, 'unusable')];
    return imposeWishes(task, { ...found, findings, steps: meter.steps });
  }
  const tables = findCaseTables(task);
  if (!tables) return searchRelations();
  const fromTables = learnTable(task, tables, chosen, run, meter);
  // The table search sees only columns. The team's own helpers may say the same in fewer words.
  if (!hasOwnProlog(task) || meter.stopped) return fromTables;
  const fromRelations = searchRelations();
  return measureLength(task, fromRelations) < measureLength(task, fromTables)
    ? fromRelations
    : fromTables;
}

/** In comparing the two searches, a condition counts as much as this many average mistakes. */
const MISTAKES_PER_CONDITION = 1.5;

/** The cost of the mistakes and the number of conditions, in one figure that suits any rules. */
function measureLength(task: LearningProblem, learned: Learned): number {
  const { classes, examples, wishes = {}, knowledge } = task;
  const costs = buildCostMatrix(classes?.length ?? 2, wishes.costs);
  const worstCosts = examples.map(({ label }) => Math.max(...costs[label]!));
  const mistakes = classify(task, programOfLearned(task, learned)).map((answer, at) => {
    const share = answer === REFERRED ? 1 - (wishes.referBelow ?? 0) : 1;
    return costs[examples[at]!.label]![answer] ?? share * worstCosts[at]!;
  });
  const schema = getSchema(knowledge);
  const conditions = learned.rules.map(
    ({ clause }) => toConditions(clause, schema).conditions.length,
  );
  const typicalCost = sum(worstCosts) / examples.length;
  return sum(mistakes) + MISTAKES_PER_CONDITION * typicalCost * sum(conditions);
}

const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);
