import { z } from 'zod';
import { Meter } from '../meter';
import type { Method } from '../method';
import { describeLabelCount, doubtManyLabels, suitsExactSearch } from '../suitability';
import { DEFAULT_STEPS, learnSpace, spaceSettings, type SpaceSettings } from './learn';
import { vectorProblem } from './vectors';

export const versionSpace: Method<SpaceSettings> = {
  name: 'version-space',
  version: 2,
  title: 'Every rule that fits',
  summary:
    'For one rule over the features of a case, from answers that are all right. It shows every rule that still fits.',
  mode: 'answer-by-answer',
  working: {
    kind: 'space',
    pose: (task, { search }, meter) => ({ problem: vectorProblem(task, meter), search }),
  },
  suitability(profile) {
    if (profile.shape === 'parts')
      return { doubt: 'These cases are more than a list of features.' };
    const reason = `With ${describeLabelCount(profile)}, each a list of features, it pays to see every rule that still fits.`;
    return {
      doubt: doubtManyLabels(profile),
      recommendation: suitsExactSearch(profile) ? { ground: 'shape', reason } : undefined,
    };
  },
  settings: z.object(spaceSettings('specific')),
  positivesSuffice: true,
  learn(task, settings, run) {
    const meter = new Meter(run.budget ?? DEFAULT_STEPS, run.cancelled);
    return learnSpace(task, vectorProblem(task, meter), settings, meter);
  },
};
