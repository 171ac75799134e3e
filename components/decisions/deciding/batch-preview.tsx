import { OutcomeBadge } from '@/components/review/releases/outcome';
import { Badge } from '@/components/ui/badge';
import { Row, Rows } from '@/components/ui/card';
import { Disclosure } from '@/components/ui/disclosure';
import { count, number } from '@/components/ui/format';
import { Notice } from '@/components/ui/notice';
import type { Outputs } from '@/server/api/root';

type Preview = Outputs['decisions']['previewTable'];
type Column = Preview['columns'][number];

const TYPES: Record<NonNullable<Column['type']>, string> = {
  id: 'Ids',
  category: 'Categories',
  ordered: 'Ordered categories',
  set: 'Sets of categories',
  number: 'Numbers',
  date: 'Dates',
  time: 'Times of day',
  duration: 'Durations',
  text: 'Text',
};

/** How a file was read and what the rules make of it. Nothing here has been logged as a decision. */
export function BatchPreview({ preview }: { preview: Preview }) {
  const { columns, warnings, outcomes, rows, total, doubted } = preview;
  const [ids, consulted, kept, ignored] = (['id', 'consulted', 'kept', 'ignored'] as const).map(
    (use) => columns.filter((column) => column.use === use),
  ) as [Column[], Column[], Column[], Column[]];
  const truth = columns.find(({ use }) => use === 'truth');
  return (
    <>
      <ul aria-label="Outcomes" className="flex flex-wrap gap-x-5 gap-y-2">
        {outcomes.map(({ outcome, count: cases }) => (
          <li key={outcome} className="flex items-center gap-2">
            <OutcomeBadge outcome={outcome} /> {count(cases, 'case')}
          </li>
        ))}
      </ul>
      {(doubted > 0 || warnings.length > 0) && (
        <Notice tone="warn" title="Check these before you go on">
          {doubted > 0 && (
            <p>{count(doubted, 'row')} may be mistyped. Such rows are listed first.</p>
          )}
          {warnings.map((warning) => (
            <p key={warning}>{warning}</p>
          ))}
        </Notice>
      )}
      <div className="grid items-start gap-4 lg:grid-cols-2">
        <div className="min-w-0 space-y-2">
          <h3 className="font-medium">How the columns were read</h3>
          <p>
            {ids[0]
              ? `The cases are named by the column “${ids[0].header}”.`
              : 'The file has no column of ids for these cases, so each is given a new id.'}
          </p>
          {consulted.length > 0 && (
            <ColumnList label="Columns that the rules consult" columns={consulted} />
          )}
          {kept.length > 0 && (
            <Disclosure
              summary={`${count(kept.length, 'column')} that no rule consults, kept for later rules`}
            >
              <ColumnList label="Columns that are kept" columns={kept} />
            </Disclosure>
          )}
          {truth && <p>“{truth.header}” holds the true outcomes. No rule sees them.</p>}
          {ignored.length > 0 && (
            <p>Ignored: {ignored.map(({ header }) => `“${header}”`).join(', ')}.</p>
          )}
        </div>
        <div className="min-w-0 space-y-2">
          <h3 className="font-medium">
            {rows.length < total ? `${rows.length} of the ${number(total)} rows` : 'The rows'}
          </h3>
          <Rows aria-label="Rows">
            {rows.map(({ line, id, outcome, rule, cautions }) => (
              <Row key={line} className="flex items-center gap-3">
                <span className="min-w-0 flex-1 break-words">
                  {id ?? `Line ${line}`}
                  {cautions.length > 0 && (
                    <span className="block text-xs text-warn">{cautions.join(' ')}</span>
                  )}
                </span>
                {rule !== null && <span className="text-xs text-muted">Rule {rule}</span>}
                <OutcomeBadge outcome={outcome} />
              </Row>
            ))}
          </Rows>
        </div>
      </div>
    </>
  );
}

function ColumnList({ label, columns }: { label: string; columns: readonly Column[] }) {
  return (
    <Rows aria-label={label}>
      {columns.map(({ header, type, example, missing }) => (
        <Row key={header} className="flex flex-wrap items-center gap-x-3">
          <span className="min-w-0 flex-1 font-medium break-words">{header}</span>
          {missing > 0 && <Badge tone="warn">{number(missing)} missing</Badge>}
          <span className="min-w-0 break-words text-muted">
            {type && TYPES[type]}
            {example !== null && `, such as ${example}`}
          </span>
        </Row>
      ))}
    </Rows>
  );
}
