import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { Segments } from '@/components/ui/tabs';
import type { HypothesesPanelProps } from './types';

export function useAdjust(inquiry: HypothesesPanelProps['inquiry']) {
  const { mutate, isPending, variables } = useCommand(
    useTRPC().hypotheses.adjust.mutationOptions(),
  );
  return {
    isPending,
    /** What is on its way to the server, so that a control can show it at once. */
    pending: isPending ? variables.settings : undefined,
    set: (settings: Record<string, string | string[]>) => mutate({ inquiry: inquiry.id, settings }),
  };
}

interface SettingSegmentsProps extends HypothesesPanelProps {
  name: string;
  label: string;
  options: readonly (readonly [value: string, label: string])[];
}

/** A choice that is recorded, and that everyone who looks at the inquiry then shares. */
export function SettingSegments({
  inquiry,
  state,
  editable,
  name,
  label,
  options,
}: SettingSegmentsProps) {
  const { pending, set } = useAdjust(inquiry);
  if (!editable) return null;
  const value = String((pending ?? state.settings)[name]);
  return (
    <Segments
      label={label}
      options={options}
      value={value}
      onChange={(chosen) => set({ [name]: chosen })}
    />
  );
}
