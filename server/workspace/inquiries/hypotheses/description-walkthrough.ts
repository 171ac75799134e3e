/** A structure's description answer by answer, with the support for each condition. */
import { tidy } from '@/server/learn/descriptions/spell';
import { classify } from '@/server/learn/evaluate/classify';
import type { StructureDetail } from '@/server/learn/structure/method';
import type { GeneralisingOperator } from '@/server/learn/structure/operators';
import type { Report } from '@/server/learn/structure/report';
import type { ConditionSupport } from '@/server/learn/structure/support';
import { countLabels, NEGATIVE, POSITIVE, withExamples } from '@/server/learn/task';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import type { Sentence } from '@/server/model/wording/sentence';
import { type Walkthrough, type WalkthroughInput, readingPhrasebook } from './walkthrough';

interface ShownCondition extends ConditionSupport {
  readonly sentence: Sentence;
  readonly operators: readonly GeneralisingOperator[];
  /** How the condition read before this answer generalised it. */
  readonly was?: Sentence;
}

interface DescriptionStep extends Pick<Report, 'positives' | 'negatives'> {
  /** The index of the answer that led to this step, or null if the viewer may not see that answer. */
  readonly answer: number | null;
  readonly description: {
    readonly conclusion: Sentence;
    readonly conditions: readonly ShownCondition[];
    readonly dropped: readonly Sentence[];
    readonly negativesCovered: number;
  } | null;
}

export interface DescriptionDetail {
  readonly kind: 'description';
  /** The last step is the present state. */
  readonly steps: readonly DescriptionStep[];
}

/**
 * Words a description: its conclusion, and the sentence of each condition, keyed by the condition's
 * source.
 */
function sentencesOf(description: Report['description'], phrasebook: Phrasebook) {
  if (!description) return undefined;
  const { head, conditions } = description;
  const clause = tidy({ head, body: conditions.flatMap(({ goals }) => goals) });
  const rule = phrasebook.wordRule(phrasebook.withReadableNames(clause));
  const sourceOfGoal = conditions.flatMap(({ source, goals }) => goals.map(() => source));
  const findSentences = (source: number) =>
    rule.lines
      .filter(({ goals }) => goals.some((goal) => sourceOfGoal[goal] === source))
      .map(({ sentence }) => sentence);
  const joined = (sentences: Sentence[]): Sentence =>
    sentences.flatMap((sentence, at) =>
      at === 0 ? sentence : [{ kind: 'words' as const, text: ' and ' }, ...sentence],
    );
  return {
    conclusion: rule.conclusion,
    bySource: new Map(conditions.map(({ source }) => [source, joined(findSentences(source))])),
  };
}

function stepsOf(
  reports: readonly Report[],
  { phrasebook, maySee }: WalkthroughInput,
): DescriptionStep[] {
  const reading = readingPhrasebook(phrasebook);
  const sentences = reports.map(({ description }) => sentencesOf(description, reading));
  return reports.flatMap(({ seen, positives, negatives, description }, at) => {
    const isSeen = maySee(seen - 1);
    if (!isSeen && at < reports.length - 1) return [];
    const [now, before] = [sentences[at]!, sentences[at - 1]];
    const shown = description && {
      conclusion: now.conclusion,
      conditions: description.conditions.map(({ source, support, operators }) => ({
        ...support,
        sentence: now.bySource.get(source)!,
        operators: isSeen ? operators : [],
        was: isSeen && operators.length > 0 ? before?.bySource.get(source) : undefined,
      })),
      dropped: isSeen
        ? description.dropped.flatMap((source) => (before ? [before.bySource.get(source)!] : []))
        : [],
      negativesCovered: description.negativesCovered,
    };
    return { answer: isSeen ? seen - 1 : null, positives, negatives, description: shown ?? null };
  });
}

export function walkThroughDescription(input: WalkthroughInput): Walkthrough<DescriptionDetail> {
  const { task, learned, candidates } = input;
  const { reports = [], conflict } = (learned?.detail ?? {}) as Partial<StructureDetail>;
  const rules = learned?.rules.map(({ clause }) => clause) ?? [];
  const unseen = withExamples(
    task,
    candidates.map(({ goal }) => ({ instance: goal, label: NEGATIVE })),
  );
  const predictions = rules.length > 0 ? classify(unseen, rules) : [];
  const verdicts = new Map(
    predictions.map((label, at) => [
      candidates[at]!,
      label === POSITIVE ? ('yes' as const) : ('no' as const),
    ]),
  );
  // A description is most likely wrong on the side that the rarer answer would correct.
  const counts = countLabels(task);
  const doubted = counts[NEGATIVE]! < counts[POSITIVE]! ? 'yes' : 'no';
  const isDoubted = (candidate: (typeof candidates)[number]) =>
    Number(verdicts.get(candidate) === doubted);
  return {
    detail: { kind: 'description', steps: stepsOf(reports, input) },
    conflict,
    verdicts,
    questions: conflict ? [] : candidates.toSorted((a, b) => isDoubted(b) - isDoubted(a)),
    reason: 'Your answer will either add to the support for the description, or revise it.',
  };
}
