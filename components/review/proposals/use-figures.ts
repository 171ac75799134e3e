import { type QueryKey, useQuery, type UseQueryOptions } from '@tanstack/react-query';
import { useState } from 'react';
import { DROPPABLE } from '@/components/shell/trpc';

/**
 * Figures that take as long as there are cases. Those of a sample come first, and if it has left
 * any cases untried, the complete ones follow and take their place. `rest` is the query for those.
 */
export function useFigures<Data, Failure, Key extends QueryKey>(
  optionsFor: (
    sample: boolean,
    request?: typeof DROPPABLE,
  ) => UseQueryOptions<Data, Failure, Data, Key>,
  untriedIn: (data: Data) => number,
) {
  const [ofSample, ofAll] = [optionsFor(true), optionsFor(false, DROPPABLE)];
  const subject = JSON.stringify(ofAll.queryKey);
  const [completed, setCompleted] = useState<{ subject: string; data: Data }>();
  const isComplete = completed?.subject === subject;
  const first = useQuery({ ...ofSample, enabled: ofSample.enabled !== false && !isComplete });
  const sampled = first.isPlaceholderData ? undefined : first.data;
  const isPartial = sampled !== undefined && untriedIn(sampled) > 0;
  const rest = useQuery({
    ...ofAll,
    enabled: ofAll.enabled !== false && (isPartial || isComplete),
    placeholderData: undefined,
  });
  const complete = isPartial || isComplete ? rest.data : undefined;
  if (complete !== undefined && complete !== completed?.data)
    setCompleted({ subject, data: complete });
  else if (sampled !== undefined && completed && !isComplete) setCompleted(undefined);

  if (complete !== undefined) return { query: rest, rest };
  // While an edit is tried, what was on show stays, and not the sample that came before it.
  const data = first.isPlaceholderData && completed ? completed.data : first.data;
  const { error, refetch, isPlaceholderData } = first;
  return { query: { data, error, refetch, isPlaceholderData }, rest };
}
