import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { CasePageLink } from '@/components/cases/links';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Disclosure } from '@/components/ui/disclosure';
import { count } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import type { ShownClass } from './use-guidelines';

interface CaseSummaryProps {
  concept: string;
  id: string;
  name: string;
  values: readonly { name: string; value: string }[];
  children?: ReactNode;
}

/** A case in a few lines. A case that is one text, such as a message, is shown as that text. */
export function CaseSummary({ concept, id, name, values, children }: CaseSummaryProps) {
  const text =
    values.length === 1
      ? values[0]!.value
      : values.map((one) => (one.name ? `${one.name}: ${one.value}` : one.value)).join(' · ');
  return (
    <li className="flex items-start gap-2 border-l-2 border-line-strong pl-2.5">
      <div className="min-w-0 flex-1">
        <p className="line-clamp-4 wrap-anywhere">{text}</p>
        <CasePageLink
          concept={concept}
          instance={id}
          target="_blank"
          className="inline-block py-1 text-xs text-muted"
        >
          {name}
        </CasePageLink>
      </div>
      {children}
    </li>
  );
}

interface ExamplesProps {
  item: ShownClass;
  version?: number;
  /** What to show beside each example. */
  action?: (example: { id: string; name: string }) => ReactNode;
}

export function Examples({ item, version, action }: ExamplesProps) {
  const { concept, value, examples } = item;
  // The ids are in the key so that the values are read again only when the examples change.
  const input = { ...useWorkspace().scope, concept, class: value, version, ids: examples };
  const query = useQuery(
    useTRPC().guidelines.examples.queryOptions(input, { meta: { live: false } }),
  );
  return (
    <Loaded query={query} rows={1}>
      {(cases) => (
        <ul aria-label={`Examples of ${item.name}`} className="space-y-2">
          {cases.map((one) => (
            <CaseSummary key={one.id} {...one}>
              {action?.(one)}
            </CaseSummary>
          ))}
        </ul>
      )}
    </Loaded>
  );
}

/** A concept may have a hundred classes, so their examples are loaded only when they are opened. */
export function ExamplesDisclosure({ open = false, ...props }: ExamplesProps & { open?: boolean }) {
  const [wasOpened, setOpened] = useState(false);
  const { length } = props.item.examples;
  if (length === 0) return null;
  return (
    <div onClick={() => setOpened(true)}>
      <Disclosure open={open} summary={count(length, 'example')}>
        {(open || wasOpened) && <Examples {...props} />}
      </Disclosure>
    </div>
  );
}
