import { Section } from '@/components/ui/card';
import { Disclosure } from '@/components/ui/disclosure';
import { Choice, Input, Select } from '@/components/ui/field';
import { count } from '@/components/ui/format';
import type { Correction } from '@/server/formats/table/notes';
import { MOST_HEADER_ROWS } from '@/server/formats/table/options';
import { ColumnTable } from '../columns/column-table';
import { NoteLine } from '../columns/reading-note';
import { type Choices, type PreviewedTable, withColumn, withFile, withTable } from './choices';
import { ColumnRow } from './column-row';
import { Warnings } from './task-preview';

const ENCODINGS = [
  'UTF-8',
  'UTF-16LE',
  'UTF-16BE',
  'windows-1252',
  'windows-1250',
  'windows-1251',
  'windows-1253',
  'windows-1254',
  'ISO-8859-2',
  'ISO-8859-15',
  'macintosh',
  'Shift_JIS',
  'GB18030',
  'Big5',
  'EUC-KR',
];
const SEPARATORS = new Map([
  [',', 'Comma'],
  [';', 'Semicolon'],
  ['\t', 'Tab'],
  ['|', 'Vertical bar'],
  [' ', 'Space'],
]);

interface Editing {
  choices: Choices;
  onChange: (choices: Choices) => void;
}

/** The encoding and the separator of a text file: as chosen, or else as detected. */
export function FileReading({
  file,
  detected,
  choices,
  onChange,
}: Editing & { file: string; detected?: PreviewedTable }) {
  const chosen = choices.files.find(({ name }) => name === file);
  const encoding = chosen?.encoding ?? detected?.encoding ?? '';
  const separator = chosen?.separator ?? detected?.separator ?? '';
  return (
    <>
      <Select
        label="Encoding"
        value={encoding}
        onChange={({ target }) =>
          onChange(withFile(choices, file, { encoding: target.value || undefined }))
        }
      >
        {[...new Set([encoding, ...ENCODINGS])].map((name) => (
          <option key={name} value={name}>
            {name || 'Detect'}
          </option>
        ))}
      </Select>
      <Select
        label="Separator"
        value={separator}
        onChange={({ target }) =>
          onChange(withFile(choices, file, { separator: target.value || undefined }))
        }
      >
        {[...new Set([separator, ...SEPARATORS.keys()])].map((one) => (
          <option key={one} value={one}>
            {SEPARATORS.get(one) ?? (one || 'Detect')}
          </option>
        ))}
      </Select>
    </>
  );
}

interface TablePreviewProps extends Editing {
  table: PreviewedTable;
  label: string | null;
  several: boolean;
}

function describeTable({ rows, columns, isKept, givesAnswers, omit }: PreviewedTable) {
  if (omit) return undefined;
  if (givesAnswers) return `${count(rows, 'row')}, matched to the cases by id. It adds no columns.`;
  if (columns.length === 0) return undefined;
  const size = `${count(rows, 'row')}, ${count(columns.length, 'column')}`;
  return isKept ? `${size}. No file replaces this table, so it is kept.` : size;
}

export function TablePreview({ table, label, several, choices, onChange }: TablePreviewProps) {
  const { sheet: name, columns, isKept } = table;
  const chosen = choices.tables?.find((one) => one.name === name);
  const change = (more: Partial<NonNullable<typeof chosen>>) =>
    onChange(withTable(choices, { name, ...more }));
  const omit = chosen?.omit ?? table.omit;
  const listNotes = (column?: string) =>
    table.notes.filter((note) =>
      column === undefined
        ? !columns.some((one) => one.name === note.column)
        : note.column === column,
    );

  function correct(column: string | undefined, correction: Correction) {
    const { encoding, ...layout } = correction.table ?? {};
    let next = withTable(choices, { name, ...layout });
    if (encoding) next = withFile(next, table.file, { encoding });
    if (correction.sheet) next = withTable(next, { name: correction.sheet, omit: false });
    const own = { ...correction.column, ...(correction.omit && { omit: true }) };
    onChange(column === undefined ? next : withColumn(next, name, { name: column, ...own }));
  }
  function namePart(column: string) {
    if (column === table.id) return 'Id';
    return column === label ? 'Labels' : undefined;
  }

  const include = several && !(isKept && table.isCases) && (
    <Choice
      label={isKept ? 'Keep this table' : 'Import this table'}
      checked={!omit}
      onChange={({ target }) => change({ omit: !target.checked })}
    />
  );
  const list = (
    <ColumnTable
      label={`Columns of ${name}`}
      columns={columns}
      hasNote={(column) => column.unread > 0 || listNotes(column.name).length > 0}
    >
      {(column) => (
        <ColumnRow
          key={column.name}
          column={column}
          chosen={chosen?.columns?.find((one) => one.name === column.name)}
          part={namePart(column.name)}
          notes={listNotes(column.name)}
          onCorrect={(correction) => correct(column.name, correction)}
          onChange={(more) => onChange(withColumn(choices, name, { name: column.name, ...more }))}
        />
      )}
    </ColumnTable>
  );
  return (
    <Section
      title={several ? name : 'How it is read'}
      lead={describeTable(table)}
      actions={include}
    >
      {!omit && !isKept && (
        <div className="grid grid-cols-2 gap-3 sm:grid-cols-5">
          {table.encoding !== null && (
            <FileReading file={table.file} detected={table} {...{ choices, onChange }} />
          )}
          <Input
            label="Header on line"
            type="number"
            min={0}
            title="0 if there is no header"
            placeholder={String(table.headerLine ?? '')}
            value={
              chosen && 'headerLine' in chosen
                ? (chosen.headerLine ?? '')
                : (table.headerLine ?? '')
            }
            onChange={({ target }) =>
              change({
                headerLine:
                  target.value && target.validity.valid ? target.valueAsNumber : undefined,
              })
            }
          />
          <Select
            label="Rows in the header"
            disabled={table.headerLine === 0}
            value={chosen?.headerRows ?? (table.headerRows || 1)}
            onChange={({ target }) => change({ headerRows: Number(target.value) })}
          >
            {Array.from({ length: MOST_HEADER_ROWS }, (_, at) => (
              <option key={at}>{at + 1}</option>
            ))}
          </Select>
          {!table.givesAnswers && (
            <Select
              label="Id column"
              value={(chosen?.id === undefined ? table.id : chosen.id) ?? ''}
              onChange={({ target }) => change({ id: target.value || null })}
            >
              <option value="">None: number the rows</option>
              {columns.map((column) => (
                <option key={column.name}>{column.name}</option>
              ))}
            </Select>
          )}
        </div>
      )}
      {listNotes().map((note) => (
        <NoteLine
          key={note.message}
          note={note}
          onCorrect={(correction) => correct(note.column, correction)}
        />
      ))}
      <Warnings warnings={table.warnings} />
      {columns.length > 0 &&
        (isKept ? <Disclosure summary="Its columns">{list}</Disclosure> : list)}
    </Section>
  );
}
