'use client';
import { type ComponentProps, useState } from 'react';
import { Input } from '@/components/ui/field';

type NumberFieldProps = Omit<ComponentProps<typeof Input>, 'value' | 'onChange'> & {
  value: number | null;
  onChange: (value: number | null) => void;
};

const read = (text: string) => (text === '' ? null : Number(text));

/** A number that may be left empty. What was typed, such as "0.50", stays while it means the value. */
export function NumberField({ value, onChange, ...rest }: NumberFieldProps) {
  const [typed, setTyped] = useState('');
  return (
    <Input
      type="number"
      step="any"
      {...rest}
      value={read(typed) === value ? typed : (value ?? '')}
      onChange={({ target }) => {
        setTyped(target.value);
        onChange(read(target.value));
      }}
    />
  );
}
