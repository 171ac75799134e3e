import { useRouter } from 'next/navigation';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';

/** Asks a query and goes to its solutions. */
export function useAsk({ inlineError = false } = {}) {
  const { path } = useWorkspace();
  const router = useRouter();
  return useCommand(useTRPC().queries.ask.mutationOptions(), {
    inlineError,
    onSuccess: ({ id }) => router.push(path(`/ask/${id}`)),
  });
}
