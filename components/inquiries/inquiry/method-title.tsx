'use client';
import { useQuery } from '@tanstack/react-query';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';

/** The title of an inquiry's method, for a sentence on a page that knows only the inquiry's id. */
export function MethodTitle({ inquiry }: { inquiry: number }) {
  const { scope } = useWorkspace();
  const { data } = useQuery(useTRPC().inquiries.get.queryOptions({ ...scope, inquiry }));
  return data ? `“${data.methodTitle}”` : 'a method';
}
