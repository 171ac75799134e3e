import { useState } from 'react';

const STORED_AS = 'precedent.ask-why';

function readChoice(): boolean {
  try {
    return localStorage.getItem(STORED_AS) === 'yes';
  } catch {
    return false;
  }
}

/** Whether this person wants to say why after every answer. The browser remembers their choice. */
export function useAskWhy() {
  const [asksWhy, setAsksWhy] = useState(readChoice);
  function choose(wanted: boolean) {
    setAsksWhy(wanted);
    try {
      localStorage.setItem(STORED_AS, wanted ? 'yes' : 'no');
    } catch {
      // Without a storage, the choice lasts for this visit.
    }
  }
  return [asksWhy, choose] as const;
}
