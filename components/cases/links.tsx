import clsx from 'clsx';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { useWorkspace } from '@/components/shell/workspace';
import { addressCase, addressCases, type CaseQuery } from '@/server/workspace/cases/address';

const DOTTED =
  'underline decoration-current/50 decoration-dotted underline-offset-4 hover:decoration-solid';

interface LinkProps {
  className?: string;
  children: ReactNode;
}

/** A count that opens the case table on the cases behind it. Without a query it is plain text. */
export function CasesLink({ query, className, children }: LinkProps & { query?: CaseQuery }) {
  const { path } = useWorkspace();
  if (!query) return <span className={className}>{children}</span>;
  return (
    <Link prefetch={false} href={path(addressCases(query))} className={clsx(DOTTED, className)}>
      {children}
    </Link>
  );
}

export function CasePageLink({
  concept,
  instance,
  className,
  ...rest
}: LinkProps & { concept: string; instance: string; tabIndex?: number; target?: '_blank' }) {
  const href = useWorkspace().path(addressCase(concept, instance));
  return <Link prefetch={false} href={href} className={clsx(DOTTED, className)} {...rest} />;
}
