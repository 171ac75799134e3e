import { describeMethod } from '@/server/learn/registry';
import type { RecordedEvent } from '@/server/workspace/core/event';
import { requireFound, type View } from '@/server/workspace/core/view';
import { counted } from '@/server/workspace/review/impact/check';
import { ImportRequested } from '@/server/workspace/data/tables/events';
import { ProposalApproved, ProposalRevised } from '@/server/workspace/review/proposals/events';
import { QueryAsked, SolutionJudged } from '@/server/workspace/data/queries/events';
import { loadRelease, type RuleRecord, rules } from '@/server/workspace/data/rule-base/releases';
import { nameImportedAnnotator } from '@/server/workspace/team/members/imported-annotators';
import { answersBehind, type Grounds, loadGrounds } from './grounds';
import { knowledgeBehind } from './knowledge-behind';

export const NODE_KINDS = [
  'upload',
  'source',
  'query',
  'verdicts',
  'answers',
  'run',
  'revision',
  'approval',
  'release',
] as const;

/** One step on the way to a rule: an event, or a group of like events by one member. */
export interface TraceNode {
  readonly id: string;
  readonly kind: (typeof NODE_KINDS)[number];
  readonly title: string;
  readonly by: string | null;
  readonly link: string | null;
  readonly events: number[];
  /** The ids of the nodes that it was made from. */
  readonly from: string[];
}

export interface Trace {
  readonly rule: RuleRecord;
  readonly grounds: Grounds;
  readonly nodes: readonly TraceNode[];
}

const idsOf = (nodes: readonly TraceNode[]) => nodes.map(({ id }) => id);

/** Whether an import recorded a step, and no member. */
const isFromFile = (by: string | null) => by === null || nameImportedAnnotator(by) !== undefined;

function single(
  kind: TraceNode['kind'],
  event: Pick<RecordedEvent, 'position' | 'actor'>,
  title: string,
  link: string,
  from: string[],
): TraceNode {
  return {
    id: `${kind}-${event.position}`,
    kind,
    title,
    by: event.actor,
    link,
    events: [event.position],
    from,
  };
}

function grouped<Item extends { position: number }>(
  items: readonly Item[],
  idOf: (item: Item) => string,
  node: (first: Item, count: number) => Omit<TraceNode, 'id' | 'events'>,
): TraceNode[] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const group = groups.get(idOf(item));
    if (group) group.push(item);
    else groups.set(idOf(item), [item]);
  }
  return [...groups].map(([id, group]) => ({
    id,
    events: [...new Set(group.map(({ position }) => position))],
    ...node(group[0]!, group.length),
  }));
}

function evidenceNodes(
  { events, labels, proposal: { origin } }: Grounds,
  sources: readonly TraceNode[],
) {
  const queries = events
    .filter((event) => QueryAsked.is(event))
    .map((event) =>
      single('query', event, `Query ${event.position}`, `/ask/${event.position}`, idsOf(sources)),
    );
  const verdicts = grouped(
    events.filter((event) => SolutionJudged.is(event)),
    ({ data, actor }) => `verdicts-${data.query}-${data.accepted}-${actor}`,
    ({ data, actor }, count) => ({
      kind: 'verdicts',
      title: counted(count, data.accepted ? 'accepted solution' : 'rejected solution'),
      by: actor,
      link: `/ask/${data.query}`,
      from: [`query-${data.query}`],
    }),
  );
  const answers = grouped(
    labels.flatMap(answersBehind),
    ({ kind, by }) => `${kind}s-${by ?? 'all'}`,
    ({ kind, by }, count) => ({
      kind: 'answers',
      title: counted(
        count,
        kind === 'import' ? 'imported label' : isFromFile(by) ? 'imported answer' : kind,
      ),
      by,
      link:
        origin.kind === 'induced' && origin.labels === 'inquiry'
          ? `/inquiries/${origin.run.inquiry}`
          : isFromFile(by)
            ? null
            : `/history?member=${by}`,
      from: [],
    }),
  );
  return { queries, judgements: [...verdicts, ...answers] };
}

