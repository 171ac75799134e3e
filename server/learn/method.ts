import type { ZodType } from 'zod';
import type { Clause } from '@/server/logic/term';
import type { ConfusionCell } from './evaluate/score';
import type { Meter } from './meter';
import type { Revision } from './revision/policy';
import type { LabelProfile, Suitability } from './suitability';
import type { LearningProblem } from './task';
import type { VersionSpaceProblem } from './version-space/language';
import type { VersionSpaceSearch } from './version-space/space';

/** Where a condition of a learned rule came from. `clause` is an index into the task's theory. */
export type ConditionOrigin =
  { readonly from: 'data' } | { readonly from: 'theory'; readonly clause: number };

export interface LearnedRule {
  readonly clause: Clause;
  /** One for each goal of the body. Left out, all came from the data. */
  readonly origins?: readonly ConditionOrigin[];
  /** Left out by a method that does not measure it. */
  readonly support?: RuleSupport;
}

/** How well the examples bear out one rule, counting only those that no earlier rule takes. */
export interface RuleSupport {
  /** The examples that the rule takes. */
  readonly cases: number;
  /** Those of them that have the rule's class. */
  readonly right: number;
  /**
   * From 0 to 1: how often the rule is expected to be right on new cases, estimated by
   * cross-validation. It is left out when there are too few examples to hold any out.
   */
  readonly heldOutPrecision?: number;
}

/** The best rules of one size, which a user can take in place of the result's own. */
export interface RuleCountPoint {
  /** The number of rules, not counting the default. */
  readonly ruleCount: number;
  /** Complete, as `Learned.rules` is. They need no helpers but the result's. */
  readonly rules: readonly LearnedRule[];
  /** This and the next two figures count a referring rule as if it decided its cases. */
  readonly accuracy: number;
  /** The mean over the classes of the share of their cases that is right. */
  readonly balancedAccuracy: number;
  /** The mean cost of a case, by the task's costs. */
  readonly cost: number;
  /** Whether the figures come from cross-validation. Otherwise they come from the examples learned from. */
  readonly heldOut: boolean;
  /** Set on the point whose rules are the result's own. */
  readonly chosen?: boolean;
}

/** What the result's rules would do if those that are less sure than `referBelow` referred their cases. */
export interface ReferralPoint {
  readonly referBelow: number;
  /** From 0 to 1: the share of the cases that the rules still decide. */
  readonly decided: number;
  /** From 0 to 1: the share of those decisions that is expected to be right. */
  readonly accuracy: number;
}

/** Something that the user should know, such as a flaw in the theory or why no rule fits. */
export interface LearnerFinding {
  /** A short code for pages to group by, such as `rule-unused` or `contradiction`. */
  readonly kind: string;
  /** Whole sentences, for someone who does not read Prolog. */
  readonly message: string;
  /** The clause that it is about. */
  readonly clause?: Clause;
  /** The conditions that it is about, as indexes into the body of `clause`. */
  readonly conditions?: readonly number[];
  /** The examples that it is about, as indexes into the task's. */
  readonly examples?: readonly number[];
}

/** Plain data, so that it can leave a thread and enter the log. */
export interface Learned<Detail = unknown> {
  /** The rules for the target. None means that no rule fits, and the findings say why. */
  readonly rules: readonly LearnedRule[];
  /** Clauses of new predicates that the rules call. Those of the theory need not be repeated. */
  readonly helpers?: readonly Clause[];
  /** Set when the rules recurse through cycles in the data, so that Prolog must table them. */
  readonly tabled?: boolean;
  readonly findings: readonly LearnerFinding[];
  /** Set when the budget ran out or the run was cancelled: the rules are the best so far. */
  readonly stopped?: 'budget' | 'cancelled';
  readonly steps: number;
  /** A version space's boundaries. */
  readonly boundaries?: {
    readonly specific: readonly Clause[];
    readonly general: readonly Clause[];
  };
  /** Quality against the number of rules, the fewest rules first. */
  readonly ruleCountCurve?: readonly RuleCountPoint[];
  /** The share of cases decided against accuracy, the lowest `referBelow` first. */
  readonly referralCurve?: readonly ReferralPoint[];
  /** What became of the examples that the method held out itself, ready for `reportQuality`. */
  readonly heldOutCells?: readonly ConfusionCell[];
  /** What became of each rule of the task's policy, if the method revised it. */
  readonly revision?: Revision;
  readonly detail?: Detail;
}

