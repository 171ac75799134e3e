/** What a proposal rested on when it was made, as the log had it then. */
import { LRUCache } from 'lru-cache';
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
  /** Queries, verdicts and the learner's own events. */
  readonly events: readonly RecordedEvent[];
}

// Finding them replays every answer in the log, and the past does not change.
const pastLabels = new LRUCache<string, readonly Instance[]>({ max: 8 });

async function labelsOf(view: View, { concept, origin, revised, revision }: Proposal) {
  const labelledAt = async (position: number, inquiry: number | null) =>
    (await loadInstances(view.at(position), { concept, inquiry })).filter(
      ({ label }) => label !== null,
    );
  const { hash } = requireFound((await view.events([revised]))[0], `event ${revised}`);
  const known = pastLabels.get(hash);
  if (known) return known;

  const induced = origin.kind === 'induced' && origin.labels !== 'none' ? origin : undefined;
  const learned = induced
    ? await labelledAt(
        induced.run.position,
        induced.labels === 'inquiry' ? induced.run.inquiry : null,
      )
    : [];
  // Whoever writes or repairs a rule has its figures on the concept's labels before them.
  const seen = origin.kind === 'written' || revision > 1 ? await labelledAt(revised, null) : [];
  const had = new Set(learned.map((instance) => `${instance.inquiry} ${instance.id}`));
  const labels = [...learned, ...seen.filter((instance) => !had.has(`null ${instance.id}`))];
  pastLabels.set(hash, labels);
  return labels;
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
    labels: await labelsOf(view, proposal),
    events: await view.events([...named, ...queries]),
  };
}

/** The events that made an instance's label what it was. */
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
