import { seededRandom } from '@/server/learn/random';
import { decideCases } from '@/server/workspace/decisions/deciding/decide';
import {
  collectDecisions,
  loadVisibleDecision,
} from '@/server/workspace/decisions/deciding/decisions';
import { recordDecisions } from '@/server/workspace/decisions/deciding/record';
import { loadMonitor } from '@/server/workspace/decisions/monitoring/monitor';
import { followDecision } from '@/server/workspace/decisions/outcomes/final-outcome';
import { setSpotChecks } from '@/server/workspace/decisions/referrals/spot-checks';
import {
  FIRST_REFUND_RULES,
  generateRequests,
  REFUND_IMPORT,
  writeRequests,
} from '@/server/workspace/examples/refund-requests';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { classifyCase } from '@/server/workspace/labelling/labels/adjudication';
import { releaseRules } from '../../support/release-rules';
import { memoryWorkspace } from '../../support/workspace';

export const concept = 'refund/1';

/** A workspace whose first release refers large amounts, and refunds by rules 2 and 3. */
export async function refundsWorkspace({ spotChecks = 0 } = {}) {
  const team = await memoryWorkspace();
  const { workspace, owner } = team;
  const history = writeRequests(generateRequests(seededRandom(1), 'H', 150), {
    withOutcomes: true,
  });
  await importFiles(workspace, owner, { 'orders.csv': history }, REFUND_IMPORT);
  const release = (add, retire?) => releaseRules(team, concept, add, retire);
  await release(FIRST_REFUND_RULES);
  await workspace.run(owner, setSpotChecks, { concept, share: spotChecks });
  const as = (role) => ({ id: team[role], role });
  const compute = (task, input) => workspace.compute(task, input);
  return {
    ...team,
    as,
    compute,
    release,
    async decide(cases, role = 'owner') {
      const decided = await compute(decideCases, { concept, viewer: as(role), cases });
      return collectDecisions(workspace, await workspace.run(team[role], recordDecisions, decided));
    },
    answer: (decision, answer, role = 'annotator') =>
      workspace.run(team[role], classifyCase, {
        concept,
        text: decision.queued?.case ?? decision.case,
        answer,
      }),
    read: async ({ id }, role = 'owner') =>
      followDecision(workspace, as(role), await loadVisibleDecision(workspace, as(role), id)),
    monitor: (release?) => loadMonitor(workspace, compute, { concept, release }),
  };
}

export const order = (id, values) => ({
  id,
  values: {
    Amount: 40,
    Condition: 'Damaged',
    Days: 5,
    Channel: 'Web',
    'Age group': '18 to 34',
    ...values,
  },
});
