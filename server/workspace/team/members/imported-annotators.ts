/**
 * People whose answers came from a file. They have no account and no role, so their id is their
 * name behind a prefix that no member's id has. Pages import this file too.
 */
const PREFIX = 'imported:';
const SUFFIX = ' (imported)';

/** An export writes the name with its suffix, and importing that export means the same person. */
export const identifyImportedAnnotator = (name: string): string =>
  PREFIX + (name.endsWith(SUFFIX) ? name.slice(0, -SUFFIX.length) : name);

/** As in "Ann (imported)". Undefined for a member's id. */
export const nameImportedAnnotator = (id: string): string | undefined =>
  id.startsWith(PREFIX) ? id.slice(PREFIX.length) + SUFFIX : undefined;
