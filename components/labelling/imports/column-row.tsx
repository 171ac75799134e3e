import { Badge } from '@/components/ui/badge';
import { Choice, Select } from '@/components/ui/field';
import { count, number } from '@/components/ui/format';
import type { ColumnChoice } from '@/server/workspace/data/tables/choices';
import type { PreviewedTable } from './choices';

type Column = PreviewedTable['columns'][number];

interface ColumnRowProps {
  column: Column;
  chosen?: ColumnChoice;
  /** Set for the columns that are no facts. */
  part?: 'Labels' | 'Id';
  onChange: (change: Omit<ColumnChoice, 'name'>) => void;
}

const TYPES = [
  ['category', 'Category'],
  ['number', 'Number'],
  ['date', 'Date'],
  ['text', 'Text'],
  ['id', 'Id, only for joins'],
] as const;

const ROLES = [
  ['usable', 'Rules may use it'],
  ['protected', 'Protected from learning'],
  ['shown', 'Only shown'],
] as const;

export function ColumnRow({ column, chosen, part, onChange }: ColumnRowProps) {
  const { name, type, question, dateOrder, decimalMark } = column;
  const omit = chosen?.omit ?? column.omit;
  const detailed = !part && !omit;
  return (
    <tr className="align-top">
      <th scope="row" className="min-w-28 leading-9">
        {name}
      </th>
      <td className="w-52 min-w-44 space-y-1.5">
        {part ? (
          <span className="leading-9">
            <Badge tone="accent">{part}</Badge>
          </span>
        ) : (
          <Select
            label={`Type of ${name}`}
            hideLabel
            value={omit ? '' : (chosen?.type ?? type)}
            onChange={({ target }) =>
              onChange({
                omit: target.value === '',
                type: TYPES.find(([value]) => value === target.value)?.[0] ?? type,
              })
            }
          >
            {TYPES.map(([value, text]) => (
              <option key={value} value={value}>
                {text}
              </option>
            ))}
            <option value="">Leave it out</option>
          </Select>
        )}
        {detailed && (type !== 'id' || column.join) && (
          <Select
            label={`Role of ${name}`}
            hideLabel
            value={chosen?.role ?? column.role}
            onChange={({ target }) =>
              onChange({ role: ROLES.find(([role]) => role === target.value)?.[0] })
            }
          >
            {ROLES.map(([role, text]) => (
              <option key={role} value={role}>
                {text}
              </option>
            ))}
          </Select>
        )}
        {detailed && (question ?? dateOrder) && (
          <Select
            label={`Order of the dates in ${name}`}
            hideLabel
            aria-invalid={question !== null}
            value={chosen?.dateOrder ?? dateOrder ?? ''}
            onChange={({ target }) =>
              onChange({ dateOrder: target.value === 'day-first' ? 'day-first' : 'month-first' })
            }
          >
            <option value="" disabled>
              Which is first?
            </option>
            <option value="day-first">Day first</option>
            <option value="month-first">Month first</option>
          </Select>
        )}
        {detailed && decimalMark && (
          <Select
            label={`Decimal mark of ${name}`}
            hideLabel
            value={chosen?.decimalMark ?? decimalMark}
            onChange={({ target }) => onChange({ decimalMark: target.value === ',' ? ',' : '.' })}
          >
            <option value=".">Decimal point</option>
            <option value=",">Decimal comma</option>
          </Select>
        )}
      </td>
      <td className="min-w-56 space-y-1 pt-4!">
        {!omit && <Values {...{ column, chosen, onChange }} />}
      </td>
      <td className="max-w-64 min-w-40 pt-4! text-xs text-muted">
        <span className="line-clamp-2">
          {column.cells.map((cell) => cell.trim() || '–').join(' · ')}
        </span>
      </td>
    </tr>
  );
}

function Values({ column, chosen, onChange }: Omit<ColumnRowProps, 'part'>) {
  const { name, values, distinct, range, missing, merged, moreMerged, join, keptApart } = column;
  if (column.question)
    return <p className="text-bad">Does {column.question} have the day or the month first?</p>;
  const listed = values.map(({ value, count }) => `${value} (${number(count)})`).join(', ');
  const more = distinct > values.length ? ` and ${number(distinct - values.length)} more` : '';
  return (
    <>
      <p>
        {range ?? listed + more}
        {missing > 0 && (
          <span className="text-muted">
            {(range ?? listed) && '; '}
            {number(missing)} missing
          </span>
        )}
      </p>
      {join && (
        <p>
          <Badge tone="good">Joins {join.table}</Badge>{' '}
          {join.unmatched > 0 && (
            <span className="text-xs text-warn">
              {count(join.unmatched, 'row')} without a match
            </span>
          )}
        </p>
      )}
      {merged.map(({ value, spellings }) => (
        <p key={value} className="text-xs whitespace-pre-wrap text-muted">
          {spellings.map((spelling) => `“${spelling}”`).join(', ')} → {value}
        </p>
      ))}
      {moreMerged > 0 && (
        <p className="text-xs text-muted">And {count(moreMerged, 'more merged value')}.</p>
      )}
      {(merged.length > 0 || keptApart) && (
        <Choice
          label={
            <>
              Merge these spellings<span className="sr-only"> of {name}</span>
            </>
          }
          className="text-xs"
          checked={chosen?.mergeSpellings ?? !keptApart}
          onChange={({ target }) => onChange({ mergeSpellings: target.checked })}
        />
      )}
    </>
  );
}
