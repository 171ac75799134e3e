import clsx from 'clsx';
import type { ReactNode } from 'react';

interface TableProps {
  label: string;
  /** Lets long headings break into lines, for a table that has to fit a narrow column. */
  wrapsHeadings?: boolean;
  children: ReactNode;
}

/** Give it plain `thead` and `tbody`. On a narrow screen it scrolls sideways, by keyboard too. */
export function Table({ label, wrapsHeadings, children }: TableProps) {
  return (
    <div
      role="group"
      aria-label={label}
      tabIndex={0}
      className="relative overflow-x-auto rounded-lg border bg-surface shadow-card"
    >
      <table
        aria-label={label}
        className={clsx(
          'w-full text-left tabular-nums [&_:is(td,th)]:px-3 [&_:is(td,th)]:py-2 [&_tbody_th]:font-medium [&_tbody_tr]:border-t [&_thead]:bg-sunken/60 [&_thead_th]:text-xs [&_thead_th]:font-medium [&_thead_th]:text-muted',
          !wrapsHeadings && '[&_thead_th]:whitespace-nowrap',
        )}
      >
        {children}
      </table>
    </div>
  );
}
