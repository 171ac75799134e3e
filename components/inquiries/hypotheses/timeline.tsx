import { useId, useState } from 'react';
import { number } from '@/components/ui/format';
import { AnswerText, GivenBy } from './answers';
import type { HypothesesState } from './types';

/** Which of the steps is shown. At the last one, it moves on as new answers arrive. */
export function useTimeline(length: number) {
  const [chosen, choose] = useState<number | undefined>();
  const last = length - 1;
  return {
    at: Math.min(chosen ?? last, last),
    moveTo: (at: number) => choose(at === last ? undefined : at),
  };
}

interface TimelineProps extends ReturnType<typeof useTimeline> {
  steps: readonly { answer: number | null }[];
  answers: HypothesesState['answers'];
}

/** A slider through the answers, and the answer at which it stands. */
export function Timeline({ steps, answers, at, moveTo }: TimelineProps) {
  const id = useId();
  const index = steps[at]?.answer ?? null;
  const answer = index === null ? null : answers[index];
  const all = answers.length === 0 ? 'Before any answer' : 'After all the answers';
  const position =
    index === null ? all : `After answer ${number(index + 1)} of ${number(answers.length)}`;
  return (
    <div className="space-y-1.5 border-b pb-4">
      <div className="flex flex-wrap items-center gap-x-4 gap-y-1">
        <label htmlFor={id} className="min-w-40 font-medium tabular-nums">
          {position}
        </label>
        <input
          id={id}
          type="range"
          className="min-h-6 min-w-40 flex-1 accent-accent"
          min={0}
          max={steps.length - 1}
          value={at}
          disabled={steps.length < 2}
          aria-valuetext={position}
          onChange={(event) => moveTo(Number(event.target.value))}
        />
      </div>
      {answer && (
        <p className="leading-relaxed">
          <AnswerText answer={answer} />
          <span className="ml-3 text-xs text-muted">
            <GivenBy answer={answer} />
          </span>
        </p>
      )}
    </div>
  );
}
