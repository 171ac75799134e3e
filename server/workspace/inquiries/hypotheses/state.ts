/**
 * The state of an inquiry that follows the labels. Nothing of it is stored: it is worked out from
 * the view, so it replays with the log, and an answer that is taken back leaves no trace in it.
 */
import { formatNumber } from '@/server/counts';
import { isPrecedentError } from '@/server/errors';
import type { Learned, Method } from '@/server/learn/method';
import { loadMethod } from '@/server/learn/registry';
import { runMethod, parseSettings } from '@/server/learn/run';
import { isPositive } from '@/server/learn/task';
import { LIMITS } from '@/server/limits';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import type { Callable } from '@/server/logic/term';
import { type Concept, loadConcept } from '@/server/workspace/data/concepts/concepts';
import { may, type Viewer } from '@/server/workspace/core/roles';
import { defineTask, UNWATCHED } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import type { Inquiry } from '../inquiry/inquiries';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { maySeeLabel } from '@/server/workspace/labelling/labels/blindness';
import { describeCases } from '@/server/workspace/labelling/labels/cards';
import { findAnswer, type Instance, listVotes } from '@/server/workspace/labelling/labels/instance';
import { loadProgress } from '@/server/workspace/labelling/labels/tallies';
import { taskOfConcept } from '../learning/task';
import type { Walkthrough, WalkthroughInput } from './walkthrough';
import { listCandidates } from './candidates';
import { walkThroughExplanations, type ExplanationDetail } from './explanation-walkthrough';
import { loadFollowingInquiry } from './settings';
import { walkThroughSpace, type SpaceDetail } from './space-walkthrough';
import { type DescriptionDetail, walkThroughDescription } from './description-walkthrough';

/** Findings that the page shows in a form of its own. */
const SHOWN_OTHERWISE = [
  'collapse',
  'not-converged',
  'no-negatives',
  'covers-negative',
  'unexplained',
];

/** Several questions are sent, so that someone who cannot answer the first can skip to another. */
const QUESTIONS_OFFERED = 5;

/** Why an inquiry into this concept is left to a learning job, if it is. */
export async function whyNotFollowed(view: View, concept: Concept): Promise<string | undefined> {
  if (concept.classes) return 'Only a yes-or-no concept is followed answer by answer.';
  const { cases, labelled } = await loadProgress(view, { concept: concept.id, inquiry: null });
  if (labelled <= LIMITS.followedLabels && cases <= LIMITS.followedCases) return undefined;
  const [labels, all] = [LIMITS.followedLabels, LIMITS.followedCases].map((limit) =>
    formatNumber(limit),
  );
  return `A concept is followed answer by answer only up to ${labels} labels and ${all} cases.`;
}

/** Gives the work's result or, if it was refused, the message that says why. */
function attempt<Result>(work: () => Result): { result?: Result; refusal?: string } {
  try {
    return { result: work() };
  } catch (error) {
    if (isPrecedentError(error)) return { refusal: error.message };
    throw error;
  }
}

function walkThrough(
  method: Method,
  input: WalkthroughInput,
): Walkthrough<SpaceDetail | DescriptionDetail | ExplanationDetail | null> {
  const { working } = method;
  switch (working?.kind) {
    case 'space':
      return walkThroughSpace(working, parseSettings(method, input.inquiry.settings), input);
    case 'description':
      return walkThroughDescription(input);
    case 'explanations':
      return walkThroughExplanations(input);
    case undefined:
      return {
        detail: null,
        verdicts: new Map(),
        questions: input.candidates,
        reason: 'This case has no label yet.',
      };
  }
}

function shownAnswer(instance: Instance, goal: Callable, viewer: Viewer, phrasebook: Phrasebook) {
  const { id, text, label, imported, adjudication } = instance;
  const givers = listVotes(instance)
    .filter(({ answer }) => answer === label)
    .map(({ member }) => member);
  return {
    instance: id,
    text,
    sentence: phrasebook.goal(goal),
    positive: label === 'yes',
    /** An annotator is not told how colleagues answered. */
    givenBy: givers.filter((member) => member === viewer.id || may(viewer.role, 'audit')),
    decidedBy: adjudication?.by ?? null,
    importedFrom: imported?.source ?? null,
    isOwn: findAnswer(instance, viewer.id) !== undefined,
  };
}

