/** Learns in the background as labels settle, and puts first the cases that would teach the most. */
import { type ChosenCase, choose, labelsPerRound } from '@/server/learn/active/choose';
import { convene, type Hypothesis, learnHypothesis } from '@/server/learn/active/committee';
import { likelyMistakes } from '@/server/learn/active/mistakes';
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
import { FIRST_LABELS, isDue } from './guidance';

const HELD_OUT_EVERY = 5;
/** The background learner only has to choose questions, so a sample of a large concept is enough. */
const MOST_CASES = 2000;
const RANKED = { least: 20, most: 200 };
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

    const [training, heldOut] = [
      labelled.filter((one) => !isHeldOut(one)),
      labelled.filter(isHeldOut),
    ].map((some) => sampleOf(some, basis)) as [Instance[], Instance[]];
    const examples = (instances: readonly Instance[]) =>
      instances.map((instance) => toExample(concept, instance));
    const task = withExamples(whole, examples(training));
    const committee = convene(method, task, SEED);

    const open = unlabelled.filter((one) => isQueued(one) && one.answers.length === 0);
    const pool = sampleOf(
      open.filter((one) => !isHeldOut(one)),
      basis,
    );
    const count = Math.min(
      Math.max(2 * labelsPerRound(labelled.length), RANKED.least),
      RANKED.most,
    );
    const chosen = choose(task, committee.lead, examples(pool), count).map((choice) => ({
      id: pool[choice.index]!.id,
      reason: reasonFor(choice),
    }));

    const checked = [...training, ...heldOut];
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
      curve: curveOf(method, task, committee.lead, examples(heldOut)),
      ranks: ranksOf(chosen, open.filter(isHeldOut)),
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
function sampleOf(instances: readonly Instance[], offset: number): Instance[] {
  const every = Math.ceil(instances.length / MOST_CASES);
  return instances.filter((_, at) => at % every === offset % every);
}

/**
 * The reason says how evenly the hypotheses split, but not which way, since that would sway the
 * answer.
 */
function reasonFor({ sides }: ChosenCase): string {
  if (sides.length === 1)
    return 'Asked as a check on a kind of case that the learner has seen little of.';
  return `Asked because the learner’s hypotheses disagree on it, ${sides.join(' against ')}.`;
}

/**
 * Held-out cases keep their share of the queue, in the order of their ids, whatever the learner
 * thinks.
 */
function ranksOf(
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
function curveOf(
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
  for (let labels = task.examples.length >> 1; labels >= FIRST_LABELS / 2; labels >>= 1) {
    curve.unshift(
      point(
        labels,
        learnHypothesis(method, withExamples(task, task.examples.slice(0, labels)), SEED),
      ),
    );
  }
  return curve;
}
