/** "What would we have learned without this answer, or this member?" */
import { isPrecedentError, PrecedentError } from '@/server/errors';
import type { Command } from '@/server/workspace/core/command';
import { defineTask } from '@/server/workspace/core/task';
import { requireFound, type View } from '@/server/workspace/core/view';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { disregard } from '@/server/workspace/labelling/labels/adjudication';
import { identifyInstance } from '@/server/workspace/labelling/labels/instance';
import { MemoryWorkspace } from '@/server/workspace/memory';
import { ProposalOpened } from '@/server/workspace/review/proposals/events';
import {
  answersBehind,
  type Grounds,
  loadGrounds,
} from '@/server/workspace/audit/provenance/grounds';
import { withdrawVerdict } from '@/server/workspace/data/queries/commands';
import { SolutionJudged } from '@/server/workspace/data/queries/events';
import { catalogue } from '@/server/workspace/registry';
import { diffRules } from '@/server/workspace/data/rule-base/diff';
import { rules } from '@/server/workspace/data/rule-base/releases';
import { findLearner, sameRule } from './learners';

/** A member's every answer and verdict, or the one event at a position. */
export type Omission = { readonly member: string } | { readonly event: number };

const BATCH = 5000;

async function copyUpTo(view: View, position: number): Promise<MemoryWorkspace> {
  const copy = new MemoryWorkspace(catalogue, view.workspace, () => '');
  const named = new Set<string>();
  for (let first = 1; first <= position; first += BATCH) {
    const batch = Array.from(
      { length: Math.min(BATCH, position - first + 1) },
      (_, offset) => first + offset,
    );
    for (const event of await view.events(batch)) {
      copy.replay(event);
      for (const hash of catalogue.typeOf(event).contents?.(event.data) ?? []) named.add(hash);
    }
  }
  for (const hash of named) copy.store({ hash, bytes: await view.content(hash) });
  return copy;
}

/**
 * Leaves out answers by taking them back, which gives the state in which they were never given and
 * settles the labels anew.
 */
async function leaveOut(
  copy: MemoryWorkspace,
  { labels, events }: Grounds,
  omission: Omission,
): Promise<number> {
  const omits = (by: string | null, position: number) =>
    position <= end &&
    ('member' in omission ? by === omission.member : position === omission.event);
  const end = copy.position;
  let count = 0;
  for (const instance of labels) {
    const omitted = answersBehind(instance).filter(({ by, position }) => omits(by, position));
    for (const member of new Set(omitted.map(({ by }) => by)))
      await copy.append(null, disregard, { ...identifyInstance(instance), member });
    count += omitted.length;
  }
  // The member may have left since, so this copy of the command needs no permission.
  const withdraw: Command<{ query: number; solution: number }> = {
    ...withdrawVerdict,
    permission: 'system',
  };
  for (const event of events) {
    if (!SolutionJudged.is(event) || !omits(event.actor, event.position)) continue;
    await copy.append(event.actor, withdraw, event.data);
    count++;
  }
  return count;
}

export const relearnWithout = defineTask({
  name: 'relearn-without',
  async run(view, input: { rule: number; without: Omission }, control) {
    const rule = requireFound(await view.get(rules, input.rule), `rule ${input.rule}`);
    const grounds = await loadGrounds(view, rule.proposal);
    const [opened] = await view.events([rule.proposal]);
    const { origin } = grounds.proposal;
    const today = origin.kind === 'induced' ? await findLearner(origin.run.method) : undefined;
    if (origin.kind !== 'induced' || !today || !opened || !ProposalOpened.is(opened)) {
      throw new PrecedentError(
        'conflict',
        'No learner of this version made this rule, so there is nothing to run again.',
      );
    }
    const [copy, phrasebook] = await Promise.all([
      copyUpTo(view, origin.run.position),
      loadPhrasebook(view),
    ]);
    await control.doneReading();

    const relearn = () => today.learner.relearn(copy, origin.run);
    const proposed = opened.data.change.kind === 'edit' ? opened.data.change.add : [];
    // Another version of the method may learn other rules from the same evidence, which must not be
    // blamed on the omission.
    const learned = today.version === origin.run.methodVersion ? proposed : await relearn();
    const omitted = await leaveOut(copy, grounds, input.without);
    const { clauses, refusal } = await relearn().then(
      (found) => ({ clauses: found, refusal: null }),
      (error: unknown) => {
        if (isPrecedentError(error)) return { clauses: [], refusal: error.message };
        throw error;
      },
    );

    const before = learned.map((clause, id) => ({ id, clause }));
    const after = clauses.map(
      (clause, at) =>
        before.find((one) => sameRule(one.clause, clause)) ?? { id: before.length + at, clause },
    );
    return { omitted, refusal, rows: diffRules(phrasebook, before, after) };
  },
});
