import { useState } from 'react';
import { useWorkspace } from '@/components/shell/workspace';
import { useWarningOnUnload } from '@/components/ui/use-warning-on-unload';

function load<Value>(key: string): Value | undefined {
  try {
    return (JSON.parse(localStorage.getItem(key) ?? 'null') as Value | null) ?? undefined;
  } catch {
    return undefined;
  }
}

/** False if the browser has no room or allows no storage. */
function store(key: string, value: unknown): boolean {
  try {
    localStorage.removeItem(key);
    if (value !== undefined) localStorage.setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return value === undefined;
  }
}

/**
 * Unsent work that outlasts a reload and a closed tab. It stays in this browser, and each member
 * has their own. Where it cannot be stored, the browser asks before the page is left.
 */
export function useStored<Value>(name: string) {
  const { id, me } = useWorkspace();
  const key = `rules ${id} ${me.id} ${name}`;
  const [state, setState] = useState(() => ({ value: load<Value>(key), isSafe: true }));
  useWarningOnUnload(() => !state.isSafe);
  const set = (value: Value | undefined) => setState({ value, isSafe: store(key, value) });
  return [state.value, set] as const;
}
