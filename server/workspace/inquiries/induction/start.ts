import { PrecedentError } from '@/server/errors';
import { analyse } from '@/server/learn/combined-induction/analysis';
import { acceptedValues, matchInstance } from '@/server/learn/combined-induction/space';
import { SOLUTION_METHOD } from '@/server/learn/registry';
import { LIMITS } from '@/server/limits';
import { getPredicate } from '@/server/logic/term';
import { equal } from '@/server/logic/terms';
import { concepts, declaredIfNew } from '@/server/workspace/data/concepts/concepts';
import { defineCommand } from '@/server/workspace/core/command';
import { defineTask } from '@/server/workspace/core/task';
import { InquiryStarted } from '../inquiry/events';
import { verdictsAbout, verdictsOn } from '@/server/workspace/data/queries/queries';
import { loadSolution } from '@/server/workspace/data/queries/solutions';
import { SolutionAnalysed } from './events';
import { toTestimony } from './evidence';
import { openInquiryOn } from './inductions';
import { recordSpace, type SpaceRecord } from './space-record';

interface Start {
  readonly query: number;
  readonly solution: number;
  readonly ranges: boolean;
}

interface Analysis extends Start {
  readonly concept: string;
  readonly space: SpaceRecord;
  readonly rejections: number[];
}

/** The view must stand at the query's position, so the rejections that it finds are past ones. */
export const analyseSolution = defineTask({
  name: 'analyse-solution',
  async run(view, { query, solution, ranges }: Start): Promise<Analysis> {
    const { knowledge, phrasebook, proof, asked } = await loadSolution(view, query, solution);
    const space = analyse(knowledge, proof, asked, { ranges, phrasebook });
    const concept = getPredicate(space.general.head);
    const accepted = acceptedValues(space);
    const past = await verdictsAbout(view, concept, 'rejected', LIMITS.pastVerdicts);
    // An earlier rejection of this very solution was made with another rule in mind.
    const rejections = past
      .flatMap(toTestimony)
      .flatMap(({ instance, position }) =>
        matchInstance(space, instance)?.some((value, i) => !equal(value, accepted[i]!))
          ? [position]
          : [],
      );
    return { query, solution, ranges, concept, space: recordSpace(space), rejections };
  },
});

/** Does nothing if the solution has an open inquiry already: colleagues share it. */
export const startInduction = defineCommand({
  name: 'StartInduction',
  permission: 'contribute',
  load: (view, analysis: Analysis) =>
    Promise.all([
      view.get(concepts, analysis.concept),
      verdictsOn(view, analysis.query),
      openInquiryOn(view, analysis),
    ]),
  decide({ ranges, ...analysis }, [known, verdicts, existing], { position }) {
    if (existing !== null) return [];
    if (!verdicts.some(({ solution, accepted }) => accepted && solution === analysis.solution)) {
      throw new PrecedentError(
        'conflict',
        'Accept the solution first: a rule is learned from one that is right.',
      );
    }
    const { concept } = analysis;
    const declared = declaredIfNew(known, { concept, kind: 'shortcut', classes: null });
    return [
      ...declared,
      InquiryStarted.with({
        concept,
        method: SOLUTION_METHOD.name,
        methodVersion: SOLUTION_METHOD.version,
        settings: { ranges },
        seed: 0,
      }),
      SolutionAnalysed.with({ ...analysis, inquiry: position + declared.length }),
    ];
  },
});
