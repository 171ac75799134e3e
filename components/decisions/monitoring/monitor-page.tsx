'use client';
import { useQuery } from '@tanstack/react-query';
import { Activity, Dices, Upload } from 'lucide-react';
import { useSearchParams } from 'next/navigation';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { addConcept } from '@/components/shell/use-outline';
import { useWorkspace } from '@/components/shell/workspace';
import { Button, ButtonLink } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { Empty } from '@/components/ui/empty';
import { Select } from '@/components/ui/field';
import { capitalised, conceptName, percent } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Page } from '@/components/ui/page';
import { changeAddress } from '@/components/ui/use-address';
import type { Monitor } from '@/server/workspace/decisions/monitoring/monitor';
import { DecideTabs } from '../deciding/decide-tabs';
import { DeclineNotice } from './decline-notice';
import { ReportDialog, SpotChecksDialog } from './dialogs';
import { Drift } from './drift';
import { FiguresTable } from './figures-table';
import { ReleaseRecord } from './release-record';
import { Timeline } from './timeline';

export function MonitorPage() {
  const { scope, path } = useWorkspace();
  const base = useQuery(useTRPC().rules.base.queryOptions(scope));
  const asked = useSearchParams().get('concept');
  return (
    <Page title="Monitor" lead="How the released rules have done on live cases.">
      <DecideTabs />
      <Loaded query={base}>
        {({ concepts }) => {
          const all = concepts.map(({ concept }) => concept);
          const concept = all.find((one) => one === asked) ?? all[0];
          return concept ? (
            <ConceptMonitor key={concept} concept={concept} concepts={all} />
          ) : (
            <Empty
              icon={Activity}
              title="No rules are in force"
              action={<ButtonLink href={path('/review')}>See proposals</ButtonLink>}
            >
              Once rules have been released and have decided cases, their record appears here.
            </Empty>
          );
        }}
      </Loaded>
    </Page>
  );
}

function ConceptMonitor({ concept, concepts }: { concept: string; concepts: readonly string[] }) {
  const { scope, can } = useWorkspace();
  const asked = useSearchParams().get('release') ?? '';
  const release = /^[1-9]\d{0,8}$/.test(asked) ? Number(asked) : undefined;
  const [dialog, setDialog] = useState<'spot-checks' | 'report'>();
  const query = useQuery(
    useTRPC().monitoring.get.queryOptions(
      { ...scope, concept, release },
      { placeholderData: (shown) => shown },
    ),
  );
  const close = () => setDialog(undefined);
  return (
    <Loaded query={query} rows={6}>
      {(monitor) => (
        <>
          <div className="flex flex-wrap items-end gap-3">
            <Select
              label="Concept"
              className="w-56"
              value={concept}
              onChange={(event) => changeAddress({ concept: event.target.value, release: null })}
            >
              {concepts.map((one) => (
                <option key={one} value={one}>
                  {capitalised(conceptName(one))}
                </option>
              ))}
            </Select>
            <Select
              label="Release"
              className="mr-auto w-40"
              value={release ?? monitor.release}
              onChange={(event) => changeAddress({ release: event.target.value })}
            >
              {monitor.releases.map((one, at) => (
                <option key={one.release} value={one.release}>
                  {one.release}
                  {at === 0 && ' (in force)'}
                </option>
              ))}
            </Select>
            {can('review') && (
              <>
                <Button icon={Dices} onClick={() => setDialog('spot-checks')}>
                  Spot checks:{' '}
                  {monitor.spotCheckShare > 0 ? percent(monitor.spotCheckShare) : 'off'}
                </Button>
                <Button icon={Upload} onClick={() => setDialog('report')}>
                  Report outcomes
                </Button>
              </>
            )}
          </div>
          <Record concept={concept} monitor={monitor} />
          {dialog === 'spot-checks' && (
            <SpotChecksDialog concept={concept} share={monitor.spotCheckShare} onClose={close} />
          )}
          {dialog === 'report' && <ReportDialog concept={concept} onClose={close} />}
        </>
      )}
    </Loaded>
  );
}

function Record({ concept, monitor }: { concept: string; monitor: Monitor }) {
  const { path } = useWorkspace();
  const { release, releases, declines, timeline } = monitor;
  const figures = releases.find((one) => one.release === release)!;
  const isInForce = figures === releases[0];
  return (
    <>
      <DeclineNotice
        title={`Release ${release} ${isInForce ? 'has got' : 'got'} worse`}
        declines={declines}
        concept={isInForce ? concept : undefined}
      />
      {figures.decisions > 0 ? (
        <ReleaseRecord monitor={monitor} figures={figures} />
      ) : (
        <Empty
          icon={Activity}
          title={`Release ${release} has decided nothing${isInForce ? ' yet' : ''}`}
          action={
            isInForce && (
              <ButtonLink href={path(addConcept('/decide', concept))}>Decide cases</ButtonLink>
            )
          }
        >
          {isInForce &&
            monitor.spotCheckShare === 0 &&
            'Turn on spot checks first, so that you will learn how often it is right.'}
        </Empty>
      )}
      {timeline.periods.length > 0 && (
        <>
          <Section
            title="Over time"
            lead="All releases. An answer counts on the day of its decision."
          >
            <Timeline timeline={timeline} />
          </Section>
          <Section title="By release">
            <FiguresTable
              label="Decisions by release"
              heading="Release"
              rows={releases.map((one) => ({
                key: one.release,
                title: `Release ${one.release}`,
                figures: one,
              }))}
            />
          </Section>
          <Drift concept={concept} />
        </>
      )}
    </>
  );
}
