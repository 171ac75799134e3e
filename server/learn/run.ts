import { PrecedentError } from '@/server/errors';
import { learnClassByClass } from './decision-list';
import { contradictions, refuseOneSided } from './examples';
import { checkWishes, imposeWishes, withholdColumns } from './impose-wishes';
import type { Learned, Method, Run } from './method';
import { revisePolicy } from './revision/revise';
import type { LearningProblem } from './task';

/** A method's settings with their defaults filled in. Refuses any that it does not accept. */
export function parseSettings<Settings>(method: Method<Settings>, given: unknown = {}): Settings {
  const parsed = method.settings.safeParse(given);
  if (parsed.success) return parsed.data;
  const reasons = parsed.error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`);
  throw new PrecedentError(
    'bad-input',
    `The settings do not suit ${method.name}. ${reasons.join('; ')}.`,
  );
}

/** The one way to run a method: the command, the jobs and cross-validation all come through here. */
export function runMethod<Settings, Detail>(
  method: Method<Settings, Detail>,
  task: LearningProblem,
  given: unknown = {},
  run: Run = { seed: 1 },
): Learned<Detail> {
  const settings = parseSettings(method, given);
  refuseOneSided(task, method.positivesSuffice);
  checkWishes(task);
  const learned = applyMethod(method, task, settings, run);
  return { ...learned, findings: [...contradictions(task), ...learned.findings] };
}

function applyMethod<Settings, Detail>(
  method: Method<Settings, Detail>,
  task: LearningProblem,
  settings: Settings,
  run: Run,
): Learned<Detail> {
  const learn = (part: LearningProblem, share: Run) =>
    method.learn(withholdColumns(part), settings, share);
  if (task.policy && method.revisesPolicy)
    return revisePolicy(
      task,
      task.policy,
      (part, share) => learn(part, { ...share, rulesOnly: true }),
      run,
    );
  const learned =
    task.classes && !method.severalClasses ? learnClassByClass(task, learn, run) : learn(task, run);
  return method.followsWishes ? learned : imposeWishes(task, learned);
}
