import { useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { addressCase, addressCases, type CaseQuery } from '@/server/workspace/cases/address';

const DOTTED =
  'underline decoration-current/50 decoration-dotted underline-offset-4 hover:decoration-solid';

interface LinkProps {
  className?: string;
  children: ReactNode;
}

/** Opens the case table on some cases. Without a query it is plain text. */
export function CasesLink({
  query,
  className,
  ...rest
}: LinkProps & { query?: CaseQuery; target?: '_blank' }) {
  const { path } = useWorkspace();
  if (!query) return <span className={className}>{rest.children}</span>;
  const href = path(addressCases(query));
  return <Link prefetch={false} href={href} className={clsx(DOTTED, className)} {...rest} />;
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

/** For a case that is known only by its text. Nothing is shown unless it is one of the concept's cases. */
export function KnownCaseLink({ concept, text }: { concept: string; text: string }) {
  const input = { ...useWorkspace().scope, concept, case: text };
  const instance = useQuery(useTRPC().cases.find.queryOptions(input)).data;
  return (
    instance && (
      <CasePageLink concept={concept} instance={instance} className="block w-fit text-accent">
        Open this case’s page
      </CasePageLink>
    )
  );
}
