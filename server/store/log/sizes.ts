/**
 * The sizes by which the store divides its work. Tests make them small, so that short logs cross
 * many boundaries.
 */

/**
 * The number of events between milestones. A view of the past replays fewer than this, and a
 * shorter spacing would store more versions. Changing it needs a migration that forces a rebuild of
 * the states.
 */
export const MILESTONE_SPACING = 1000;

/** Changes are folded in groups of about this size, however many one import has made. */
export const CHANGES_AT_ONCE = 2000;

/** A rebuild keeps in memory this many of each projection's most recently changed entries. */
export const ENTRIES_KEPT = 4000;
