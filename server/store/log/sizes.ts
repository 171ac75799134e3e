/** The sizes by which the store divides its work. Tests make them small, to pass them often. */

/**
 * Events from one milestone to the next. A view of the past replays fewer than this, and a shorter
 * spacing would keep more versions. A change needs a migration that has the states rebuilt.
 */
export const MILESTONE_SPACING = 1000;

/** About so many changes are folded at once, however many one import has made. */
export const CHANGES_AT_ONCE = 2000;

/** In a rebuild, an entry leaves memory once so many others of its projection have changed since. */
export const ENTRIES_KEPT = 4000;
