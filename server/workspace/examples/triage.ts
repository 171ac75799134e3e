import { seededRandom } from '@/server/learn/random';
import { DEFAULT_METHOD } from '@/server/learn/registry';
import { setGuidelines } from '@/server/workspace/data/concepts/commands';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import type { ExampleWorkspace } from './example';
import { learnAndPropose } from './propose';
import { generateMessages } from './support-messages';

const concept = 'queue/2';
const MESSAGES = 300;
const LABELLED = 260;

const GUIDELINES = `Send each message to the team that can answer it.

- Billing: refunds, invoices and charges.
- Delivery: where a parcel is, and when it comes.
- Account: signing in.
- General: everything else.`;

export const triage: ExampleWorkspace = {
  title: 'Support messages',
  summary:
    'Generated messages to a help desk, each sent to one of four queues. Learn rules about the words that they mention.',
  start: '/inquiries/new',

  async setUp({ workspace }, owner) {
    const files = { 'tickets.csv': generateMessages(seededRandom(11), MESSAGES, LABELLED) };
    await importFiles(workspace, owner, files, { label: 'Queue', concept: 'queue' });
    await workspace.run(owner, setGuidelines, { concept, guidelines: GUIDELINES });
  },

  async play(stage, owner) {
    const title = 'Which queue a message goes to';
    await stage.release(
      await learnAndPropose(stage.workspace, owner, {
        concept,
        method: DEFAULT_METHOD,
        folds: 3,
        title,
      }),
    );
  },
};
