/** Tells a database that cannot be used from a defect, so that callers can be told the cause. */
import { isPrecedentError, PrecedentError } from '@/server/errors';

export const OUTAGES = {
  down: 'The database cannot be reached.',
  full: 'The database’s disk is full, so nothing can be saved.',
  readOnly: 'The database is read-only, so nothing can be saved.',
  overloaded: 'The database has run out of connections or memory.',
  refused: 'The database refuses Precedent’s user name or password.',
} as const;

/**
 * The codes are PostgreSQL's (its manual, appendix A), the operating system's, and Prisma's, which
 * start with P. The driver gives its own errors no code, so those are known by their messages.
 */
const SIGNS: readonly (readonly [keyof typeof OUTAGES, code: RegExp, message?: RegExp])[] = [
  ['full', /^53100$/],
  ['readOnly', /^25006$/],
  ['overloaded', /^(53200|53300|P2024|P2037)$/, /^timeout exceeded when trying to connect/],
  ['refused', /^(28000|28P01|P1000|P1010)$/],
  [
    'down',
    /^(0800.|57P0[1-5]|3D000|P100[1238]|P1017|ECONN(REFUSED|RESET)|EPIPE|ETIMEDOUT|ENOTFOUND|EAI_AGAIN|E(HOST|NET)UNREACH)$/,
    /^(Connection terminated|Client has encountered a connection error|Client was closed|database .* is not currently accepting connections)/,
  ],
];

interface DriverError {
  readonly name?: unknown;
  readonly code?: unknown;
  readonly message?: unknown;
  readonly originalCode?: unknown;
  readonly originalMessage?: unknown;
  readonly cause?: unknown;
  readonly meta?: { readonly driverAdapterError?: unknown };
}

/** Prisma wraps the driver's error twice. Other causes are not followed: a failed `fetch` has one too. */
function unwrap(error: unknown): DriverError[] {
  if (typeof error !== 'object' || error === null) return [];
  const { name, cause, meta } = error as DriverError;
  return [...unwrap(name === 'DriverAdapterError' ? cause : meta?.driverAdapterError), error];
}

/** The refusal to give for an error that means that the database cannot be used now, if it does. */
export function diagnoseOutage(error: unknown): PrecedentError | undefined {
  if (isPrecedentError(error)) return error.code === 'unavailable' ? error : undefined;
  for (const one of unwrap(error)) {
    const [code, message] = [one.originalCode ?? one.code, one.originalMessage ?? one.message];
    const sign = SIGNS.find(
      ([, codes, messages]) => codes.test(String(code)) || messages?.test(String(message)),
    );
    if (sign) return describeOutage(sign[0]);
  }
  return undefined;
}

export const describeOutage = (kind: keyof typeof OUTAGES) =>
  new PrecedentError('unavailable', `${OUTAGES[kind]} Try again later.`);
