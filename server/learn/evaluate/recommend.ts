/** Chooses a method from the evidence, and says of each method why it would or would not do. */
import { predicateOf } from '@/server/logic/term';
import type { Method } from '../method';
import { countLabels, POSITIVE, withExamples, type Task } from '../task';
import { classify, conceptOfTask } from './classify';
import { scorePredictions } from './score';

/** With fewer labels, a statistical method has little to go on. */
const FEW_CASES = 20;
/** Below this FOCL does better to distrust its theory (Pazzani, Brunk and Silverstein 1991, note 8). */
const USEFUL_THEORY = 0.6;
const CASES_TRIED = 2_000;

export interface Evidence {
  readonly cases: number;
  /** How many classes, or of yes and no, have a labelled case. */
  readonly classes: number;
  readonly onlyPositives: boolean;
  /** Present when there are basic rules for the concept. Large tasks are sampled. */
  readonly theory?: { readonly accuracy: number; readonly provesSome: boolean };
  /** Whether a case is a plain list of features, or has parts that facts relate. */
  readonly shape: 'features' | 'structure';
  readonly hasHierarchies: boolean;
}

export interface Advice {
  readonly method: string;
  readonly fit: 'recommended' | 'possible' | 'impossible';
  /** Why it is recommended or impossible, or what speaks against it. */
  readonly reason?: string;
}

/** Where the task holds only a sample, `counts` says how many cases carry each label. */
export function evidenceOf(task: Task, counts: readonly number[] = countLabels(task)): Evidence {
  const { knowledge, bias } = task;
  const cases = counts.reduce((sum, count) => sum + count, 0);
  const hasFacts = knowledge.predicates().some((predicate) => knowledge.count(predicate).facts > 0);
  return {
    cases,
    classes: counts.filter((count) => count > 0).length,
    onlyPositives: !task.classes && cases > 0 && counts[POSITIVE] === cases,
    theory: standingOfTheory(task),
    shape: task.attributes || !hasFacts ? 'features' : 'structure',
    hasHierarchies: bias.isA.length > 0 || bias.linear.size > 0,
  };
}

function standingOfTheory(task: Task): Evidence['theory'] {
  if (!task.theory.some(({ head }) => predicateOf(head) === conceptOfTask(task))) return undefined;
  const stride = Math.ceil(task.examples.length / CASES_TRIED);
  const sample = withExamples(
    task,
    task.examples.filter((_, index) => index % stride === 0),
  );
  const { accuracy, classes } = scorePredictions(sample, classify(sample, task.theory));
  const proved = task.classes ? classes : [classes[POSITIVE]!];
  return { accuracy: accuracy ?? 0, provesSome: proved.some(({ correct }) => correct > 0) };
}

type Described = Pick<Method, 'name' | 'positivesSuffice'>;

/** One piece of advice for each method, the recommended one first. At most one is recommended. */
export function advise(evidence: Evidence, methods: readonly Described[]): Advice[] {
  const advice = methods.map((method): Advice => {
    const obstacle = obstacleTo(method, evidence);
    if (obstacle) return { method: method.name, fit: 'impossible', reason: obstacle };
    return { method: method.name, fit: 'possible', reason: doubtAbout(method.name, evidence) };
  });
  for (const [method, reason] of preferences(evidence)) {
    const chosen = advice.find((each) => each.method === method && each.fit === 'possible');
    if (chosen)
      return [{ method, fit: 'recommended', reason }, ...advice.filter((each) => each !== chosen)];
  }
  return advice;
}

function obstacleTo({ name, positivesSuffice }: Described, evidence: Evidence): string | undefined {
  if (evidence.cases === 0) return 'No case has a label yet.';
  if (evidence.onlyPositives && !positivesSuffice)
    return 'It needs some cases that are labelled no.';
  if (!evidence.onlyPositives && evidence.classes < 2) return 'All the cases have the same label.';
  if (name === 'ebl' && !evidence.theory?.provesSome)
    return 'It needs basic rules that explain some of the cases.';
  return undefined;
}

function doubtAbout(method: string, { cases, theory, shape }: Evidence): string | undefined {
  if (method === 'focl' && !theory)
    return 'There are no basic rules for this concept to start from.';
  if (method === 'foil' && theory) return 'It would ignore the basic rules that you have.';
  if (method === 'ebl' && theory && theory.accuracy < 1)
    return 'It would keep the mistakes of the basic rules.';
  if (method === 'version-space' && shape === 'structure')
    return 'These cases are more than a list of features.';
  if (['foil', 'focl'].includes(method) && cases < FEW_CASES)
    return 'There are few labels to tell a pattern from chance.';
  if (/version-space|structure/.test(method) && cases >= FEW_CASES)
    return 'Among this many labels, one wrong one would leave no rule.';
  return undefined;
}

/** The methods that suit the evidence, the best first. */
function* preferences(evidence: Evidence): Generator<[method: string, reason: string]> {
  const { cases, classes, theory, shape, onlyPositives, hasHierarchies } = evidence;
  const labels =
    cases === 1 ? 'one labelled case' : `${cases.toLocaleString('en-GB')} labelled cases`;
  const share = `${Math.floor(100 * (theory?.accuracy ?? 0))}%`;
  const isFew = cases < FEW_CASES && classes <= 2;

  if (theory && (theory.accuracy === 1 || onlyPositives)) {
    yield [
      'ebl',
      `Nothing in your ${labels} shows the basic rules to take in too much, so what they explain can be made into short rules.`,
    ];
  }
  if (theory && theory.accuracy >= USEFUL_THEORY) {
    yield [
      'focl',
      `The basic rules are right on ${share} of your ${labels}. This method keeps what holds, mends the rest, and tells you what it changed.`,
    ];
  }
  if ((isFew || onlyPositives) && shape === 'features') {
    yield [
      'version-space',
      `With ${labels}, each a list of features, it pays to see every rule that still fits.`,
    ];
  }
  if ((isFew || onlyPositives) && hasHierarchies) {
    yield [
      'structure',
      `You have ${labels} made of parts, and have declared kinds or ranges that a rule can generalise over.`,
    ];
  }
  if (onlyPositives) {
    yield [
      'structure',
      `No case is labelled no, so the most that can be learned is what your ${labels} have in common.`,
    ];
  }
  const ofTheory = theory ? `, and basic rules that are right on only ${share} of them` : '';
  const general = `You have ${labels}${classes > 2 ? ` in ${classes} classes` : ''}${ofTheory}.`;
  yield ['auto', `${general} This method searches most widely, and copes with some wrong labels.`];
  yield ['foil', `${general} This method finds rules in them quickly.`];
}
