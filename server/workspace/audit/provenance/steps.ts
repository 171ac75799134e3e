/** The steps of a trace, and how each kind is made from the log. */
import { describeMethod } from '@/server/learn/registry';
import { formatCount } from '@/server/counts';
import type { RecordedEvent } from '@/server/workspace/core/event';
import { requireFound, type View } from '@/server/workspace/core/view';
import { QueryAsked, SolutionJudged } from '@/server/workspace/data/queries/events';
import type { StoredSource } from '@/server/workspace/data/sources/sources';
import { ImportRequested } from '@/server/workspace/data/tables/events';
import { groupBy } from '@/server/workspace/decisions/monitoring/figures';
import type { Instance } from '@/server/workspace/labelling/labels/instance';
import { nameImportedAnnotator } from '@/server/workspace/team/members/imported-annotators';
import { answersBehind, type Grounds } from './grounds';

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

export const listIds = (nodes: readonly TraceNode[]) => nodes.map(({ id }) => id);

/** Whether an import recorded a step, and no member. */
const isFromFile = (by: string | null) => by === null || nameImportedAnnotator(by) !== undefined;

export function makeStep(
  kind: TraceNode['kind'],
  { position, actor }: Pick<RecordedEvent, 'position' | 'actor'>,
  title: string,
  link: string,
  from: string[],
): TraceNode {
  return { id: `${kind}-${position}`, kind, title, by: actor, link, events: [position], from };
}

const listPositions = (items: readonly { position: number }[]) => [
  ...new Set(items.map(({ position }) => position)),
];

export function makeSourceStep({ id, name, revision, savedBy }: StoredSource): TraceNode {
  const link = `/knowledge/sources/${id}?revision=${revision}`;
  return makeStep('source', { position: revision, actor: savedBy }, name, link, []);
}

export function listQuerySteps({ events }: Grounds, sources: readonly TraceNode[]): TraceNode[] {
  return events
    .filter((event) => QueryAsked.is(event))
    .map((event) =>
      makeStep(
        'query',
        event,
        `Query ${event.position}`,
        `/ask/${event.position}`,
        listIds(sources),
      ),
    );
}

export function listVerdictSteps({ events }: Grounds): TraceNode[] {
  const groups = groupBy(
    events.filter((event) => SolutionJudged.is(event)),
    ({ data, actor }) => `verdicts-${data.query}-${data.accepted}-${actor}`,
  );
  return groups.map(([id, group]) => {
    const { data, actor } = group[0]!;
    return {
      id,
      kind: 'verdicts',
      title: formatCount(group.length, data.accepted ? 'accepted solution' : 'rejected solution'),
      by: actor,
      link: `/ask/${data.query}`,
      events: listPositions(group),
      from: [`query-${data.query}`],
    };
  });
}

/**
 * `shown` holds the answers that an earlier proposal's steps have already, and gets those that these
 * add. A later proposal's steps therefore show only what was new to it.
 */
export function listAnswerSteps(grounds: Grounds, shown: Set<string>): TraceNode[] {
  const { origin, id: proposal } = grounds.proposal;
  const suffix = shown.size > 0 ? `-for-${proposal}` : '';
  const listNew = (cases: readonly Instance[], isKeptOut: boolean) =>
    cases
      .flatMap((instance) =>
        answersBehind(instance).map((one) => ({
          ...one,
          isKeptOut,
          key: `${instance.id} ${one.by} ${one.position}`,
        })),
      )
      // An imported label on a disputed case did not keep it out. The answer against it did.
      .filter(
        ({ key, kind }) => !(isKeptOut && kind === 'import') && !shown.has(key) && shown.add(key),
      );
  const groups = groupBy(
    [...listNew(grounds.keptOut, true), ...listNew(grounds.labels, false)],
    ({ kind, by, isKeptOut }) => `${isKeptOut ? 'disputing-' : ''}${kind}s-${by ?? 'all'}${suffix}`,
  );
  const steps = groups.map(([id, group]): TraceNode => {
    const { kind, by, isKeptOut } = group[0]!;
    const noun = kind === 'import' ? 'imported label' : isFromFile(by) ? 'imported answer' : kind;
    const effect = group.length === 1 ? ' that kept a case out' : ' that kept cases out';
    const isOfInquiry = origin.kind === 'induced' && origin.labels === 'inquiry';
    const ownLink = isFromFile(by) ? null : `/history?member=${by}`;
    return {
      id,
      kind: 'answers',
      title: formatCount(group.length, noun) + (isKeptOut ? effect : ''),
      by,
      link: isOfInquiry ? `/inquiries/${origin.run.inquiry}` : ownLink,
      events: listPositions(group),
      from: [],
    };
  });
  const isDisputing = ({ id }: TraceNode) => Number(id.startsWith('disputing-'));
  return steps.sort((a, b) => isDisputing(a) - isDisputing(b));
}

export async function makeRunStep({ proposal: { origin }, events }: Grounds, from: string[]) {
  if (origin.kind !== 'induced') return undefined;
  const { inquiry, method } = origin.run;
  const own = events.filter((event) => !QueryAsked.is(event) && !SolutionJudged.is(event));
  const started = requireFound(
    own.find(({ position }) => position === inquiry),
    `inquiry ${inquiry}`,
  );
  const title = `Inquiry ${inquiry}: ${(await describeMethod(method)).title}`;
  const step = makeStep('run', started, title, `/inquiries/${inquiry}`, from);
  return { ...step, events: listPositions(own) };
}

/** An import is recorded by Precedent's own job, so the step before it says who brought the file. */
export async function addUploads(view: View, nodes: readonly TraceNode[]): Promise<TraceNode[]> {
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
      return makeStep('upload', event, `Upload of ${files}`, link, []);
    });
  const linked = nodes.map((node) => {
    if (node.kind !== 'source' && node.kind !== 'answers') return node;
    const own = new Set(node.events.map((position) => causes.get(position)));
    const behind = uploads.filter(({ events }) => own.has(events[0]));
    return { ...node, from: [...node.from, ...listIds(behind)] };
  });
  return [...uploads, ...linked];
}

const DEEDS: Record<TraceNode['kind'], (title: string, link: string | null) => string> = {
  upload: (title) => title.replace('Upload of', 'uploaded'),
  source: (title) => `saved the source “${title}”`,
  query: (title) => `asked ${title.toLowerCase()}`,
  verdicts: (title) =>
    `gave ${title.replace('solution', 'verdict').replace('accepted', 'accepting').replace('rejected', 'rejecting')}`,
  answers: (title) => `gave ${title}`,
  run: (title) => `started ${title.split(':')[0]!.toLowerCase()}`,
  revision: (title) => `made ${title.toLowerCase()}`,
  approval: (title, link) =>
    `approved ${title === 'Approval' ? '' : 'their own '}proposal ${link?.split('/').at(-1)}`,
  release: (title) => `promoted ${title.split(',')[0]!.toLowerCase()}`,
};

/** What one member did among some steps, as in "gave 12 answers, approved proposal 40". Empty if nothing. */
export function describePart(nodes: readonly TraceNode[], member: string): string {
  const deeds = nodes
    .filter(({ by }) => by === member)
    .map(({ kind, title, link }) => DEEDS[kind](title, link));
  return [...new Set(deeds)].join(', ');
}
