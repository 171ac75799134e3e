import { PrecedentError } from '@/server/errors';
import type { Mode } from '@/server/learn/bias';
import { isPositive, type LearningProblem } from '@/server/learn/task';
import { getArguments, callable, splitPredicate, type Constant } from '@/server/logic/term';
import { isConstant } from '@/server/logic/terms';

/**
 * Aleph's users give several classes as positive examples alone, under a head mode such as
 * `class(+animal, #class)`, or with the settings for a classification tree, which name `classArgument`. Any other task is returned as it is.
 */
export function withClassesFromHead(
  task: LearningProblem,
  classArgument?: number | 'last',
): LearningProblem {
  const { bias, examples, knowledge } = task;
  const { name, arity } = splitPredicate(task.target);
  const endsInClass =
    classArgument !== undefined ||
    bias.headModes.some(({ args }) => args.at(-1)?.role === 'constant');
  const target = `${name}/${arity - 1}`;
  if (arity < 2 || !endsInClass || !examples.every(isPositive)) return task;
  if (typeof classArgument === 'number' && classArgument !== arity) {
    const message = `The class must be the last argument of ${name}, but "dependent" names argument ${classArgument}. Move the class to the end, in the mode and in the examples.`;
    throw new PrecedentError('bad-input', message);
  }

  const classes: Constant[] = [];
  const labels = new Map<number, number>();
  const labelled = [];
  for (const { instance } of examples) {
    const last = getArguments(instance).at(-1)!;
    if (!isConstant(last)) return task;
    const id = knowledge.constants.intern(last);
    if (!labels.has(id)) labels.set(id, classes.push(last) - 1);
    labelled.push({
      instance: callable(name, getArguments(instance).slice(0, -1)),
      label: labels.get(id)!,
    });
  }
  const headModes = bias.headModes.map(({ args }): Mode => ({
    predicate: target,
    args: args.slice(0, -1),
  }));
  return {
    ...task,
    target,
    classes,
    examples: labelled,
    bias: { ...bias, headModes, recursion: false },
  };
}
