import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readTables } from '@/server/formats/table/read';
import { readAnswers } from '@/server/formats/table/answers';
import { measureTableAgreement } from '@/server/workspace/labelling/agreement/table';
import { adjudicate } from '@/server/workspace/labelling/labels/adjudication';
import { retractClassification } from '@/server/workspace/labelling/labels/commands';
import { exportLabels } from '@/server/workspace/labelling/labels/export';
import { loadDashboard } from '@/server/workspace/labelling/labels/reviewing';
import { labelsSubject } from '@/server/workspace/labelling/labels/subject';
import { concept, labelling, named, scope } from './support';

const CASES = 6;
const step = fc.tuple(
  fc.nat(2),
  fc.nat(CASES - 1),
  fc.constantFrom('yes', 'no', '?', 'retract', 'adjudicate'),
);

test('after any history, the running tallies equal a recount and the command’s figures', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 20, maxLength: 50 }), async (steps) => {
      const { workspace, reviewer, auditor, annotators, answer } = await labelling(
        { overlap: 2 },
        CASES + 1,
      );
      await answer(annotators[0], 'yes', CASES);
      await answer(annotators[1], 'no', CASES);
      for (const [who, n, what] of steps) {
        if (what === 'retract')
          await workspace.run(annotators[who], retractClassification, named(n));
        else if (what === 'adjudicate')
          await workspace.run(reviewer, adjudicate, { ...named(n), label: 'no' });
        else await answer(annotators[who], what, n);
      }
      const recounted = workspace.at(workspace.position);
      for (const projection of labelsSubject.projections!) {
        expect(await workspace.entries(projection)).toEqual(await recounted.entries(projection));
      }

      const people = annotators.map((id) => ({ id, name: id }));
      const viewer = { id: auditor, role: 'auditor' } as const;
      const bytes = await workspace.compute(exportLabels, {
        concept,
        viewer,
        people,
        part: 'answers',
      });
      const [file] = await readTables({ name: 'answers.csv', bytes });
      const fromFile = measureTableAgreement(file, readAnswers(file));
      const { agreement } = await loadDashboard(workspace, scope);
      for (const figure of [
        'rawAgreement',
        'krippendorffAlpha',
        'fleissKappa',
        'answers',
      ] as const) {
        expect(agreement[figure]).toBeCloseTo(fromFile[figure]!, 12);
      }
      expect([agreement.pairs, agreement.confusion]).toEqual([fromFile.pairs, fromFile.confusion]);
    }),
    { seed: 1, numRuns: 25 },
  );
});
