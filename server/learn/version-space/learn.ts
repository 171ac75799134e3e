/** What the two version-space methods share: their settings, and the run from answers to rules. */
import { z } from 'zod';
import { formatNumber } from '@/server/counts';
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { writeCompactClause } from '@/server/logic/syntax/write';
import type { Clause } from '@/server/logic/term';
import { compareText } from '@/server/logic/terms';
import { unlessStopped } from '../descriptions/steps';
import { listSomeExamples } from '../examples';
import type { Meter } from '../meter';
import type { LearnerFinding, Learned } from '../method';
import type { LearningProblem } from '../task';
import { smallestConflict, type Conflict } from './conflict';
import type { HypothesisLanguage, VersionSpaceProblem } from './language';
import { SEARCHES, VersionSpace, type VersionSpaceSearch } from './space';

export const DEFAULT_STEPS = 50_000_000;

export interface SpaceSettings {
  readonly search: VersionSpaceSearch;
  readonly prefer: 'specific' | 'general';
}

export const spaceSettings = (prefer: SpaceSettings['prefer']) => ({
  search: z
    .enum(SEARCHES)
    .default('candidate-elimination')
    .describe('Which boundaries to keep: both, only the specific one, or only the general one.'),
  prefer: z
    .enum(['specific', 'general'])
    .default(prefer)
    .describe('While several rules fit, give the narrowest one, or the shortest of the broadest.'),
});

const EXPLODED = `The general boundary has passed its limit of ${formatNumber(LIMITS.boundary)} rules: the negative cases differ from the positive ones in too many ways.`;

/** Shortest first, then by their text, so that the order of the answers leaves no trace. */
export function spellBoundary<Hypothesis>(
  language: HypothesisLanguage<Hypothesis>,
  boundary: readonly Hypothesis[],
): Clause[] {
  return boundary
    .map((hypothesis) => ({ size: language.size(hypothesis), clause: language.clause(hypothesis) }))
    .map((each) => ({ ...each, text: writeCompactClause(each.clause) }))
    .sort((a, b) => a.size - b.size || compareText(a.text, b.text))
    .map(({ clause }) => clause);
}

/** The rule to give. With no negative answer the general boundary says nothing, so it is passed over. */
function chosenRule(
  { search, prefer }: SpaceSettings,
  boundaries: { specific: readonly Clause[]; general: readonly Clause[] },
  hasNegatives: boolean,
): Clause | undefined {
  const [specific, general] = [boundaries.specific[0], boundaries.general[0]];
  if (search === 'general-to-specific' || (prefer === 'general' && hasNegatives))
    return general ?? specific;
  return specific;
}

export function conflictFinding(
  { examples }: LearningProblem,
  conflict: Conflict | undefined,
): LearnerFinding {
  const advice =
    'Either one of the labels is wrong, or the concept needs several rules, which the method auto can learn.';
  if (!conflict)
    return { kind: 'collapse', message: `No single rule fits all the examples. ${advice}` };
  const named = (indexes: readonly number[]) =>
    listSomeExamples(indexes.map((at) => examples[at]!.instance));
  const { positives, negatives } = conflict;
  return {
    kind: 'collapse',
    message: `No single rule fits all the examples: every rule that covers ${named(positives)} also covers ${negatives.length > 1 ? 'one of the negative examples' : 'the negative example'} ${named(negatives)}. ${advice}`,
    examples: [...positives, ...negatives],
  };
}

export function learnSpace<Hypothesis>(
  task: LearningProblem,
  { language, answers, findings }: VersionSpaceProblem<Hypothesis>,
  settings: SpaceSettings,
  meter: Meter,
): Learned {
  const space = new VersionSpace(language, settings.search);
  const hasSpecific = unlessStopped(() => {
    space.addToSpecific(answers);
    return true;
  });
  if (!hasSpecific) return { rules: [], findings, stopped: meter.stopped, steps: meter.steps };
  if (space.collapsed) {
    const collapse = conflictFinding(task, smallestConflict(language, answers, meter));
    return {
      rules: [],
      findings: [...findings, collapse],
      steps: meter.steps,
      boundaries: { specific: [], general: [] },
    };
  }

  const converged = unlessStopped(() => {
    space.findGeneral();
    return space.converged;
  });
  if (space.exploded) {
    const advice =
      'Add negative cases that are near misses, use fewer features, or set search=specific-to-general, which keeps only the specific boundary.';
    throw new PrecedentError('gave-up', `${EXPLODED} ${advice}`);
  }
  const specific = spellBoundary(language, space.specific);
  const general = spellBoundary(language, space.general ?? []);
  const clause = chosenRule(
    settings,
    { specific, general },
    answers.some(({ positive }) => !positive),
  )!;
  const open = {
    kind: 'not-converged',
    message: `More than one rule fits the examples. This is ${clause === specific[0] ? 'the narrowest' : 'the shortest of the broadest'}; more examples would settle it.`,
  };
  return {
    rules: [{ clause }],
    findings: [...findings, ...(space.general && !converged ? [open] : [])],
    stopped: converged === undefined ? meter.stopped : undefined,
    steps: meter.steps,
    boundaries: { specific: settings.search === 'general-to-specific' ? [] : specific, general },
  };
}
