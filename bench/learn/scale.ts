/** A generated task of customers and their orders, with no bias and 2% of the labels wrong. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readTaskFolder } from '@/server/formats/task/read';
import { randomBelow, seededRandom } from '@/server/learn/random';
import { scratchFolder } from '../support/peers';
import { figure, printTable, type BenchmarkTarget } from '../support/report';
import { measureAccuracy } from './data';
import { precedent } from './process';

const NOISE = 0.02;
const REGIONS = ['north', 'south', 'east', 'west', 'centre'];
const GOODS = ['books', 'tools', 'food', 'games', 'jewels', 'shoes'];

/** Ten facts for each customer, on average. */
function generate(customers: number, noise: number, seed: number) {
  const random = seededRandom(seed);
  const facts: string[][] = Array.from({ length: 7 }, () => []);
  const examples: string[] = [];
  for (let customer = 0, order = 0; customer < customers; customer++) {
    const [region, age, years, plan] = [
      REGIONS[randomBelow(random, 5)],
      18 + randomBelow(random, 60),
      randomBelow(random, 20),
      randomBelow(random, 3),
    ];
    const own = [
      `region(c${customer},${region})`,
      `age(c${customer},${age})`,
      `years(c${customer},${years})`,
      `plan(c${customer},plan${plan})`,
    ];
    own.forEach((fact, at) => facts[at]!.push(fact));
    let isRisky = region === 'west' && age < 30;
    for (let left = 1 + (customer % 3); left > 0; left--, order++) {
      const [goods, amount] = [GOODS[randomBelow(random, 6)], randomBelow(random, 1000)];
      [
        `ordered(c${customer},o${order})`,
        `goods(o${order},${goods})`,
        `amount(o${order},${amount})`,
      ].forEach((fact, at) => facts[4 + at]!.push(fact));
      isRisky ||= goods === 'jewels' && amount >= 600 && years < 12;
    }
    examples.push(`${isRisky !== random() < noise ? 'pos' : 'neg'}(risky(c${customer}))`);
  }
  const text = (lines: readonly string[]) => Buffer.from(`${lines.join('.\n')}.\n`);
  return {
    files: new Map([
      ['bk.pl', text(facts.flat())],
      ['exs.pl', text(examples)],
    ]),
    facts: facts.flat().length,
  };
}

export function measureScale(): BenchmarkTarget[] {
  const { task } = readTaskFolder(generate(5000, 0, 2).files);
  const results = [10_000, 100_000].map((customers) => {
    const { files, facts } = generate(customers, NOISE, 1);
    const folder = scratchFolder();
    for (const [name, bytes] of files) writeFileSync(join(folder, name), bytes);
    const measured = precedent(['learn', folder]);
    return {
      ...measured,
      customers,
      facts,
      accuracy: measureAccuracy(measured.output, {
        name: 'orders',
        folder,
        task,
        test: task.examples,
      }),
    };
  });
  printTable(
    ['Examples', 'Facts', 'CPU, s', 'Peak memory, MB', 'Accuracy on new cases, %'],
    results.map(({ customers, facts, cpuSeconds, megabytes, accuracy }) => [
      customers,
      facts,
      figure(cpuSeconds),
      figure(megabytes),
      accuracy.toFixed(1),
    ]),
  );
  const [tenth, whole] = [results[0]!, results[1]!];
  return [
    { measure: '100,000 examples, peak memory', value: whole.megabytes, unit: ' MB', atMost: 2000 },
    {
      measure: '100,000 examples, time against a tenth',
      value: whole.cpuSeconds / tenth.cpuSeconds,
      unit: 'x',
      atMost: 15,
    },
  ];
}
