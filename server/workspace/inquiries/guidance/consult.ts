/** Learns in the background as labels settle, and puts first the cases that would teach the most. */
import { type ChosenCase, choose } from '@/server/learn/active/choose';
import { convene, type Hypothesis, learnHypothesis } from '@/server/learn/active/committee';
import { likelyMistakes } from '@/server/learn/active/mistakes';
import { planRound } from '@/server/learn/active/rounds';
import type { Method } from '@/server/learn/method';
import { DEFAULT_METHOD, loadMethod } from '@/server/learn/registry';
import { type Example, type LearningProblem, withExamples } from '@/server/learn/task';
import { NO_AND_YES } from '@/server/workspace/data/concepts/classes';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { defineJob, when } from '@/server/workspace/core/task';
import { InstancesAdded, LabelChanged } from '@/server/workspace/labelling/labels/events';
import { type Instance, isQueued } from '@/server/workspace/labelling/labels/instance';
import { toExample, taskOfConcept } from '../learning/task';
import { type Ranks, recordConsultation } from './commands';
import { GuidanceSet } from './events';
import { CLASS_CHANGES, isDue } from './guidance';

const HELD_OUT_EVERY = 5;
/** The background learner only has to choose questions, so a sample of a large concept is enough. */
const MOST = { learned: 1000, heldOut: 500, checked: 4000 };
const RANKED = { least: 20, most: 200 };
/** The fewest labels for which the learning curve has an earlier point. */
const FIRST_CURVE_POINT = 4;
const LONG_CURVE = 256;
const DOUBTS_KEPT = 30;
const SEED = 1;

/** An id is a hash of the case, so this is a random draw that is the same every time. */
export const isHeldOut = ({ id }: Pick<Instance, 'id'>): boolean =>
  parseInt(id.slice(-6), 16) % HELD_OUT_EVERY === 0;

const ofConcept = ({ data }: { data: { concept: string; inquiry?: number | null } }) =>
  data.inquiry == null ? { concept: data.concept } : undefined;

export const consultLearner = defineJob({
  name: 'consult-learner',
  lane: 'long',
  backgroundSeconds: 2,
  triggers: [
    when(LabelChanged, ofConcept),
    when(InstancesAdded, ofConcept),
    when(GuidanceSet, ofConcept),
    ...CLASS_CHANGES.map((type) => when(type, ofConcept)),
  ],
  key: ({ concept }) => concept,
  wanted: (view, { concept }) => isDue(view, concept),
  record: recordConsultation,

  async run(view, { concept: id }, control) {
    const basis = view.position;
    const [concept, { task: whole, labelled, unlabelled }, method] = await Promise.all([
      loadConcept(view, id),
      taskOfConcept(view, id),
      loadMethod(DEFAULT_METHOD),
    ]);
    await control.doneReading();

    const training = drawSample(
      labelled.filter((one) => !isHeldOut(one)),
      MOST.learned,
      basis,
    );
    const heldOut = drawSample(labelled.filter(isHeldOut), MOST.heldOut, basis);
    const examples = (instances: readonly Instance[]) =>
      instances.map((instance) => toExample(concept, instance));
    // It chooses questions and doubts labels, so it must commit itself and treat all labels alike.
    const wishes = { ignoredColumns: whole.wishes?.ignoredColumns };
    const task = withExamples({ ...whole, wishes }, examples(training));
    const committee = convene(method, task, SEED);

    const round = planRound(labelled.length, labelled.length + unlabelled.length);
    const open = unlabelled.filter((one) => isQueued(one) && one.answers.length === 0);
    const pool = drawSample(
      open.filter((one) => !isHeldOut(one)),
      round.pool,
      basis,
    );
    const count = Math.min(Math.max(2 * round.newLabels, RANKED.least), RANKED.most);
    const chosen = choose(task, committee.lead, examples(pool), count).map((choice) => ({
      id: pool[choice.index]!.id,
      reason: explainChoice(choice),
    }));

    const seen = new Set(training);
    const unseen = labelled.filter((one) => !seen.has(one));
    const checked = [...training, ...drawSample(unseen, MOST.checked - training.length, basis)];
    const doubted = likelyMistakes(committee, examples(checked)).filter(
      ({ index }) => !checked[index]!.adjudication,
    );
    return {
      concept: id,
      basis,
      labels: labelled.length,
      method: method.name,
      methodVersion: method.version,
      heldOut: heldOut.length,
      curve: traceCurve(method, task, committee.lead, examples(heldOut)),
      ranks: rankCases(chosen, open.filter(isHeldOut)),
      doubted: doubted.slice(0, DOUBTS_KEPT).map(({ index, suggested, votes, of }) => ({
        instance: checked[index]!.id,
        label: checked[index]!.label ?? '',
        suggested: (concept.classes ?? NO_AND_YES)[suggested]!,
        votes,
        of,
      })),
    };
  },
});

/** Takes evenly spaced cases and keeps their order. The offset gives each round a different sample. */
function drawSample(instances: readonly Instance[], most: number, offset: number): Instance[] {
  const every = Math.ceil(instances.length / most);
  return instances.filter((_, at) => at % every === offset % every);
}

/**
 * The reason says how evenly the rival rules split, but not which way, since that would sway the
 * answer.
 */
function explainChoice({ sides }: ChosenCase): string {
  if (sides.length === 0) return 'The learner has found no pattern yet, and needs more answers.';
  if (sides.length === 1)
    return 'Asked as a check on a kind of case that the learner has seen little of.';
  return `Asked because the learner’s candidate rules disagree on it, ${sides.join(' against ')}.`;
}

/**
 * Held-out cases keep their share of the queue, in the order of their ids, whatever the learner
 * thinks.
 */
function rankCases(
  chosen: readonly { id: string; reason: string }[],
  heldOut: readonly Instance[],
): Ranks {
  const spare = heldOut.map(({ id }) => id).sort();
  const ordered = chosen.flatMap((one, at) => {
    const id = (at + 1) % (HELD_OUT_EVERY - 1) === 0 ? spare.shift() : undefined;
    return id
      ? [one, { id, reason: 'Drawn at random, to measure how well the learner is doing.' }]
      : [one];
  });
  return ordered.map((one, at) => ({ ...one, priority: ordered.length - at }));
}

/**
 * Every point is scored on the same cases, so the curve shows the labels' effect and not the
 * sample's.
 */
function traceCurve(
  method: Method,
  task: LearningProblem,
  lead: Hypothesis,
  heldOut: readonly Example[],
) {
  if (heldOut.length === 0) return [];
  const point = (labels: number, predict: Hypothesis) => ({
    labels,
    correct: predict(heldOut).filter((label, at) => label === heldOut[at]!.label).length,
  });
  const curve = [point(task.examples.length, lead)];
  // Every point is a run of the learner, so a long curve has a point for each quarter, not each half.
  const shift = task.examples.length < LONG_CURVE ? 1 : 2;
  for (let labels = task.examples.length >> shift; labels >= FIRST_CURVE_POINT; labels >>= shift) {
    curve.unshift(
      point(
        labels,
        learnHypothesis(method, withExamples(task, task.examples.slice(0, labels)), SEED),
      ),
    );
  }
  return curve;
}
