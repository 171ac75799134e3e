import { useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { capitalised, count } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { SentenceText } from '@/components/ui/sentence';
import { Table } from '@/components/ui/table';
import type { CaseDescription } from '@/server/workspace/labelling/labels/cards';
import type { QueueScope } from './desk';
import { ColumnHeader, isMarked, MARKED, MarkedText, type ReasonMarks } from './reason-marks';

/** A value of more characters than these gets two cells of the grid, or a whole row. */
const LONGER_THAN = { oneCell: 20, twoCells: 36 };

const Value = ({ value }: { value: string | null }) =>
  value ?? <span className="font-normal text-muted italic">missing</span>;

interface CaseFieldProps {
  field: CaseDescription['fields'][number];
  marks?: ReasonMarks;
  isAlone: boolean;
}

function CaseField({
  field: { column, name, value, isText, unread },
  marks,
  isAlone,
}: CaseFieldProps) {
  const text = isText && value !== null ? value : undefined;
  const length = (value ?? unread ?? '').length;
  const fillsRow = text !== undefined || isAlone || length > LONGER_THAN.twoCells;
  const isPointed = isMarked(marks, { column });
  return (
    <div
      className={clsx(
        'relative min-w-0 rounded-md px-2 py-1',
        fillsRow
          ? 'col-span-full'
          : length > LONGER_THAN.oneCell && 'max-sm:col-span-full sm:col-span-2',
        isPointed
          ? MARKED
          : marks?.onPoint && text === undefined && 'bg-sunken hover:bg-accent-soft',
      )}
    >
      <dt className="text-xs text-muted">
        <ColumnHeader {...{ marks, column }} fillsCell={text === undefined}>
          {name}
        </ColumnHeader>
      </dt>
      <dd
        className={clsx(
          'whitespace-pre-wrap',
          text === undefined ? 'text-base font-medium' : 'text-lg leading-relaxed sm:text-xl',
        )}
      >
        {text !== undefined && marks ? (
          <MarkedText {...{ marks, column, text }} />
        ) : (
          <Value value={value ?? unread ?? null} />
        )}
        {unread !== undefined && (
          <span className="block text-xs font-normal text-warn">
            Not read: rules take it as missing
          </span>
        )}
      </dd>
    </div>
  );
}

/** A case's own row, the rows joined to it, or else the facts that name it. */
export function CaseFacts({
  card: { fields, related, facts, moreFacts },
  marks,
}: {
  card: CaseDescription;
  marks?: ReasonMarks;
}) {
  return (
    <>
      {fields.length > 0 && (
        <dl className="-mx-2 grid grid-cols-[repeat(auto-fill,minmax(9rem,1fr))] gap-1.5">
          {fields.map((field) => (
            <CaseField key={field.name} {...{ field, marks }} isAlone={fields.length === 1} />
          ))}
        </dl>
      )}
      {related.map(({ title, columns, columnIds, rows, more }, index) => (
        <div key={index} className="space-y-1.5">
          <h3 className="font-medium">{capitalised(title)}</h3>
          <Table label={title}>
            <thead>
              <tr>
                {columns.map((name, at) => (
                  <th
                    key={name}
                    className={clsx(
                      'relative',
                      isMarked(marks, { column: columnIds[at]! }) && 'bg-accent-soft',
                    )}
                  >
                    <ColumnHeader marks={marks} column={columnIds[at]!} fillsCell>
                      {name}
                    </ColumnHeader>
                  </th>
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
  marks,
  ...named
}: {
  scope: QueueScope;
  instance: string;
  version?: number;
  marks?: ReasonMarks;
}) {
  const input = { ...useWorkspace().scope, ...scope, ...named };
  const query = useQuery(useTRPC().labels.card.queryOptions(input, { meta: { live: false } }));
  return (
    <Loaded query={query} rows={1}>
      {(card) => <CaseFacts card={card} marks={marks} />}
    </Loaded>
  );
}
