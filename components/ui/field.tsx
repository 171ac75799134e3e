import clsx from 'clsx';
import { type ComponentProps, type ReactNode, useId } from 'react';

const CONTROL =
  'min-h-9 w-full min-w-0 rounded-md border border-line-strong bg-surface px-2.5 py-1.5 -outline-offset-1 file:mr-3 file:rounded file:bg-sunken file:px-2.5 file:py-0.5 file:font-medium disabled:opacity-60 aria-invalid:border-bad max-sm:text-base';

interface Labelled {
  label: string;
  hint?: ReactNode;
  /** Keeps the label for screen readers only. */
  hideLabel?: boolean;
  /** For the whole field: label, control and hint. */
  className?: string;
}

interface FieldProps extends Labelled {
  children: (control: { id: string; 'aria-describedby'?: string }) => ReactNode;
}

function Field({ label, hint, hideLabel, className, children }: FieldProps) {
  const id = useId();
  return (
    <div className={clsx('min-w-0', className)}>
      <label htmlFor={id} className={hideLabel ? 'sr-only' : 'mb-1 block font-medium'}>
        {label}
      </label>
      {children({ id, 'aria-describedby': hint ? `${id}-hint` : undefined })}
      {hint && (
        <p id={`${id}-hint`} className="mt-1 text-xs text-muted">
          {hint}
        </p>
      )}
    </div>
  );
}

type Code = { code?: boolean };

const asCode = (code?: boolean) =>
  code
    ? {
        className: clsx(CONTROL, 'font-mono'),
        spellCheck: false,
        autoCapitalize: 'off',
        autoCorrect: 'off',
      }
    : { className: CONTROL };

export function Input({
  label,
  hint,
  hideLabel,
  className,
  code,
  ...rest
}: Labelled & Code & ComponentProps<'input'>) {
  return (
    <Field {...{ label, hint, hideLabel, className }}>
      {(control) => <input {...control} {...asCode(code)} {...rest} />}
    </Field>
  );
}

/** Hands a chosen file over at once. It then empties itself, so the same file can be chosen again. */
export function FileInput({
  onChoose,
  ...rest
}: Labelled & ComponentProps<'input'> & { onChoose: (file: File) => Promise<void> }) {
  return (
    <Input
      {...rest}
      type="file"
      onChange={({ target }) => {
        const file = target.files?.[0];
        if (file) void onChoose(file).finally(() => (target.value = ''));
      }}
    />
  );
}

export function Textarea({
  label,
  hint,
  hideLabel,
  className,
  code,
  ...rest
}: Labelled & Code & ComponentProps<'textarea'>) {
  return (
    <Field {...{ label, hint, hideLabel, className }}>
      {(control) => <textarea rows={3} {...control} {...asCode(code)} {...rest} />}
    </Field>
  );
}

export function Select({
  label,
  hint,
  hideLabel,
  className,
  ...rest
}: Labelled & ComponentProps<'select'>) {
  return (
    <Field {...{ label, hint, hideLabel, className }}>
      {(control) => <select {...control} className={CONTROL} {...rest} />}
    </Field>
  );
}

type ChoiceProps = { label: ReactNode; hint?: ReactNode } & ComponentProps<'input'>;

/** A checkbox or, with `type="radio"`, a radio button. */
export function Choice({ label, hint, className, ...rest }: ChoiceProps) {
  return (
    <label className={clsx('flex items-start gap-2.5', className)}>
      <input type="checkbox" className="mt-0.5 size-4 shrink-0 accent-accent" {...rest} />
      <span className="min-w-0">
        {label}
        {hint && <span className="block text-xs text-muted">{hint}</span>}
      </span>
    </label>
  );
}

/** A form that stays on the page when it is sent. */
export function Form({
  onSubmit,
  className = 'space-y-4',
  ...rest
}: Omit<ComponentProps<'form'>, 'onSubmit'> & { onSubmit: () => void }) {
  return (
    <form
      method="post"
      className={className}
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit();
      }}
      {...rest}
    />
  );
}
