import { type Random, randomBelow } from '@/server/learn/random';

const PLANS = ['Basic', 'Family', 'Business'];
const MOST_BILLS = 8;

/** What the team really does, which differs from its written policy in two ways. */
function decideAction(plan: string, months: number, lateBills: number): string {
  if (plan === 'Business' && lateBills > 0) return 'Call';
  if (lateBills >= 3) return 'Suspend';
  return months <= 6 && lateBills > 0 ? 'Call' : 'Wait';
}

/** A table of customers with the action that was taken for each, and a table of their bills. */
export function generateCustomers(random: Random, count: number): Record<string, string> {
  const customers = ['Customer,Plan,Months with us,Action'];
  const bills = ['Bill,Customer,Amount,State'];
  for (let index = 0; index < count; index++) {
    const id = `K${101 + index}`;
    const plan = PLANS[randomBelow(random, PLANS.length)]!;
    const months = 1 + randomBelow(random, random() < 0.4 ? 12 : 48);
    const lateness = [0.05, 0.25, 0.6][randomBelow(random, 3)]!;
    const states = Array.from({ length: 3 + randomBelow(random, MOST_BILLS - 2) }, () =>
      random() < lateness ? 'Late' : 'Paid',
    );
    for (const state of states)
      bills.push([`B${1000 + bills.length}`, id, 20 + randomBelow(random, 80), state].join());
    const late = states.filter((state) => state === 'Late').length;
    customers.push([id, plan, months, decideAction(plan, months, late)].join());
  }
  return { 'customers.csv': `${customers.join('\n')}\n`, 'bills.csv': `${bills.join('\n')}\n` };
}
