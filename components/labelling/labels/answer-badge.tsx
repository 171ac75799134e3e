import { Badge } from '@/components/ui/badge';
import { answerName, type Choice, UNSURE } from './answers';

export function AnswerBadge({ choices, answer }: { choices: readonly Choice[]; answer: string }) {
  const tone = choices.find(({ value }) => value === answer)?.tone ?? 'plain';
  const shown = answer === UNSURE ? 'neutral' : tone === 'plain' ? 'accent' : tone;
  return <Badge tone={shown}>{answerName(choices, answer)}</Badge>;
}
