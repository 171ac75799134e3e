import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { inItsPlace } from '@/components/review/releases/otherwise';
import { useTRPC } from '@/components/shell/trpc';
import { addConcept } from '@/components/shell/use-outline';
import { useWorkspace } from '@/components/shell/workspace';
import { LinkRow, Rows, Section } from '@/components/ui/card';
import { Loaded } from '@/components/ui/loaded';
import { RuleLine } from '@/components/ui/sentence';

const RULES_SHOWN = 5;

/** The first few of a concept's released rules, as sentences. */
export function RulesInForce({ concept, actions }: { concept: string; actions: ReactNode }) {
  const { scope, path } = useWorkspace();
  const query = useQuery(useTRPC().rules.base.queryOptions(scope));
  return (
    <Section title="Rules in force" actions={actions}>
      <Loaded query={query} rows={2}>
        {({ concepts }) => {
          const { rules = [], ordered = false } =
            concepts.find((one) => one.concept === concept) ?? {};
          return (
            <Rows>
              {rules.slice(0, RULES_SHOWN).map(({ id, rule }) => (
                <LinkRow key={id} href={path(`/rules/${id}`)}>
                  <span className="w-12 shrink-0 self-baseline text-xs text-muted">Rule {id}</span>{' '}
                  <span className="min-w-0 self-baseline">
                    <RuleLine rule={inItsPlace(rule, ordered)} />
                  </span>
                </LinkRow>
              ))}
              {rules.length > RULES_SHOWN && (
                <LinkRow href={path(addConcept('/rules', concept))}>
                  <span className="text-muted">See all {rules.length} rules</span>
                </LinkRow>
              )}
            </Rows>
          );
        }}
      </Loaded>
    </Section>
  );
}
