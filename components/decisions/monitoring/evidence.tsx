import { useSearchParams } from 'next/navigation';
import { Section } from '@/components/ui/card';
import { count } from '@/components/ui/format';
import { QualityReportView } from '@/components/ui/quality-report';
import { Segments } from '@/components/ui/tabs';
import { changeAddress } from '@/components/ui/use-address';
import type { Monitor } from '@/server/workspace/decisions/monitoring/monitor';

const KINDS = {
  spotChecks: [
    'Spot checks',
    'A random share of the decisions, answered by the team. This is the fair measure.',
  ],
  reports: [
    'Reported outcomes',
    'What really happened. This is fair if outcomes are reported whether or not the rules were right.',
  ],
  challenges: [
    'Challenges',
    'People challenge the decisions that look wrong, so this sample is skewed. It never sets off a warning.',
  ],
  otherAnswers: [
    'Other answers',
    'Decided cases that the team later classified anyway. The queue favours hard cases, so this sample is skewed.',
  ],
} as const;
type Kind = keyof typeof KINDS;

/** Each kind of evidence stands by itself, because they are not samples of the same thing. */
export function Evidence({ monitor }: { monitor: Monitor }) {
  const all = Object.keys(KINDS) as Kind[];
  const asked = useSearchParams().get('against');
  const chosen = all.find((one) => one === asked);
  const kind = chosen ?? all.find((one) => monitor[one].quality.cases > 0) ?? 'spotChecks';
  const { quality, waiting } = monitor[kind];
  return (
    <Section
      title="Accuracy and cost"
      lead="Against answers and outcomes that came after the decision."
    >
      <Segments
        label="Measured against"
        value={kind}
        onChange={(against) => changeAddress({ against })}
        options={all.map((one) => [one, KINDS[one][0]] as const)}
      />
      <p className="text-muted">
        {KINDS[kind][1]} {waiting > 0 && `Still waiting for an answer: ${count(waiting, 'case')}.`}
      </p>
      {quality.cases > 0 ? (
        <QualityReportView report={quality} title={`Release ${monitor.release}`} />
      ) : (
        <p>There are none to measure by yet.</p>
      )}
    </Section>
  );
}
