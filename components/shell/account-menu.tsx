'use client';
import { Check, ChevronsUpDown } from 'lucide-react';
import { signOut } from 'next-auth/react';
import Link from 'next/link';
import { DropdownMenu as Menu } from 'radix-ui';
import { useState } from 'react';
import { toast } from 'sonner';

const ITEM =
  'flex cursor-pointer items-center justify-between rounded px-2 py-1.5 outline-none data-highlighted:bg-sunken';
const THEMES = { system: 'As the system', light: 'Light', dark: 'Dark' };
const YEAR = 365 * 24 * 3600;

function setTheme(theme: string) {
  document.documentElement.dataset.theme = theme;
  document.cookie = `theme=${theme}; path=/; max-age=${YEAR}; samesite=lax`;
}

/** Only the server can end a session, so without it the person is told that theirs goes on. */
async function endSession() {
  try {
    await signOut({ redirect: false });
    location.assign('/sign-in');
  } catch {
    toast.error(
      'You are still signed in, because the server cannot be reached. Sign out again when it is back.',
    );
  }
}

export interface SignedInPerson {
  readonly name: string;
  readonly isAdministrator: boolean;
  readonly role?: string;
}

export function AccountMenu({ me }: { me: SignedInPerson }) {
  const [theme, showTheme] = useState('system');
  return (
    <Menu.Root
      modal={false}
      onOpenChange={() => showTheme(document.documentElement.dataset.theme ?? 'system')}
    >
      <Menu.Trigger className="flex w-full min-w-0 items-center gap-2 rounded-md px-2 py-1.5 text-left hover:bg-sunken">
        <span
          aria-hidden
          className="grid size-7 shrink-0 place-items-center rounded-full bg-accent-soft text-xs font-semibold text-accent"
        >
          {[...me.name][0]?.toUpperCase()}
        </span>
        <span className="min-w-0 flex-1">
          <span className="sr-only">Account: </span>
          <span className="block truncate font-medium">{me.name}</span>
          {me.role && <span className="block text-xs text-muted capitalize">{me.role}</span>}
        </span>
        <ChevronsUpDown aria-hidden className="size-4 shrink-0 text-muted" />
      </Menu.Trigger>
      <Menu.Portal>
        <Menu.Content
          sideOffset={4}
          collisionPadding={8}
          className="z-50 w-52 rounded-lg border bg-surface p-1 shadow-float"
        >
          <Menu.Item asChild className={ITEM}>
            <Link href="/">All workspaces</Link>
          </Menu.Item>
          <Menu.Item asChild className={ITEM}>
            <Link href="/account">Your account</Link>
          </Menu.Item>
          {me.isAdministrator && (
            <Menu.Item asChild className={ITEM}>
              <Link href="/admin">Administration</Link>
            </Menu.Item>
          )}
          <Menu.Separator className="my-1 border-t" />
          <Menu.RadioGroup aria-label="Colours" value={theme} onValueChange={setTheme}>
            {Object.entries(THEMES).map(([value, label]) => (
              <Menu.RadioItem key={value} value={value} className={ITEM}>
                {label}
                <Menu.ItemIndicator>
                  <Check aria-hidden className="size-4" />
                </Menu.ItemIndicator>
              </Menu.RadioItem>
            ))}
          </Menu.RadioGroup>
          <Menu.Separator className="my-1 border-t" />
          <Menu.Item className={ITEM} onSelect={() => void endSession()}>
            Sign out
          </Menu.Item>
        </Menu.Content>
      </Menu.Portal>
    </Menu.Root>
  );
}
