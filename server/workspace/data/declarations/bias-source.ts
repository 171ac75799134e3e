import type { StoredSource } from '../sources/sources';

/** A source named so holds declarations for the learners, as `bias.pl` does in a task folder. */
export function isBiasSource({ name, format }: StoredSource): boolean {
  return format === 'prolog' && /^bias\b/i.test(name);
}
