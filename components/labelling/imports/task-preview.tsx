import { useQuery } from '@tanstack/react-query';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Row, Rows } from '@/components/ui/card';
import { Disclosure } from '@/components/ui/disclosure';
import { conceptName, count } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import type { Choices } from './choices';

export interface ApplyProps {
  choices: Choices;
  busy: boolean;
  onApply: () => void;
}

const WARNINGS_AT_FIRST = 4;

export function Warnings({ warnings }: { warnings: readonly string[] }) {
  if (warnings.length === 0) return null;
  const lines = warnings.map((warning, at) => <p key={at}>{warning}</p>);
  const rest = lines.slice(WARNINGS_AT_FIRST);
  return (
    <Notice tone="warn">
      {lines.slice(0, WARNINGS_AT_FIRST)}
      {rest.length > 0 && (
        <Disclosure summary={count(rest.length, 'more warning')}>{rest}</Disclosure>
      )}
    </Notice>
  );
}

export function TaskPreview({ choices, busy, onApply }: ApplyProps) {
  const input = { ...useWorkspace().scope, choices };
  const query = useQuery(
    useTRPC().imports.previewTask.queryOptions(input, { meta: { live: false }, gcTime: 0 }),
  );
  return (
    <Loaded query={query}>
      {({ concept, labels, sources, warnings, unused }) => (
        <>
          <Rows aria-label="What is imported">
            <Row>
              {count(labels, 'labelled case')} of “{conceptName(concept)}”
            </Row>
            {sources.map(({ name, facts, rules, replaces }) => (
              <Row key={name}>
                The source “{name}”, with {count(facts, 'fact')} and {count(rules, 'rule')}{' '}
                {replaces && <Badge tone="warn">Replaces the earlier one</Badge>}
              </Row>
            ))}
          </Rows>
          <Warnings
            warnings={[
              ...warnings,
              ...unused.map((name) => `${name} is no part of the task, and is not used.`),
            ]}
          />
          <Button tone="primary" busy={busy} onClick={onApply}>
            Import the task
          </Button>
        </>
      )}
    </Loaded>
  );
}
