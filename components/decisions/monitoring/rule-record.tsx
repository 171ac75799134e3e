import { useQuery } from '@tanstack/react-query';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { ButtonLink } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { count } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { DeclineNotice } from './decline-notice';
import { FiguresTable } from './figures-table';
import { Timeline } from './timeline';

export function RuleRecord({ rule }: { rule: number }) {
  const { scope, path, can } = useWorkspace();
  const query = useQuery(
    useTRPC().monitoring.rule.queryOptions({ ...scope, rule }, { enabled: can('audit') }),
  );
  if (!can('audit')) return null;
  const monitor = query.data && (
    <ButtonLink
      size="small"
      href={path(`/decide/monitor?concept=${encodeURIComponent(query.data.concept)}`)}
    >
      Monitor the concept
    </ButtonLink>
  );
  return (
    <Section title="Its record" actions={monitor}>
      <Loaded query={query} rows={1}>
        {(record) =>
          record.decisions === 0 ? (
            <p className="text-muted">This rule has not decided a case yet.</p>
          ) : (
            <>
              <DeclineNotice
                title="This rule has got worse"
                declines={record.declines}
                concept={record.concept}
              />
              {record.silentFor !== null && (
                <Notice tone="warn" title="This rule has stopped firing">
                  It made none of the last {count(record.silentFor, 'decision')}.
                </Notice>
              )}
              <FiguresTable
                label="Record of the rule"
                heading="Period"
                outcomes="hidden"
                rows={[{ key: rule, title: 'In all', figures: record }]}
              />
              {record.timeline.periods.length > 1 && (
                <Timeline isOneRule timeline={record.timeline} />
              )}
            </>
          )
        }
      </Loaded>
    </Section>
  );
}
