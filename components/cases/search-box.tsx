import { useEffect, useEffectEvent, useState } from 'react';
import { Input } from '@/components/ui/field';
import { LIMITS } from '@/server/limits';

const PAUSE_MS = 200;

/** What is typed reaches the address after a pause. A change of address, as by Back, reaches the box. */
export function SearchBox({
  value,
  onChange,
}: {
  value: string;
  onChange: (text: string) => void;
}) {
  const [typed, setTyped] = useState(value);
  const [known, setKnown] = useState({ value, sent: value });
  if (known.value !== value) {
    setKnown({ value, sent: value });
    if (value !== known.sent) setTyped(value);
  }
  const send = useEffectEvent(() => {
    if (typed === value) return;
    setKnown({ value, sent: typed });
    onChange(typed);
  });
  useEffect(() => {
    const timer = setTimeout(() => send(), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  return (
    <Input
      hideLabel
      type="search"
      label="Search the cases"
      placeholder="Search all text"
      className="flex-1 basis-56"
      maxLength={LIMITS.searchLength}
      value={typed}
      onChange={({ target }) => setTyped(target.value)}
    />
  );
}
