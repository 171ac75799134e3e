/**
 * Arithmetic on dates, which are the numbers YYYYMMDD.hhmmss. The library in
 * `logic/builtins/library/conditions.ts` does the same in Prolog.
 */

const year = (date: number) => Math.floor(date / 10_000);
const month = (date: number) => Math.floor(date / 100) % 100;
const day = (date: number) => Math.floor(date) % 100;

/** The Julian day number. Its years start in March, so that a leap day comes last. */
function countDays(date: number): number {
  const shift = month(date) <= 2 ? 1 : 0;
  const years = year(date) + 4800 - shift;
  const months = month(date) + 12 * shift - 3;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  return day(date) + Math.floor((153 * months + 2) / 5) + 365 * years + leapDays - 32_045;
}

/** Counts calendar days, whatever the times of day. It is negative when `to` comes first. */
export const countDaysBetween = (from: number, to: number): number =>
  countDays(to) - countDays(from);

export const DATE_PARTS = {
  year,
  month,
  day,
  /** Monday is 1 and Sunday is 7, as in ISO 8601. */
  weekday: (date: number) => (countDays(date) % 7) + 1,
  hour: (date: number) => Math.floor(Math.round(date * 1_000_000) / 10_000) % 100,
};

/** The last second of a day that is given as YYYYMMDD. */
export const endOfDay = (date: number): number => Number(`${date}.235959`);
