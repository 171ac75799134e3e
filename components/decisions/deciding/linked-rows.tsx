import { Plus, X } from 'lucide-react';
import { Button } from '@/components/ui/button';
import { capitalised } from '@/components/ui/format';
import type { RowValues } from '@/server/runtime/cases/read-values';
import type { LinkedForm } from '@/server/workspace/decisions/deciding/form';
import { collectValues, FieldGrid, type FieldValues } from './field-grid';

interface TypedRow {
  readonly key: number;
  readonly values: FieldValues;
  readonly linked: TypedRows;
}

/** The rows that have been added, by the name of their table. */
export type TypedRows = ReadonlyMap<string, readonly TypedRow[]>;

/** The rows as the API takes them among a case's values. */
export function collectRows(typed: TypedRows): RowValues {
  return Object.fromEntries(
    [...typed]
      .filter(([, rows]) => rows.length > 0)
      .map(([name, rows]) => [
        name,
        rows.map(({ values, linked }) => ({ ...collectValues(values), ...collectRows(linked) })),
      ]),
  );
}

interface LinkedRowsProps {
  tables: readonly LinkedForm[];
  typed: TypedRows;
  onChange: (typed: TypedRows) => void;
}

export function LinkedRows({ tables, typed, onChange }: LinkedRowsProps) {
  return tables.map(({ name, noun, hasMany, fields, linked }) => {
    const rows = typed.get(name) ?? [];
    const setRows = (next: readonly TypedRow[]) => onChange(new Map(typed).set(name, next));
    const empty = { key: (rows.at(-1)?.key ?? 0) + 1, values: new Map(), linked: new Map() };
    return (
      <fieldset key={name} className="mt-3 min-w-0 space-y-2">
        <legend className="font-medium">{capitalised(name)}</legend>
        {rows.map((row, at) => (
          <div
            key={row.key}
            role="group"
            aria-label={`${capitalised(noun)} ${at + 1}`}
            className="flex items-start gap-2 rounded-lg border p-3"
          >
            <div className="min-w-0 flex-1">
              <FieldGrid
                fields={fields}
                values={row.values}
                onChange={(values) => setRows(rows.with(at, { ...row, values }))}
              />
              <LinkedRows
                tables={linked}
                typed={row.linked}
                onChange={(inner) => setRows(rows.with(at, { ...row, linked: inner }))}
              />
            </div>
            <Button
              size="small"
              tone="ghost"
              icon={X}
              aria-label={`Remove ${noun} ${at + 1}`}
              onClick={() => setRows(rows.toSpliced(at, 1))}
            >
              Remove
            </Button>
          </div>
        ))}
        {(hasMany || rows.length === 0) && (
          <Button size="small" icon={Plus} onClick={() => setRows([...rows, empty])}>
            {hasMany ? `Add a row to ${name}` : `Describe the ${noun}`}
          </Button>
        )}
      </fieldset>
    );
  });
}
