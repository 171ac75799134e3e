/** Every time zone is a whole number of quarter hours from UTC. */
const STEP_MS = 15 * 60 * 1000;

const createClock = (timeZone: string) =>
  new Intl.DateTimeFormat('en-GB', {
    timeZone,
    hour: '2-digit',
    minute: '2-digit',
    hourCycle: 'h23',
  });

export function isTimeZone(name: string): boolean {
  try {
    createClock(name);
    return true;
  } catch {
    return false;
  }
}

/**
 * Finds the next instant at which the clocks of a time zone show the hour. If they skip that hour
 * for summer time, it is the one of the day after.
 */
export function findNextDigestTime(after: Date, hour: number, timeZone: string): Date {
  const clock = createClock(timeZone);
  const wanted = `${String(hour).padStart(2, '0')}:00`;
  let time = (Math.floor(after.getTime() / STEP_MS) + 1) * STEP_MS;
  while (clock.format(time) !== wanted) time += STEP_MS;
  return new Date(time);
}
