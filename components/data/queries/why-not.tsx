import { useQuery } from '@tanstack/react-query';
import { Check, X } from 'lucide-react';
import { PlaceLink } from '@/components/data/knowledge/place-link';
import { SETTLED } from '@/components/data/knowledge/use-version';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Card, Section } from '@/components/ui/card';
import { Disclosure } from '@/components/ui/disclosure';
import { Loaded } from '@/components/ui/loaded';
import { RuleLine, SentenceText } from '@/components/ui/sentence';
import type { AttemptInWords, FailureInWords } from '@/server/workspace/data/queries/why-not';
import { ProofTree } from './proof-tree';

const REASONS: Record<FailureInWords['reason'], string> = {
  rules: 'No rule for it works out',
  'no-fact': 'No fact says so',
  'no-rule': 'No fact or rule fits it',
  test: 'The test does not hold',
  negation: 'The opposite can be shown',
  circular: 'It would have to rest on itself',
  holds: 'It can hold, but an earlier choice ruled that out',
  'gave-up': 'Gave up looking for the reason',
};

/** The closest attempt is opened this many levels down, which usually reaches the missing fact. */
const LEVELS_OPEN = 3;

function Details({
  failure: { attempts, nearest, proof },
  openLevels,
}: {
  failure: FailureInWords;
  openLevels: number;
}) {
  return (
    <>
      {nearest.length > 0 && (
        <div>
          <p className="text-xs text-muted">The nearest facts:</p>
          <ul>
            {nearest.map((fact, index) => (
              <li key={index}>
                <SentenceText sentence={fact} />
              </li>
            ))}
          </ul>
        </div>
      )}
      {proof && <ProofTree proof={proof} />}
      {attempts.map((attempt, index) => (
        <Attempt key={index} attempt={attempt} openLevels={index === 0 ? openLevels : 0} />
      ))}
    </>
  );
}

function Attempt({
  attempt: { rule, place, held, failed },
  openLevels,
}: {
  attempt: AttemptInWords;
  openLevels: number;
}) {
  const explained = failed.attempts.length > 0 || failed.nearest.length > 0 || failed.proof;
  return (
    <div className="space-y-1 border-l-2 pl-2 leading-6 sm:pl-3">
      {rule && (
        <p className="text-xs leading-6 text-muted">
          <RuleLine rule={rule} />
          {place && (
            <>
              {' · '}
              <PlaceLink place={place} />
            </>
          )}
        </p>
      )}
      <ul className="space-y-1">
        {held.map((sentence, index) => (
          <li key={index} className="flex gap-1.5">
            <Check role="img" aria-label="Holds:" className="mt-1 size-4 shrink-0 text-good" />
            <SentenceText sentence={sentence} />
          </li>
        ))}
        <li className="flex gap-1.5">
          <X role="img" aria-label="Fails:" className="mt-1 size-4 shrink-0 text-bad" />
          <div className="min-w-0 flex-1">
            <SentenceText sentence={failed.sentence} />
            {explained ? (
              <Disclosure summary={REASONS[failed.reason]} open={openLevels > 0}>
                <Details failure={failed} openLevels={openLevels - 1} />
              </Disclosure>
            ) : (
              failed.reason !== 'test' && (
                <span className="ml-2 text-xs text-muted"> {REASONS[failed.reason]}</span>
              )
            )}
          </div>
        </li>
      </ul>
    </div>
  );
}

export function WhyNot({ query }: { query: number }) {
  const { id: workspace } = useWorkspace();
  const request = useQuery(useTRPC().queries.whyNot.queryOptions({ workspace, query }, SETTLED));
  return (
    <Section title="Why not?">
      <Loaded query={request}>
        {(failure) =>
          failure && (
            <Card className="space-y-4">
              <p>
                {failure.attempts.length > 0
                  ? 'These came closest. Each stops at the first condition that fails.'
                  : `${REASONS[failure.reason]}.`}
              </p>
              <Details failure={failure} openLevels={LEVELS_OPEN} />
            </Card>
          )
        }
      </Loaded>
    </Section>
  );
}
