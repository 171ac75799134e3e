import { useQuery } from '@tanstack/react-query';
import { Plus, Trash2, Undo2 } from 'lucide-react';
import { useState } from 'react';
import { LockButton } from '@/components/review/releases/rule-lock';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Card, Row, Rows, Section } from '@/components/ui/card';
import { Disclosure } from '@/components/ui/disclosure';
import { Choice } from '@/components/ui/field';
import { count } from '@/components/ui/format';
import { RuleLine } from '@/components/ui/sentence';
import { AddRule } from './add-rule';
import type { InForce } from './reorder';
import { Repair } from './repair';
import type { Edit } from './types';

interface EditRulesProps {
  concept: string;
  change: Edit;
  inForce: InForce;
  onChange: (change: Edit) => void;
}

export function EditRules({ concept, change, inForce, onChange }: EditRulesProps) {
  const { scope } = useWorkspace();
  const [focus, setFocus] = useState(0);
  const [adding, setAdding] = useState(change.add.length + change.retire.length === 0);
  const [startsWithRules] = useState(change.add.length === 0);
  const [undoable, setUndoable] = useState<readonly Edit[]>([]);
  const sentences = useQuery(
    useTRPC().drafts.sentences.queryOptions({ ...scope, rules: change.add }),
  ).data;

  function edit(fields: Partial<Edit>, focused = focus) {
    const next = { ...change, ...fields };
    setUndoable([...undoable, change]);
    setFocus(focused);
    // A rule that has been retired meanwhile cannot be retired again.
    onChange({
      ...next,
      retire: next.retire.filter((id) => inForce.some((rule) => rule.id === id)),
    });
  }
  function undo() {
    onChange(undoable.at(-1) ?? change);
    setUndoable(undoable.slice(0, -1));
  }
  const actions = (
    <>
      {undoable.length > 0 && (
        <Button size="small" icon={Undo2} onClick={undo}>
          Undo
        </Button>
      )}
      {!adding && (
        <Button size="small" icon={Plus} onClick={() => setAdding(true)}>
          Add a rule
        </Button>
      )}
    </>
  );
  return (
    <>
      <Section title="Rules to add" actions={actions}>
        {change.add.map((rule, at) => {
          const remove = (
            <Button
              tone="ghost"
              size="small"
              icon={Trash2}
              onClick={() => edit({ add: change.add.toSpliced(at, 1) })}
            >
              Remove rule
            </Button>
          );
          return (
            <Card
              key={at}
              className={at === focus ? 'border-accent' : 'flex flex-wrap items-start gap-2'}
            >
              {at === focus ? (
                <Repair
                  focus={{ concept, change, rule }}
                  onChange={(...rules) => edit({ add: change.add.toSpliced(at, 1, ...rules) })}
                  actions={remove}
                />
              ) : (
                <>
                  <span className="min-w-0 flex-1 basis-64">
                    {sentences?.[at] ? <RuleLine rule={sentences[at]} /> : '…'}
                  </span>
                  <Button size="small" onClick={() => setFocus(at)}>
                    Open
                  </Button>
                  {remove}
                </>
              )}
            </Card>
          );
        })}
        {adding && (
          <AddRule
            concept={concept}
            onCancel={() => setAdding(false)}
            onAdd={(rules) => {
              edit({ add: [...change.add, ...rules] }, change.add.length);
              setAdding(false);
            }}
          />
        )}
      </Section>
      {inForce.length > 0 && (
        <Disclosure
          summary={`Retire or edit the ${count(inForce.length, 'rule')} in force`}
          open={startsWithRules}
        >
          <p className="text-xs text-muted">Tick those to retire.</p>
          <Rows>
            {inForce.map(({ id, rule, locked }) => {
              const retired = change.retire.includes(id);
              return (
                <Row key={id} className="flex items-start justify-between gap-3">
                  <Choice
                    label={<RuleLine rule={rule} />}
                    hint={`Rule ${id}${locked ? ', which is locked' : ''}`}
                    disabled={locked && !retired}
                    checked={retired}
                    onChange={() =>
                      edit({
                        retire: retired
                          ? change.retire.filter((one) => one !== id)
                          : [...change.retire, id],
                      })
                    }
                  />
                  <span className="ml-auto">
                    <LockButton rule={id} locked={locked} size="small" />
                  </span>
                  {!retired && !locked && (
                    <Button
                      size="small"
                      aria-label={`Edit rule ${id}`}
                      onClick={() =>
                        edit(
                          { add: [...change.add, rule.clause], retire: [...change.retire, id] },
                          change.add.length,
                        )
                      }
                    >
                      Edit
                    </Button>
                  )}
                </Row>
              );
            })}
          </Rows>
        </Disclosure>
      )}
    </>
  );
}
