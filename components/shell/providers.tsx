'use client';
import { QueryCache, QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Toaster } from 'sonner';
import { createClient, isPassing, getHttpStatus, TRPCProvider } from './trpc';

function createQueryClient() {
  return new QueryClient({
    queryCache: new QueryCache({
      onError(error) {
        if (getHttpStatus(error) !== 401 || location.pathname === '/sign-in') return;
        location.assign(`/sign-in?next=${encodeURIComponent(location.pathname + location.search)}`);
      },
    }),
    defaultOptions: {
      queries: {
        retry: (failures, error) => failures < 2 && isPassing(error),
        // The workspace's live stream says when to read again.
        refetchOnWindowFocus: false,
      },
      mutations: { networkMode: 'always' },
    },
  });
}

const TOAST =
  'flex w-full items-center gap-2.5 rounded-lg border bg-surface px-4 py-3 font-sans text-sm text-ink shadow-float';

export function Providers({ children }: { children: ReactNode }) {
  const [queryClient] = useState(createQueryClient);
  const [trpcClient] = useState(createClient);
  return (
    <QueryClientProvider client={queryClient}>
      <TRPCProvider trpcClient={trpcClient} queryClient={queryClient}>
        {children}
        <Toaster
          toastOptions={{ unstyled: true, classNames: { toast: TOAST, error: '!border-bad' } }}
        />
      </TRPCProvider>
    </QueryClientProvider>
  );
}
