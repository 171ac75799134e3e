import { type QueryKey, useQuery, type UseQueryOptions } from '@tanstack/react-query';
import { useState } from 'react';

/**
 * Figures that take as long as there are cases. Those of a sample come first, and if it has left
 * any cases untried, the complete ones follow and take their place.
 */
export function useFigures<Data, Failure, Key extends QueryKey>(
  optionsFor: (sample: boolean) => UseQueryOptions<Data, Failure, Data, Key>,
  untriedIn: (data: Data) => number,
) {
  const [ofSample, ofAll] = [optionsFor(true), optionsFor(false)];
  const subject = JSON.stringify(ofAll.queryKey);
  const [completed, setCompleted] = useState<string>();
  const isComplete = completed === subject;
  const first = useQuery({ ...ofSample, enabled: ofSample.enabled !== false && !isComplete });
  const isPartial = first.isSuccess && !first.isPlaceholderData && untriedIn(first.data) > 0;
  const whole = useQuery({
    ...ofAll,
    enabled: ofAll.enabled !== false && (isPartial || isComplete),
    placeholderData: undefined,
  });
  if (!isComplete && isPartial && whole.isSuccess) setCompleted(subject);
  return {
    query: isComplete ? whole : first,
    failure: isPartial && !isComplete ? whole.error : null,
  };
}
