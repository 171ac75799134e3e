import { computeAgreement } from '../agreement/statistics';
import { className } from '@/server/workspace/data/concepts/classes';
import { type Concept, loadConcept } from '@/server/workspace/data/concepts/concepts';
import type { Viewer } from '@/server/workspace/core/roles';
import { list, type Page, page, type View } from '@/server/workspace/core/view';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { members } from '@/server/workspace/team/members/members';
import { nameImportedAnnotator } from '@/server/workspace/team/members/imported-annotators';
import { getInstanceVersion } from './adjudication';
import { answeredBy } from './answered';
import { classifies, maySeeLabel } from './blindness';
import { phraseQuestion } from './cards';
import { findCase } from './finding';
import {
  findAnswer,
  getFactsVersion,
  type Instance,
  isOverruled,
  type Scope,
  scopeKey,
} from './instance';
import { instances, instancesNamed } from './instances';
import { casesToReview, ownCases, type ReviewList } from './listings';
import { loadAgreementTally, loadProgress, loadMemberWork } from './tallies';

interface Paging {
  readonly cursor?: string | null;
  readonly limit: number;
  /** A row's id or a case in Prolog. If it is given, only that case is listed. */
  readonly find?: string;
  /** The cases that a search of their content has found. If it is given, only they are listed. */
  readonly found?: Page<{ readonly id: string }>;
}

async function search(view: View, input: Scope & Paging) {
  if (input.found) return input.found;
  const id = await findCase(view, input, input.find!);
  return { items: id === undefined ? [] : [{ id }], nextCursor: null };
}

/** A case with its answers, as far as the viewer may see them. */
function caseFor(viewer: Viewer, concept: Concept, instance: Instance) {
  const visible = maySeeLabel(viewer, concept, instance);
  const { hideNames } = concept.workflow;
  const { id, adjudication, imported } = instance;
  const answers = instance.answers.map(
    ({
      member,
      answer,
      note,
      source,
      bulk,
      notBlind = false,
      reasons = [],
      guidelines = null,
    }) => ({
      isBulk: bulk !== undefined,
      member: hideNames && member !== viewer.id ? null : member,
      answer,
      note: note ?? null,
      notBlind,
      reasons,
      guidelines,
      source,
    }),
  );
  return {
    id,
    concept: concept.id,
    version: getInstanceVersion(instance),
    factsVersion: getFactsVersion(instance),
    hidden: !visible,
    flagged: instance.flagged ?? false,
    challenge: (visible && instance.flagged && instance.challenge) || null,
    disputed: visible && (instance.disputed ?? false),
    label: visible ? instance.label : null,
    // The answers are sorted, because their order in time would give away who answered.
    answers: visible
      ? answers.sort((a, b) => className(a.answer).localeCompare(className(b.answer)))
      : [],
    setAside: (visible ? (instance.setAside ?? []) : [])
      .map(({ kind, by, answer, split }) => ({
        kind,
        by: hideNames && kind === 'answer' && by !== viewer.id ? null : by,
        answer,
        split,
      }))
      .sort((a, b) => a.answer.localeCompare(b.answer)),
    imported: visible && imported ? { label: imported.label, source: imported.source } : null,
    adjudication:
      visible && adjudication
        ? { by: adjudication.by, note: adjudication.note ?? null, gold: adjudication.gold }
        : null,
  };
}

async function listed(view: View, scope: Scope, ids: readonly { id: string }[]) {
  const [concept, phrasebook, found] = await Promise.all([
    loadConcept(view, scope.concept),
    loadPhrasebook(view),
    instancesNamed(
      view,
      scope,
      ids.map(({ id }) => id),
    ),
  ]);
  return found.map((instance) => ({
    concept,
    instance,
    question: phraseQuestion(instance, phrasebook),
  }));
}

/** A page of one of the reviewers' lists, or of all cases. */
export async function listReviewCases(
  view: View,
  viewer: Viewer,
  input: Scope & Paging & { list: ReviewList | 'all' },
) {
  const range = { after: input.cursor, limit: input.limit };
  const { items, nextCursor } =
    input.find || input.found
      ? await search(view, input)
      : input.list === 'all'
        ? await page(view, instances, { ...range, prefix: scopeKey(input) })
        : await page(view, casesToReview, { ...range, prefix: [...scopeKey(input), input.list] });
  // Listing a case as contested reveals something about its answers, so that is hidden too.
  const shown = (await listed(view, input, items)).filter(
    ({ concept, instance }) =>
      !instance.removed && (input.list !== 'contested' || maySeeLabel(viewer, concept, instance)),
  );
  return {
    items: shown.map(({ concept, instance, question }) => ({
      ...caseFor(viewer, concept, instance),
      case: instance.text,
      question,
    })),
    nextCursor,
  };
}

/** A page of the viewer's own answers, the latest first. */
export async function ownAnswers(
  view: View,
  viewer: Viewer,
  input: Scope & Paging & { list: 'answered' | 'overruled' },
) {
  const { items, nextCursor } =
    input.find || input.found
      ? await search(view, input)
      : input.list === 'answered'
        ? await answeredBy(view, input, viewer.id, input)
        : await page(view, ownCases, {
            prefix: [...scopeKey(input), viewer.id, input.list],
            descending: true,
            after: input.cursor,
            limit: input.limit,
          });
  return {
    items: (await listed(view, input, items)).flatMap((one) => ownAnswer(viewer, one)),
    nextCursor,
  };
}

function ownAnswer(
  viewer: Viewer,
  { instance, question }: Awaited<ReturnType<typeof listed>>[number],
) {
  const given = findAnswer(instance, viewer.id);
  if (!given) return [];
  const { id, label, disputed = false, adjudication } = instance;
  return [
    {
      ...{ id, question, label, disputed },
      factsVersion: getFactsVersion(instance),
      answer: given.answer,
      note: given.note ?? null,
      reasons: given.reasons ?? [],
      notBlind: given.notBlind ?? false,
      isBulk: given.bulk !== undefined,
      guidelines: given.guidelines ?? null,
      overruled: isOverruled(instance, given),
      gold: adjudication?.gold ?? false,
      ruling: adjudication?.note ?? null,
    },
  ];
}

/**
 * Loads the dashboard's figures. It reads only tallies, so it costs the same however many answers
 * there are.
 */
export async function loadDashboard(view: View, scope: Scope) {
  const [concept, progress, tally, everyone] = await Promise.all([
    loadConcept(view, scope.concept),
    loadProgress(view, scope),
    loadAgreementTally(view, scope),
    list(view, members),
  ]);
  const work = await Promise.all(
    everyone
      .sort((a, b) => a.joined - b.joined)
      .map(async (member) => ({
        ...(await loadMemberWork(view, scope, member.id)),
        classifies: member.active && classifies(member, concept),
      })),
  );
  const compared = new Set(tally.pairings.flatMap(({ annotator, other }) => [annotator, other]));
  const imported = await Promise.all(
    [...compared]
      .filter(nameImportedAnnotator)
      .sort()
      .map(async (id) => ({ ...(await loadMemberWork(view, scope, id)), classifies: false })),
  );
  return {
    progress,
    agreement: computeAgreement(tally),
    members: [...work, ...imported].filter(
      (one) => one.classifies || one.answers > 0 || one.assigned > 0,
    ),
  };
}
