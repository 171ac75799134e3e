import { Section } from '@/components/ui/card';
import { Choice, Input, Select } from '@/components/ui/field';
import { count } from '@/components/ui/format';
import { Notice } from '@/components/ui/notice';
import { Table } from '@/components/ui/table';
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

export function TablePreview({ table, label, several, choices, onChange }: TablePreviewProps) {
  const { sheet: name, columns } = table;
  const chosen = choices.tables?.find((one) => one.name === name);
  const change = (more: Partial<NonNullable<typeof chosen>>) =>
    onChange(withTable(choices, { name, ...more }));
  const omit = chosen?.omit ?? table.omit;
  const include = several && (
    <Choice
      label="Import this table"
      checked={!omit}
      onChange={({ target }) => change({ omit: !target.checked })}
    />
  );
  return (
    <Section
      title={several ? name : 'How it is read'}
      lead={columns.length > 0 && `${count(table.rows, 'row')}, ${count(columns.length, 'column')}`}
      actions={include}
    >
      {!omit && (
        <div className="grid grid-cols-2 gap-3 sm:grid-cols-4">
          {table.encoding !== null && (
            <FileReading file={table.file} detected={table} {...{ choices, onChange }} />
          )}
          <Input
            label="Header on line"
            type="number"
            min={0}
            title="0 if there is no header"
            defaultValue={table.headerLine ?? ''}
            onChange={({ target }) =>
              change({
                headerLine:
                  target.value && target.validity.valid ? target.valueAsNumber : undefined,
              })
            }
          />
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
        </div>
      )}
      {table.mistake && <Notice tone="bad">{table.mistake}</Notice>}
      <Warnings warnings={table.warnings} />
      {columns.length > 0 && (
        <Table label={`Columns of ${name}`}>
          <thead>
            <tr>
              {['Column', 'Read as', 'Values', 'First rows'].map((title) => (
                <th key={title} scope="col">
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {columns.map((column) => (
              <ColumnRow
                key={column.name}
                column={column}
                chosen={chosen?.columns?.find((one) => one.name === column.name)}
                part={
                  column.name === label ? 'Labels' : column.name === table.id ? 'Id' : undefined
                }
                onChange={(more) =>
                  onChange(withColumn(choices, name, { name: column.name, ...more }))
                }
              />
            ))}
          </tbody>
        </Table>
      )}
    </Section>
  );
}
