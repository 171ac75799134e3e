/** How far apart things are in the store. Tests make both small, to cross them often. */

/**
 * Events from one milestone to the next. A view of the past replays fewer than this, and a shorter
 * spacing would keep more versions. A change needs a migration that has the states rebuilt.
 */
export const MILESTONE_SPACING = 1000;

/** In a rebuild, an entry leaves memory once so many others of its projection have changed since. */
export const ENTRIES_KEPT = 4000;
