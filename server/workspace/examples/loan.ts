import { generateStudents } from '@/server/learn/generated-cases/students';
import { seededRandom } from '@/server/learn/random';
import { writeClause } from '@/server/logic/syntax/write';
import { compareText } from '@/server/logic/terms';
import { addSource } from '@/server/workspace/data/knowledge/script';
import type { ExampleWorkspace } from './example';
import { bringCases, classifyTwice } from './generated-cases';
import { learnAndPropose } from './propose';

const concept = 'no_payment_due/1';
const STUDENTS = 300;
const LABELLED = 250;
/** This many of the unlabelled cases are classified in the scripted history. */
const CLASSIFIED = 30;

const GUIDELINES = `A student has no payment due if any of these holds.

- They take more than 5 units, and have never been absent for 6 months or more.
- They take more than 11 units.
- They are in the armed forces or the Peace Corps.
- They are unemployed or disabled, or have filed for bankruptcy.`;

const students = () => generateStudents(seededRandom(1), STUDENTS);

export const loan: ExampleWorkspace = {
  title: 'Student loans',
  summary:
    'A written policy on who may put off their payments has four mistakes in it. Find and fix them from 250 labelled students.',
  start: '/inquiries/new',

  async setUp(stage, owner) {
    const { facts, examples } = students();
    const lines = facts
      .sort((a, b) => compareText(a.name, b.name))
      .map((head) => writeClause({ head, body: [] }));
    await addSource(
      stage.workspace,
      owner,
      'students.pl',
      `% Generated students.\n${lines.join('\n')}\n`,
    );
    await addSource(stage.workspace, owner, 'policy.pl', stage.file('loan/flawed-theory.pl'));
    const cases = {
      concept,
      labelled: examples.slice(0, LABELLED),
      open: examples.slice(LABELLED),
    };
    await bringCases(stage, owner, cases, GUIDELINES);
  },

  async play(stage, owner) {
    await classifyTwice(
      stage,
      owner,
      concept,
      students().examples.slice(LABELLED, LABELLED + CLASSIFIED),
    );
    const title = 'Fix the deferment policy';
    await stage.release(
      await learnAndPropose(stage.workspace, owner, { concept, method: 'focl', title }),
    );
  },
};
