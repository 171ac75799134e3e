/** How a request is named in the log, so that sending it again records nothing new. */
import { randomUUID } from 'node:crypto';
import canonicalize from 'canonicalize';
import { PrecedentError } from '@/server/errors';
import { sha256 } from '@/server/workspace/core/content';
import { commandId } from './schemas';

/** The IETF draft writes the key as a structured-field string, in quotes. Many clients send it bare. */
function readKey(headers: Headers): string | undefined {
  const header = headers.get('idempotency-key');
  if (header === null) return undefined;
  const key = commandId.safeParse(header.replace(/^"(.*)"$/, '$1'));
  if (key.success) return key.data;
  throw new PrecedentError('bad-input', `Idempotency-Key: ${key.error.issues[0]?.message}`);
}

/** The order of a body's fields does not matter. Text that is not Unicode is digested as it is. */
function digestInput({ commandId: _id, workspace: _workspace, ...input }: Record<string, unknown>) {
  try {
    return sha256(canonicalize(input) ?? '').slice(0, 16);
  } catch {
    return sha256(JSON.stringify(input)).slice(0, 16);
  }
}

/**
 * The command id comes from the input or the Idempotency-Key header, or else is new. An id that a
 * script chose gets a digest of the request. Pages make a new id for each command, and need none.
 */
export function identifyRequest(headers: Headers, rawInput: unknown, given?: string) {
  const chosen = given ?? readKey(headers);
  if (chosen === undefined) return { id: randomUUID() as string, mayBeRetry: false };
  const isFromScript = given === undefined || headers.has('authorization');
  const digest = isFromScript ? digestInput(rawInput as Record<string, unknown>) : undefined;
  return { id: chosen, digest, mayBeRetry: true };
}
