import { z } from 'zod';
import { LIMITS } from '../limits';

const { min, max } = LIMITS.passwordLength;
const ONE_LINE = /^[^\p{Cc}\p{Cs}]*$/u;

/** A short text of one line. */
export const label = z
  .string()
  .trim()
  .max(LIMITS.nameLength, `Use ${LIMITS.nameLength} characters at most.`)
  .regex(ONE_LINE, 'Use one line of ordinary text.');

export const personName = label.min(1, 'Enter a name.');

/** An address may be only a name to sign in with, so little is asked of its form. */
export const emailAddress = z
  .string()
  .trim()
  .toLowerCase()
  .normalize()
  .regex(
    /^[^\s@\p{Cc}\p{Cs}]{1,64}@[^\s@\p{Cc}\p{Cs}]{1,255}$/u,
    'Enter an email address, such as name@example.org.',
  );

/** Whether mail can go to an address. These characters would let one address be read as several. */
export const isMailable = (address: string): boolean => !/[\s,;:<>()[\]"\\]/.test(address);

export const mailableAddress = emailAddress.refine(isMailable, 'Enter one plain email address.');

export const newPassword = z
  .string()
  .min(min, `Use a password of ${min} characters or more.`)
  .max(max, `Use a password of ${max} characters at most.`);
