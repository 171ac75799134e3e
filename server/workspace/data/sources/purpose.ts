/** A source holds `knowledge`, or a `bias`: declarations for the learners, as in a task's `bias.pl`. */
export const SOURCE_PURPOSES = ['knowledge', 'bias'] as const;
export type SourcePurpose = (typeof SOURCE_PURPOSES)[number];

/**
 * The purpose of a new Prolog source for which none is given. It is recorded with the source and
 * shown on its page, and the name means nothing afterwards.
 */
export const suggestPurpose = (name: string): SourcePurpose =>
  /^bias\b/i.test(name) ? 'bias' : 'knowledge';
