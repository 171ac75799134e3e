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
import { Disclosure } from '@/components/ui/disclosure';
import { Empty } from '@/components/ui/empty';
import { Form, Input, Select } from '@/components/ui/field';
import { Loaded } from '@/components/ui/loaded';
import { RuleLine } from '@/components/ui/sentence';
import { changeAddress } from '@/components/ui/use-address';
import { CasePicker, type PickedCase, PickedCaseLine } from '../case-picker';

type Support = { member: string } | { goal: string } | PickedCase;

const NOTHING = { member: null, goal: null, concept: null, instance: null };

function readSupport(asked: URLSearchParams): Support | undefined {
  const [member, goal, concept, instance] = Object.keys(NOTHING).map((name) => asked.get(name));
  if (member) return { member };
  if (goal) return { goal };
  return concept && instance ? { concept, instance } : undefined;
}

const choose = (support?: Support) => changeAddress({ ...NOTHING, ...support });

export function Dependents() {
  const { people } = useWorkspace();
  const support = readSupport(useSearchParams());
  const goal = support && 'goal' in support ? support.goal : undefined;
  const [typed, setTyped] = useState(goal ?? '');
  return (
    <RulesFrame>
      <div className="grid items-start gap-4 sm:grid-cols-[minmax(0,1fr)_16rem]">
        <CasePicker
          label="Search cases and people"
          onPick={choose}
          onPickMember={(member) => choose({ member })}
        />
        <Select
          label="A member"
          value={support && 'member' in support ? support.member : ''}
          onChange={({ target: { value } }) => choose(value ? { member: value } : undefined)}
        >
          <option value="">Choose someone</option>
          {people.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </Select>
      </div>
      <Disclosure summary="Ask about a statement in Prolog" open={goal !== undefined || undefined}>
        <Form className="flex items-end gap-2" onSubmit={() => choose({ goal: typed })}>
          <Input
            code
            required
            label="A case or a statement, in Prolog"
            className="flex-1"
            placeholder="parent(ann, bob)"
            value={typed}
            onChange={(event) => setTyped(event.target.value)}
          />
          <Button type="submit">Find rules</Button>
        </Form>
      </Disclosure>
      {support && 'instance' in support && (
        <PickedCaseLine picked={support} onClear={() => choose()} />
      )}
      {support ? (
        <Found support={support} />
      ) : (
        <Empty title="If this were wrong, which rules would be in doubt?">
          Search for a case or a member, to see the rules in force that rest on it.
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
      { meta: { live: false }, gcTime: 0 },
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
