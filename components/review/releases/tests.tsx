'use client';
import { useQuery } from '@tanstack/react-query';
import { FlaskConical, Trash2 } from 'lucide-react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Button, ButtonLink } from '@/components/ui/button';
import { Row, Rows } from '@/components/ui/card';
import { Code } from '@/components/ui/code';
import { Disclosure } from '@/components/ui/disclosure';
import { Empty } from '@/components/ui/empty';
import { Loaded } from '@/components/ui/loaded';
import { SentenceText } from '@/components/ui/sentence';
import { HiddenCases } from './hidden-cases';
import { OutcomeBadge, outcomeName } from './outcome';
import { RulesFrame } from './rules-frame';

export function Tests() {
  const trpc = useTRPC();
  const { scope, path, can } = useWorkspace();
  const query = useQuery(trpc.rules.tests.queryOptions(scope));
  const remove = useCommand(trpc.rules.removeTest.mutationOptions());
  const add = <ButtonLink href={path('/decide')}>Decide a case</ButtonLink>;
  return (
    <RulesFrame>
      <Loaded query={query}>
        {({ tests, hidden }) => (
          <>
            {tests.length + hidden === 0 && (
              <Empty icon={FlaskConical} title="No saved tests" action={add}>
                Decide a case and save it as a test. No proposal that breaks a test can be promoted.
              </Empty>
            )}
            <Rows className="empty:hidden">
              {tests.map(({ id, concept, sentence, values, facts, note, expected, outcome }) => (
                <Row key={id} className="flex flex-wrap items-start gap-3">
                  <div className="min-w-0 flex-1 basis-64 space-y-1">
                    <p>
                      <SentenceText sentence={sentence} />{' '}
                      <span className="text-muted">must come out as</span>{' '}
                      <OutcomeBadge outcome={expected} />
                    </p>
                    {values.length > 0 && (
                      <ul aria-label="Its values" className="flex flex-wrap gap-x-4 text-muted">
                        {values.map((value, at) => (
                          <li key={at}>
                            <SentenceText sentence={value} />
                          </li>
                        ))}
                      </ul>
                    )}
                    {note && <p className="whitespace-pre-wrap text-muted">{note}</p>}
                    {facts && (
                      <Disclosure summary="In Prolog">
                        <Code>{facts}</Code>
                      </Disclosure>
                    )}
                  </div>
                  {outcome === expected ? (
                    <Badge tone="good">Passes</Badge>
                  ) : (
                    <Badge tone="bad">Fails: {outcomeName(outcome)}</Badge>
                  )}
                  {can('review') && (
                    <Button
                      tone="ghost"
                      size="small"
                      icon={Trash2}
                      aria-label={`Remove test ${id}`}
                      onClick={() => remove.mutate({ concept, test: id })}
                    />
                  )}
                </Row>
              ))}
            </Rows>
            <HiddenCases hidden={hidden} />
          </>
        )}
      </Loaded>
    </RulesFrame>
  );
}
