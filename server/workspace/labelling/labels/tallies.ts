import {
  type AnnotatorAnswer,
  listCoincidences,
  listPairings,
  type Tally,
} from '../agreement/tally';
import { UNSURE } from '@/server/workspace/data/concepts/classes';
import { listCounters, getCount, tally } from '@/server/workspace/core/follower';
import { list, type View } from '@/server/workspace/core/view';
import { isRetired } from '@/server/workspace/data/concepts/class-changes';
import { concepts } from '@/server/workspace/data/concepts/concepts';
import {
  findAnswer,
  type Instance,
  isOverruled,
  isPresent,
  isQueued,
  type Scope,
  scopeKey,
  listTakers,
  listVotes,
} from './instance';
import { instances } from './instances';

/** Agreement is between annotators: imported labels, adjudications and "unsure" are left out. */
export function comparableAnswers(instance: Instance): AnnotatorAnswer[] {
  return listVotes(instance).map(({ member, answer }) => ({ annotator: member, value: answer }));
}

const pairable = (instance: Instance) =>
  instance.answers.length < 2 ? [] : comparableAnswers(instance);

/** Counts each scope's progress, in total and for each member. */
export const progress = tally<Instance>({
  name: 'progress',
  source: instances,
  count(instance, add) {
    if (!isPresent(instance)) return;
    const key = scopeKey(instance);
    const { label, answers, adjudication, assignees = [] } = instance;
    add(key, ['cases']);
    if (label !== null) add(key, ['label', label]);
    if (instance.disputed) add(key, ['disputed']);
    else if (instance.flagged) add(key, ['flagged']);
    if (adjudication) add(key, [adjudication.gold ? 'gold' : 'adjudicated']);
    else if (instance.imported && label !== null) add(key, ['imported']);
    for (const { answers: size, first, second, count } of listCoincidences(pairable(instance))) {
      add(key, ['pair', size, first, second], count);
    }

    for (const given of answers) {
      const own = [...key, given.member];
      add(own, ['answers']);
      if (given.answer === UNSURE) add(own, ['unsure']);
      if (isOverruled(instance, given)) add(own, ['overruled']);
      if (adjudication?.gold) add(own, ['gold']);
      if (adjudication?.gold && given.answer === label) add(own, ['gold right']);
    }
    for (const member of isQueued(instance) ? assignees : []) {
      if (!findAnswer(instance, member)) add([...key, member], ['assigned']);
    }
  },
});

/**
 * Counts the queued instances for each set of takers (the members who hold a place), with the
 * smallest sets first.
 */
export const lineups = tally<Instance>({
  name: 'lineup',
  source: instances,
  count(instance, add) {
    if (!isQueued(instance)) return;
    const takers = listTakers(instance);
    add([...scopeKey(instance), takers.length, takers.join('.')], ['takers', ...takers]);
  },
});

/** Counts, for each pair of members, how often they gave each pair of answers. */
export const pairings = tally<Instance>({
  name: 'pairing',
  source: instances,
  count(instance, add) {
    if (!isPresent(instance)) return;
    for (const { annotator, other, first, second, count } of listPairings(pairable(instance))) {
      add(
        [...scopeKey(instance), annotator, other],
        ['pair', annotator, other, first, second],
        count,
      );
    }
  },
});

export async function loadProgress(view: View, scope: Scope) {
  const counts = await view.get(progress, scopeKey(scope));
  const labels = listCounters<[string]>(counts, 'label').map(([[label], count]) => ({
    label,
    count,
  }));
  return {
    cases: getCount(counts, 'cases'),
    labelled: labels.reduce((sum, { count }) => sum + count, 0),
    labels,
    disputed: getCount(counts, 'disputed'),
    flagged: getCount(counts, 'flagged'),
    adjudicated: getCount(counts, 'adjudicated'),
    imported: getCount(counts, 'imported'),
    gold: getCount(counts, 'gold'),
  };
}

export async function loadMemberWork(view: View, scope: Scope, member: string) {
  const counts = await view.get(progress, [...scopeKey(scope), member]);
  return {
    member,
    answers: getCount(counts, 'answers'),
    unsure: getCount(counts, 'unsure'),
    overruled: getCount(counts, 'overruled'),
    gold: getCount(counts, 'gold'),
    goldRight: getCount(counts, 'gold right'),
    assigned: getCount(counts, 'assigned'),
  };
}

export async function loadAgreementTally(view: View, scope: Scope): Promise<Tally> {
  const [counts, pairs] = await Promise.all([
    view.get(progress, scopeKey(scope)),
    list(view, pairings, { prefix: scopeKey(scope) }),
  ]);
  return {
    coincidences: listCounters<[number, string, string]>(counts, 'pair').map(
      ([[answers, first, second], count]) => ({ answers, first, second, count }),
    ),
    pairings: pairs
      .flatMap((pair) => listCounters<[string, string, string, string]>(pair, 'pair'))
      .map(([[annotator, other, first, second], count]) => ({
        annotator,
        other,
        first,
        second,
        count,
      })),
  };
}

interface Lineup {
  readonly takers: readonly string[];
  readonly count: number;
}

/** The sets of takers that leave room in the overlap, the fullest first. */
export async function listTakersWithRoom(
  view: View,
  scope: Scope,
  overlap: number,
): Promise<Lineup[]> {
  const sizes = Array.from({ length: overlap }, (_, size) => overlap - 1 - size);
  const found = await Promise.all(
    sizes.map((size) => list(view, lineups, { prefix: [...scopeKey(scope), size] })),
  );
  return found
    .flat()
    .flatMap((counts) => listCounters<string[]>(counts, 'takers'))
    .map(([takers, count]) => ({ takers, count }));
}

/** The progress as learners count it, without the labels of retired classes. */
export async function loadLearnableProgress(view: View, id: string) {
  const [concept, { cases, labelled, labels: all }] = await Promise.all([
    view.get(concepts, id),
    loadProgress(view, { concept: id, inquiry: null }),
  ]);
  const labels = all.filter(({ label }) => !isRetired(concept ?? {}, label));
  const learnable = labels.reduce((sum, { count }) => sum + count, 0);
  return { cases: cases - labelled + learnable, labelled: learnable, labels };
}
