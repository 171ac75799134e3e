import { Badge } from '@/components/ui/badge';
import { Card, Section } from '@/components/ui/card';
import { count, number } from '@/components/ui/format';
import { SentenceText } from '@/components/ui/sentence';
import { Table } from '@/components/ui/table';
import { SettingSegments } from './adjust';
import { Timeline, useTimeline } from './timeline';
import type { DetailOf, HypothesesPanelProps } from './types';

type Detail = DetailOf<'description'>;
type Step = Detail['steps'][number];

const OPERATORS = {
  add: 'Added',
  drop: 'Dropped',
  variable: 'Any value will do',
  widen: 'Range widened',
  climb: 'Wider kind',
};

function Share({ part, whole, tone }: { part: number; whole: number; tone: string }) {
  return (
    <span className="flex items-center gap-2 whitespace-nowrap tabular-nums">
      <span
        aria-hidden
        className="h-1.5 w-12 shrink-0 overflow-hidden rounded-full bg-sunken max-sm:hidden"
      >
        <span
          className={`block h-full ${tone}`}
          style={{ width: `${whole && (100 * part) / whole}%` }}
        />
      </span>
      {number(part)} of {number(whole)}
    </span>
  );
}

function Conditions({ step: { description, positives, negatives } }: { step: Step }) {
  if (!description) {
    return (
      <p className="text-muted">
        {positives === 0
          ? 'There is no description until a case is answered yes.'
          : 'No description fits these answers.'}
      </p>
    );
  }
  const { conclusion, conditions, dropped, negativesCovered } = description;
  return (
    <>
      <p className="leading-relaxed font-medium">
        <SentenceText sentence={conclusion} />
        {conditions.length > 0 ? ' if' : ', with no condition so far'}
      </p>
      {conditions.length + dropped.length > 0 && (
        <Table label="Conditions and their support">
          <thead>
            <tr>
              <th>Condition</th>
              <th>“Yes” cases that meet it</th>
              <th>“No” cases that meet it</th>
              <th>“No” cases let in without it</th>
            </tr>
          </thead>
          <tbody>
            {conditions.map((condition, at) => (
              <tr key={at}>
                <td className="min-w-56 leading-relaxed">
                  <span className="flex flex-wrap items-center gap-x-2">
                    <SentenceText sentence={condition.sentence} />
                    {condition.operators.map((operator) => (
                      <Badge key={operator} tone="accent">
                        {OPERATORS[operator]}
                      </Badge>
                    ))}
                  </span>
                  {condition.was && (
                    <span className="block text-xs text-muted">
                      Before: <SentenceText sentence={condition.was} />
                    </span>
                  )}
                </td>
                <td>
                  <Share part={condition.positives} whole={positives} tone="bg-good" />
                </td>
                <td>
                  <Share part={condition.negatives} whole={negatives} tone="bg-bad" />
                </td>
                <td className="tabular-nums">{number(condition.rulesOut)}</td>
              </tr>
            ))}
            {dropped.map((sentence, at) => (
              <tr key={`dropped ${at}`}>
                <td colSpan={4}>
                  <s className="mr-2 text-muted">
                    <SentenceText sentence={sentence} />
                  </s>
                  <Badge>{OPERATORS.drop}</Badge>
                </td>
              </tr>
            ))}
          </tbody>
        </Table>
      )}
      {negativesCovered > 0 && (
        <p className="text-warn">
          It is also true of {count(negativesCovered, 'case')} answered no.
        </p>
      )}
    </>
  );
}

export function Description({
  detail: { steps },
  ...props
}: HypothesesPanelProps & { detail: Detail }) {
  const timeline = useTimeline(steps.length);
  const step = steps[timeline.at];
  return (
    <Section
      title="The description and its support"
      lead="It is revised as each answer arrives. Move the slider to see how."
      actions={
        <SettingSegments
          {...props}
          name="description"
          label="Kind of description"
          options={[
            ['discriminant', 'What tells them apart'],
            ['characteristic', 'What they all share'],
          ]}
        />
      }
    >
      <Card className="space-y-4">
        {step ? (
          <>
            <Timeline {...timeline} steps={steps} answers={props.state.answers} />
            <Conditions step={step} />
          </>
        ) : (
          <p className="text-muted">There is no description yet.</p>
        )}
      </Card>
    </Section>
  );
}
