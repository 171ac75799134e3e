/** Sums up a concept's labels, asks each method how well it suits them, and recommends one. */
import { getPredicate } from '@/server/logic/term';
import { inferLanguage } from '../coverage/language';
import type { MethodDescription } from '../method';
import { type LabelProfile, RECOMMENDATION_GROUNDS, type Suitability } from '../suitability';
import { countLabels, POSITIVE, withExamples, type LearningProblem } from '../task';
import { classify, conceptOfTask } from './classify';
import { scorePredictions } from './score';

/** The basic rules are scored on a sample of about this many cases. */
const CASES_TRIED = 2_000;

interface Advice {
  readonly method: string;
  readonly fit: 'recommended' | 'possible' | 'impossible';
  /** Why it is recommended or impossible, or what speaks against it. */
  readonly reason?: string;
}

/** Where the task holds only a sample, `counts` says how many cases carry each label. */
export function profileLabels(
  task: LearningProblem,
  counts: readonly number[] = countLabels(task),
): LabelProfile {
  const { knowledge, bias } = task;
  const cases = counts.reduce((sum, count) => sum + count, 0);
  const hasFacts = knowledge.predicates().some((predicate) => knowledge.count(predicate).facts > 0);
  return {
    cases,
    classes: counts.filter((count) => count > 0).length,
    onlyPositives: !task.classes && cases > 0 && counts[POSITIVE] === cases,
    theory: scoreTheory(task),
    shape: !hasFacts || inferLanguage(task).hasOnlyColumns ? 'features' : 'parts',
    hasHierarchies: bias.isA.length > 0 || bias.linear.size > 0,
  };
}

function scoreTheory(task: LearningProblem): LabelProfile['theory'] {
  if (!task.theory.some(({ head }) => getPredicate(head) === conceptOfTask(task))) return undefined;
  const stride = Math.ceil(task.examples.length / CASES_TRIED);
  const sample = withExamples(
    task,
    task.examples.filter((_, index) => index % stride === 0),
  );
  const { accuracy, classes } = scorePredictions(sample, classify(sample, task.theory));
  const proved = task.classes ? classes : [classes[POSITIVE]!];
  return { accuracy: accuracy ?? 0, provesSome: proved.some(({ correct }) => correct > 0) };
}

/** One piece of advice for each method, the recommended one first. At most one is recommended. */
export function advise(profile: LabelProfile, methods: readonly MethodDescription[]): Advice[] {
  const judged = methods.map((method) => ({ method: method.name, ...judge(method, profile) }));
  const possible = judged.filter(({ obstacle }) => obstacle === undefined);
  const [best] = RECOMMENDATION_GROUNDS.flatMap((ground) =>
    possible.filter(({ recommendation }) => recommendation?.ground === ground),
  );
  const others = judged
    .filter((each) => each !== best)
    .map(({ method, obstacle, doubt }): Advice => ({
      method,
      fit: obstacle === undefined ? 'possible' : 'impossible',
      reason: obstacle ?? doubt,
    }));
  if (!best) return others;
  return [
    { method: best.method, fit: 'recommended', reason: best.recommendation?.reason },
    ...others,
  ];
}

function judge(method: MethodDescription, profile: LabelProfile): Suitability {
  const { cases, classes, onlyPositives } = profile;
  if (method.mode === 'from-solution') return method.suitability(profile);
  if (cases === 0) return { obstacle: 'No case has a label yet.' };
  if (onlyPositives && !method.positivesSuffice)
    return { obstacle: 'It needs some cases that are labelled no.' };
  if (!onlyPositives && classes < 2) return { obstacle: 'All the cases have the same label.' };
  return method.suitability(profile);
}
