'use client';
import { useQuery } from '@tanstack/react-query';
import { Printer } from 'lucide-react';
import { useTRPC } from '@/components/shell/trpc';
import { usePageId } from '@/components/shell/use-id';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { capitalised, conceptName } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Page } from '@/components/ui/page';
import { RuleView } from '@/components/ui/sentence';
import { HelperList } from './helper-diff';
import { inItsPlace } from './otherwise';
import { Signatures } from './release-page';
import { kindInWords } from './rules-frame';

export function RuleBook() {
  const trpc = useTRPC();
  const release = usePageId();
  const { name, scope, path } = useWorkspace();
  const base = useQuery(trpc.rules.base.queryOptions({ ...scope, release }));
  // Compared with no rules at all, a release lists every helper that it fixed.
  const fixed =
    useQuery(trpc.rules.diff.queryOptions({ ...scope, from: 0, to: release })).data ?? [];
  const made = useQuery(trpc.rules.release.queryOptions({ ...scope, release })).data;
  return (
    <Page
      back={{ href: path(`/rules/releases/${release}`), label: `Release ${release}` }}
      title={`${name}: rule book`}
      lead={
        made && (
          <>
            Release {release}. <Signatures release={made} />
          </>
        )
      }
      actions={
        <Button tone="primary" icon={Printer} onClick={() => print()}>
          Print
        </Button>
      }
    >
      <Loaded query={base}>
        {({ concepts }) =>
          concepts.length === 0 ? (
            <p>This release has no rules.</p>
          ) : (
            concepts.map((one) => (
              <Section
                key={one.concept}
                title={capitalised(conceptName(one.concept))}
                lead={kindInWords(one)}
              >
                <ol className="divide-y border-y">
                  {one.rules.map(({ id, rule, name, rationale }) => (
                    <li
                      key={id}
                      className="grid break-inside-avoid grid-cols-[4rem_minmax(0,1fr)] py-3"
                    >
                      <span className="text-muted">Rule {id}</span>
                      <div className="space-y-1">
                        {name && <p className="font-semibold">{name}</p>}
                        <RuleView rule={inItsPlace(rule, one.ordered)} />
                        {rationale && <p className="whitespace-pre-line text-muted">{rationale}</p>}
                      </div>
                    </li>
                  ))}
                </ol>
                <HelperList
                  helpers={(
                    fixed.find(({ concept }) => concept === one.concept)?.helpers ?? []
                  ).map((helper) => ({ ...helper, status: 'kept' }))}
                />
              </Section>
            ))
          )
        }
      </Loaded>
      {made && (
        <p className="text-xs wrap-anywhere text-muted">
          Highlighted words stand for anything, and for the same thing throughout one rule. This
          release is event {made.position} of the workspace {scope.workspace}, and its hash is{' '}
          {made.hash}.
        </p>
      )}
    </Page>
  );
}
