/** The column for conditions that are about several columns at once. Pages import this file. */
export const OTHER_CONDITIONS = '@other';
