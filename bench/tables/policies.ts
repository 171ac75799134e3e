/** Generated tables whose labels follow a known policy, among columns that have nothing to do with it. */
import { randomBelow, seededRandom, type Random } from '@/server/learn/random';

type Row = Record<string, string | number>;

interface Application {
  readonly income: number;
  readonly rent: number;
  readonly openedDay: number;
  readonly closedDay: number;
  readonly region: string;
  readonly bills: readonly { readonly state: string; readonly amount: number }[];
}

const REGIONS = 'north south east west centre coast hills islands lakes plains valley border'.split(
  ' ',
);
const DAY = 86_400_000;
const toDate = (day: number) => new Date(Date.UTC(2024, 0, 1) + day * DAY);
const listLate = ({ bills }: Application) => bills.filter(({ state }) => state === 'late');

export const POLICIES: Readonly<Record<string, (application: Application) => boolean>> = {
  ratio: ({ rent, income }) => rent / income > 0.35,
  span: ({ openedDay, closedDay }) => closedDay - openedDay > 21,
  count: (application) => listLate(application).length >= 3,
  sum: (application) => listLate(application).reduce((sum, { amount }) => sum + amount, 0) > 500,
  set: ({ region }) => ['north', 'coast', 'lakes', 'border', 'east'].includes(region),
  weekday: ({ openedDay }) => [0, 6].includes(toDate(openedDay).getUTCDay()),
};

const pick = (random: Random, values: readonly string[]) =>
  values[randomBelow(random, values.length)]!;

const toCsv = (rows: readonly Row[]) =>
  [Object.keys(rows[0]!), ...rows.map((row) => Object.values(row))]
    .map((cells) => `${cells.join()}\n`)
    .join('');

/** The applications with their class, and the bills that link to them, as CSV. */
export function generatePolicyTables(policy: string, count: number, seed: number) {
  const random = seededRandom(seed);
  const [applications, bills]: [Row[], Row[]] = [[], []];
  for (let number = 1; number <= count; number++) {
    const openedDay = randomBelow(random, 600);
    const application = {
      income: 1500 + randomBelow(random, 4500),
      rent: 400 + randomBelow(random, 1600),
      openedDay,
      closedDay: openedDay + randomBelow(random, 45),
      region: pick(random, REGIONS),
      bills: Array.from({ length: randomBelow(random, 11) }, () => ({
        state: pick(random, ['paid', 'paid', 'late', 'late', 'open']),
        amount: 20 + randomBelow(random, 400),
      })),
    };
    const id = `A${number}`;
    applications.push({
      application_id: id,
      income: application.income,
      rent: application.rent,
      age: 18 + randomBelow(random, 60),
      opened: toDate(openedDay).toISOString().slice(0, 10),
      closed: toDate(application.closedDay).toISOString().slice(0, 10),
      region: application.region,
      channel: pick(random, ['web', 'phone', 'branch']),
      insured: pick(random, ['yes', 'no']),
      class: POLICIES[policy]!(application) ? 'review' : 'accept',
    });
    for (const bill of application.bills)
      bills.push({ bill_id: `B${bills.length + 1}`, application_id: id, ...bill });
  }
  return { applications: toCsv(applications), bills: toCsv(bills) };
}

/** A table of 14 numbers and 6 categories. Three rules give its labels, of which a share is then flipped. */
export function generateNoisyTable(count: number, noise: number, seed: number): string {
  const random = seededRandom(seed);
  const rows = Array.from({ length: count }, () => {
    const numbers = Array.from({ length: 14 }, () => randomBelow(random, 100_000) / 100);
    const categories = Array.from({ length: 6 }, () => pick(random, REGIONS.slice(0, 6)));
    const [first = 0, second = 0, third = 0, fourth = 0] = numbers;
    const holds =
      (first > 600 && second < 450) ||
      (categories[0] === 'north' && third > 300) ||
      (categories[1] === 'west' && fourth < 250 && first > 200);
    return {
      ...Object.fromEntries(numbers.map((value, at) => [`amount_${at + 1}`, value])),
      ...Object.fromEntries(categories.map((value, at) => [`region_${at + 1}`, value])),
      class: holds !== random() < noise ? 'review' : 'accept',
    };
  });
  return toCsv(rows);
}
