/** Generated claims, and policies about them that are written as clauses. */
import { taskOfTables } from '@/server/formats/task/tables';
import { readTables } from '@/server/formats/table/read';
import { randomBelow, seededRandom } from '@/server/learn/random';
import { readClause } from '@/server/logic/syntax/read';

export const REGIONS = ['north', 'south', 'east', 'west'];

export function generateClaims(count, seed) {
  const random = seededRandom(seed);
  return Array.from({ length: count }, (_, n) => ({
    claim: `C${n}`,
    amount: 10 + randomBelow(random, 1990),
    age: 18 + randomBelow(random, 60),
    region: REGIONS[randomBelow(random, 4)],
    receipt: random() < 0.6 ? 'yes' : 'no',
    filed: `2025-${String(1 + randomBelow(random, 12)).padStart(2, '0')}-${10 + randomBelow(random, 18)}`,
    luck: random(),
  }));
}

/** With `noise`, that share of the claims gets the class that `spoil` gives. */
export function writeClaims(claims, decideClaim, noise = 0, spoil = (outcome) => outcome) {
  const rows = claims.map((row) => {
    const outcome = row.luck < noise ? spoil(decideClaim(row)) : decideClaim(row);
    return [row.claim, row.amount, row.age, row.region, row.receipt, row.filed, outcome].join();
  });
  return ['Claim,Amount,Age,Region,Receipt,Filed,Outcome', ...rows].join('\n');
}

/** A rule that starts with `!` is locked. */
export async function makeTask(csv, rules, wishes?) {
  const tables = await readTables({ name: 'claims.csv', bytes: Buffer.from(csv) });
  const policy = {
    rules: rules.map((text) => ({
      clause: readClause(text.replace(/^!/, '')),
      locked: text.startsWith('!'),
    })),
    helpers: [],
  };
  return { ...taskOfTables(tables, 'Outcome').task, policy, wishes };
}