/** An import is recorded by Precedent's own job, so the step before it says who brought the file. */
async function afterUploads(view: View, nodes: readonly TraceNode[]): Promise<TraceNode[]> {
  const unsigned = nodes.flatMap(({ by, events }) => (isFromFile(by) ? events : []));
  const causes = new Map(
    (await view.events(unsigned)).flatMap(({ position, cause }) =>
      cause.event === undefined ? [] : [[position, cause.event] as const],
    ),
  );
  const uploads = (await view.events([...causes.values()]))
    .filter((event) => ImportRequested.is(event))
    .map((event) => {
      const files = event.data.choices.files.map(({ name }) => name).join(', ');
      const link = `/knowledge/import?import=${event.position}`;
      return single('upload', event, `Upload of ${files}`, link, []);
    });
  const linked = nodes.map((node) => {
    const own = new Set(node.events.map((position) => causes.get(position)));
    const behind = uploads.filter(({ events }) => own.has(events[0]));
    return { ...node, from: [...node.from, ...idsOf(behind)] };
  });
  return [...uploads, ...linked];
}

/** Everything behind a rule, from the sources to the release that first held it. */
export async function loadRuleTrace(view: View, id: number): Promise<Trace> {
  const rule = requireFound(await view.get(rules, id), `rule ${id}`);
  const grounds = await loadGrounds(view, rule.proposal);
  const { proposal } = grounds;
  const { origin } = proposal;
  const [release, steps, behind] = await Promise.all([
    loadRelease(view, rule.changes[0]!.release),
    view.events(proposal.steps),
    knowledgeBehind(grounds, rule),
  ]);

  const sources = behind.sources.map(({ id, name, revision, savedBy }) =>
    single(
      'source',
      { position: revision, actor: savedBy },
      name,
      `/knowledge/sources/${id}?revision=${revision}`,
      [],
    ),
  );
  const { queries, judgements } = evidenceNodes(grounds, sources);
  const nodes = await afterUploads(view, [...sources, ...queries, ...judgements]);
  let latest = idsOf([...(queries.length > 0 ? [] : sources), ...judgements]);

  if (origin.kind === 'induced') {
    const { inquiry, method } = origin.run;
    const own = grounds.events.filter(
      (event) => !QueryAsked.is(event) && !SolutionJudged.is(event),
    );
    const started = requireFound(
      own.find(({ position }) => position === inquiry),
      `inquiry ${inquiry}`,
    );
    const run = single(
      'run',
      started,
      `Inquiry ${inquiry}: ${(await describeMethod(method)).title}`,
      `/inquiries/${inquiry}`,
      latest,
    );
    nodes.push({ ...run, events: own.map(({ position }) => position) });
    latest = [run.id];
  }
  const review = `/review/${proposal.id}`;
  for (const event of steps) {
    if (event.position !== proposal.id && !ProposalRevised.is(event)) continue;
    const title = ProposalRevised.is(event)
      ? `Revision ${event.data.revision}`
      : `Proposal ${proposal.id}`;
    nodes.push(single('revision', event, title, review, latest));
    latest = idsOf(nodes.slice(-1));
  }
  const approvals = steps
    .filter((event) => ProposalApproved.is(event))
    .filter(({ position }) => release.approvals.includes(position))
    .map((event) =>
      single(
        'approval',
        event,
        event.data.own ? 'Approval of own work' : 'Approval',
        review,
        latest,
      ),
    );
  const made = { position: release.position, actor: release.by };
  nodes.push(
    ...approvals,
    single(
      'release',
      made,
      `Release ${release.release}`,
      `/rules/releases/${release.release}`,
      idsOf(approvals),
    ),
  );
  return { rule, grounds, nodes };
}
