import { useQuery } from '@tanstack/react-query';
import { EyeOff } from 'lucide-react';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { Confirm } from '@/components/ui/confirm';
import { count } from '@/components/ui/format';

/** Undefined until it is known. */
export function useIsBlind(concept: string): boolean | undefined {
  const { scope } = useWorkspace();
  return useQuery(useTRPC().cases.blindness.queryOptions({ ...scope, concept })).data?.blind;
}

function TurnOff({ concept, size }: { concept: string; size?: 'small' }) {
  const [asking, setAsking] = useState(false);
  const set = useCommand(useTRPC().cases.setBlindness.mutationOptions(), {
    inlineError: true,
    onSuccess: () => setAsking(false),
  });
  return (
    <>
      <Button size={size} onClick={() => setAsking(true)}>
        Turn blind answering off
      </Button>
      {asking && (
        <Confirm
          title="Turn blind answering off?"
          action="Turn it off"
          request={set}
          onConfirm={() => set.mutate({ concept, blind: false })}
          onClose={() => setAsking(false)}
        >
          Every member will see all of this concept’s answers, labels and outcomes, also before
          answering. That suits someone who works alone. In a team, agreement and gold cases will no
          longer measure independent judgement. History records the change, and you can turn it on
          again.
        </Confirm>
      )}
    </>
  );
}

export function BlindnessSetting({ concept }: { concept: string }) {
  const isBlind = useIsBlind(concept);
  const set = useCommand(useTRPC().cases.setBlindness.mutationOptions());
  if (isBlind === undefined) return null;
  return (
    <Section
      title={`Blind answering is ${isBlind ? 'on' : 'off'}`}
      lead={
        isBlind
          ? 'Nobody sees a case’s answers, label or outcome while they may still be asked it, so each answer is their own.'
          : 'Every member sees all answers, labels and outcomes, also before answering. Agreement does not measure independent judgement.'
      }
    >
      {isBlind ? (
        <TurnOff concept={concept} />
      ) : (
        <Button busy={set.isPending} onClick={() => set.mutate({ concept, blind: true })}>
          Turn blind answering on
        </Button>
      )}
    </Section>
  );
}

interface HiddenNoteProps {
  concept: string;
  /** How many of the shown cases are hidden, and how many a filter could not judge. */
  hidden: number;
  unjudged: number;
}

export function HiddenNote({ concept, hidden, unjudged }: HiddenNoteProps) {
  const { can } = useWorkspace();
  if (hidden + unjudged === 0) return null;
  return (
    <div className="flex flex-wrap items-center gap-x-3 gap-y-1 text-xs text-muted">
      <p>
        <EyeOff aria-hidden className="mr-1 inline size-3.5" />
        The labels and outcomes of {count(unjudged || hidden, 'case')} are hidden until you have
        answered, so as not to sway you. Filters and sorting treat them as missing.
      </p>
      {can('curate') && <TurnOff concept={concept} size="small" />}
    </div>
  );
}
