'use client';
import { useRef } from 'react';
import { Button } from '@/components/ui/button';
import { Disclosure } from '@/components/ui/disclosure';
import { Textarea } from '@/components/ui/field';
import { LIMITS } from '@/server/limits';
import { FUNCTIONS } from '@/server/model/formulas/functions';
import type { Ingredients } from './types';

interface FormulaFieldProps {
  ingredients: Ingredients;
  value: string;
  isInvalid: boolean;
  onChange: (formula: string) => void;
}

/** The formula as text, with the names and functions that it can use one click away. */
export function FormulaField({ ingredients, value, isInvalid, onChange }: FormulaFieldProps) {
  const field = useRef<HTMLTextAreaElement>(null);
  const names = [
    ...ingredients.columns.map(({ text }) => text),
    ...ingredients.linkedRows.flatMap(({ text, columns }) => [
      text,
      ...columns.map((column) => `${text}.${column.text}`),
    ]),
  ];

  function insert(text: string) {
    const area = field.current!;
    area.setRangeText(text, area.selectionStart, area.selectionEnd, 'end');
    area.focus();
    onChange(area.value);
  }
  return (
    <div className="space-y-2">
      <Textarea
        ref={field}
        label="Formula"
        hint="As in a spreadsheet. A missing value or a division by zero gives a missing result."
        code
        required
        rows={2}
        maxLength={LIMITS.formulaLength}
        aria-invalid={isInvalid}
        value={value}
        onChange={(event) => onChange(event.target.value)}
      />
      <Disclosure summary="Columns and functions">
        <div
          role="group"
          aria-label="Columns"
          className="flex max-h-32 flex-wrap gap-1.5 overflow-y-auto p-0.5"
        >
          {names.map((name) => (
            <Button key={name} size="small" className="font-mono" onClick={() => insert(name)}>
              {name}
            </Button>
          ))}
        </div>
        <ul
          aria-label="Functions"
          className="grid max-h-48 gap-x-4 overflow-y-auto p-0.5 text-xs sm:grid-cols-2"
        >
          {Object.entries(FUNCTIONS).map(([name, { usage, meaning }]) => (
            <li key={name}>
              <button
                type="button"
                className="w-full rounded px-1.5 py-1 text-left hover:bg-sunken"
                onClick={() => insert(`${name}(`)}
              >
                <span className="block font-mono">{usage}</span>
                <span className="text-muted">{meaning}</span>
              </button>
            </li>
          ))}
        </ul>
      </Disclosure>
    </div>
  );
}
