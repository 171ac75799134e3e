import pino from 'pino';
import { getErrorCode } from './system-error';

const asked = process.env.PRECEDENT_LOG_LEVEL?.trim() ?? '';
const usual = process.stderr.isTTY ? 'warn' : 'info';

/** A driver's error also carries its client, password included, and the values of the query. */
function describeError(error: unknown) {
  if (!(error instanceof Error)) return { message: String(error) };
  return {
    type: error.name,
    code: getErrorCode(error),
    message: error.message,
    stack: error.stack,
  };
}

/** JSON lines on standard error. Pass ids, never names, addresses or secrets; errors go in `err`. */
export const logger = pino(
  {
    level: asked === 'silent' || Object.hasOwn(pino.levels.values, asked) ? asked : usual,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
    serializers: { err: describeError },
  },
  process.stderr,
);
