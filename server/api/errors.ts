import { getTRPCErrorFromUnknown, TRPCError } from '@trpc/server';
import { getHTTPStatusCodeFromError } from '@trpc/server/http';
import { ZodError } from 'zod';
import { type ErrorCode, isPrecedentError, type Problem } from '@/server/errors';
import { logger } from '@/server/logger';
import { diagnoseOutage } from '@/server/store/outage';

const STATUS: Record<ErrorCode, TRPCError['code']> = {
  'bad-input': 'BAD_REQUEST',
  'too-large': 'PAYLOAD_TOO_LARGE',
  'gave-up': 'UNPROCESSABLE_CONTENT',
  'not-found': 'NOT_FOUND',
  conflict: 'CONFLICT',
  'key-reused': 'UNPROCESSABLE_CONTENT',
  'signed-out': 'UNAUTHORIZED',
  forbidden: 'FORBIDDEN',
  'rate-limited': 'TOO_MANY_REQUESTS',
  unavailable: 'SERVICE_UNAVAILABLE',
};

/** The one place where a refusal gets its HTTP status. */
export function withStatus(error: TRPCError): TRPCError {
  const cause = diagnoseOutage(error.cause) ?? error.cause;
  if (isPrecedentError(cause)) {
    return new TRPCError({ code: STATUS[cause.code], message: cause.message, cause });
  }
  if (error.code !== 'BAD_REQUEST' || !(cause instanceof ZodError)) return error;
  const issues = cause.issues.map(({ path, message }) =>
    path.length > 0 ? `${path.join('.')}: ${message}` : message,
  );
  return new TRPCError({ code: 'BAD_REQUEST', message: issues.join('\n'), cause });
}

/**
 * Decides what a client is told about an error. The message of a defect stays in the server's log.
 */
export function disclose(error: TRPCError): { message: string; problems: readonly Problem[] } {
  if (isPrecedentError(error.cause))
    return { message: error.message, problems: error.cause.problems };
  if (error.code !== 'INTERNAL_SERVER_ERROR') return { message: error.message, problems: [] };
  return { message: 'Something went wrong on the server. Try again in a moment.', problems: [] };
}

const HEADERS_FOR: Partial<Record<TRPCError['code'], Record<string, string>>> = {
  UNAUTHORIZED: { 'WWW-Authenticate': 'Bearer' },
  TOO_MANY_REQUESTS: { 'Retry-After': '60' },
  SERVICE_UNAVAILABLE: { 'Retry-After': '5' },
};

/** Turns whatever was thrown into the response of a REST or file route. */
export function refusal(thrown: unknown, headers?: Record<string, string>): Response {
  const error = withStatus(getTRPCErrorFromUnknown(thrown));
  if (error.code === 'INTERNAL_SERVER_ERROR') logger.error({ err: error.cause }, 'route failed');
  return Response.json(
    { code: error.code, ...disclose(error) },
    { status: getHTTPStatusCodeFromError(error), headers: headers ?? HEADERS_FOR[error.code] },
  );
}
