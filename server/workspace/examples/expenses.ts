import { seededRandom } from '@/server/learn/random';
import { DEFAULT_METHOD } from '@/server/learn/registry';
import { setGuidelines, setWorkflow } from '@/server/workspace/data/concepts/commands';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { adjudicate } from '@/server/workspace/labelling/labels/adjudication';
import { classify } from '@/server/workspace/labelling/labels/commands';
import { instanceId, loadInstances } from '@/server/workspace/labelling/labels/instances';
import type { ExampleWorkspace } from './example';
import { type ExpenseClaim, generateClaims } from './expense-claims';
import { learnAndPropose } from './propose';

const concept = 'needs_audit/1';
const scope = { concept, inquiry: null };
const CLAIMS = 220;
const GOLD = 6;
/** Claims up to this number get both their answers, and a few after it get one. */
const ANSWERED = 170;
const HALF_ANSWERED = 185;
/** How often each simulated annotator gives the wrong answer. */
const SLIPS = [0.02, 0.03, 0.1];

const GUIDELINES = `A claim needs an audit if:

- it has no receipt and is for more than 75, or
- it is for entertainment and for more than 200.

The department, the city and the date do not matter.`;

const generated = () => generateClaims(seededRandom(6), CLAIMS);
const named = ({ id }: ExpenseClaim) => ({
  ...scope,
  instance: instanceId(`needs_audit('${id}')`),
});
const answerTo = (holds: boolean) => (holds ? 'yes' : 'no');

export const expenses: ExampleWorkspace = {
  title: 'Expense claims',
  summary:
    'Three simulated annotators are classifying a generated spreadsheet. Join in, settle their disputes, and learn the rules.',
  start: '/classify',

  async setUp(stage, owner) {
    const { workspace } = stage;
    const { csv, claims } = generated();
    await importFiles(workspace, owner, { 'claims.csv': csv }, { concept: 'needs audit' });
    await workspace.run(owner, setGuidelines, { concept, guidelines: GUIDELINES });
    await workspace.run(owner, setWorkflow, { concept, overlap: 2 });
    for (const claim of claims.slice(0, GOLD)) {
      await workspace.run(owner, adjudicate, {
        ...named(claim),
        label: answerTo(claim.needsAudit),
        gold: true,
      });
    }

    const annotators = [];
    for (const slips of SLIPS) annotators.push({ id: await stage.simulate('annotator'), slips });
    const random = seededRandom(7);
    for (const [index, claim] of claims.slice(0, HALF_ANSWERED).entries()) {
      const answers = index < GOLD ? annotators.length : index < ANSWERED ? 2 : 1;
      for (let turn = 0; turn < answers; turn++) {
        const { id, slips } = annotators[(index + turn) % annotators.length]!;
        const slipped = random() < slips;
        const note = slipped && random() < 0.5 ? 'I was not sure about the limit here.' : undefined;
        await workspace.run(id, classify, {
          ...named(claim),
          answer: answerTo(claim.needsAudit !== slipped),
          note,
        });
      }
    }
    // The background learner runs now, so that the queue is ordered and its page has a curve at the first visit.
    await workspace.runJobs({ background: true });
  },

  async play(stage, owner) {
    const { workspace } = stage;
    const disputed = new Set(
      (await loadInstances(workspace, scope)).filter((one) => one.disputed).map(({ id }) => id),
    );
    for (const claim of generated().claims.filter((one) => disputed.has(named(one).instance))) {
      const ruling = {
        label: answerTo(claim.needsAudit),
        note: 'By the limits in the guidelines.',
      };
      await workspace.run(owner, adjudicate, { ...named(claim), ...ruling });
    }
    const title = 'Which claims need an audit';
    await stage.release(
      await learnAndPropose(workspace, owner, { concept, method: DEFAULT_METHOD, folds: 3, title }),
    );
  },
};
