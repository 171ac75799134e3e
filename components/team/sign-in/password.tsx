import { signIn } from 'next-auth/react';
import { Input } from '@/components/ui/field';
import { LIMITS } from '@/server/limits';

const UNREACHABLE = 'The server cannot be reached. Try again in a moment.';

/** Loads the destination afresh, so that nothing read as someone else stays in memory. */
export async function signInAndGo(email: string, password: string, destination: string) {
  // Left out, the address defaults to this page's, whose `error` would be taken for the answer.
  const options = { email, password, redirect: false, callbackUrl: '/' };
  const result = await signIn('password', options).catch(() => null);
  if (!result?.ok || result.error) throw new Error(result?.error ?? UNREACHABLE);
  location.assign(destination);
}

interface NewPasswordProps {
  label: string;
  value: string;
  onChange: (password: string) => void;
}

export function NewPassword({ label, value, onChange }: NewPasswordProps) {
  const { min, max } = LIMITS.passwordLength;
  return (
    <Input
      label={label}
      hint={`${min} characters or more. A few unrelated words work well.`}
      type="password"
      autoComplete="new-password"
      required
      minLength={min}
      maxLength={max}
      value={value}
      onChange={(event) => onChange(event.target.value)}
    />
  );
}
