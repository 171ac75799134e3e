/** `auto` for cases that are the rows of a table. README.md tells how the parts fit. */
import { compound, splitPredicate, variable, type Clause } from '@/server/logic/term';
import { renameClause } from '@/server/logic/terms';
import { toClause } from '@/server/model/conditions/to-clause';
import { getSchema } from '@/server/model/schema/get-schema';
import type { TableSchema } from '@/server/model/schema/schema';
import { makeReferring } from '@/server/runtime/refer';
import { BitSet } from '../../coverage/bit-set';
import { concluding } from '../../decision-list';
import { REFERRED } from '../../evaluate/score';
import type { Meter } from '../../meter';
import type { Learned, LearnedRule, RuleSupport, Run } from '../../method';
import { getPrecision, traceReferrals } from '../../referral';
import type { LearningProblem } from '../../task';
import { reportExceptions } from '../diagnosis';
import { MOST_CONDITIONS } from '../effort';
import type { AutoSettings } from '../settings';
import { explainNoRule } from './explain-no-rule';
import {
  calibrateCaution,
  countPredictions,
  estimatePrecision,
  judgeRules,
  learnFolds,
} from './estimates';
import { CASE, openCatalogue } from './features/catalogue';
import { readPointers } from './reasons/pointers';
import { reportReasons } from './reasons/report';
import { traceRuleCounts } from './rule-count-curve';
import { fitList, type TableProblem } from './search/fit';
import type { Objective } from './search/objective';
import { listOutcomes, shareOutCases, type RuleList } from './search/rule-list';
import { writeConditions } from './write-conditions';

export function learnTable(
  task: LearningProblem,
  tables: readonly TableSchema[],
  { effort, maxConditions }: AutoSettings,
  run: Run,
  meter: Meter,
): Learned<never> {
  const { examples, classes, wishes = {} } = task;
  run.onProgress?.({ message: 'Reading the columns.', fraction: 0 });
  const catalogue = openCatalogue(task, tables, meter);
  const problem: TableProblem = {
    catalogue,
    pointers: readPointers(examples, catalogue),
    labels: Int32Array.from(examples, ({ label }) => label),
    classCount: classes?.length ?? 2,
    isYesOrNo: !classes,
    wishes,
    maxConditions: maxConditions || (task.bias.maxConditions ?? MOST_CONDITIONS),
    meter,
  };
  run.onProgress?.({ message: 'Searching for rules.', fraction: 0.1 });
  const found = fitList(problem, BitSet.full(examples.length), effort);
  const { objective } = found;
  const fit = { ...found, list: sortRules(found.list, objective) };

  // Which rules refer depends on their held-out precision, so that is then needed in any case.
  const estimates = !run.rulesOnly || Boolean(wishes.referBelow);
  if (estimates)
    run.onProgress?.({ message: 'Testing on cases that are held out.', fraction: 0.7 });
  const folds = estimates ? learnFolds(problem, examples, fit, run.seed) : [];
  const caution = folds.length > 0 ? calibrateCaution(folds, problem.labels) : undefined;
  const judge = (list: RuleList) => judgeList(list, objective, caution, wishes.referBelow);
  const write = (list: RuleList) => writeRules(task, list, judge);

  const verdicts = judge(fit.list);
  const wrong = shareOutCases(fit.list, objective.cases).reduce(
    (all, cases, at) =>
      verdicts[at]!.refers ? all : all.or(cases.without(objective.members[verdicts[at]!.label]!)),
    new BitSet(examples.length),
  );
  const isEmpty = fit.list.rules.length === 0;
  const findings = !isEmpty
    ? reportExceptions(task, wrong)
    : meter.stopped
      ? []
      : [explainNoRule(problem, fit)];
  const ofReasons = reportReasons(
    examples,
    objective.steering ? 'followed' : problem.pointers ? 'unhelpful' : 'unusable',
  );
  const outcome = {
    rules: write(fit.list),
    findings: [...findings, ...ofReasons],
    steps: meter.steps,
  };
  if (run.rulesOnly || meter.stopped) return outcome;
  return {
    ...outcome,
    heldOutCells:
      folds.length === 0
        ? undefined
        : folds.flatMap(({ fit: { list, objective: own }, heldOut }) => {
            const predictions = judgeList(list, own, caution, wishes.referBelow).map(
              ({ label, refers }) => (refers ? REFERRED : label),
            );
            return countPredictions(list, predictions, heldOut, problem.labels);
          }),
    ruleCountCurve: traceRuleCounts(problem, fit, folds, write),
    referralCurve: traceReferrals(verdicts.map(({ support }) => support)),
  };
}

interface Judgement {
  readonly label: number;
  readonly refers: boolean;
  readonly support: RuleSupport;
}

function judgeList(
  list: RuleList,
  objective: Objective,
  caution: number | undefined,
  referBelow = 0,
): Judgement[] {
  return judgeRules(list, objective).map((verdict) => {
    const { label, cases, right } = verdict;
    const heldOut =
      caution === undefined ? {} : { heldOutPrecision: estimatePrecision(verdict, caution) };
    const support = { cases, right, ...heldOut };
    return { label, support, refers: verdict.refers || getPrecision(support) < referBelow };
  });
}

/** Neighbours with the same outcome can stand in any order, so the broadest comes first. */
function sortRules(list: RuleList, { cases }: Objective): RuleList {
  const outcomes = listOutcomes(list);
  let block = 0;
  const keyed = list.rules.map((rule, at) => {
    if (at > 0 && outcomes[at] !== outcomes[at - 1]) block++;
    return { rule, block, reach: rule.cover.countShared(cases) };
  });
  keyed.sort((a, b) => a.block - b.block || b.reach - a.reach);
  return { ...list, rules: keyed.map(({ rule }) => rule) };
}

function writeRules(
  task: LearningProblem,
  list: RuleList,
  judge: (list: RuleList) => Judgement[],
): LearnedRule[] {
  const schema = getSchema(task.knowledge);
  const head = compound(splitPredicate(task.target).name, [variable(CASE)]);
  return judge(list).flatMap(({ label, refers, support }, at) => {
    const rule = list.rules[at];
    // In a yes-or-no task, a case that no rule takes is answered with no.
    if (!task.classes && !rule && !refers) return [];
    const conditions = writeConditions(rule?.literals ?? []);
    const plain = renameClause(toClause({ head, conditions }, schema));
    const clause: Clause = task.classes ? concluding(task, plain, label) : plain;
    return { clause: refers ? makeReferring(clause) : clause, support };
  });
}
