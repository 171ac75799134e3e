import { expect, test } from 'vitest';
import { choose } from '@/server/learn/active/choose';
import { withExamples } from '@/server/learn/task';
import { readTestTask } from './tasks';

/** Things by their features. The first few are labelled, and the lead says yes to what is red. */
function ask(labelled, open, count) {
  const things = [...Object.keys(labelled), ...open].map((features) => features.split(' '));
  const whole = readTestTask({
    bk: things
      .flatMap((features, at) => features.map((name) => `${name}(t${at}).`))
      .sort()
      .join('\n'),
    exs: things
      .map((_, at) => `${Object.values(labelled)[at] ? 'pos' : 'neg'}(wanted(t${at})).`)
      .join('\n'),
  });
  const known = Object.keys(labelled).length;
  const featuresOf = ({ instance }) => things[Number(instance.args[0].name.slice(1))];
  const lead = (cases) => cases.map((one) => Number(featuresOf(one).includes('red')));
  const task = withExamples(whole, whole.examples.slice(0, known));
  return choose(task, lead, whole.examples.slice(known), count).map(({ index, sides }) => ({
    thing: open[index],
    sides,
  }));
}

const CONFOUNDED = { 'red round': true, 'red round big': true, blue: false, 'blue big': false };

test('asks first about a case that parts two rules which both fit the labels', () => {
  const [{ thing, sides }] = ask(CONFOUNDED, ['blue', 'red round', 'blue round', 'blue big'], 1);
  expect(thing).toBe('blue round');
  expect(sides).toHaveLength(2);
});

test('where all rules agree, asks about a feature that no label has tried', () => {
  const labelled = { red: true, 'red big': true, 'red small': true, big: false, small: false };
  const [first] = ask(labelled, ['big', 'red small', 'small shiny', 'small'], 1);
  expect(first).toEqual({ thing: 'small shiny', sides: [13] });
});

test('names each case once, however many are wanted', () => {
  const open = ['blue', 'red round', 'blue round', 'red'];
  expect(
    ask(CONFOUNDED, open, 9)
      .map(({ thing }) => thing)
      .sort(),
  ).toEqual(open.toSorted());
  expect(ask(CONFOUNDED, [], 9)).toEqual([]);
});
