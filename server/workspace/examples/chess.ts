import { generatePositions } from '@/server/learn/generated-cases/positions';
import { seededRandom } from '@/server/learn/random';
import { addSource } from '@/server/workspace/data/knowledge/script';
import type { ExampleWorkspace } from './example';
import { bringCases, classifyTwice } from './generated-cases';
import { learnAndPropose } from './propose';

const concept = 'illegal/6';
const LABELLED = 400;
/** This many of the unlabelled cases are classified in the scripted history. */
const CLASSIFIED = 20;

const GUIDELINES = `White is to move. The position is illegal if two pieces share a square, if the kings touch, or if the rook attacks the black king along a rank or a file with the white king not in between.`;

const positions = () => generatePositions(seededRandom(1), 150, 300);

export const chess: ExampleWorkspace = {
  title: 'Chess positions',
  summary:
    'The rules for when a position with two kings and a rook is illegal forget that kings may not touch. Learn what is missing from 400 labelled positions.',
  start: '/inquiries/new',

  async setUp(stage, owner) {
    const examples = positions();
    await addSource(stage.workspace, owner, 'board.pl', stage.file('chess/bk.pl'));
    const laws = stage
      .file('chess/theory.pl')
      .split('\n')
      .filter((line) => !line.includes('kings_touch'));
    await addSource(
      stage.workspace,
      owner,
      'laws.pl',
      laws.join('\n').replaceAll(/\n{3,}/g, '\n\n'),
    );
    await addSource(stage.workspace, owner, 'bias.pl', stage.file('chess/bias.pl'));
    await bringCases(
      stage,
      owner,
      { concept, labelled: examples.slice(0, LABELLED), open: examples.slice(LABELLED) },
      GUIDELINES,
    );
  },

  async play(stage, owner) {
    await classifyTwice(stage, owner, concept, positions().slice(LABELLED, LABELLED + CLASSIFIED));
    const title = 'When a position is illegal';
    await stage.release(
      await learnAndPropose(stage.workspace, owner, { concept, method: 'focl', title }),
    );
  },
};
