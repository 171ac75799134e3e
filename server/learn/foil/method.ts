import { learnClassByClass } from '../decision-list';
import type { Method, Run } from '../method';
import { doubtFewLabels, recommendInGeneral } from '../suitability';
import type { LearningProblem } from '../task';
import { learnDefinition } from './foil';
import { report, type FoilDetail } from './report';
import { FoilSearch } from './search';
import { foilSettings, type FoilSettings } from './settings';

export const foil: Method<FoilSettings, FoilDetail> = {
  name: 'foil',
  version: 2,
  title: 'Quick search',
  summary: 'Searches many labelled cases quickly, and makes no use of any rules that you have.',
  mode: 'in-one-go',
  suitability: (profile) => ({
    doubt: profile.theory
      ? 'It would ignore the basic rules that you have.'
      : profile.hasPolicy
        ? 'It would ignore the rules in force.'
        : doubtFewLabels(profile),
    recommendation: recommendInGeneral(profile, 'This method finds rules in them quickly.'),
  }),
  settings: foilSettings,
  severalClasses: true,
  learn(task, settings, run) {
    const learnClass = (part: LearningProblem, share: Run, label?: number) => {
      const search = new FoilSearch({ ...part, theory: [] }, settings, share);
      return report(search, learnDefinition(search), task.classes?.[label ?? -1]);
    };
    return task.classes ? learnClassByClass(task, learnClass, run) : learnClass(task, run);
  },
};