export interface LearnerProgress {
  readonly message: string;
  /** From 0 to 1, where the method can tell. */
  readonly fraction?: number;
}

export interface Run {
  readonly seed: number;
  /** The most steps to take. Left out, the method chooses. */
  readonly budget?: number;
  readonly onProgress?: (progress: LearnerProgress) => void;
  /** Asked every so often. */
  readonly cancelled?: () => boolean;
  /** Set when only the rules are wanted, so that no time goes into held-out figures and curves. */
  readonly rulesOnly?: boolean;
}

/**
 * How people work with a method in an inquiry:
 * - `from-solution`: it starts from one accepted solution, and asks its own questions;
 * - `in-one-go`: a job learns from all the concept's labels, and its result is stored;
 * - `answer-by-answer`: the rules are worked out afresh after every answer.
 */
export const INQUIRY_MODES = ['from-solution', 'in-one-go', 'answer-by-answer'] as const;
export type InquiryMode = (typeof INQUIRY_MODES)[number];

/** What a method says about itself. Pages, the API and the command know nothing else about it. */
export interface MethodDescription {
  readonly name: string;
  /** Raised whenever the same input would give other rules. */
  readonly version: number;
  /** The method's name on pages, in words that need no knowledge of machine learning. */
  readonly title: string;
  /** One sentence on when to use it. */
  readonly summary: string;
  readonly mode: InquiryMode;
  /** Set when the method can do without negative examples. */
  readonly positivesSuffice?: boolean;
  /** Set when the method starts from the task's policy. Other methods ignore a policy. */
  readonly revisesPolicy?: boolean;
  /** Judges a concept's labels. Labels that no method could learn from are refused before this. */
  suitability(profile: LabelProfile): Suitability;
}

/** The form in which a page can show how a method has reached its rules, answer by answer. */
export type Working<Settings> =
  /** Both boundaries of a version space, and what each answer eliminated. */
  | {
      readonly kind: 'space';
      pose(
        task: LearningProblem,
        settings: Settings,
        meter: Meter,
      ): { problem: VersionSpaceProblem<unknown>; search: VersionSpaceSearch };
    }
  /** One description, with the support for each condition. The result's detail is a `StructureDetail`. */
  | { readonly kind: 'description' }
  /** The proof behind each rule. The result's detail is an `EblDetail`. */
  | { readonly kind: 'explanations' };

/** A way of learning rules from labels. It is deterministic in the task, the settings, the seed and the budget. */
export interface Method<Settings = unknown, Detail = unknown> extends MethodDescription {
  readonly mode: Exclude<InquiryMode, 'from-solution'>;
  /** For the mode `answer-by-answer`. Left out, the page shows only the rules and the answers. */
  readonly working?: Working<Settings>;
  /** For the mode `answer-by-answer`: settings that override the chosen ones while it follows answers. */
  readonly settingsWhenFollowing?: Partial<Settings>;
  /** An object schema in which every field has a default and a description. */
  readonly settings: ZodType<Settings>;
  /** Unless set, `runMethod` gives the method only yes-or-no tasks, one class at a time. */
  readonly severalClasses?: boolean;
  /** Unless set, `runMethod` imposes the cap on rules and referral afterwards, and says that costs were not followed. */
  readonly followsWishes?: boolean;
  learn(task: LearningProblem, settings: Settings, run: Run): Learned<Detail>;
}
