import { concluding, learnClassByClass } from '../decision-list';
import { report, toLearnedRule, type FoilDetail } from '../foil/report';
import { FoilSearch } from '../foil/search';
import type { Learned, Method, Run } from '../method';
import { describeLabelCount, describeTheoryAccuracy, doubtFewLabels } from '../suitability';
import { conceptOfTask } from '../evaluate/classify';
import type { LearningProblem } from '../task';
import { findingsAboutTheory, type TheoryTracedRule } from './findings';
import { Focl } from './focl';
import { foclSettings, type FoclSettings } from './settings';
import { Theory } from './theory';

/** Below this accuracy FOCL does better to distrust its theory (Pazzani, Brunk and Silverstein 1991, note 8). */
const USEFUL_THEORY = 0.6;

export const focl: Method<FoclSettings, FoilDetail> = {
  name: 'focl',
  version: 2,
  title: 'Fix the basic rules',
  summary:
    'Checks basic rules that are partly right against labelled cases, fixes them, and says what it changed.',
  mode: 'in-one-go',
  suitability(profile) {
    const { theory } = profile;
    if (profile.hasPolicy) return { doubt: doubtFewLabels(profile) };
    if (!theory)
      return {
        doubt: 'This concept has no basic rules and no rules in force. Start from a draft.',
      };
    const isWorthFixing = theory.accuracy >= USEFUL_THEORY && theory.accuracy < 1;
    const reason = `The basic rules are right on ${describeTheoryAccuracy(profile)} of your ${describeLabelCount(profile)}. This method keeps what holds, fixes the rest, and tells you what it changed.`;
    return {
      doubt: doubtFewLabels(profile),
      recommendation: isWorthFixing ? { ground: 'basic-rules', reason } : undefined,
    };
  },
  settings: foclSettings,
  severalClasses: true,
  revisesPolicy: true,
  learn(task, settings, run) {
    const theory = new Theory(task, conceptOfTask(task));
    const traced: TheoryTracedRule[] = [];

    const learnClass = (part: LearningProblem, share: Run, label?: number): Learned<FoilDetail> => {
      const search = new FoilSearch(part, settings, share);
      const conclusion = label === undefined ? undefined : task.classes?.[label];
      const bodies = new Focl(search, theory, settings, conclusion).learnDefinition();
      for (const body of bodies) {
        const { clause } = toLearnedRule(search, body);
        traced.push({
          body,
          clause: label === undefined ? clause : concluding(task, clause, label),
        });
      }
      return report(search, bodies, conclusion);
    };

    const learned = task.classes ? learnClassByClass(task, learnClass, run) : learnClass(task, run);
    // A search that was cut short says nothing about the parts of the theory that it did not reach.
    if (task.theory.length === 0 || learned.stopped || traced.length === 0) return learned;
    return {
      ...learned,
      findings: [...findingsAboutTheory(task, theory, traced), ...learned.findings],
    };
  },
};
