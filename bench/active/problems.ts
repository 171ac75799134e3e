/** The problems on which the order of the queue is measured. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readTables } from '@/server/formats/table/read';
import { taskOfTables } from '@/server/formats/task/tables';
import { randomBelow, seededRandom, shuffled } from '@/server/learn/random';
import { type Example, type LearningProblem, withExamples } from '@/server/learn/task';
import { generateNoisyTable, generatePolicyTables, POLICIES } from '../tables/policies';

export interface QueueProblem {
  readonly name: string;
  /** Its examples are the queue, and their labels are what the simulated annotator answers. */
  readonly task: LearningProblem;
  readonly test: readonly Example[];
}

const GENERATED = { queued: 1000, tested: 1000 };

/** The first table holds the queue's cases, and then the test cases. */
export async function splitTables(
  name: string,
  tables: Readonly<Record<string, string>>,
  queued: number,
) {
  const files = Object.entries(tables).map(([table, text]) =>
    readTables({ name: `${table}.csv`, bytes: Buffer.from(text) }),
  );
  const { task } = taskOfTables((await Promise.all(files)).flat(), 'class');
  const { examples } = task;
  return {
    name,
    task: withExamples(task, examples.slice(0, queued)),
    test: examples.slice(queued),
  };
}

/** The two files are read as one table, so that their rows and classes are numbered alike. */
export function readTable(data: string, name: string): Promise<QueueProblem> {
  const [train = [], test = []] = ['train', 'test'].map((part) =>
    readFileSync(join(data, 'tables', `${name}.${part}.csv`), 'utf8')
      .trim()
      .split('\n'),
  );
  return splitTables(name, { [name]: [...train, ...test.slice(1)].join('\n') }, train.length - 1);
}

/** Twelve questions with three answers each. Any of five pairs of answers sends a case to review. */
function generateChecklists(count: number): string {
  const random = seededRandom(1);
  const pairs = [
    [0, 1],
    [2, 3],
    [4, 5],
    [6, 7],
    [8, 9],
  ] as const;
  const header = Array.from({ length: 12 }, (_, at) => `question_${at + 1}`);
  const rows = Array.from({ length: count }, () => {
    const answers = header.map(() => ['pass', 'fail', 'waived'][randomBelow(random, 3)]);
    const holds = pairs.some(
      ([one, other]) => answers[one] === 'fail' && answers[other] === 'waived',
    );
    return [...answers, holds ? 'review' : 'accept'].join();
  });
  return [[...header, 'class'].join(), ...rows].join('\n');
}

/** Messages of 12 made-up words. One of them is among the six words of the message's topic. */
function generateMessages(count: number): string {
  const random = seededRandom(1);
  const makeWord = () =>
    Array.from(
      { length: 6 },
      (_, at) => (at % 2 ? 'aeiou' : 'bdklmnprst')[randomBelow(random, at % 2 ? 5 : 10)],
    ).join('');
  const filler = Array.from({ length: 300 }, makeWord);
  const topics = ['fees', 'cards', 'loans', 'fraud'].map((topic) => ({
    topic,
    words: Array.from({ length: 6 }, makeWord),
  }));
  // Early words are drawn more often, as some words of a language are.
  const draw = (words: readonly string[]) => words[Math.floor(random() ** 2 * words.length)]!;
  const rows = Array.from({ length: count }, () => {
    const { topic, words } = topics[randomBelow(random, topics.length)]!;
    const text = Array.from({ length: 11 }, () => draw(filler));
    text.splice(randomBelow(random, 12), 0, draw(words));
    return [text.join(' '), ['web', 'phone', 'branch'][randomBelow(random, 3)], topic].join();
  });
  return ['message,channel,class', ...rows].join('\n');
}

const GRADES = ['a', 'b', 'c', 'd', 'e'];

/**
 * Eight numbers and eight categories, under a policy that is itself drawn at random: two to four rules
 * of two or three conditions each. A condition holds for 30% to 60% of the cases.
 */
export function generateRandomPolicy(count: number, seed: number): string {
  const random = seededRandom(seed);
  const header = Array.from(
    { length: 16 },
    (_, at) => `${at < 8 ? 'amount' : 'grade'}_${(at % 8) + 1}`,
  );
  const drawCondition = (column: number) => {
    if (column >= 8) {
      const wanted = shuffled(random, GRADES).slice(0, 2);
      return (row: readonly (number | string)[]) => wanted.includes(String(row[column]));
    }
    const [width, isLow] = [300 + randomBelow(random, 300), random() < 0.5];
    return (row: readonly (number | string)[]) =>
      isLow ? Number(row[column]) < width : Number(row[column]) >= 1000 - width;
  };
  const rules = Array.from({ length: 2 + randomBelow(random, 3) }, () =>
    shuffled(random, [...header.keys()])
      .slice(0, 2 + randomBelow(random, 2))
      .map(drawCondition),
  );
  const rows = Array.from({ length: count }, () => {
    const row = header.map((_, at) =>
      at < 8 ? randomBelow(random, 1000) : GRADES[randomBelow(random, GRADES.length)]!,
    );
    const holds = rules.some((rule) => rule.every((condition) => condition(row)));
    return [...row, holds ? 'review' : 'accept'].join();
  });
  return [[...header, 'class'].join(), ...rows].join('\n');
}

const GENERATORS: Readonly<
  Record<string, (count: number, seed: number) => Record<string, string>>
> = {
  ...Object.fromEntries(
    Object.keys(POLICIES).map((policy) => [
      policy,
      (count: number) => generatePolicyTables(policy, count, 1),
    ]),
  ),
  drawn: (count, seed) => ({ cases: generateRandomPolicy(count, seed) }),
  thresholds: (count) => ({ cases: generateNoisyTable(count, 0, 1) }),
  checklist: (count) => ({ cases: generateChecklists(count) }),
  messages: (count) => ({ cases: generateMessages(count) }),
};

/** Only `drawn` depends on the seed, which draws another policy. */
export function generateProblem(name: string, seed: number): Promise<QueueProblem> {
  const { queued, tested } = GENERATED;
  return splitTables(name, GENERATORS[name]!(queued + tested, seed), queued);
}
