'use client';
import { useQuery } from '@tanstack/react-query';
import { useSearchParams } from 'next/navigation';
import { useState } from 'react';
import { RulesFrame } from '@/components/review/releases/rules-frame';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { LinkRow, Rows } from '@/components/ui/card';
import { Empty } from '@/components/ui/empty';
import { Form, Input, Select } from '@/components/ui/field';
import { Loaded } from '@/components/ui/loaded';
import { RuleLine } from '@/components/ui/sentence';

type Support = { member: string } | { goal: string };

export function Dependents() {
  const { people } = useWorkspace();
  const asked = useSearchParams();
  const [member, goal] = [asked.get('member'), asked.get('goal')];
  const [support, setSupport] = useState<Support | undefined>(
    member ? { member } : goal ? { goal } : undefined,
  );
  const [typed, setTyped] = useState(goal ?? '');
  return (
    <RulesFrame>
      <div className="grid gap-4 sm:grid-cols-[16rem_1fr]">
        <Select
          label="A member"
          value={support && 'member' in support ? support.member : ''}
          onChange={({ target: { value } }) => setSupport(value ? { member: value } : undefined)}
        >
          <option value="">Choose someone</option>
          {people.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </Select>
        <Form className="flex items-end gap-2" onSubmit={() => setSupport({ goal: typed })}>
          <Input
            code
            required
            label="Or a case or a statement, in Prolog"
            className="flex-1"
            placeholder="parent(ann, bob)"
            value={typed}
            onChange={(event) => setTyped(event.target.value)}
          />
          <Button type="submit">Find rules</Button>
        </Form>
      </div>
      {support ? (
        <Found support={support} />
      ) : (
        <Empty title="If this were wrong, which rules would be in doubt?">
          Choose a member, or name a case, to see the rules in force that rest on it.
        </Empty>
      )}
    </RulesFrame>
  );
}

function Found({ support }: { support: Support }) {
  const { scope, path } = useWorkspace();
  const query = useQuery(
    useTRPC().provenance.dependents.queryOptions(
      { ...scope, ...support },
      { meta: { live: false } },
    ),
  );
  return (
    <Loaded query={query}>
      {(rules) =>
        rules.length === 0 ? (
          <Empty title="No rule in force rests on that" />
        ) : (
          <Rows aria-label="Rules that rest on it">
            {rules.map(({ id, rule, how, direct }) => (
              <LinkRow key={id} href={path(`/rules/${id}`)}>
                <span className="min-w-0 flex-1">
                  <RuleLine rule={rule} />
                  <span className="mt-1 block text-xs text-muted">
                    Rule {id}. {how}
                  </span>
                </span>
                {!direct && <Badge>Indirectly</Badge>}
              </LinkRow>
            ))}
          </Rows>
        )
      }
    </Loaded>
  );
}
