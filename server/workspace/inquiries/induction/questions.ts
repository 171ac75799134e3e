import { nextQuestion } from '@/server/learn/combined-induction/question';
import { buildInstance, matchInstance } from '@/server/learn/combined-induction/space';
import { explainQuestion, reasonInWords } from '@/server/learn/combined-induction/wording';
import { LIMITS } from '@/server/limits';
import { readClause } from '@/server/logic/syntax/read';
import { writeClause } from '@/server/logic/syntax/write';
import { defineCommand } from '@/server/workspace/core/command';
import type { DataOf, NewEvent } from '@/server/workspace/core/event';
import { defineJob, when } from '@/server/workspace/core/task';
import { list, type View } from '@/server/workspace/core/view';
import { InquiryClosed } from '../inquiry/events';
import { loadWorkspaceKnowledge } from '@/server/workspace/data/knowledge/load';
import { instancesAdded } from '@/server/workspace/labelling/labels/commands';
import {
  DisputeChanged,
  InstancesWithdrawn,
  LabelChanged,
} from '@/server/workspace/labelling/labels/events';
import { SolutionJudged, VerdictWithdrawn } from '@/server/workspace/data/queries/events';
import {
  QuestionSkipped,
  QuestionsEnded,
  QuestionsResumed,
  SolutionAnalysed,
  VerdictWeighed,
} from './events';
import { loadInductionEvidence, isAsking, openQuestion, type InductionEvidence } from './evidence';
import { inductions } from './inductions';
import { PROPOSAL_OPENED, readProposingInquiry } from './proposed';

/**
 * Which inquiries need a new question: a single one or, after a verdict, all that are asking about
 * its concept.
 */
type Concerned = { readonly inquiry: number } | { readonly concept: string };

interface QuestionChoice {
  readonly inquiry: number;
  readonly basis: string;
  readonly question?: { readonly text: string; readonly reason: string };
  readonly ending?: DataOf<typeof QuestionsEnded>['ending'];
}

async function inquiriesOf(view: View, concerned: Concerned): Promise<number[]> {
  if ('inquiry' in concerned)
    return (await view.get(inductions, concerned.inquiry)) ? [concerned.inquiry] : [];
  const range = {
    indexed: true,
    prefix: concerned.concept,
    descending: true,
    limit: LIMITS.pageSize,
  };
  return (await list(view, inductions, range)).map(({ inquiry }) => inquiry);
}

function needsSearch(evidence: InductionEvidence): boolean {
  return (
    isAsking(evidence) && !openQuestion(evidence) && evidence.record.ended?.basis !== evidence.basis
  );
}

/** Queued questions whose answer is no longer wanted. */
function outdated(evidence: InductionEvidence): string[] {
  const open = openQuestion(evidence);
  return evidence.unsettled
    .filter((one) => one !== open && !one.withdrawn && !one.disputed)
    .map(({ id }) => id);
}

async function choose(view: View, evidence: InductionEvidence): Promise<QuestionChoice> {
  const { record, induction, answers, setAside, basis } = evidence;
  const about = { inquiry: record.inquiry, basis };
  if (!needsSearch(evidence)) return about;
  const skipped = setAside
    .map((text) => matchInstance(induction.space, readClause(text)))
    .filter((values) => values !== undefined);
  const next = nextQuestion(await loadWorkspaceKnowledge(view), induction, { skipped });
  if (next.kind !== 'question') return { ...about, ending: next.kind };
  const text = writeClause(buildInstance(induction.space, next.values));
  return {
    ...about,
    question: { text, reason: reasonInWords(explainQuestion(induction, answers, next.values)) },
  };
}

function eventsFor(
  { basis, question, ending }: QuestionChoice,
  evidence: InductionEvidence,
): NewEvent[] {
  // If the evidence changed during the search, that change has set off another search, so this result is dropped.
  if (basis !== evidence.basis) return [];
  const { concept, inquiry } = evidence.record;
  const instances = outdated(evidence);
  const events =
    instances.length > 0 ? [InstancesWithdrawn.with({ concept, inquiry, instances })] : [];
  if (!needsSearch(evidence)) return events;
  if (question) return [...events, ...instancesAdded({ concept, inquiry }, [question])];
  return ending ? [...events, QuestionsEnded.with({ concept, inquiry, ending, basis })] : events;
}

const recordQuestions = defineCommand({
  name: 'RecordQuestions',
  permission: 'system',
  load: (view, choices: readonly QuestionChoice[]) =>
    Promise.all(choices.map(({ inquiry }) => loadInductionEvidence(view, inquiry))),
  decide: (choices, evidence) => choices.flatMap((choice, i) => eventsFor(choice, evidence[i]!)),
});

const recordFailedSearch = defineCommand({
  name: 'RecordFailedSearch',
  permission: 'system',
  load: async (view, { input }: { readonly input: Concerned; readonly message: string }) =>
    Promise.all(
      (await inquiriesOf(view, input)).map((inquiry) => loadInductionEvidence(view, inquiry)),
    ),
  decide: (_, all) =>
    all.flatMap((evidence) =>
      eventsFor(
        { inquiry: evidence.record.inquiry, basis: evidence.basis, ending: 'gave-up' },
        evidence,
      ),
    ),
});

const ofInquiry = ({ data: { inquiry } }: { data: { inquiry: number | null } }) =>
  inquiry === null ? undefined : { inquiry };
const ofConcept = ({ data: { concept } }: { data: { concept: string | null } }) =>
  concept === null ? undefined : { concept };

/** Keeps one question open in each inquiry that is asking, and none in any other. */
export const chooseQuestion = defineJob<Concerned, readonly QuestionChoice[]>({
  name: 'choose-question',
  lane: 'quick',
  triggers: [
    when(SolutionAnalysed, ofInquiry),
    when(LabelChanged, ofInquiry),
    when(DisputeChanged, ofInquiry),
    when(QuestionSkipped, ofInquiry),
    when(QuestionsResumed, ofInquiry),
    when(VerdictWeighed, ofInquiry),
    when(InquiryClosed, ofInquiry),
    {
      type: PROPOSAL_OPENED,
      input: (event) => ofInquiry({ data: { inquiry: readProposingInquiry(event) ?? null } }),
    },
    when(SolutionJudged, ofConcept),
    when(VerdictWithdrawn, ofConcept),
  ],
  key: (concerned) => JSON.stringify(concerned),
  wanted: async (view, concerned) => (await inquiriesOf(view, concerned)).length > 0,
  async run(view, concerned) {
    const choices: QuestionChoice[] = [];
    for (const inquiry of await inquiriesOf(view, concerned)) {
      const evidence = await loadInductionEvidence(view, inquiry);
      if (needsSearch(evidence) || outdated(evidence).length > 0)
        choices.push(await choose(view, evidence));
    }
    return choices.length > 0 ? choices : undefined;
  },
  record: recordQuestions,
  recordFailure: recordFailedSearch,
});
