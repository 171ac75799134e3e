import { z } from 'zod';
import { depthSetting } from '../descriptions/patterns';
import { Meter } from '../meter';
import type { Method } from '../method';
import { doubtManyLabels } from '../suitability';
import { DEFAULT_STEPS, learnSpace, spaceSettings } from '../version-space/learn';
import { structureProblem } from './structures';

const settings = z.object({
  ...spaceSettings('general'),
  depth: depthSetting,
  maxConditions: z
    .int()
    .min(1)
    .max(20)
    .default(6)
    .describe('The most conditions in a rule of the general boundary.'),
  smallestOnly: z
    .boolean()
    .default(false)
    .describe(
      'Rule out each negative case only by its smallest differences. Quicker, but it may miss some rules.',
    ),
  distinctObjects: z
    .boolean()
    .default(false)
    .describe('Two parts that a rule names must be two different objects.'),
});

export const relationalVersionSpace: Method<z.infer<typeof settings>> = {
  name: 'relational-version-space',
  version: 2,
  title: 'Every rule that fits, for cases with parts',
  summary:
    'For one rule over the parts of a case and their relations, from answers that are all right. It shows every rule that still fits.',
  mode: 'answer-by-answer',
  working: {
    kind: 'space',
    pose: (task, chosen, meter) => ({
      problem: structureProblem(task, chosen, meter),
      search: chosen.search,
    }),
  },
  suitability: (profile) => ({ doubt: doubtManyLabels(profile) }),
  settings,
  positivesSuffice: true,
  learn(task, chosen, run) {
    const meter = new Meter(run.budget ?? DEFAULT_STEPS, run.cancelled);
    return learnSpace(task, structureProblem(task, chosen, meter), chosen, meter);
  },
};
