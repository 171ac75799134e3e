import { useSearchParams } from 'next/navigation';
import { useEffect, useEffectEvent, useState } from 'react';
import { useDebounced } from './use-debounced';

/**
 * Changes some parameters of the page's address, and removes those that are empty. Next follows the
 * browser's own history without asking the server for the page, so the change shows at once.
 */
export function changeAddress(changes: Readonly<Record<string, string | null | undefined>>): void {
  const address = new URL(location.href);
  for (const [name, value] of Object.entries(changes)) {
    if (value) address.searchParams.set(name, value);
    else address.searchParams.delete(name);
  }
  if (address.href !== location.href) history.replaceState(null, '', address);
}

/**
 * A choice that lives in the address, so that it outlasts a reload and can be sent to a colleague.
 * The first option is the default. It is left out of the address, and stands in for an unknown value.
 */
export function useAddressChoice<const Option extends string>(
  name: string,
  options: readonly [Option, ...Option[]],
): [Option, (option: Option) => void] {
  const given = useSearchParams().get(name);
  return [
    options.find((option) => option === given) ?? options[0],
    (option) => changeAddress({ [name]: option === options[0] ? null : option }),
  ];
}

const TYPING_PAUSE_MS = 250;

/** The text of a search box. It reaches the address, and so `search`, once the typing pauses. */
export function useAddressSearch(name: string) {
  const search = useSearchParams().get(name) ?? '';
  const [typed, setTyped] = useState(search);
  const settled = useDebounced(typed.trim(), TYPING_PAUSE_MS);
  const [followed, setFollowed] = useState(search);
  if (followed !== search) {
    // A link or the Back button changed the address, unless it is only catching up with the typing.
    setFollowed(search);
    if (search !== settled) setTyped(search);
  }
  const publish = useEffectEvent((text: string) => changeAddress({ [name]: text }));
  useEffect(() => publish(settled), [settled]);
  return { typed, setTyped, search };
}
