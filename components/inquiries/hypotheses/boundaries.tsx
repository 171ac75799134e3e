import clsx from 'clsx';
import { Badge } from '@/components/ui/badge';
import { Card, Section } from '@/components/ui/card';
import { count, number } from '@/components/ui/format';
import { Notice } from '@/components/ui/notice';
import { RuleView } from '@/components/ui/sentence';
import { LIMITS } from '@/server/limits';
import { Eliminations } from './eliminations';
import { Timeline, useTimeline } from './timeline';
import type { DetailOf, HypothesesPanelProps } from './types';

type Detail = DetailOf<'space'>;
type Step = Detail['steps'][number];

const STATUS = {
  open: ['accent', 'Several rules fit'],
  converged: ['good', 'One rule is left'],
  collapsed: ['bad', 'No rule fits'],
  exploded: ['warn', 'Too many to list'],
} as const;

/** Each rule has an arm that reaches a spine between the columns, so that the two boundaries are drawn as one graph. */
const ARMS = {
  general: 'md:pr-6 md:before:right-0 md:after:right-0',
  specific: 'md:pl-6 md:before:left-0 md:after:left-0',
};
const ARM =
  'relative py-1 before:absolute before:top-1/2 before:w-6 before:border-accent after:absolute after:inset-y-0 after:border-accent first:after:top-1/2 last:after:bottom-1/2 only:after:hidden md:before:border-t-2 md:after:border-l-2';

function whyEmpty(side: keyof typeof ARMS, step: Step, search: unknown): string {
  if (step.status === 'collapsed') return 'None.';
  if (search === (side === 'general' ? 'specific-to-general' : 'general-to-specific'))
    return 'This search does not keep them.';
  if (side === 'general' && step.status === 'exploded') {
    return `There are over ${number(LIMITS.boundary)}, which is the limit. A further yes may bring them back.`;
  }
  return step[side] && side === 'general'
    ? 'None is short enough to list.'
    : 'There are none until a case is answered yes.';
}

interface ColumnProps {
  side: keyof typeof ARMS;
  detail: Detail;
  at: number;
  search: unknown;
}

function Column({ side, detail: { rules, steps }, at, search }: ColumnProps) {
  const step = steps[at]!;
  const { shown = [], count: all = 0 } = step[side] ?? {};
  const before = steps[at - 1]?.[side];
  const isNew = (rule: number) =>
    before && before.count === before.shown.length && !before.shown.includes(rule);
  return (
    <ul
      aria-label={side === 'general' ? 'The broadest rules' : 'The narrowest rules'}
      className="min-w-0 self-center"
    >
      {shown.map((rule) => (
        <li key={rule} className={clsx(ARM, ARMS[side])}>
          <div
            className={clsx(
              'rounded-md border px-3 py-2',
              isNew(rule) && 'border-accent bg-accent-soft/40',
            )}
          >
            {isNew(rule) && <span className="sr-only">New: </span>}
            <RuleView rule={rules[rule]!} />
          </div>
        </li>
      ))}
      {(all === 0 || all > shown.length) && (
        <li className={clsx(ARM, ARMS[side])}>
          <p className="rounded-md border border-dashed px-3 py-2 text-muted">
            {all === 0
              ? whyEmpty(side, step, search)
              : `And ${count(all - shown.length, 'more rule')}.`}
          </p>
        </li>
      )}
    </ul>
  );
}

function Heading({ title, hint, className }: { title: string; hint: string; className: string }) {
  return (
    <div className={className}>
      <h3 className="font-medium">{title}</h3>
      <p className="text-xs text-muted">{hint}</p>
    </div>
  );
}

export function Boundaries({ state, detail }: HypothesesPanelProps & { detail: Detail }) {
  const { steps, rules } = detail;
  const timeline = useTimeline(steps.length);
  const step = steps[timeline.at];
  if (!step)
    return (
      <Notice tone="warn">The boundaries could not be worked out within the limit of steps.</Notice>
    );
  const [tone, status] = STATUS[step.status];
  const column = { detail, at: timeline.at, search: state.settings.search };
  return (
    <Section
      title="Every rule that fits"
      lead="Each lies between a broadest rule and a narrowest one. Move the slider to see what each answer did."
    >
      <Card className="space-y-4">
        <Timeline {...timeline} steps={steps} answers={state.answers} />
        <div className="grid gap-y-2 md:grid-cols-[minmax(0,1fr)_auto_minmax(0,1fr)]">
          <Heading
            className="md:row-start-1"
            title="Broadest"
            hint="The general boundary: any broader would cover a no."
          />
          <div className="grid md:col-start-1 md:row-start-2">
            <Column side="general" {...column} />
          </div>
          <div className="flex items-center justify-center md:col-start-2 md:row-start-2">
            <span aria-hidden className="w-4 border-accent md:border-t-2" />
            <Badge tone={tone}>{status}</Badge>
            <span aria-hidden className="w-4 border-accent md:border-t-2" />
          </div>
          <Heading
            className="md:col-start-3 md:row-start-1 md:pl-6"
            title="Narrowest"
            hint="The specific boundary: any narrower would miss a yes."
          />
          <div className="grid md:col-start-3 md:row-start-2">
            <Column side="specific" {...column} />
          </div>
        </div>
        {step.answer !== null && <Eliminations step={step} rules={rules} answers={state.answers} />}
      </Card>
    </Section>
  );
}
