import { useQuery } from '@tanstack/react-query';
import { CircleCheck } from 'lucide-react';
import { useState } from 'react';
import { toast } from 'sonner';
import { CaseFacts } from '@/components/labelling/labels/case-facts';
import { GuidelinesPanel } from '@/components/labelling/guidelines/panel';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button, ButtonLink } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';
import { Empty } from '@/components/ui/empty';
import { count } from '@/components/ui/format';
import { SentenceText } from '@/components/ui/sentence';
import { useKeys } from '@/components/ui/use-keys';
import { YesOrNo } from '@/components/ui/yes-or-no';
import type { HypothesesPanelProps } from './types';

export function QuestionPanel({ inquiry, state }: HypothesesPanelProps) {
  const trpc = useTRPC();
  const { path, scope } = useWorkspace();
  const concept = useQuery(
    trpc.concepts.get.queryOptions({ ...scope, concept: inquiry.concept }),
  ).data;
  const [passed, setPassed] = useState<readonly string[]>([]);
  const [answeredIn, setAnsweredIn] = useState<HypothesesPanelProps['state']>();
  const answer = useCommand(trpc.hypotheses.answer.mutationOptions());
  // Until the next question has been worked out, another key would change the answer just given.
  const isSent = answer.isPending || (answer.isSuccess && answeredIn === state);
  const queue = useCommand(trpc.hypotheses.queue.mutationOptions(), {
    onSuccess(_, { text }) {
      toast.success('The case is in the team’s queue.');
      setPassed([...passed, text]);
    },
  });
  const question = state.questions.find(({ text }) => !passed.includes(text));
  const isReady = question && !isSent && !queue.isPending;
  const reply = (word: 'yes' | 'no') => {
    if (!isReady) return;
    setAnsweredIn(state);
    answer.mutate({ inquiry: inquiry.id, text: question.text, answer: word });
  };
  const skip = () => isReady && setPassed([...passed, question.text]);
  useKeys({ s: skip });

  const waiting =
    state.unsettled > 0
      ? `${count(state.unsettled, 'answer')} of yours will count once a colleague agrees or a reviewer decides.`
      : undefined;
  if (!question) {
    const wereSkipped = state.questions.length > 0;
    const more = path(`/classify?concept=${encodeURIComponent(inquiry.concept)}`);
    return (
      <Section
        title="Next question"
        lead={waiting ?? 'It asks about the case that would teach it most.'}
      >
        <Empty
          icon={CircleCheck}
          title={wereSkipped ? 'You have passed over the open questions' : 'Nothing left to ask'}
          action={
            wereSkipped ? (
              <Button onClick={() => setPassed([])}>Ask them again</Button>
            ) : (
              <ButtonLink href={more}>Classify more cases</ButtonLink>
            )
          }
        >
          {!wereSkipped &&
            'No known case would teach it more. New labels show here as they arrive.'}
        </Empty>
      </Section>
    );
  }
  return (
    <Section title="Next question" lead={waiting ?? question.reason}>
      <Card className="space-y-4 border-accent/50 sm:p-5">
        <div aria-live="polite">
          <p className="text-xs font-medium text-muted">Is this true?</p>
          <p data-testid="question" className="text-lg leading-relaxed">
            <SentenceText sentence={question.sentence} />
          </p>
        </div>
        <CaseFacts card={question.facts} />
        <div className="flex flex-wrap items-center gap-2">
          <YesOrNo
            onAnswer={isReady ? reply : undefined}
            sending={isSent ? answer.variables.answer : undefined}
          />
          <Button tone="ghost" shortcut="S" onClick={skip}>
            Skip
          </Button>
        </div>
      </Card>
      <div className="flex items-start justify-between gap-4">
        <div className="min-w-0 flex-1 pt-1">
          {concept?.guidelines && <GuidelinesPanel concept={concept} />}
        </div>
        <Button
          size="small"
          busy={queue.isPending}
          onClick={() => queue.mutate({ inquiry: inquiry.id, text: question.text })}
        >
          Ask the team
        </Button>
      </div>
    </Section>
  );
}
