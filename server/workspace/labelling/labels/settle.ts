import { countVotes } from '../agreement/tally';
import type { Workflow } from '@/server/workspace/data/concepts/events';
import type { NewEvent } from '@/server/workspace/core/event';
import { DisputeChanged, LabelChanged } from './events';
import { identifyInstance, type Instance, listVotes } from './instance';

export interface Settlement {
  readonly label: string | null;
  /** Whether the instance waits for a reviewer to decide. */
  readonly disputed: boolean;
}

const OPEN: Settlement = { label: null, disputed: false };
const DISPUTED: Settlement = { label: null, disputed: true };
const settledAs = (label: string): Settlement => ({ label, disputed: false });

/**
 * Works out an instance's label and dispute under the policy. The result never depends on the order
 * of the answers.
 */
export function applyPolicy(instance: Instance, { overlap, policy }: Workflow): Settlement {
  const { answers, adjudication, imported, removed, quorum } = instance;
  if (removed) return OPEN;
  if (adjudication) return settledAs(adjudication.label);

  const votes = [...countVotes(listVotes(instance).map(({ answer }) => ({ value: answer })))];
  if (imported) {
    return votes.every(([value]) => value === imported.label)
      ? settledAs(imported.label)
      : DISPUTED;
  }
  const winner = votes.find(([, count]) =>
    policy === 'majority' ? count > answers.length / 2 : count === answers.length,
  )?.[0];
  const label = policy === 'adjudicated' ? undefined : winner;
  if (answers.length >= overlap) return label === undefined ? DISPUTED : settledAs(label);
  // After the overlap is raised, a label is kept as long as the further answers support it.
  const stands = label === instance.label && answers.length >= (quorum ?? overlap);
  return stands ? settledAs(label) : OPEN;
}

/** Returns the events that bring an instance's label and dispute into line with its answers. */
export function settle(instance: Instance, workflow: Workflow): NewEvent[] {
  return recordSettlement(instance, applyPolicy(instance, workflow));
}

export function recordSettlement(instance: Instance, { label, disputed }: Settlement): NewEvent[] {
  const events: NewEvent[] = [];
  if (disputed !== (instance.disputed ?? false)) {
    events.push(DisputeChanged.with({ ...identifyInstance(instance), disputed }));
  }
  if (label !== instance.label) {
    const { label: previous, settled } = instance;
    const again = (previous === null && settled !== null) || undefined;
    events.push(LabelChanged.with({ ...identifyInstance(instance), label, previous, again }));
  }
  return events;
}