async function stateOf(view: View, inquiry: Inquiry, concept: Concept, viewer: Viewer) {
  const [labels, phrasebook, method] = await Promise.all([
    taskOfConcept(view, concept.id),
    loadPhrasebook(view),
    loadMethod(inquiry.method),
  ]);
  const { task, labelled } = labels;
  const maySee = (example: number) => maySeeLabel(viewer, concept, labelled[example]!);
  const hasPositive = task.examples.some(isPositive);
  const run = attempt<Learned | undefined>(() =>
    hasPositive ? runMethod(method, task, inquiry.settings, { seed: inquiry.seed }) : undefined,
  );
  const learned = run.result;
  const { result: walkthrough, refusal } = attempt(() =>
    walkThrough(method, {
      inquiry,
      task,
      learned,
      candidates: listCandidates(concept, labels),
      phrasebook,
      maySee,
    }),
  );

  const asked =
    walkthrough?.questions.filter(
      ({ instance }) => !instance || !findAnswer(instance, viewer.id),
    ) ?? [];
  const questions =
    inquiry.open && may(viewer.role, 'contribute') ? asked.slice(0, QUESTIONS_OFFERED) : [];
  const facts = await describeCases.run(
    view,
    { concept: concept.id, texts: questions.map(({ text }) => text) },
    UNWATCHED,
  );
  const verdicts = [...(walkthrough?.verdicts ?? [])];
  // "They disagree" gives nothing away, but a prediction would sway an answer that is still to come.
  const shown = verdicts.filter(
    ([{ instance }, verdict]) =>
      verdict === 'disagree' || !instance || maySeeLabel(viewer, concept, instance),
  );
  return {
    settings: inquiry.settings,
    /** One for each label, in the order of answering. Null where it is not the viewer's to see. */
    answers: labelled.map((instance, at) =>
      maySee(at) ? shownAnswer(instance, task.examples[at]!.instance, viewer, phrasebook) : null,
    ),
    hasPositive,
    hasNegative: !task.examples.every(isPositive),
    /** Cases that the viewer has answered, and that wait for a colleague's answer or a decision. */
    unsettled: labels.unlabelled.filter((instance) => findAnswer(instance, viewer.id)).length,
    rules: learned?.rules.map(({ clause }) => phrasebook.rule(clause)) ?? [],
    notes:
      learned?.findings
        .filter(({ kind }) => !SHOWN_OTHERWISE.includes(kind))
        .map(({ message }) => message) ?? [],
    refusal: run.refusal ?? refusal ?? null,
    stopped: learned?.stopped !== undefined,
    detail: walkthrough?.detail ?? null,
    conflict: walkthrough?.conflict ?? null,
    questions: questions.map(({ text, goal }, at) => ({
      text,
      sentence: phrasebook.goal(goal),
      reason: walkthrough!.reason,
      facts: facts[at]!,
    })),
    unseen: shown.map(([{ text, goal, instance }, verdict]) => ({
      text,
      instance: instance?.id ?? null,
      /** The viewer's answer, while it waits for a colleague's. */
      answered: (instance && findAnswer(instance, viewer.id)?.answer) ?? null,
      sentence: phrasebook.goal(goal),
      verdict,
    })),
    unseenHidden: verdicts.length - shown.length,
  };
}

export const showHypotheses = defineTask({
  name: 'show-hypotheses',
  async run(view, { inquiry: id, viewer }: { inquiry: number; viewer: Viewer }) {
    const inquiry = await loadFollowingInquiry(view, id);
    const concept = await loadConcept(view, inquiry.concept);
    const notFollowed = (await whyNotFollowed(view, concept)) ?? null;
    return {
      notFollowed,
      state: notFollowed ? null : await stateOf(view, inquiry, concept, viewer),
    };
  },
});
