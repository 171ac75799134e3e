import { useQuery } from '@tanstack/react-query';
import { useEffect, useRef, useState, useSyncExternalStore } from 'react';
import { useKnowledgeVersion } from '@/components/data/knowledge/use-version';
import { useTRPC, useTRPCClient } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Desk, type QueueScope } from './desk';
import { PATIENCE_MS, useOutbox } from './use-outbox';

/** A colleague's reservation that runs out is no event, so an empty desk asks now and then. */
const ASK_AGAIN_MS = 5000;

/** `version` changes whenever the queue may have. Give the component a key for each scope. */
export function useDesk(scope: QueueScope, version: number) {
  const { id: workspace } = useWorkspace();
  const { labels } = useTRPCClient();
  const { outbox } = useOutbox();
  const [desk] = useState(
    () =>
      new Desk(scope, outbox, {
        next: (request) =>
          labels.next.mutate(
            { workspace, ...scope, ...request },
            { signal: AbortSignal.timeout(4 * PATIENCE_MS) },
          ),
        reload: (instances) => labels.cards.query({ workspace, ...scope, instances }),
        release: (request) => labels.release.mutate({ workspace, ...scope, ...request }),
      }),
  );
  const state = useSyncExternalStore(desk.subscribe, desk.snapshot);

  useEffect(() => {
    const fill = () => void desk.fill();
    const timer = window.setInterval(() => {
      const { cards, error } = desk.snapshot();
      if (!document.hidden && (cards.length === 0 || error)) fill();
    }, ASK_AGAIN_MS);
    fill();
    window.addEventListener('focus', fill);
    window.addEventListener('online', fill);
    return () => {
      clearInterval(timer);
      window.removeEventListener('focus', fill);
      window.removeEventListener('online', fill);
      desk.leave();
    };
  }, [desk]);

  // Only a member's own activity renews reservations, so an abandoned page lets them go.
  useEffect(() => {
    if (scope.inquiry !== null || desk.snapshot().cards.length === 0) void desk.fill();
  }, [desk, scope.inquiry, version]);

  const knowledge = useKnowledgeVersion().scope.at;
  const shown = useRef(knowledge);
  useEffect(() => {
    if (shown.current !== undefined && shown.current !== knowledge) void desk.refresh();
    shown.current = knowledge;
  }, [desk, knowledge]);

  const { data: order } = useQuery(
    useTRPC().guidance.version.queryOptions(
      { workspace, concept: scope.concept },
      { enabled: scope.inquiry === null },
    ),
  );
  const followed = useRef(order);
  useEffect(() => {
    if (scope.inquiry !== null) return;
    if (followed.current !== undefined && followed.current !== order) void desk.followNewOrder();
    followed.current = order;
  }, [desk, scope.inquiry, order]);

  return { desk, ...state };
}
