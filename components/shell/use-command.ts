import { type UseMutationOptions, useQueryClient } from '@tanstack/react-query';
import { useTransition } from 'react';
import { toast } from 'sonner';
import { explain, type Failure } from '@/components/ui/notice';
import { refresh } from './refresh';
import { isPassing } from './trpc';
import { useRequest } from './use-request';
import { useWorkspace } from './workspace';

const RETRIES_MS = [500, 1500];
/** A command stays pending until the page shows its effect, but no longer than this. */
const FRESH_MS = 1000;

/** Not `crypto.randomUUID`, which browsers offer over HTTPS alone. */
export function newCommandId(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

const pause = (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds));

type Own<Input> = Omit<Input, 'workspace' | 'commandId'>;

interface CommandOptions<Output, Input> {
  onSuccess?: (output: Output, input: Own<Input>) => void;
  /** Set where the page shows the error itself, with `ErrorNote`. Otherwise it is a toast. */
  inlineError?: boolean;
}

/**
 * Gives a command in the current workspace, as in `useCommand(trpc.x.y.mutationOptions())`.
 * It happens once: a second press is ignored while the first is on its way, and if the answer is
 * lost, the command is sent again under the same id.
 */
export function useCommand<Output, Error extends Failure, Input extends { workspace: string }>(
  { mutationFn: send }: Pick<UseMutationOptions<Output, Error, Input>, 'mutationFn'>,
  { onSuccess, inlineError }: CommandOptions<Output, Input> = {},
) {
  const { id: workspace } = useWorkspace();
  const queryClient = useQueryClient();
  const [isLeaving, startTransition] = useTransition();
  const request = useRequest<Output, Error, Own<Input>>({
    async mutationFn(own, context) {
      const input = { ...own, workspace, commandId: newCommandId() } as unknown as Input;
      for (const wait of RETRIES_MS) {
        try {
          return await send!(input, context);
        } catch (error) {
          if (!isPassing(error)) throw error;
          await pause(wait);
        }
      }
      return send!(input, context);
    },
    async onSuccess(output, input) {
      await Promise.race([refresh(queryClient), pause(FRESH_MS)]);
      startTransition(() => onSuccess?.(output, input));
    },
    onError(error) {
      void refresh(queryClient);
      if (!inlineError) toast.error(explain(error));
    },
  });
  // If success leads to another page, the button stays busy until that page has replaced this one.
  return isLeaving && request.isSuccess
    ? ({ ...request, isPending: true } as unknown as typeof request)
    : request;
}
