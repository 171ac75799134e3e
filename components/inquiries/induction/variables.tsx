import clsx from 'clsx';
import { Badge, type Tone } from '@/components/ui/badge';
import { Row, Rows, Section } from '@/components/ui/card';
import { RuleView, SentenceText } from '@/components/ui/sentence';
import type { InductionOverview } from './overview';

type Variable = InductionOverview['variables'][number];

const STATUSES: Record<Variable['status'], readonly [label: string, tone: Tone]> = {
  pinned: ['Pinned', 'accent'],
  class: ['Within a class', 'accent'],
  range: ['Within a range', 'accent'],
  free: ['Free', 'good'],
  undecided: ['Undecided', 'warn'],
};

/** The two boundaries on a line from the accepted value to "anything". They meet once it is decided. */
function Track({ variable: { span, status, value } }: { variable: Variable }) {
  const colour =
    status === 'undecided' ? 'text-warn' : status === 'free' ? 'text-good' : 'text-accent';
  const at = (height: number) => `${height * 100}%`;
  return (
    <div
      aria-hidden
      className="grid grid-cols-[minmax(0,6.5rem)_minmax(3rem,1fr)_auto] items-center gap-3 text-xs text-muted"
    >
      <span className="truncate" title={value}>
        only {value}
      </span>
      <div className={clsx('relative h-1.5 bg-line', colour)}>
        <div
          className="absolute inset-y-0 bg-current opacity-30 transition-all duration-700"
          style={{ left: at(span[0]), right: at(1 - span[1]) }}
        />
        {span.map((height, end) => (
          <div
            key={end}
            className="absolute top-1/2 h-3.5 w-1 -translate-1/2 rounded-sm bg-current transition-all duration-700"
            style={{ left: at(height) }}
          />
        ))}
      </div>
      <span>anything</span>
    </div>
  );
}

function inWords({ status, narrowest, widest }: Variable): string {
  if (status === 'undecided') return `may be only ${narrowest}, or ${widest}`;
  return status === 'free' ? 'can be anything' : `must be ${narrowest}`;
}

/** No answer has moved either boundary, and the track says all that there is to say. */
const isUntouched = ({ span }: Variable) => span[0] === 0 && span[1] === 1;

export function Variables({ overview: { shape, variables } }: { overview: InductionOverview }) {
  const decided = variables.filter(({ status }) => status !== 'undecided').length;
  return (
    <Section
      title="What matters"
      lead={
        variables.length > 0
          ? `${decided} of ${variables.length} variables decided.`
          : 'The rule has no variables to decide.'
      }
    >
      {variables.length > 0 && (
        <Rows>
          <Row className="bg-sunken/50">
            <RuleView rule={shape} />
          </Row>
          {variables.map((variable) => {
            const [label, tone] = STATUSES[variable.status];
            return (
              <Row key={variable.name} className="space-y-2">
                <div className="flex items-start justify-between gap-3">
                  <p className="min-w-0">
                    <SentenceText sentence={[{ kind: 'variable', text: variable.name }]} />{' '}
                    <span className="text-xs text-muted">({variable.type})</span>{' '}
                    <span className={clsx(isUntouched(variable) && 'sr-only')}>
                      {inWords(variable)}
                    </span>
                  </p>
                  <Badge tone={tone}>{label}</Badge>
                </div>
                <Track variable={variable} />
              </Row>
            );
          })}
        </Rows>
      )}
    </Section>
  );
}
