'use client';
import { useQuery } from '@tanstack/react-query';
import Link from 'next/link';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';
import { Disclosure } from '@/components/ui/disclosure';
import { Choice } from '@/components/ui/field';
import { Loading } from '@/components/ui/loaded';
import type { Outputs } from '@/server/api/root';
import { LIMITS } from '@/server/limits';
import { CostFields } from './cost-fields';
import { NumberField } from './number-field';
import type { EditedWishes } from './use-wishes';

/** Multiplying or dividing by 100 can leave a stray last digit. */
const tidy = (value: number) => Number(value.toPrecision(12));

export function WishesFields({ concept, wishes }: { concept: string; wishes: EditedWishes }) {
  const { scope, can } = useWorkspace();
  const trpc = useTRPC();
  const answers = useQuery(trpc.concepts.get.queryOptions({ ...scope, concept })).data?.answers;
  const columns = useQuery(trpc.learning.usableColumns.queryOptions({ ...scope, concept })).data;
  const { value, edit, isEdited, request } = wishes;
  if (!value || !answers || !columns) return <Loading rows={2} />;
  const { costs, maxRules, referBelow, ignoredColumns } = value;
  return (
    <Section
      title="What the team wants"
      lead={
        can('curate')
          ? 'All of this is optional. It is saved with the concept, for every later run and proposal.'
          : 'An owner or a reviewer can change this.'
      }
      actions={
        isEdited && (
          <Button
            size="small"
            busy={request.isPending}
            onClick={({ currentTarget }) =>
              currentTarget.form?.reportValidity() && wishes.saveThen()
            }
          >
            Save without learning
          </Button>
        )
      }
    >
      <Card>
        <fieldset disabled={!can('curate')} className="min-w-0 space-y-4">
          <CostFields
            answers={answers}
            costs={costs}
            onChange={(changed) => edit({ costs: changed })}
          />
          <div className="grid gap-x-8 gap-y-4 sm:grid-cols-2">
            <NumberField
              label="Most rules"
              hint="Besides the rule for all other cases."
              placeholder="No limit"
              min={1}
              max={LIMITS.proposalRules}
              step={1}
              value={maxRules}
              onChange={(changed) => edit({ maxRules: changed })}
            />
            <NumberField
              label="How sure a rule must be, in %"
              hint="A rule that is right less often than this asks a person instead."
              placeholder="Never ask a person"
              min={1}
              max={100}
              value={referBelow && tidy(referBelow * 100)}
              onChange={(changed) => edit({ referBelow: changed && tidy(changed / 100) })}
            />
          </div>
          <BarredColumns
            columns={columns}
            barred={ignoredColumns}
            onChange={(changed) => edit({ ignoredColumns: changed })}
          />
        </fieldset>
      </Card>
    </Section>
  );
}

interface BarredColumnsProps {
  columns: Outputs['learning']['usableColumns'];
  barred: readonly string[];
  onChange: (barred: string[]) => void;
}

function BarredColumns({ columns, barred, onChange }: BarredColumnsProps) {
  const { path } = useWorkspace();
  const [first] = columns;
  if (!first) return null;
  const names = columns
    .filter(({ predicate }) => barred.includes(predicate))
    .map(({ header }) => header);
  return (
    <>
      <Disclosure summary={`Columns that rules must not use: ${names.join(', ') || 'none'}`}>
        <div className="grid gap-x-6 gap-y-2 sm:grid-cols-3">
          {columns.map(({ predicate, header, table }) => (
            <Choice
              key={predicate}
              label={table === first.table ? header : `${table}: ${header}`}
              className="break-words"
              checked={barred.includes(predicate)}
              onChange={({ target }) =>
                onChange(
                  target.checked
                    ? [...barred, predicate]
                    : barred.filter((one) => one !== predicate),
                )
              }
            />
          ))}
        </div>
        <p className="text-xs text-muted">
          Whatever is calculated from such a column is not used either.
        </p>
      </Disclosure>
      <p className="text-xs text-muted">
        Does your policy speak of a ratio, a span of days or a count?{' '}
        <Link className="link" href={path(`/knowledge/sources/${first.source}/columns`)}>
          Add it as a calculated column
        </Link>
        .
      </p>
    </>
  );
}
