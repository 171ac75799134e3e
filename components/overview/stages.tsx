import clsx from 'clsx';
import { Circle, CircleCheck, CircleDot } from 'lucide-react';
import Link from 'next/link';
import { addConcept } from '@/components/shell/use-outline';
import { useWorkspace } from '@/components/shell/workspace';
import { number } from '@/components/ui/format';
import { addressCases, COLUMN, makeFilter } from '@/server/workspace/cases/address';
import type { Stage } from '@/server/workspace/overview/next-step';
import type { ShownStanding } from './types';

interface StageSummary {
  readonly stage: Stage;
  readonly title: string;
  readonly figure: string;
  readonly detail: string;
  readonly page: string;
  readonly isDone: boolean;
}

function summariseStages(standing: ShownStanding): StageSummary[] {
  const { concept, tables, cases, labelled, toReview, proposals, release, decisions } = standing;
  const [proposal] = proposals;
  const labelledCases = addressCases({ concept, where: [makeFilter(COLUMN.label, 'holds')] });
  return [
    {
      stage: 'cases',
      title: 'Cases',
      figure: number(cases),
      detail: tables.map(({ name }) => name).join(', ') || (cases > 0 ? 'in all' : 'none yet'),
      page: addressCases({ concept }),
      isDone: cases > 0,
    },
    {
      stage: 'labels',
      title: 'Labels',
      figure: number(labelled),
      detail:
        toReview > 0
          ? `${number(toReview)} to adjudicate`
          : labelled < cases
            ? `${number(cases - labelled)} to go`
            : cases > 0
              ? 'every case has one'
              : 'none yet',
      page: labelled > 0 ? labelledCases : addConcept('/classify', concept),
      isDone: labelled > 0,
    },
    {
      stage: 'rules',
      title: 'Rules',
      figure: number(release?.rules ?? 0),
      detail: release ? `in force, release ${release.number}` : 'none in force',
      page: addConcept(release ? '/rules' : '/inquiries', concept),
      isDone: release !== null,
    },
    {
      stage: 'review',
      title: 'Review',
      figure: number(proposals.length),
      detail: proposals.length === 1 ? 'open proposal' : 'open proposals',
      page: proposals.length === 1 ? `/review/${proposal!.id}` : addConcept('/review', concept),
      isDone: release !== null && !proposal,
    },
    {
      stage: 'in-use',
      title: 'In use',
      figure: number(decisions),
      detail: decisions === 1 ? 'decision' : 'decisions',
      page: addConcept('/decide', concept),
      isDone: decisions > 0,
    },
  ];
}

/** The five stages from cases to rules in use, each with its figure and a link to what it counts. */
export function Stages({ standing }: { standing: ShownStanding }) {
  const { path } = useWorkspace();
  return (
    <ol
      aria-label="Where it stands"
      className="grid divide-y lg:grid-cols-5 lg:divide-x lg:divide-y-0"
    >
      {summariseStages(standing).map(({ stage, title, figure, detail, page, isDone }) => {
        const isNext = stage === standing.next.stage;
        const Icon = isNext ? CircleDot : isDone ? CircleCheck : Circle;
        return (
          <li key={stage} aria-current={isNext ? 'step' : undefined} className="min-w-0">
            <Link
              prefetch={false}
              href={path(page)}
              className="flex h-full items-baseline gap-x-2 px-4 py-2.5 -outline-offset-2 hover:bg-sunken/60 lg:flex-col lg:items-stretch lg:py-3"
            >
              <span
                className={clsx(
                  'flex w-20 shrink-0 items-center gap-1.5 self-center text-xs font-medium lg:self-auto',
                  isNext ? 'text-accent' : 'text-muted',
                )}
              >
                <Icon aria-hidden className={clsx('size-3.5', isDone && !isNext && 'text-good')} />
                {title}
              </span>{' '}
              <span className="font-semibold tabular-nums lg:mt-1 lg:text-xl">{figure}</span>{' '}
              <span className="min-w-0 truncate text-xs text-muted">{detail}</span>
            </Link>
          </li>
        );
      })}
    </ol>
  );
}
