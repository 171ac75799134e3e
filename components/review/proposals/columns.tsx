import type { ReactNode } from 'react';

/** The work on the left, and what is to be done about it beside it. On a phone that comes between. */
export function Columns({
  top,
  side,
  children,
}: {
  top: ReactNode;
  side: ReactNode;
  children?: ReactNode;
}) {
  return (
    <div className="grid grid-cols-1 items-start gap-6 lg:grid-cols-[minmax(0,1fr)_20rem] lg:grid-rows-[auto_1fr]">
      <div className="space-y-6">{top}</div>
      <div className="space-y-6 lg:row-span-2">{side}</div>
      <div className="space-y-6 empty:hidden">{children}</div>
    </div>
  );
}
