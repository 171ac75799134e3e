/** A version space answer by answer: both boundaries, and what each answer eliminated. */
import { unlessStopped } from '@/server/learn/descriptions/steps';
import { Meter } from '@/server/learn/meter';
import type { Working } from '@/server/learn/method';
import { smallestConflict } from '@/server/learn/version-space/conflict';
import type {
  HypothesisLanguage,
  VersionSpaceProblem,
} from '@/server/learn/version-space/language';
import { DEFAULT_STEPS } from '@/server/learn/version-space/learn';
import { shareCovering } from '@/server/learn/version-space/questions';
import {
  type Elimination,
  type VersionSpaceSearch,
  type SpaceVerdict,
  VersionSpace,
} from '@/server/learn/version-space/space';
import { LIMITS } from '@/server/limits';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import type { RuleSentence } from '@/server/model/wording/sentence';
import { type Walkthrough, type WalkthroughInput, readingPhrasebook } from './walkthrough';
import type { Candidate } from './candidates';

const MEMBERS_SHOWN = 12;
const ELIMINATIONS_SHOWN = 20;

/** The numbers in `shown` are indexes into the walkthrough's `rules`. */
interface Boundary {
  readonly shown: readonly number[];
  readonly count: number;
}

interface SpaceStep {
  /** The index of the answer that led to this step, or null if the viewer may not see that answer. */
  readonly answer: number | null;
  readonly status: 'open' | 'converged' | 'collapsed' | 'exploded';
  /** Null for a boundary that is not kept, or not known. */
  readonly specific: Boundary | null;
  readonly general: Boundary | null;
  readonly eliminations: readonly (Omit<Elimination<never>, 'hypothesis'> & {
    readonly rule: number;
  })[];
  readonly eliminated: number;
}

export interface SpaceDetail {
  readonly kind: 'space';
  readonly rules: readonly RuleSentence[];
  /** The last step is the present state. There are none if the steps ran out. */
  readonly steps: readonly SpaceStep[];
}

/** Numbers the rules that are shown, so that one which stands through many steps is sent once. */
class RuleList<Hypothesis> {
  readonly rules: RuleSentence[] = [];
  private readonly byHypothesis = new Map<Hypothesis, number>();
  private readonly byText = new Map<string, number>();

  constructor(
    private readonly language: HypothesisLanguage<Hypothesis>,
    private readonly phrasebook: Phrasebook,
  ) {}

  numberOf(hypothesis: Hypothesis): number {
    const { language, phrasebook, byHypothesis, byText } = this;
    if (!byHypothesis.has(hypothesis)) {
      const { clause } = phrasebook.rule(language.clause(hypothesis));
      if (!byText.has(clause)) {
        byText.set(
          clause,
          this.rules.push({ ...phrasebook.rule(language.clause(hypothesis, true)), clause }) - 1,
        );
      }
      byHypothesis.set(hypothesis, byText.get(clause)!);
    }
    return byHypothesis.get(hypothesis)!;
  }
}

function traceAnswers<Hypothesis>(
  problem: VersionSpaceProblem<Hypothesis>,
  search: VersionSpaceSearch,
  { candidates, phrasebook, maySee }: WalkthroughInput,
  meter: Meter,
): Walkthrough<SpaceDetail> {
  const { language, answers } = problem;
  const list = new RuleList(language, readingPhrasebook(phrasebook));
  const space = new VersionSpace(language, search);
  const shortest = (boundary: readonly Hypothesis[] = []) =>
    boundary.toSorted((a, b) => language.size(a) - language.size(b)).slice(0, MEMBERS_SHOWN);

  function stepOf(
    answer: number | null,
    eliminations: readonly Elimination<Hypothesis>[],
  ): SpaceStep {
    const [narrow, wide] = [shortest(space.specific), shortest(space.general)];
    const boundary = (shown: Hypothesis[], { length }: readonly Hypothesis[]) => ({
      shown: shown.map((each) => list.numberOf(each)),
      count: length,
    });
    const membersFirst = eliminations.toSorted((a, b) => Number(b.wasMember) - Number(a.wasMember));
    return {
      answer,
      status: space.collapsed
        ? 'collapsed'
        : space.exploded
          ? 'exploded'
          : space.converged
            ? 'converged'
            : 'open',
      specific: search === 'general-to-specific' ? null : boundary(narrow, space.specific),
      general: space.general ? boundary(wide, space.general) : null,
      eliminations: membersFirst
        .slice(0, ELIMINATIONS_SHOWN)
        .map(({ hypothesis, answer: cause, ...rest }) => ({
          ...rest,
          rule: list.numberOf(hypothesis),
          answer: cause !== undefined && maySee(cause) ? cause : undefined,
        })),
      eliminated: eliminations.length,
    };
  }

  const steps = unlessStopped(() => {
    const first = Math.max(0, answers.length - LIMITS.tracedAnswers);
    space.addAll(answers.slice(0, first));
    const traced: SpaceStep[] = [];
    for (let at = first; at < answers.length; at++) {
      const eliminations: Elimination<Hypothesis>[] = [];
      space.onElimination = (elimination) => {
        if (search !== 'general-to-specific' || elimination.boundary === 'general')
          eliminations.push(elimination);
      };
      space.add(answers[at]!);
      // Near misses first may stay within the limit where the order of answering did not.
      if (at === answers.length - 1 && space.exploded) space.findGeneral();
      if (maySee(at)) traced.push(stepOf(at, eliminations));
    }
    return traced.at(-1)?.answer === answers.length - 1 ? traced : [...traced, stepOf(null, [])];
  });

  const verdicts = new Map<Candidate, SpaceVerdict>();
  const shares = new Map<Candidate, number>();
  unlessStopped(() => {
    for (const candidate of steps && !space.collapsed ? candidates : []) {
      const unseen = problem.read(candidate.goal);
      if (unseen) verdicts.set(candidate, space.classify(unseen));
      if (unseen && verdicts.get(candidate) === 'disagree')
        shares.set(candidate, shareCovering(language, space, unseen));
    }
  });
  return {
    detail: { kind: 'space', rules: list.rules, steps: steps ?? [] },
    conflict: space.collapsed ? smallestConflict(language, answers, meter) : undefined,
    verdicts,
    questions: [...shares].sort(([, a], [, b]) => b - a).map(([candidate]) => candidate),
    reason:
      'The rules that still fit disagree on this case, so either answer will rule some of them out.',
  };
}

export function walkThroughSpace(
  working: Extract<Working<unknown>, { kind: 'space' }>,
  settings: unknown,
  input: WalkthroughInput,
): Walkthrough<SpaceDetail> {
  const meter = new Meter(DEFAULT_STEPS);
  const { problem, search } = working.pose(input.task, settings, meter);
  return traceAnswers(problem, search, input, meter);
}
