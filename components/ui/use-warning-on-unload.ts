import { useEffect, useEffectEvent } from 'react';

/** Has the browser ask before the tab is closed or reloaded, whenever there is unsaved work just then. */
export function useWarningOnUnload(hasUnsavedWork: () => boolean): void {
  const warn = useEffectEvent((event: BeforeUnloadEvent) => {
    if (hasUnsavedWork()) event.preventDefault();
  });
  useEffect(() => {
    const listener = (event: BeforeUnloadEvent) => warn(event);
    window.addEventListener('beforeunload', listener);
    return () => window.removeEventListener('beforeunload', listener);
  }, []);
}
