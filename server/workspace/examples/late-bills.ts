import { seededRandom } from '@/server/learn/random';
import { DEFAULT_METHOD } from '@/server/learn/registry';
import { requireEvent } from '@/server/workspace/core/event';
import { lockRule } from '@/server/workspace/data/rule-base/locks';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { openProposal } from '@/server/workspace/review/proposals/authoring';
import { ProposalOpened } from '@/server/workspace/review/proposals/events';
import { generateCustomers } from './customer-bills';
import type { ExampleWorkspace } from './example';
import { learnAndPropose } from './propose';

const concept = 'action/2';
const CUSTOMERS = 240;

/** It suspends too late, and says nothing of new customers. */
const WRITTEN_POLICY = [
  "action(Customer, 'Call') :- plan(Customer, 'Business'), bill_customer(Bill, Customer), bill_state(Bill, 'Late').",
  "action(Customer, 'Suspend') :- aggregate_all(count, (bill_customer(Bill, Customer), bill_state(Bill, 'Late')), Count), Count >= 5.",
  "action(Customer, 'Wait').",
];

export const lateBills: ExampleWorkspace = {
  title: 'Late bills',
  summary:
    'A written policy about generated customers and their bills has drifted from what the team does. Learn from the policy, and see what is kept, changed and added.',
  start: '/inquiries/new',

  async setUp(stage, owner) {
    const { workspace } = stage;
    await importFiles(workspace, owner, generateCustomers(seededRandom(12), CUSTOMERS), {
      cases: 'customers',
      label: 'Action',
      concept: 'action',
    });
    const events = await workspace.run(owner, openProposal, {
      concept,
      title: 'The written policy on late bills',
      description: 'As it stands in the handbook. Business customers are always called first.',
      change: { kind: 'edit', add: WRITTEN_POLICY, retire: [] },
      origin: { kind: 'written' },
    });
    await stage.release(requireEvent(events, ProposalOpened).position);
    await workspace.run(owner, lockRule, { rule: 1, locked: true });
  },

  async play(stage, owner) {
    const title = 'Bring the policy in line with practice';
    await stage.release(
      await learnAndPropose(stage.workspace, owner, {
        concept,
        method: DEFAULT_METHOD,
        folds: 2,
        title,
      }),
    );
  },
};
