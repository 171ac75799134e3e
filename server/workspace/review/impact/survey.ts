/**
 * A change tried on every case. A page asks again whenever the log grows, so a thread keeps its
 * last few trials, and brings one up to date from the events since.
 */
import { LRUCache } from 'lru-cache';
import { LIMITS } from '@/server/limits';
import { clearedOnErasure } from '@/server/workspace/core/caches';
import { sha256 } from '@/server/workspace/core/content';
import type { View } from '@/server/workspace/core/view';
import { saysNo } from '@/server/workspace/data/rule-base/table-rows';
import { scopeKey } from '@/server/workspace/labelling/labels/instance';
import {
  idsChangedBy,
  instances,
  instancesNamed,
} from '@/server/workspace/labelling/labels/instances';
import { sampleOfCases } from '@/server/workspace/labelling/labels/sample';
import { loadProgress } from '@/server/workspace/labelling/labels/tallies';
import { loadProtectedColumns } from './by-group/tally';
import { sharesAmong, divideTestBudget } from './shares';
import type { Situation } from './situation';
import { type Survey, type Terms, Trial } from './trial';

const CASES_AT_ONCE = 2 * LIMITS.sampleCases;
/** Further behind than this, a trial is made anew. */
const MOST_EVENTS = 20_000;

interface Kept {
  readonly trial: Trial;
  readonly position: number;
  readonly hash?: string;
}

const kept = clearedOnErasure(
  new LRUCache<string, Kept>({
    max: 8,
    maxSize: 300_000_000,
    sizeCalculation: ({ trial }) => trial.bytes,
  }),
);

const scopeOf = ({ id }: { id: string }) => ({ concept: id, inquiry: null });

async function tryAll(situation: Situation, terms: Terms): Promise<Trial> {
  const trial = new Trial(terms);
  for (const concept of situation.concepts) {
    const range = { prefix: scopeKey(scopeOf(concept)), limit: CASES_AT_ONCE };
    for (let after: string | undefined, isMore = true; isMore && !trial.hasStopped;) {
      const entries = await situation.view.entries(instances, { ...range, after });
      trial.take(
        situation,
        concept,
        entries.map(({ state }) => state),
      );
      [after, isMore] = [entries.at(-1)?.cursor, entries.length === CASES_AT_ONCE];
    }
  }
  return trial;
}

async function caughtUp(situation: Situation, { trial, position, hash }: Kept, cases: number) {
  const { view } = situation;
  const behind = view.position - position;
  if (behind < 0 || behind > Math.min(MOST_EVENTS, cases)) return undefined;
  const [last, ...events] = await view.events(
    Array.from({ length: behind + 1 }, (_, at) => position + at),
  );
  if (last?.hash !== hash) return undefined;
  for (const concept of situation.concepts) {
    const scope = scopeOf(concept);
    trial.take(situation, concept, await instancesNamed(view, scope, idsChangedBy(events, scope)));
  }
  return trial.isWhole ? trial : undefined;
}

const hashAtEnd = async (view: View) => (await view.events([view.position]))[0]?.hash;

async function completeTrial(situation: Situation, terms: Terms, cases: number): Promise<Trial> {
  const { view, before, after, concept, concepts, plan } = situation;
  const key = sha256(
    JSON.stringify([
      view.workspace,
      before.name,
      after.name,
      concept.id,
      concepts,
      plan.rules,
      plan.table?.filter(saysNo).map(({ clause }) => clause),
      terms,
    ]),
  );
  const known = kept.get(key);
  // It is changed in place, so nobody else may find it meanwhile.
  kept.delete(key);
  const trial =
    (known && (await caughtUp(situation, known, cases))) ?? (await tryAll(situation, terms));
  if (trial.isWhole) kept.set(key, { trial, position: view.position, hash: await hashAtEnd(view) });
  return trial;
}

/** With `sample`, only so many cases are tried as take no longer in a large workspace. */
export async function surveyCases(
  situation: Situation,
  { learnedUpTo, sample = false }: { learnedUpTo: number; sample?: boolean },
): Promise<Survey & { readonly untried: number }> {
  const { view, concepts, rules } = situation;
  const [own, ...all] = await Promise.all(
    [situation.concept, ...concepts].map((concept) => loadProgress(view, scopeOf(concept))),
  );
  const protectedColumns = await loadProtectedColumns(situation);
  const cases = all.reduce((sum, progress) => sum + progress.cases, 0);
  if (!sample || all.every((progress) => progress.cases <= LIMITS.sampleCases)) {
    const terms = { learnedUpTo, protectedColumns, shares: divideTestBudget(rules.length, own!) };
    return { ...(await completeTrial(situation, terms, cases)).findings(cases), untried: 0 };
  }
  const samples = await Promise.all(
    concepts.map((concept) => sampleOfCases(view, scopeOf(concept))),
  );
  const drawn = samples.flat();
  const trial = new Trial({
    learnedUpTo,
    protectedColumns,
    shares: sharesAmong(rules.length, drawn),
  });
  concepts.forEach((concept, at) => trial.take(situation, concept, samples[at]!));
  return { ...trial.findings(drawn.length), untried: cases - drawn.length };
}
