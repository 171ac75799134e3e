import clsx from 'clsx';
import { LoaderCircle, type LucideIcon } from 'lucide-react';
import Link from 'next/link';
import type { ComponentProps, MouseEvent, ReactNode } from 'react';

const TONES = {
  primary: 'border-transparent bg-accent text-on-accent hover:opacity-90',
  plain: 'border-line-strong bg-surface shadow-card hover:bg-sunken',
  ghost: 'border-transparent text-muted hover:bg-sunken hover:text-ink',
  good: 'border-good/30 bg-good-soft text-good hover:border-good',
  bad: 'border-bad/30 bg-bad-soft text-bad hover:border-bad',
};

const SIZES = {
  small: 'min-h-7 gap-1.5 px-2 text-xs',
  medium: 'min-h-9 gap-2 px-3',
  large: 'min-h-12 gap-2.5 px-5 text-base',
};

interface Look {
  tone?: keyof typeof TONES;
  size?: keyof typeof SIZES;
  icon?: LucideIcon;
}

export function buttonClass(
  { tone = 'plain', size = 'medium' }: Look = {},
  extra?: string,
): string {
  return clsx(
    'inline-flex shrink-0 items-center justify-center rounded-md border font-medium transition-colors',
    'max-w-full disabled:opacity-50 aria-busy:opacity-70',
    TONES[tone],
    SIZES[size],
    extra,
  );
}

export function Kbd({ children }: { children: ReactNode }) {
  return (
    <kbd className="rounded border border-current/30 px-1 font-sans text-[0.7rem] leading-4 font-medium">
      {children}
    </kbd>
  );
}

interface ButtonProps extends ComponentProps<'button'>, Look {
  /** Shows a spinner and ignores presses, but keeps the keyboard's focus. */
  busy?: boolean;
  /** The key that does the same, shown on the button. Bind it with `useKeys`. */
  shortcut?: string;
  /** For a button that people press several times in a row, such as one that moves a row up. */
  repeats?: boolean;
}

export function Button({
  tone,
  size,
  icon: Icon,
  busy,
  shortcut,
  repeats,
  className,
  children,
  onClick,
  ...rest
}: ButtonProps) {
  function press(event: MouseEvent<HTMLButtonElement>) {
    // The browser numbers the clicks of a double click, even if the first has replaced the button
    // under the pointer by another. Preventing the default also keeps a form from being sent.
    const isSecondClick = event.detail === 2 && !repeats;
    if (busy || isSecondClick) event.preventDefault();
    else onClick?.(event);
  }
  return (
    <button
      type="button"
      className={buttonClass({ tone, size }, className)}
      aria-busy={busy || undefined}
      aria-keyshortcuts={shortcut}
      onClick={press}
      {...rest}
    >
      {busy ? (
        <LoaderCircle aria-hidden className="size-4 animate-spin" />
      ) : (
        Icon && <Icon aria-hidden className="size-4 shrink-0" />
      )}
      {children}
      {shortcut && (
        <span aria-hidden className="max-sm:hidden">
          <Kbd>{shortcut}</Kbd>
        </span>
      )}
    </button>
  );
}

export function ButtonLink({
  tone,
  size,
  icon: Icon,
  className,
  children,
  ...rest
}: ComponentProps<typeof Link> & Look) {
  return (
    <Link className={buttonClass({ tone, size }, className)} {...rest}>
      {Icon && <Icon aria-hidden className="size-4 shrink-0" />}
      {children}
    </Link>
  );
}

/** A link to a file that a route handler serves. */
export function DownloadLink({
  tone,
  size,
  icon: Icon,
  className,
  children,
  ...rest
}: ComponentProps<'a'> & Look) {
  return (
    <a download className={buttonClass({ tone, size }, className)} {...rest}>
      {Icon && <Icon aria-hidden className="size-4 shrink-0" />}
      {children}
    </a>
  );
}
