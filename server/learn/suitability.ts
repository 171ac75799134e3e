import { formatNumber } from '@/server/counts';

/** The terms in which a method says how well it suits a concept's labels. */

/** With fewer labels, a statistical method has little to go on. */
const FEW_CASES = 20;

/** What a method may take into account when it judges whether it suits a concept. */
export interface LabelProfile {
  readonly cases: number;
  /** How many classes, or how many of yes and no, have a labelled case. */
  readonly classes: number;
  readonly onlyPositives: boolean;
  /** How the concept's basic rules do on the labels, if it has any. Large tasks are sampled. */
  readonly theory?: { readonly accuracy: number; readonly provesSome: boolean };
  /** Set when the team has rules in force for the concept, which learning can start from. */
  readonly hasPolicy?: boolean;
  /** Whether a case is a plain list of features, or has parts that facts relate. */
  readonly shape: 'features' | 'parts';
  readonly hasHierarchies: boolean;
}

/**
 * What a recommendation can rest on, the strongest first: the concept's basic rules, the shape of
 * a small set of cases, or nothing in particular. Between equals, the registry's order decides.
 */
export const RECOMMENDATION_GROUNDS = ['basic-rules', 'shape', 'general'] as const;

/** Every text is one or more whole sentences for the person who is choosing a method. */
export interface Suitability {
  /** Why the method cannot be used on these labels. */
  readonly obstacle?: string;
  /** What speaks against the method, though it can be used. */
  readonly doubt?: string;
  /** Why the method would be a good choice. */
  readonly recommendation?: {
    readonly ground: (typeof RECOMMENDATION_GROUNDS)[number];
    readonly reason: string;
  };
}

/** Whether the labels are few enough, or one-sided enough, to look for a rule that fits them all. */
export function suitsExactSearch({ cases, classes, onlyPositives }: LabelProfile): boolean {
  return onlyPositives || (cases < FEW_CASES && classes <= 2);
}

/** The doubt about a method that weighs labels statistically. */
export function doubtFewLabels({ cases }: LabelProfile): string | undefined {
  return cases < FEW_CASES ? 'There are few labels to tell a pattern from chance.' : undefined;
}

/** The doubt about a method that needs every label to be right. */
export function doubtManyLabels({ cases }: LabelProfile): string | undefined {
  return cases < FEW_CASES
    ? undefined
    : 'Among this many labels, one wrong one would leave no rule.';
}

/** As in "200 labelled cases". */
export function describeLabelCount({ cases }: LabelProfile): string {
  return cases === 1 ? 'one labelled case' : `${formatNumber(cases)} labelled cases`;
}

/** The share of the labels that the basic rules get right, as in "85%". */
export function describeTheoryAccuracy({ theory }: LabelProfile): string {
  return `${Math.floor(100 * (theory?.accuracy ?? 0))}%`;
}

/** Recommends a method that serves for any labels. `merit` says what the method does well. */
export function recommendInGeneral(
  profile: LabelProfile,
  merit: string,
): Suitability['recommendation'] {
  const classes = profile.classes > 2 ? ` in ${profile.classes} classes` : '';
  const theory = profile.theory
    ? `, and basic rules that are right on only ${describeTheoryAccuracy(profile)} of them`
    : '';
  return {
    ground: 'general',
    reason: `You have ${describeLabelCount(profile)}${classes}${theory}. ${merit}`,
  };
}
