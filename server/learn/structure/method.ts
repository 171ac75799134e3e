import { z } from 'zod';
import { isPrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { getPredicate } from '@/server/logic/term';
import { generalisationRules } from '../descriptions/definitions';
import { Matcher } from '../descriptions/matcher';
import { depthSetting, readCases, type CasePatterns } from '../descriptions/patterns';
import { spellClause } from '../descriptions/spell';
import { unlessStopped } from '../descriptions/steps';
import { Meter } from '../meter';
import type { LearnerFinding, Learned, Method, Run } from '../method';
import { describeLabelCount, doubtManyLabels, suitsExactSearch } from '../suitability';
import { structureLanguage } from '../relational-version-space/structures';
import { isPositive, type LearningProblem } from '../task';
import { smallestConflict, type Conflict } from '../version-space/conflict';
import { conflictFinding, DEFAULT_STEPS } from '../version-space/learn';
import { StructureLearner } from './learner';
import { buildStructureReport, type Report } from './report';

const structureSettings = z.object({
  description: z
    .enum(['discriminant', 'characteristic'])
    .default('discriminant')
    .describe(
      'What tells the positive cases from the negative ones, or all that the positive ones share.',
    ),
  choose: z
    .enum(['first', 'smallest'])
    .default('first')
    .describe('Take the first discriminant description that is found, or the smallest of several.'),
  candidates: z
    .int()
    .min(1)
    .max(100)
    .default(10)
    .describe('How many descriptions the smallest is chosen from.'),
  maxConditions: z
    .int()
    .min(1)
    .max(20)
    .default(7)
    .describe('The most conditions in a discriminant description.'),
  depth: depthSetting,
  incremental: z
    .boolean()
    .default(false)
    .describe('Revise the description as each case arrives, and not once for them all.'),
});

type StructureSettings = z.infer<typeof structureSettings>;

export interface StructureDetail {
  /**
   * A report for each of the latest examples if learning was incremental, and otherwise a single
   * report.
   */
  readonly reports: readonly Report[];
  readonly conflict?: Conflict;
}

/** The part of the budget that may go to showing that no description can fit. */
const CONFLICT_SHARE = 0.1;

function conflictIn(
  task: LearningProblem,
  { vocabulary, patterns, depth }: CasePatterns,
  meter: Meter,
): Conflict | undefined {
  const options = { depth, maxConditions: Infinity, smallestOnly: false };
  const language = structureLanguage(new Matcher(meter), options, (each) =>
    spellClause(vocabulary, each),
  );
  const answers = task.examples.map((example, at) => ({
    case: patterns[at]!,
    positive: isPositive(example),
  }));
  try {
    return smallestConflict(language, answers, meter);
  } catch (error) {
    if (isPrecedentError(error) && error.code === 'gave-up') return undefined;
    throw error;
  }
}

function whyNone(
  task: LearningProblem,
  conflict: Conflict | undefined,
  maxConditions: number,
  meter: Meter,
): LearnerFinding[] {
  if (conflict) return [conflictFinding(task, conflict)];
  if (meter.stopped) return [];
  const message = `No description of up to ${maxConditions} conditions fits all the examples. Allow more conditions, declare a hierarchy or a generalisation rule, or use the method auto, which can learn several rules.`;
  return [{ kind: 'no-description', message }];
}

function learnStructure(
  task: LearningProblem,
  settings: StructureSettings,
  run: Run,
): Learned<StructureDetail> {
  const budget = run.budget ?? DEFAULT_STEPS;
  const meter = new Meter(budget, run.cancelled);
  const cases = readCases(task, settings.depth);
  const maxConditions = task.bias.maxConditions ?? settings.maxConditions;
  const learner = new StructureLearner(new Matcher(meter), {
    description: settings.description,
    candidates: settings.choose === 'first' ? 1 : settings.candidates,
    maxConditions,
    depth: cases.depth,
    derived: new Set(generalisationRules(task.bias).map(({ head }) => getPredicate(head))),
  });

  const hasNegatives = !task.examples.every(isPositive);
  const trial = new Meter(budget * CONFLICT_SHARE, run.cancelled);
  const conflict =
    settings.description === 'discriminant' && hasNegatives
      ? conflictIn(task, cases, trial)
      : undefined;
  const conflictsFrom = conflict
    ? Math.max(...conflict.positives, ...conflict.negatives)
    : Infinity;
  meter.spend(trial.steps);

  const reports: Report[] = [];
  const isDone = unlessStopped(() => {
    task.examples.forEach((example, at) => {
      const before = learner.description;
      if (settings.incremental && at < conflictsFrom)
        learner.update(cases.patterns[at]!, isPositive(example));
      else learner.store(cases.patterns[at]!, isPositive(example));
      if (at >= conflictsFrom) learner.description = undefined;
      if (settings.incremental && at >= task.examples.length - LIMITS.tracedAnswers)
        reports.push(buildStructureReport(cases, learner, before));
    });
    if (!settings.incremental && !conflict) learner.describe();
    return true;
  });
  const description = isDone && learner.description;
  if (description && !settings.incremental) {
    unlessStopped(() =>
      reports.push(buildStructureReport(cases, learner, learner.origin(description))),
    );
  }
  const common = { steps: meter.steps, detail: { reports, conflict } };
  if (!description) {
    const findings = [...cases.findings, ...whyNone(task, conflict, maxConditions, meter)];
    return { ...common, rules: [], findings, stopped: conflict ? undefined : meter.stopped };
  }
  const oneSided = {
    kind: 'no-negatives',
    message:
      'With no negative examples there is nothing to tell the positive ones from. Add some, or ask for a characteristic description.',
  };
  const isEmpty = settings.description === 'discriminant' && !hasNegatives;
  return {
    ...common,
    rules: isEmpty ? [] : [{ clause: spellClause(cases.vocabulary, description) }],
    findings: [...cases.findings, ...(isEmpty ? [oneSided] : [])],
    stopped: meter.stopped,
  };
}

export const structure: Method<StructureSettings, StructureDetail> = {
  name: 'structure',
  version: 2,
  title: 'Describe cases with parts',
  summary:
    'For one description of cases that are made of parts, with intervals and hierarchies, from answers that are all right.',
  mode: 'answer-by-answer',
  working: { kind: 'description' },
  settingsWhenFollowing: { incremental: true },
  suitability(profile) {
    const labels = describeLabelCount(profile);
    const reason = profile.hasHierarchies
      ? `You have ${labels} made of parts, and have declared kinds or ranges that a rule can generalise over.`
      : `No case is labelled no, so the most that can be learned is what your ${labels} have in common.`;
    const suits = profile.onlyPositives || (profile.hasHierarchies && suitsExactSearch(profile));
    return {
      doubt: doubtManyLabels(profile),
      recommendation: suits ? { ground: 'shape', reason } : undefined,
    };
  },
  settings: structureSettings,
  positivesSuffice: true,
  learn: learnStructure,
};
