import { seededRandom } from '@/server/learn/random';
import { DEFAULT_METHOD } from '@/server/learn/registry';
import { requireEvent } from '@/server/workspace/core/event';
import { setGuidelines } from '@/server/workspace/data/concepts/commands';
import { decideCases } from '@/server/workspace/decisions/deciding/decide';
import { recordDecisions } from '@/server/workspace/decisions/deciding/record';
import { setSpotChecks } from '@/server/workspace/decisions/referrals/spot-checks';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { classifyCase } from '@/server/workspace/labelling/labels/adjudication';
import { openProposal } from '@/server/workspace/review/proposals/authoring';
import { ProposalOpened } from '@/server/workspace/review/proposals/events';
import type { ExampleWorkspace, Stage } from './example';
import { learnAndPropose } from './propose';
import {
  FIRST_REFUND_RULES,
  generateRequests,
  REFUND_IMPORT,
  writeRequests,
} from './refund-requests';

const concept = 'refund/1';
const REQUESTS_A_WEEK = { before: 30, withMarketplace: 80 };
const WEEKS = { good: 8, bad: 5, fixed: 2 };
/** The last few cases are left in the queue, for whoever opens the example. */
const LEFT_UNANSWERED = 4;

const GUIDELINES = `Refund goods that are damaged, and goods that come back unopened within 30 days.

Since the marketplace opened, its sellers handle their own unopened returns, so we do not refund those.`;

/** A service has each week's requests decided, and a simulated annotator answers those that reach the queue. */
async function decideWeeks(
  stage: Stage,
  owner: string,
  weeks: readonly { number: number; hasMarketplace: boolean }[],
) {
  const { workspace } = stage;
  const annotator = await stage.simulate('annotator');
  for (const week of weeks) {
    stage.passDays(7);
    const requests = generateRequests(
      seededRandom(week.number),
      `W${week.number}`,
      REQUESTS_A_WEEK[week.hasMarketplace ? 'withMarketplace' : 'before'],
      week.hasMarketplace,
    );
    const cases = requests.map(({ id, values }) => ({ id, values }));
    const decided = await workspace.compute(decideCases, {
      concept,
      cases,
      viewer: { id: owner, role: 'owner' },
    });
    await workspace.run(owner, recordDecisions, decided);
    const asked = decided.flatMap((one, at) =>
      one.forTeam ? [{ text: one.case, answer: requests[at]!.isRefunded ? 'yes' : 'no' }] : [],
    );
    for (const answer of week === weeks.at(-1) ? asked.slice(LEFT_UNANSWERED) : asked)
      await workspace.run(annotator, classifyCase, { concept, ...answer });
  }
}

const listWeeks = (first: number, count: number, hasMarketplace: boolean) =>
  Array.from({ length: count }, (_, offset) => ({ number: first + offset, hasMarketplace }));

export const refunds: ExampleWorkspace = {
  title: 'Refund requests',
  summary:
    'Released rules have decided three generated months, and one of them has gone bad. See the warning, learn again and release the fix.',
  start: '/decide/monitor',
  days: { setUp: 7 * (WEEKS.good + WEEKS.bad), play: 7 * WEEKS.fixed },

  async setUp(stage, owner) {
    const { workspace } = stage;
    const history = writeRequests(generateRequests(seededRandom(100), 'H', 200), {
      withOutcomes: true,
    });
    await importFiles(workspace, owner, { 'orders.csv': history }, REFUND_IMPORT);
    await workspace.run(owner, setGuidelines, { concept, guidelines: GUIDELINES });
    const opened = await workspace.run(owner, openProposal, {
      concept,
      title: 'The refund policy',
      description: 'Large amounts go to a person.',
      change: { kind: 'edit', add: FIRST_REFUND_RULES, retire: [] },
      origin: { kind: 'written' },
    });
    await stage.release(requireEvent(opened, ProposalOpened).position);
    await workspace.run(owner, setSpotChecks, { concept, share: 0.4 });
    await decideWeeks(stage, owner, [
      ...listWeeks(1, WEEKS.good, false),
      ...listWeeks(1 + WEEKS.good, WEEKS.bad, true),
    ]);
  },

  async play(stage, owner) {
    const title = 'Leave unopened marketplace returns to their sellers';
    await stage.release(
      await learnAndPropose(stage.workspace, owner, {
        concept,
        method: DEFAULT_METHOD,
        folds: 3,
        title,
      }),
    );
    await decideWeeks(stage, owner, listWeeks(1 + WEEKS.good + WEEKS.bad, WEEKS.fixed, true));
  },
};
