/** What a proposal rested on when it was made, as the log had it then. */
import { LRUCache } from 'lru-cache';
import { clearedOnErasure } from '@/server/workspace/core/caches';
import type { RecordedEvent } from '@/server/workspace/core/event';
import { requireFound, type View } from '@/server/workspace/core/view';
import { type Instance, loadInstances } from '@/server/workspace/labelling/labels/instances';
import { type Proposal, loadProposal } from '@/server/workspace/review/proposals/proposals';
import { SolutionJudged } from '@/server/workspace/data/queries/events';

export interface Grounds {
  readonly proposal: Proposal;
  /** The workspace as the learner saw it or, for written rules, as their last editor did. */
  readonly then: View;
  /** The labelled instances, as they were. */
  readonly labels: readonly Instance[];
  /**
   * The instances that the learner was not given because their answers disagreed. Those answers are
   * grounds too: without them it would have had these cases, and may have learned other rules.
   */
  readonly keptOut: readonly Instance[];
  /** Queries, verdicts and the learner's own events. */
  readonly events: readonly RecordedEvent[];
}

type PastCases = Pick<Grounds, 'labels' | 'keptOut'>;

// Finding them replays every answer in the log, and the past does not change.
const pastCases = clearedOnErasure(new LRUCache<string, PastCases>({ max: 8 }));

/** A case is disputed, or has lost its label and waits for further answers. */
const isKeptOut = ({ label, disputed, settled, answers }: Instance): boolean =>
  label === null && (disputed === true || (settled !== null && answers.length > 0));

async function loadPastCases(view: View, proposal: Proposal): Promise<PastCases> {
  const { concept, origin, revised, revision } = proposal;
  const { hash } = requireFound((await view.events([revised]))[0], `event ${revised}`);
  const known = pastCases.get(hash);
  if (known) return known;

  const induced = origin.kind === 'induced' && origin.labels !== 'none' ? origin : undefined;
  const learned = induced
    ? await loadInstances(view.at(induced.run.position), {
        concept,
        inquiry: induced.labels === 'inquiry' ? induced.run.inquiry : null,
      })
    : [];
  // Whoever writes or repairs a rule has its figures on the concept's labels before them.
  const isWritten = origin.kind === 'written' || revision > 1;
  const seen = isWritten ? await loadInstances(view.at(revised), { concept, inquiry: null }) : [];
  const isLabelled = ({ label }: Instance) => label !== null;
  const identify = ({ inquiry, id }: Instance) => `${inquiry} ${id}`;
  const had = new Set(learned.filter(isLabelled).map(identify));
  const labels = [...learned, ...seen.filter((one) => !had.has(identify(one)))].filter(isLabelled);
  const cases = {
    labels,
    keptOut: learned.filter(isKeptOut),
  };
  pastCases.set(hash, cases);
  return cases;
}

export async function loadGrounds(view: View, id: number): Promise<Grounds> {
  const proposal = await loadProposal(view, id);
  const { origin } = proposal;
  const named = origin.kind === 'induced' ? [...origin.evidence, origin.run.inquiry] : [];
  const queries = (await view.events(named)).flatMap((event) =>
    SolutionJudged.is(event) ? [event.data.query] : [],
  );
  return {
    proposal,
    then: view.at(origin.kind === 'induced' ? origin.run.position : proposal.revised),
    ...(await loadPastCases(view, proposal)),
    events: await view.events([...named, ...queries]),
  };
}

/** The events that made an instance's label what it was, or kept it from having one. */
export function answersBehind({ answers, imported, adjudication }: Instance) {
  return [
    ...answers.map(({ member, position }) => ({ kind: 'answer' as const, by: member, position })),
    ...(imported ? [{ kind: 'import' as const, by: null, position: imported.position }] : []),
    ...(adjudication
      ? [{ kind: 'adjudication' as const, by: adjudication.by, position: adjudication.position }]
      : []),
  ];
}

/** The solutions that were judged or classified, each as a ground clause. */
export function solutionsBehind({ labels, events }: Grounds): string[] {
  return [
    ...labels.filter(({ inquiry }) => inquiry !== null).map(({ text }) => text),
    ...events.flatMap((event) => (SolutionJudged.is(event) ? (event.data.instance ?? []) : [])),
  ];
}
