import type { Bias } from '../bias';
import type { BeamLimits } from './beam/beam';

export const EFFORTS = ['quick', 'normal', 'thorough'] as const;
export type EffortName = (typeof EFFORTS)[number];

/** A rule longer than this is no longer one that a colleague will review. */
export const MOST_CONDITIONS = 16;

export interface SearchPlan {
  /** Ever wider searches. Each is run only if the one before has left something to be desired. */
  readonly levels: readonly BeamLimits[];
  /**
   * A wider search is tried even without progress, as long as fewer steps than this have been used.
   */
  readonly patienceSteps: number;
  /** No wider search is begun after this many steps, since each costs several times the one before. */
  readonly wideningSteps: number;
  /** Whether to negate Aleph's modes, and to widen Popper's predicates where they leave errors. */
  readonly goesBeyondBias: boolean;
  /**
   * The steps that the search for recursive programs gets when the bias asks for recursion, and
   * when it says nothing.
   */
  readonly recursionSteps: { readonly asked: number; readonly unasked: number };
}

const LEVELS = [
  {
    width: 8,
    stepsPerDepth: 1.5e5,
    rowsPerExample: 40,
    lookahead: 2,
    tiesAllBranches: false,
    patience: 2,
  },
  {
    width: 32,
    stepsPerDepth: 1.5e6,
    rowsPerExample: 100,
    lookahead: 3,
    tiesAllBranches: true,
    patience: 3,
  },
  {
    width: 128,
    stepsPerDepth: 8e6,
    rowsPerExample: 300,
    lookahead: 3,
    tiesAllBranches: true,
    patience: 4,
  },
];

const SPENDING = {
  quick: { patienceSteps: 0, wideningSteps: 0, recursionSteps: { asked: 3e7, unasked: 3e6 } },
  normal: { patienceSteps: 5e6, wideningSteps: 1e8, recursionSteps: { asked: 4e8, unasked: 4e7 } },
  thorough: {
    patienceSteps: Infinity,
    wideningSteps: Infinity,
    recursionSteps: { asked: 4e9, unasked: 1e9 },
  },
};

export function planSearch(
  { effort, keepToBias }: { effort: EffortName; keepToBias: boolean },
  bias: Bias,
  maxConditions = MOST_CONDITIONS,
): SearchPlan {
  const limits = { maxConditions, maxVariables: bias.maxVariables ?? Infinity };
  const levels = effort === 'quick' ? LEVELS.slice(0, 1) : LEVELS;
  return {
    ...SPENDING[effort],
    levels: levels.map((level) => ({ ...level, ...limits })),
    goesBeyondBias: !keepToBias,
  };
}
