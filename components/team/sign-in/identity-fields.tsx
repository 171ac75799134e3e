import { Input } from '@/components/ui/field';
import { LIMITS } from '@/server/limits';

interface FieldProps {
  value: string;
  onChange: (value: string) => void;
  hint?: string;
  required?: boolean;
}

export function NameField({ onChange, ...rest }: FieldProps) {
  return (
    <Input
      label="Your name"
      hint="Colleagues see it beside what you do."
      autoComplete="name"
      required
      maxLength={LIMITS.nameLength}
      onChange={(event) => onChange(event.target.value)}
      {...rest}
    />
  );
}

/** Not `type="email"`, with which browsers refuse accents and rewrite international domains. */
export function EmailField({ onChange, ...rest }: FieldProps) {
  return (
    <Input
      label="Email address"
      inputMode="email"
      autoComplete="username"
      autoCapitalize="off"
      spellCheck={false}
      required
      onChange={(event) => onChange(event.target.value)}
      {...rest}
    />
  );
}
