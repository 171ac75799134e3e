/** The controls that say how a column is read. The import preview and the page of columns share them. */
import { Choice, Input, Select, Textarea } from '@/components/ui/field';
import { count } from '@/components/ui/format';
import { COLUMN_TYPES, type ColumnRole } from '@/server/model/schema/schema';
import type { ColumnChoice } from '@/server/workspace/data/tables/choices';
import type { ColumnSummary } from '@/server/workspace/labelling/imports/column-summary';
import { ROLE_NAMES, TYPE_NAMES } from './names';

export type ColumnChange = Omit<ColumnChoice, 'name'>;

export interface ColumnFieldProps {
  column: ColumnSummary;
  chosen?: ColumnChange;
  onChange: (change: ColumnChange) => void;
}

/** What was chosen for one type says nothing about the next. */
const NO_READING: ColumnChange = { order: undefined, setSeparator: undefined, unit: undefined };

export function TypeSelect({
  column,
  chosen,
  onChange,
  hideLabel,
}: ColumnFieldProps & { hideLabel?: boolean }) {
  return (
    <Select
      label={`Type of ${column.name}`}
      hideLabel={hideLabel}
      value={chosen?.type ?? column.type}
      onChange={({ target }) =>
        onChange({ ...NO_READING, type: COLUMN_TYPES.find((type) => type === target.value) })
      }
    >
      {Object.entries(TYPE_NAMES).map(([type, text]) => (
        <option key={type} value={type}>
          {text}
        </option>
      ))}
    </Select>
  );
}

interface RoleSelectProps extends ColumnFieldProps {
  role: ColumnRole;
  /** An id that joins nothing has no facts, so rules cannot use it whatever its role is. */
  isLoneId: boolean;
  hideLabel?: boolean;
}

export function RoleSelect({ column, role, isLoneId, onChange, hideLabel }: RoleSelectProps) {
  const roles = (Object.keys(ROLE_NAMES) as ColumnRole[]).filter(
    (one) => !isLoneId || one === 'shown' || one === 'left-out',
  );
  function choose(chosen: ColumnRole) {
    if (chosen === 'left-out') onChange({ omit: true });
    else onChange(isLoneId ? { omit: false } : { omit: false, role: chosen });
  }
  return (
    <Select
      label={`Role of ${column.name}`}
      hideLabel={hideLabel}
      value={roles.includes(role) ? role : 'shown'}
      onChange={({ target }) => choose(target.value as ColumnRole)}
    >
      {roles.map((one) => (
        <option key={one} value={one}>
          {ROLE_NAMES[one]}
        </option>
      ))}
    </Select>
  );
}

const split = (text: string, separator: string) =>
  text
    .split(separator)
    .map((part) => part.trim())
    .filter((part) => part !== '');

function NumberOptions({ column: { type, format }, chosen, onChange }: ColumnFieldProps) {
  return (
    <>
      <Select
        label="Decimal mark"
        value={chosen?.decimalMark ?? format.decimalMark ?? '.'}
        onChange={({ target }) => onChange({ decimalMark: target.value === ',' ? ',' : '.' })}
      >
        <option value=".">Point, as in 1,200.50</option>
        <option value=",">Comma, as in 1.200,50</option>
      </Select>
      {type === 'number' ? (
        <Input
          label="Unit"
          maxLength={40}
          hint="Other units are converted to it. With none, each number is taken as it stands."
          value={chosen?.unit ?? format.unit ?? ''}
          onChange={({ target }) => onChange({ unit: target.value })}
        />
      ) : (
        <Select
          label="12:30 means"
          value={chosen?.clockUnit ?? format.clockUnit ?? 'hours'}
          onChange={({ target }) =>
            onChange({ clockUnit: target.value === 'hours' ? 'hours' : 'minutes' })
          }
        >
          <option value="hours">12 hours 30 minutes</option>
          <option value="minutes">12 minutes 30 seconds</option>
        </Select>
      )}
    </>
  );
}

function DateOptions({ column: { format }, chosen, onChange }: ColumnFieldProps) {
  const start = chosen?.centuryStart ?? format.centuryStart;
  return (
    <>
      <Select
        label="Order of dates"
        value={chosen?.dateOrder ?? format.dateOrder ?? ''}
        onChange={({ target }) =>
          onChange({ dateOrder: target.value === 'day-first' ? 'day-first' : 'month-first' })
        }
      >
        <option value="" disabled>
          Not chosen
        </option>
        <option value="day-first">Day first</option>
        <option value="month-first">Month first</option>
      </Select>
      <Input
        label="Years of two digits start at"
        type="number"
        min={1000}
        max={9900}
        hint={
          start === undefined ? 'A year, such as 1930.' : `They fall in ${start} to ${start + 99}.`
        }
        defaultValue={start}
        onChange={({ target }) =>
          target.value && target.validity.valid && onChange({ centuryStart: target.valueAsNumber })
        }
      />
    </>
  );
}

function MergedSpellings({
  column: { merged, moreMerged, keptApart },
  chosen,
  onChange,
}: ColumnFieldProps) {
  return (
    <div className="space-y-1">
      <Choice
        label="Merge spellings such as Yes and YES"
        checked={chosen?.mergeSpellings ?? !keptApart}
        onChange={({ target }) => onChange({ mergeSpellings: target.checked })}
      />
      {merged.map(({ value, spellings }) => (
        <p key={value} className="text-xs whitespace-pre-wrap text-muted">
          {spellings.map((spelling) => `“${spelling}”`).join(', ')} → {value}
        </p>
      ))}
      {moreMerged > 0 && (
        <p className="text-xs text-muted">And {count(moreMerged, 'more merged value')}.</p>
      )}
    </div>
  );
}

/** The options of the column's present type. */
export function ReadingOptions(props: ColumnFieldProps) {
  const { column, chosen, onChange } = props;
  const { type, format } = column;
  return (
    <div
      key={type}
      role="group"
      aria-label={`Reading of ${column.name}`}
      className="grid gap-3 sm:grid-cols-2"
    >
      {(type === 'number' || type === 'duration') && <NumberOptions {...props} />}
      {type === 'date' && <DateOptions {...props} />}
      {type === 'ordered' && (
        <Textarea
          label="Order"
          hint="One value on each line, the lowest first."
          rows={Math.min(8, (format.order?.length ?? 2) + 1)}
          defaultValue={(chosen?.order ?? format.order)?.join('\n')}
          onChange={({ target }) => onChange({ type, order: split(target.value, '\n') })}
        />
      )}
      {type === 'set' && (
        <Input
          label="Between the members"
          maxLength={10}
          hint="Such as a comma or a semicolon."
          defaultValue={chosen?.setSeparator ?? format.setSeparator}
          onChange={({ target }) => onChange({ type, setSeparator: target.value || undefined })}
        />
      )}
      {type === 'category' && <MergedSpellings {...props} />}
      <Input
        label="Counts as missing"
        placeholder={format.missing ? 'Only empty cells' : '?, N/A, NA, NaN, NULL'}
        hint="Texts with commas between them, in place of the usual ones. Type only a comma for none. An empty cell is always missing."
        defaultValue={(chosen?.missing ?? format.missing)?.join(', ')}
        onChange={({ target: { value } }) =>
          onChange({ missing: value === '' && !format.missing ? undefined : split(value, ',') })
        }
      />
    </div>
  );
}
