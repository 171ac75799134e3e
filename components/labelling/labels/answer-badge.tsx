import { Badge } from '@/components/ui/badge';
import { answerName, type AnswerChoice, UNSURE } from './answers';

export function AnswerBadge({
  choices,
  answer,
}: {
  choices: readonly AnswerChoice[];
  answer: string;
}) {
  const tone = choices.find(({ value }) => value === answer)?.tone ?? 'plain';
  const shown = answer === UNSURE ? 'neutral' : tone === 'plain' ? 'accent' : tone;
  return <Badge tone={shown}>{answerName(choices, answer)}</Badge>;
}
