import {
  useMutation,
  type UseMutationOptions,
  type UseMutationResult,
} from '@tanstack/react-query';
import { useCallback, useRef } from 'react';

/**
 * `useMutation`, except that `mutate` ignores an input that is already on its way. A button shows
 * that it is busy only after the next render, and a second press can come sooner than that.
 */
export function useRequest<Output, Failure = Error, Input = void, Context = unknown>(
  options: UseMutationOptions<Output, Failure, Input, Context>,
): UseMutationResult<Output, Failure, Input, Context> {
  const mutation = useMutation(options);
  const { mutateAsync } = mutation;
  const underWay = useRef(new Set<string>());
  const mutate = useCallback(
    (...request: Parameters<typeof mutateAsync>) => {
      const key = identifyInput(request[0]);
      if (underWay.current.has(key)) return;
      underWay.current.add(key);
      mutateAsync(...request)
        // The failure is in `error`, and has been passed to `onError`.
        .catch(() => {})
        .finally(() => underWay.current.delete(key));
    },
    [mutateAsync],
  );
  return { ...mutation, mutate };
}

/** JSON would make every file the same empty object. */
const identifyInput = (input: unknown): string =>
  JSON.stringify([input], (_, value: unknown) =>
    value instanceof File ? [value.name, value.size, value.lastModified] : value,
  );
