'use client';
import { useQuery } from '@tanstack/react-query';
import { RotateCw, Sparkles } from 'lucide-react';
import { ClassifyFrame } from '@/components/labelling/labels/frame';
import { CaseLink } from '@/components/review/proposals/case-link';
import { outcomeName } from '@/components/review/releases/outcome';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button, ButtonLink } from '@/components/ui/button';
import { Card, Row, Rows, Section } from '@/components/ui/card';
import { Curve } from '@/components/ui/curve';
import { Empty } from '@/components/ui/empty';
import { Choice } from '@/components/ui/field';
import { count, number, percent } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Time } from '@/components/ui/time';
import type { Outputs } from '@/server/api/root';

type Latest = NonNullable<Outputs['guidance']['get']['latest']>;

/** Under this many held-out cases, one case moves the figure by several points. */
const FEW = 30;

export function LearnerPage() {
  return <ClassifyFrame>{({ scope }) => <Learner concept={scope.concept} />}</ClassifyFrame>;
}

function Learner({ concept }: { concept: string }) {
  const trpc = useTRPC();
  const { scope, path, can } = useWorkspace();
  const query = useQuery(trpc.guidance.get.queryOptions({ ...scope, concept }));
  const set = useCommand(trpc.guidance.set.mutationOptions());
  return (
    <Loaded query={query}>
      {({ on, latest }) => (
        <>
          <div className="flex flex-wrap items-start justify-between gap-3">
            <Choice
              label="Let the learner order the queue"
              hint="It learns again as labels settle, and asks first about the cases that it is least sure of."
              disabled={!can('curate')}
              checked={on}
              onChange={(event) => set.mutate({ concept, on: event.target.checked })}
            />
            <div className="flex flex-wrap gap-2">
              {on && can('curate') && (
                <Button
                  icon={RotateCw}
                  busy={set.isPending}
                  onClick={() => set.mutate({ concept, on: true })}
                >
                  {latest ? 'Learn again now' : 'Learn now'}
                </Button>
              )}
              {can('contribute') && (
                <ButtonLink
                  tone="primary"
                  icon={Sparkles}
                  href={path(`/inquiries/new?concept=${encodeURIComponent(concept)}`)}
                >
                  Learn rules to propose
                </ButtonLink>
              )}
            </div>
          </div>
          {latest ? (
            <>
              <Accuracy latest={latest} />
              <Doubted concept={concept} doubted={latest.doubted} />
            </>
          ) : (
            <Empty title="The learner has not run yet">
              It starts by itself once two cases have different labels. With fewer than 100 cases,
              it also waits for eight labels.
            </Empty>
          )}
        </>
      )}
    </Loaded>
  );
}

function Accuracy({ latest: { curve, heldOut, labels, time } }: { latest: Latest }) {
  const last = curve.at(-1);
  return (
    <Section
      title={last ? `Accuracy so far: ${percent(last.correct / heldOut)}` : 'Accuracy so far'}
      lead={
        <>
          {last
            ? `${number(last.correct)} right of ${count(heldOut, 'case')} that were drawn at random and never learned from.`
            : 'None of the cases drawn at random to measure it has a label yet.'}
          {last && heldOut < FEW && ' That is few, so take it as a rough guide.'} As of{' '}
          {count(labels, 'label')}, <Time value={time} />.
        </>
      }
    >
      {last && (
        <Card>
          <Curve
            across={{ title: 'Labels learned from', format: number, domain: [0, 'dataMax'] }}
            up={{ title: 'Accuracy', format: percent, domain: [0, 1] }}
            label={`Accuracy against labels: ${curve.map((point) => `${percent(point.correct / heldOut)} from ${point.labels} labels`).join(', ')}`}
            points={curve.map((point) => ({
              x: point.labels,
              y: point.correct / heldOut,
            }))}
          />
        </Card>
      )}
    </Section>
  );
}

function Doubted({ concept, doubted }: { concept: string; doubted: Latest['doubted'] }) {
  const { can } = useWorkspace();
  const adjudicate = useCommand(useTRPC().labels.adjudicate.mutationOptions());
  const lead =
    doubted.length > 0
      ? 'These go against the pattern of the others. Each is a slip, or an exception that the rules have yet to learn.'
      : 'None stands out.';
  return (
    <Section title="Labels that look like mistakes" lead={lead}>
      <Rows className="empty:hidden">
        {doubted.map(({ instance, sentence, label, suggested, votes, of }) => (
          <Row key={instance} className="flex flex-wrap items-center gap-2">
            <span className="min-w-0 flex-1 basis-64">
              <CaseLink concept={concept} instance={instance} sentence={sentence} />
              <span className="block text-xs text-muted">
                Labelled {outcomeName(label)}, but rules learned without this label say{' '}
                {outcomeName(suggested)}
                {votes === of && ', as do all the others'}.
              </span>
            </span>
            {can('review') &&
              [label, suggested].map((chosen) => (
                <Button
                  key={chosen}
                  size="small"
                  onClick={() =>
                    adjudicate.mutate({ concept, inquiry: null, instance, label: chosen })
                  }
                >
                  {chosen === label ? 'Keep' : 'Change to'} {outcomeName(chosen)}
                </Button>
              ))}
          </Row>
        ))}
      </Rows>
    </Section>
  );
}
