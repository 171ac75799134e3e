import { randomBelow, seededRandom } from '@/server/learn/random';

/** Generated tenants with their bills. A tenant is risky with three or more late bills. */
export function generateTenants(count = 120) {
  const random = seededRandom(7);
  const tenants = ['Tenant,Rent,Income,Applied,Moved,Risky'];
  const bills = ['Bill,Tenant,Amount,State'];
  for (let number = 1; number <= count; number++) {
    const states = Array.from({ length: 2 + randomBelow(random, 7) }, () =>
      random() < 0.45 ? 'late' : 'paid',
    );
    for (const state of states)
      bills.push(`B${bills.length},T${number},${20 + randomBelow(random, 200)},${state}`);
    const isRisky = states.filter((state) => state === 'late').length >= 3;
    const [rent, income] =
      number === 1
        ? [700, 2000]
        : number === 2
          ? [500, 0]
          : [400 + 10 * randomBelow(random, 60), 1500 + 100 * randomBelow(random, 20)];
    const moved = `2024-04-${10 + randomBelow(random, 20)}`;
    tenants.push(
      `T${number},${rent},${income},2024-03-${10 + randomBelow(random, 20)},${moved},${isRisky ? 'yes' : 'no'}`,
    );
  }
  return { 'tenants.csv': `${tenants.join('\n')}\n`, 'bills.csv': `${bills.join('\n')}\n` };
}
