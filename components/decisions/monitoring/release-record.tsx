import { useQuery } from '@tanstack/react-query';
import Link from 'next/link';
import { outcomeName } from '@/components/review/releases/outcome';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Section } from '@/components/ui/card';
import { count, number, percent } from '@/components/ui/format';
import { Stat, Stats } from '@/components/ui/stat';
import { plainRule } from '@/server/model/wording/sentence';
import type { Accuracy, Figures } from '@/server/workspace/decisions/monitoring/figures';
import type { Monitor } from '@/server/workspace/decisions/monitoring/monitor';
import { Evidence } from './evidence';
import { FiguresTable } from './figures-table';

const describeAccuracy = ({ cases, share }: NonNullable<Accuracy>) =>
  `${percent(share.low)} to ${percent(share.high)}, from ${count(cases, 'case')}`;

/** How one release has done: in all, rule by rule and group by group. */
export function ReleaseRecord({ monitor, figures }: { monitor: Monitor; figures: Figures }) {
  const { rules, groups, referrals, atRelease, spotCheckShare } = monitor;
  const { decisions, referred, spotChecks, reports } = figures;
  return (
    <>
      <Stats>
        <Stat
          label="Decisions"
          value={number(decisions)}
          detail={`under release ${monitor.release}`}
        />
        <Stat
          label="Referred"
          value={percent(referred / decisions)}
          detail={`${number(referrals.answered)} answered, ${number(referrals.waiting)} waiting`}
        />
        <Stat
          label="Right in spot checks"
          value={percent(spotChecks?.share.value)}
          detail={
            spotChecks
              ? describeAccuracy(spotChecks)
              : spotCheckShare > 0
                ? 'None is answered yet'
                : 'Spot checks are off'
          }
        />
        {reports && (
          <Stat
            label="Right by reported outcomes"
            value={percent(reports.share.value)}
            detail={describeAccuracy(reports)}
          />
        )}
        <Stat
          label="Right at release"
          value={percent(atRelease.right / atRelease.cases)}
          detail={`on ${count(atRelease.cases, 'labelled case')}`}
        />
      </Stats>
      <Section title="By rule" lead="The range under each accuracy is its 95% interval.">
        <FiguresTable
          label="Decisions by rule"
          heading="Rule"
          outcomes="hidden"
          rows={rules.map((one) => ({
            key: one.rule,
            figures: one,
            title: <RuleTitle monitor={monitor} figures={one} />,
          }))}
        />
      </Section>
      <Evidence monitor={monitor} />
      {groups.map(({ column, groups: some }) => (
        <Section
          key={column}
          title={`By ${column}`}
          lead="A protected column. No rule uses it, but outcomes can still differ by it."
        >
          <FiguresTable
            label={`Decisions by ${column}`}
            heading={column}
            outcomes="compared"
            rows={some.map((one) => ({ key: one.group, title: one.group, figures: one }))}
          />
        </Section>
      ))}
    </>
  );
}

function RuleTitle({ monitor, figures }: { monitor: Monitor; figures: Monitor['rules'][number] }) {
  const { rule, silentFor, decisions, atRelease, outcomes } = figures;
  const { scope, path } = useWorkspace();
  const { data } = useQuery(
    useTRPC().rules.get.queryOptions({ ...scope, rule }, { enabled: rule > 0 }),
  );
  return (
    <div className="max-w-md min-w-48">
      <span className="flex flex-wrap items-center gap-2">
        {rule > 0 ? (
          <Link className="link" href={path(`/rules/${rule}`)}>
            Rule {rule}
          </Link>
        ) : (
          'No rule fired'
        )}
        {monitor.declines.some((one) => one.rule === rule) && <Badge tone="bad">Got worse</Badge>}
        {silentFor !== null && (
          <Badge tone="warn">Stopped firing {count(silentFor, 'decision')} ago</Badge>
        )}
        {decisions === 0 && <Badge>Has not fired</Badge>}
      </span>
      <span className="line-clamp-3 font-normal">
        {data
          ? plainRule(data.rule)
          : outcomes.length > 0 &&
            `Outcome: ${outcomes.map(({ outcome }) => outcomeName(outcome)).join(', ')}`}
      </span>
      {atRelease.cases > 0 && (
        <span className="text-xs font-normal text-muted">
          At release: right in {percent(atRelease.right / atRelease.cases)} of{' '}
          {number(atRelease.cases)}
        </span>
      )}
    </div>
  );
}
