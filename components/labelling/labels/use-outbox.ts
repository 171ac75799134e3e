import { useEffect, useSyncExternalStore } from 'react';
import { useTRPCClient } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Outbox } from './outbox';

/** A connection that has died in silence must not hold up the answers behind it. */
export const PATIENCE_MS = 15_000;

const outboxes = new Map<string, Outbox>();

function outboxOf(
  trpc: ReturnType<typeof useTRPCClient>,
  workspace: string,
  member: string,
): Outbox {
  const prefix = `precedent.unsent.${workspace}.${member}.`;
  const outbox =
    outboxes.get(prefix) ??
    new Outbox(prefix, ({ concept, inquiry, instance, answer, note, seen, commandId }) => {
      const input = { workspace, commandId, concept, inquiry, instance };
      const options = { signal: AbortSignal.timeout(PATIENCE_MS) };
      return answer === null
        ? trpc.labels.retract.mutate(input, options)
        : trpc.labels.answer.mutate({ ...input, answer, note, seen }, options);
    });
  outboxes.set(prefix, outbox);
  return outbox;
}

/** The signed-in member's outbox. Using it also sends whatever an earlier visit left unsent. */
export function useOutbox() {
  const { id, me } = useWorkspace();
  const outbox = outboxOf(useTRPCClient(), id, me.id);
  useEffect(() => void outbox.flush(), [outbox]);
  return { outbox, ...useSyncExternalStore(outbox.subscribe, outbox.snapshot) };
}
