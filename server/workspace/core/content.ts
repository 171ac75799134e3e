import { hash } from 'node:crypto';
import { z } from 'zod';
import { PrecedentError } from '@/server/errors';

/** Bulk content, such as a program or an imported file. Events name it by its hash. */
export interface Content {
  readonly hash: string;
  readonly bytes: Uint8Array;
}

/** Content that an erasure changes. It keeps its hash as its name, and null deletes it. */
export interface DestroyedContent {
  readonly hash: string;
  readonly bytes: Uint8Array | null;
}

/** Returns content that was looked up. Only an erasure takes away what an event has named. */
export function requireContent<Bytes>(found: Bytes | undefined): Bytes {
  if (found !== undefined) return found;
  throw new PrecedentError('not-found', 'There is no such content. It may have been erased.');
}

export const hashSchema = z.string().regex(/^[0-9a-f]{64}$/);

export function sha256(data: string | Uint8Array): string {
  return hash('sha256', data, 'hex');
}

export function createContent(data: string | Uint8Array): Content {
  const bytes = typeof data === 'string' ? new TextEncoder().encode(data) : data;
  return { hash: sha256(bytes), bytes };
}

export function decodeContent(bytes: Uint8Array): string {
  return new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
}
