import { LIMITS } from '@/server/limits';
import { may, type Viewer } from '@/server/workspace/core/roles';
import type { Compute } from '@/server/workspace/core/task';
import { list, type View } from '@/server/workspace/core/view';
import { type Concept, concepts, loadConcept } from '@/server/workspace/data/concepts/concepts';
import { inForce } from '@/server/workspace/data/rule-base/releases';
import { listImportedTables } from '@/server/workspace/data/tables/imports';
import { selectKind, sumCounts } from '@/server/workspace/decisions/monitoring/figures';
import { loadReleaseCounts } from '@/server/workspace/decisions/monitoring/tallies';
import { warnOfDecline } from '@/server/workspace/decisions/monitoring/warnings';
import { listOpenInquiries } from '@/server/workspace/inquiries/inquiry/inquiries';
import { loadQueue } from '@/server/workspace/labelling/labels/queue';
import { summariseInquiry } from '@/server/workspace/review/proposals/inquiry-standing';
import { proposals } from '@/server/workspace/review/proposals/proposals';

/** The lists that all concepts share. They are read once, however many concepts are asked about. */
async function loadSharedLists(view: View) {
  const newestOpen = { indexed: true, prefix: 'open', descending: true, limit: LIMITS.pageSize };
  const [tables, openInquiries, openProposals] = await Promise.all([
    listImportedTables(view),
    listOpenInquiries(view, LIMITS.pageSize),
    list(view, proposals, newestOpen),
  ]);
  return { tables, openInquiries, openProposals };
}

async function describeConcept(
  view: View,
  viewer: Viewer,
  compute: Compute,
  concept: Concept,
  shared: Awaited<ReturnType<typeof loadSharedLists>>,
) {
  const { id } = concept;
  const isOwn = (one: { concept: string }) => one.concept === id;
  const newestInquiry = shared.openInquiries.find(isOwn);
  const [queue, release, counts, inquiry] = await Promise.all([
    loadQueue(view, { concept: id, inquiry: null }, concept, viewer),
    view.get(inForce, id),
    loadReleaseCounts(view, id),
    newestInquiry && summariseInquiry(view, newestInquiry),
  ]);
  const inUse = release?.rules.length ? release : undefined;
  const decline =
    inUse && may(viewer.role, 'review') ? await warnOfDecline(view, inUse, compute) : undefined;
  return {
    concept: id,
    /** The imported files whose rows are its cases. */
    tables: shared.tables
      .filter((table) => table.concepts.includes(id))
      .map(({ stored }) => ({ source: stored.id, name: stored.name })),
    cases: queue.cases,
    labelled: queue.labelled,
    /** How many cases the viewer could answer now. */
    open: queue.open,
    /** How many cases wait for a reviewer. */
    toReview: queue.toReview,
    /** The newest open inquiry, unless a release has been made since it started. */
    inquiry:
      inquiry && inquiry.id > (release?.position ?? 0)
        ? { id: inquiry.id, status: inquiry.status }
        : null,
    /** The open proposals, the newest first. */
    proposals: shared.openProposals.filter(isOwn).map((one) => ({ id: one.id, title: one.title })),
    release: inUse ? { number: inUse.release, rules: inUse.rules.length, time: inUse.time } : null,
    decisions: sumCounts(selectKind(counts.byRule, 'decided')),
    /** A sentence for reviewers, if the rules in force have got worse. */
    decline: decline?.detail ?? null,
  };
}

/** How far a concept has come on the way from cases to rules in use. */
export type ConceptStanding = Awaited<ReturnType<typeof describeConcept>>;

/** The standing of one concept or, if none is named, of every concept. */
export async function listStandings(
  view: View,
  viewer: Viewer,
  compute: Compute,
  only?: string,
): Promise<ConceptStanding[]> {
  const [wanted, shared] = await Promise.all([
    only === undefined ? list(view, concepts) : Promise.all([loadConcept(view, only)]),
    loadSharedLists(view),
  ]);
  return Promise.all(wanted.map((one) => describeConcept(view, viewer, compute, one, shared)));
}
