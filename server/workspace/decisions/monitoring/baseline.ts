/** How a release did on the labelled cases of its day. Later figures are compared with this. */
import { LRUCache } from 'lru-cache';
import { decide } from '@/server/runtime/decide';
import { writeOutcome } from '@/server/runtime/decision';
import { isUndecided } from '@/server/runtime/outcome';
import { clearedOnErasure } from '@/server/workspace/core/caches';
import { type Compute, defineTask } from '@/server/workspace/core/task';
import { loadConceptKnowledge } from '@/server/workspace/data/knowledge/load';
import { loadRelease, type Release } from '@/server/workspace/data/rule-base/releases';
import { sampleOfCases } from '@/server/workspace/labelling/labels/sample';
import { resolveClass } from '@/server/workspace/data/concepts/class-changes';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { parseCase } from '../deciding/judge';
import type { Score } from './decline-test';
import { NO_RULE_FIRED } from './tallies';

/** Each rule's score on the cases that it decided. Referred cases are not among them. */
export type Baseline = readonly (Score & { readonly rule: number })[];

export const measureBaseline = defineTask({
  name: 'measure-baseline',
  async run(view, { release }: { release: number }): Promise<Baseline> {
    const { concept, position } = await loadRelease(view, release);
    const then = view.at(position);
    const [knowledge, sample, classes] = await Promise.all([
      loadConceptKnowledge(then, concept),
      sampleOfCases(then, { concept, inquiry: null }),
      loadConcept(then, concept),
    ]);
    const scores = new Map<number, Score>();
    for (const { text, label } of sample) {
      if (label === null) continue;
      const decision = decide({ concept, knowledge }, parseCase({ case: text, facts: '' }));
      // Rules that loop on one case mostly loop on the rest, and would keep a thread for minutes.
      if (decision.kind === 'gave-up') break;
      const outcome = writeOutcome(decision);
      if (isUndecided(outcome)) continue;
      const rule = Number(decision.rule?.promoted ?? NO_RULE_FIRED);
      const { cases, right } = scores.get(rule) ?? { cases: 0, right: 0 };
      scores.set(rule, {
        cases: cases + 1,
        right: right + Number(resolveClass(classes, outcome) === label),
      });
    }
    return [...scores].map(([rule, score]) => ({ rule, ...score }));
  },
});

const baselines = clearedOnErasure(new LRUCache<string, Baseline>({ max: 1000 }));

/** The past never changes, so a process measures each release once. */
export async function loadBaseline(
  compute: Compute,
  { release, hash }: Release,
): Promise<Baseline> {
  const baseline = baselines.get(hash) ?? (await compute(measureBaseline, { release }));
  baselines.set(hash, baseline);
  return baseline;
}

export const sumScores = (scores: readonly Score[]): Score => ({
  cases: scores.reduce((sum, { cases }) => sum + cases, 0),
  right: scores.reduce((sum, { right }) => sum + right, 0),
});
