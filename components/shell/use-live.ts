import { useQueryClient } from '@tanstack/react-query';
import { useEffect, useState, useSyncExternalStore } from 'react';
import { refresh } from './refresh';
import { type OpenStream, SharedStream } from './shared-stream';
import { useTRPCClient } from './trpc';

/** However busy the workspace, a page reads it again at most this often. */
const REFRESH_MS = 400;

function onVisibilityChange(notify: () => void) {
  document.addEventListener('visibilitychange', notify);
  return () => document.removeEventListener('visibilitychange', notify);
}

const streamFrom =
  (trpc: ReturnType<typeof useTRPCClient>): OpenStream =>
  (workspaces, listener) => {
    let isOpen = true;
    const onLost = () => isOpen && listener.onLost();
    const stream = trpc.workspaces.follow.subscribe(
      { workspaces },
      {
        onData: ({ workspace, position }) => listener.onPosition(workspace, position),
        onConnectionStateChange: ({ error }) => error && onLost(),
        onError: onLost,
        onStopped: onLost,
      },
    );
    return () => {
      isOpen = false;
      stream.unsubscribe();
    };
  };

/** Keeps the page in step with the workspace's log, and says whether it is connected. */
export function useLive(workspace: string, enabled: boolean): boolean {
  const trpc = useTRPCClient();
  const queryClient = useQueryClient();
  const [connected, setConnected] = useState(true);
  // A hidden tab takes no part: nobody reads it, and the browser slows its timers.
  const visible = useSyncExternalStore(
    onVisibilityChange,
    () => !document.hidden,
    () => true,
  );

  useEffect(() => {
    if (!enabled || !visible) return;
    const id = workspace.toLowerCase();
    let seen: number | null | undefined;
    let refreshed = 0;
    let refreshing: number | undefined;
    function refreshSoon() {
      refreshing ??= window.setTimeout(
        () => {
          refreshing = undefined;
          refreshed = Date.now();
          void refresh(queryClient);
        },
        Math.max(0, refreshed + REFRESH_MS - Date.now()),
      );
    }
    const stream = new SharedStream(id, streamFrom(trpc), ({ connected, positions }) => {
      setConnected(connected);
      // A lost stream also causes one reading, by which the page learns if its session has ended.
      if (positions[id] !== seen) refreshSoon();
      seen = positions[id];
    });
    return () => {
      stream.leave();
      clearTimeout(refreshing);
    };
  }, [trpc, queryClient, workspace, enabled, visible]);

  return connected;
}
