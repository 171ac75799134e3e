import { SlidersHorizontal } from 'lucide-react';
import { useState } from 'react';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { count } from '@/components/ui/format';
import type { Correction, ReadingNote } from '@/server/formats/table/notes';
import {
  type ColumnFieldProps,
  ReadingOptions,
  RoleSelect,
  TypeSelect,
} from '../columns/column-fields';
import { Samples, ValueSummary } from '../columns/column-values';
import { NoteLine } from '../columns/reading-note';
import type { PreviewedTable } from './choices';

interface ColumnRowProps extends ColumnFieldProps {
  column: PreviewedTable['columns'][number];
  /** Set for the columns that are no facts. */
  part?: 'Labels' | 'Id';
  notes: readonly ReadingNote[];
  onCorrect: (correction: Correction) => void;
}

/** One line for a column. What is said about it, and its further options, stand underneath. */
export function ColumnRow({ part, notes, onCorrect, ...fields }: ColumnRowProps) {
  const { column, chosen } = fields;
  const { name, join } = column;
  const [open, setOpen] = useState(false);
  const omit = !part && (chosen?.omit ?? column.omit);
  const hasOptions = !omit && part !== 'Id';
  const isOpen = open && hasOptions;
  return (
    <>
      <tr>
        <th scope="row" className={omit ? 'max-w-56 min-w-28 text-muted' : 'max-w-56 min-w-28'}>
          {name}
        </th>
        {part ? (
          <td colSpan={2}>
            <Badge tone="accent">{part}</Badge>{' '}
            <span className="text-xs text-muted">
              {part === 'Id'
                ? 'It names the rows, so rules do not test it.'
                : 'Rules are learned from these.'}
            </span>
          </td>
        ) : (
          <>
            <td className="w-44 min-w-40">{!omit && <TypeSelect hideLabel {...fields} />}</td>
            <td className="w-44 min-w-40">
              <RoleSelect
                hideLabel
                {...fields}
                role={omit ? 'left-out' : (chosen?.role ?? column.role)}
                isLoneId={column.type === 'id' && !join}
              />
            </td>
          </>
        )}
        <td className="w-72 min-w-56">
          {join ? (
            <>
              <Badge tone="good">Joins {join.table}</Badge>{' '}
              {join.unmatched > 0 && (
                <span className="text-xs text-warn">
                  {count(join.unmatched, 'row')} without a match
                </span>
              )}
            </>
          ) : (
            !omit && <ValueSummary column={column} />
          )}
        </td>
        <td className="w-52 min-w-44">{!omit && <Samples column={column} most={2} />}</td>
        <td className="w-10 pl-0!">
          {hasOptions && (
            <Button
              tone="ghost"
              size="small"
              icon={SlidersHorizontal}
              title="Options"
              aria-label={`Options of ${name}`}
              aria-expanded={isOpen}
              onClick={() => setOpen(!open)}
            />
          )}
        </td>
      </tr>
      {(notes.length > 0 || isOpen) && (
        <tr className="border-t-0!">
          <td colSpan={6} className="space-y-2 pt-0!">
            {notes.map((note) => (
              <NoteLine key={note.message} note={note} onCorrect={onCorrect} />
            ))}
            {isOpen && (
              <div className="grid gap-6 rounded-lg border bg-page p-3 lg:grid-cols-[2fr_1fr]">
                <ReadingOptions {...fields} />
                <Samples column={column} />
              </div>
            )}
          </td>
        </tr>
      )}
    </>
  );
}
