/** The example cases that the guidelines show for one class. Pages import this file. */
export const MOST_EXAMPLES = 5;
