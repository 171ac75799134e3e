import { writeLearnedProgram } from '@/server/formats/task/program';
import { readTaskFolder } from '@/server/formats/task/read';
import { auto } from '@/server/learn/auto/method';
import { classifyCases } from '@/server/learn/evaluate/classify';
import { randomBelow, seededRandom } from '@/server/learn/random';
import { runMethod } from '@/server/learn/run';

export const toFiles = (texts) =>
  new Map(Object.entries(texts).map(([name, text]) => [name, Buffer.from(text)]));

/** A task folder from texts named `bk`, `exs`, `bias` and `theory`. */
export function readAutoTask(texts) {
  return readTaskFolder(
    toFiles(Object.fromEntries(Object.entries(texts).map(([name, text]) => [`${name}.pl`, text]))),
  ).task;
}

export const example = (holds, instance) => `${holds ? 'pos' : 'neg'}(${instance}).`;

export function learn(task, settings = {}, run = {}) {
  const learned = runMethod(auto, task, settings, { seed: 1, ...run });
  return { ...learned, program: writeLearnedProgram(task, learned) };
}

/** The share of the task's examples that a printed program gets right, beside the background alone. */
export function accuracy(program, task) {
  const labels = classifyCases(task.knowledge.withText(program.join('\n')), task);
  return labels.filter((label, at) => label === task.examples[at].label).length / labels.length;
}

/** Calls `make` for each of `count` cases, and joins the facts and the examples that it gives. */
export function generated(count, seed, make) {
  const random = seededRandom(seed);
  const dice = {
    random,
    below: (bound) => randomBelow(random, bound),
    pick: (items) => items[randomBelow(random, items.length)],
  };
  const cases = Array.from({ length: count }, (_, number) => make(dice, number));
  return {
    bk: cases.flatMap(({ facts = [] }) => facts).join('\n'),
    exs: cases.map(({ holds, instance }) => example(holds, instance)).join('\n'),
  };
}
