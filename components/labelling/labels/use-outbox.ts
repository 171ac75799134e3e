import { useEffect, useSyncExternalStore } from 'react';
import { useTRPCClient } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Outbox, type Unsent } from './outbox';

/** A connection that has died in silence must not hold up the answers behind it. */
export const PATIENCE_MS = 15_000;

const outboxes = new Map<string, Outbox>();

type Client = ReturnType<typeof useTRPCClient>;

function sendEntry({ labels, groups }: Client, workspace: string, entry: Unsent) {
  const { concept, inquiry, instance, answer, note, reasons, seen, guidelines, ticks, commandId } =
    entry;
  const input = { workspace, commandId, concept, inquiry, instance };
  const options = { signal: AbortSignal.timeout(PATIENCE_MS) };
  if (reasons) return labels.explain.mutate({ ...input, reasons: [...reasons], seen }, options);
  if (ticks && answer === null) return groups.retract.mutate(input, options);
  if (ticks) {
    const ticked = ticks.ticked && [...ticks.ticked];
    return groups.answer.mutate({ ...input, ...ticks, ticked, note, seen, guidelines }, options);
  }
  return answer === null
    ? labels.retract.mutate(input, options)
    : labels.answer.mutate({ ...input, answer, note, seen, guidelines }, options);
}

function openOutbox(trpc: Client, workspace: string, member: string): Outbox {
  const prefix = `precedent.unsent.${workspace}.${member}.`;
  const known = outboxes.get(prefix);
  if (known) return known;
  const outbox = new Outbox(
    prefix,
    (entry) => sendEntry(trpc, workspace, entry),
    () => localStorage,
  );
  window.addEventListener('online', () => void outbox.flush());
  window.addEventListener('storage', ({ key }) => key?.startsWith(prefix) && outbox.publish());
  window.addEventListener('beforeunload', (event) => outbox.hasUnstored && event.preventDefault());
  outboxes.set(prefix, outbox);
  return outbox;
}

/** The signed-in member's outbox. Using it also sends whatever an earlier visit left unsent. */
export function useOutbox() {
  const { id, me } = useWorkspace();
  const outbox = openOutbox(useTRPCClient(), id, me.id);
  useEffect(() => void outbox.flush(), [outbox]);
  return { outbox, ...useSyncExternalStore(outbox.subscribe, outbox.snapshot) };
}
