import { useQuery } from '@tanstack/react-query';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { capitalised, count } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { SentenceText } from '@/components/ui/sentence';
import { Table } from '@/components/ui/table';
import type { CaseDescription } from '@/server/workspace/labelling/labels/cards';
import type { QueueScope } from './desk';

const LONG_VALUE = 60;

const Value = ({ value }: { value: string | null }) =>
  value ?? <span className="font-normal text-muted italic">missing</span>;

/** A case's own row, the rows joined to it, or else the facts that name it. */
export function CaseFacts({
  card: { fields, related, facts, moreFacts },
}: {
  card: CaseDescription;
}) {
  return (
    <>
      {fields.length > 0 && (
        <dl className="grid grid-cols-[repeat(auto-fill,minmax(7.5rem,1fr))] gap-x-5 gap-y-3">
          {fields.map(({ name, value, unread }) => (
            <div
              key={name}
              className={(value?.length ?? 0) > LONG_VALUE ? 'col-span-full' : 'min-w-0'}
            >
              <dt className="text-xs text-muted">{name}</dt>
              <dd className="text-base font-medium whitespace-pre-wrap">
                <Value value={value ?? unread ?? null} />
                {unread !== undefined && (
                  <span className="block text-xs font-normal text-warn">
                    Not read: rules take it as missing
                  </span>
                )}
              </dd>
            </div>
          ))}
        </dl>
      )}
      {related.map(({ title, columns, rows, more }, index) => (
        <div key={index} className="space-y-1.5">
          <h3 className="font-medium">{capitalised(title)}</h3>
          <Table label={title}>
            <thead>
              <tr>
                {columns.map((name) => (
                  <th key={name}>{name}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              {rows.map((row, at) => (
                <tr key={at}>
                  {row.map((value, column) => (
                    <td key={column}>
                      <Value value={value} />
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </Table>
          {more > 0 && <p className="text-xs text-muted">And {count(more, 'more row')}.</p>}
        </div>
      ))}
      {facts.length > 0 && (
        <div className="space-y-1.5">
          <h3 className="text-xs font-medium text-muted">What is known</h3>
          <ul className="gap-x-6 leading-relaxed sm:columns-2">
            {facts.map((fact, index) => (
              <li key={index} className="break-inside-avoid">
                <SentenceText sentence={fact} />
              </li>
            ))}
          </ul>
          {moreFacts && <p className="text-xs text-muted">There is more on the Knowledge page.</p>}
        </div>
      )}
    </>
  );
}

/** The facts of any case, fetched when they are shown, and again when their `version` changes. */
export function FactsOf({
  scope,
  ...named
}: {
  scope: QueueScope;
  instance: string;
  version?: number;
}) {
  const input = { ...useWorkspace().scope, ...scope, ...named };
  const query = useQuery(useTRPC().labels.card.queryOptions(input, { meta: { live: false } }));
  return (
    <Loaded query={query} rows={1}>
      {(card) => <CaseFacts card={card} />}
    </Loaded>
  );
}
