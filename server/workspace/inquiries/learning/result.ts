/** What a learning run found, in the form in which it is stored. Clauses are Prolog text. */
import type { QualityReport } from '@/server/learn/evaluate/quality';
import type { ProgramEvaluation } from '@/server/learn/evaluate/rules';
import type { Score } from '@/server/learn/evaluate/score';
import { exampleName } from '@/server/learn/examples';
import type { Learned, ReferralPoint, RuleCountPoint } from '@/server/learn/method';
import { headPredicate, type LearningProblem } from '@/server/learn/task';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { plainSentence } from '@/server/model/wording/sentence';
import { writeClause, writeTerm } from '@/server/logic/syntax/write';
import { getArguments, type Callable, type Clause } from '@/server/logic/term';
import { decodeContent } from '@/server/workspace/core/content';
import type { View } from '@/server/workspace/core/view';
import type { ConceptWishes } from '@/server/workspace/data/concepts/wishes';
import { caseInWords } from '@/server/workspace/decisions/deciding/wording';
import type { Instance } from '@/server/workspace/labelling/labels/instances';
import type { StoredRevision } from '../inquiry/stored-revision';

interface StoredRule {
  readonly clause: string;
  /** For each condition, the rule of the theory that it came from, or null for the data. */
  readonly origins: readonly (string | null)[];
  readonly covered: number;
  readonly wrong: number;
  readonly alone: number;
  /** How often it is expected to be right on new cases, if its method measures that. */
  readonly heldOutPrecision?: number;
}

interface StoredFinding {
  readonly kind: string;
  readonly message: string;
  readonly clause?: string;
  readonly conditions?: readonly number[];
  readonly cases: number;
}

interface LearningFigures {
  /** The score of the learned rules on the cases that they were learned from. */
  readonly training: Score;
  /** The score on cases that the learner had not seen, if there were enough to cross-validate. */
  readonly heldOut: { readonly folds: number; readonly score: Score } | null;
  /** The score, on the same cases, of the rules that decided the concept at the time. */
  readonly current: { readonly rules: 'promoted' | 'basic'; readonly score: Score } | null;
  /** The same three as full reports. This and the wishes are absent from early results. */
  readonly quality?: {
    readonly training: QualityReport;
    readonly heldOut: QualityReport | null;
    readonly current: QualityReport | null;
  };
  readonly wishes?: ConceptWishes;
}

/** `chosen` marks the method's own choice, and `shown` the point whose rules the result holds. */
interface StoredPoint extends Omit<RuleCountPoint, 'rules' | 'chosen'> {
  readonly chosen: boolean;
  readonly shown: boolean;
}

export interface StoredResult extends LearningFigures {
  readonly rules: readonly StoredRule[];
  readonly helpers: readonly string[];
  readonly findings: readonly StoredFinding[];
  /** What became of the rules that the run started from, if it revised any. */
  readonly revision?: StoredRevision;
  readonly ruleCountCurve?: readonly StoredPoint[];
  readonly referralCurve?: readonly ReferralPoint[];
  readonly missed: number;
  /** The concept's classes at the time, in the order of the scores. Null for no and yes. */
  readonly classes: readonly string[] | null;
  readonly stopped: boolean;
  readonly steps: number;
  readonly boundaries?: {
    readonly specific: readonly string[];
    readonly general: readonly string[];
  };
}

/**
 * The cases behind each figure. They are stored apart from the result, which pages read often. The
 * numbers are indexes into `cases`.
 */
export interface CaseLists {
  readonly cases: readonly (readonly [text: string, label: string])[];
  readonly covered: readonly (readonly number[])[];
  readonly wrong: readonly (readonly number[])[];
  readonly finding: readonly (readonly number[])[];
  readonly missed: readonly number[];
  /** What the confusion matrices counted each case as. Early results stored none. */
  readonly predictions?: {
    readonly classes: readonly string[] | null;
    readonly training: readonly number[];
    readonly heldOut?: readonly number[];
  };
}

/** Writes a learned clause as a proposal holds it, with readable names for its variables. */
export function clauseText(phrasebook: Phrasebook, clause: Clause): string {
  return writeClause(phrasebook.withReadableNames(clause));
}

/**
 * A finding's message names only its first few examples, so there is no need to look for more than
 * these in it.
 */
const SOUGHT_IN_A_MESSAGE = 1000;

/**
 * Puts the cases that a message names into words: a case about one thing by that thing's name, and
 * any other by its sentence.
 */
function withoutProlog(
  message: string,
  cases: readonly Callable[],
  concept: string,
  phrasebook: Phrasebook,
): string {
  const inWords = (instance: Callable) =>
    getArguments(instance).length === 1
      ? plainSentence(phrasebook.value(getArguments(instance)[0]!))
      : `“${plainSentence(caseInWords(phrasebook, concept, writeTerm(instance)))}”`;
  return cases.reduce(
    (text, one) => text.replaceAll(exampleName(one), () => inWords(one)),
    message,
  );
}

export function describeLearned(
  task: LearningProblem,
  learned: Learned,
  { rules, missed }: ProgramEvaluation,
  phrasebook: Phrasebook,
): Omit<StoredResult, keyof LearningFigures> {
  const { theory, classes } = task;
  const text = (clause: Clause) => clauseText(phrasebook, clause);
  const { boundaries } = learned;
  const picked = learned.ruleCountCurve?.some((point) => point.rules === learned.rules);
  return {
    rules: learned.rules.map(({ clause, origins, support }, index) => ({
      clause: text(clause),
      origins: clause.body.map((_, at) => {
        const origin = origins?.[at];
        const source = origin?.from === 'theory' ? theory[origin.clause] : undefined;
        return source ? text(source) : null;
      }),
      covered: rules[index]!.covered.length,
      wrong: rules[index]!.wrong.length,
      alone: rules[index]!.alone,
      heldOutPrecision: support?.heldOutPrecision,
    })),
    ruleCountCurve: learned.ruleCountCurve?.map(({ rules: own, chosen = false, ...point }) => ({
      ...point,
      chosen,
      shown: picked ? own === learned.rules : chosen,
    })),
    referralCurve: learned.referralCurve,
    helpers: (learned.helpers ?? []).map(text),
    findings: learned.findings.map(({ clause, examples = [], ...finding }) => ({
      ...finding,
      message: withoutProlog(
        finding.message,
        examples.slice(0, SOUGHT_IN_A_MESSAGE).map((at) => task.examples[at]!.instance),
        headPredicate(task),
        phrasebook,
      ),
      clause: clause && text(clause),
      cases: examples.length,
    })),
    missed: missed.length,
    classes: classes?.map((each) => writeTerm(each)) ?? null,
    stopped: learned.stopped !== undefined,
    steps: learned.steps,
    boundaries: boundaries && {
      specific: boundaries.specific.map(text),
      general: boundaries.general.map(text),
    },
  };
}

export function buildCaseLists(
  labelled: readonly Instance[],
  { findings }: Learned,
  { rules, missed }: ProgramEvaluation,
  predictions?: CaseLists['predictions'],
): CaseLists {
  return {
    predictions,
    cases: labelled.map(({ text, label }) => [text, label ?? '']),
    covered: rules.map(({ covered }) => covered),
    wrong: rules.map(({ wrong }) => wrong),
    finding: findings.map(({ examples = [] }) => examples),
    missed,
  };
}

export async function readStored<Stored extends StoredResult | CaseLists>(
  view: View,
  hash: string,
): Promise<Stored> {
  return JSON.parse(decodeContent(await view.content(hash))) as Stored;
}
