import { type Random, randomBelow } from '@/server/learn/random';

export interface ExpenseClaim {
  readonly id: string;
  readonly needsAudit: boolean;
}

const DEPARTMENTS = ['Sales', 'Research', 'Support', 'Finance'];
const KINDS = ['Travel', 'Meals', 'Equipment', 'Entertainment'];
const CITIES = ['Zürich', 'Malmö', 'Lisbon', 'Leeds', 'Besançon'];
const AMOUNTS = [18.5, 32, 47.9, 60, 75, 110, 145.5, 200, 260, 420, 890.25];

/** A spreadsheet as people save it: a title, semicolons, decimal commas and loose spelling. */
export function generateClaims(
  random: Random,
  count: number,
): { csv: string; claims: ExpenseClaim[] } {
  const pick = <Item>(items: readonly Item[]) => items[randomBelow(random, items.length)]!;
  const twoDigits = (most: number) => String(1 + randomBelow(random, most)).padStart(2, '0');
  const lines = [
    'Expense claims (generated)',
    '',
    'Claim no.;Department;Kind;City;Amount;Receipt;Filing date',
  ];
  const claims = Array.from({ length: count }, (_, index) => {
    const id = String(101 + index).padStart(5, '0');
    const [kind, amount, receipt] = [pick(KINDS), pick(AMOUNTS), random() < 0.65];
    const spelled = pick(receipt ? ['Yes', 'Yes', 'Yes', 'yes', 'YES'] : ['No', 'No', 'No', 'no ']);
    const date = `${twoDigits(28)}.${twoDigits(12)}.2025`;
    const city = random() < 0.05 ? 'N/A' : pick(CITIES);
    lines.push(
      [id, pick(DEPARTMENTS), kind, city, amount.toFixed(2).replace('.', ','), spelled, date].join(
        ';',
      ),
    );
    return {
      id,
      needsAudit: (!receipt && amount > 75) || (kind === 'Entertainment' && amount > 200),
    };
  });
  return { csv: `${lines.join('\r\n')}\r\n`, claims };
}
