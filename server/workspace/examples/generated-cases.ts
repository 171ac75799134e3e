/** What the examples with generated cases share. */
import { isPositive, type Example as LabelledCase } from '@/server/learn/task';
import { writeTerm } from '@/server/logic/syntax/write';
import {
  declareConcept,
  setGuidelines,
  setWorkflow,
} from '@/server/workspace/data/concepts/commands';
import { defineCommand, nothing } from '../core/command';
import { adjudicate } from '@/server/workspace/labelling/labels/adjudication';
import { classify, instancesAdded } from '@/server/workspace/labelling/labels/commands';
import { instanceId } from '@/server/workspace/labelling/labels/instances';
import type { Stage } from './example';

const answerTo = (example: LabelledCase) => (isPositive(example) ? 'yes' : 'no');

interface Cases {
  readonly concept: string;
  readonly labelled: readonly LabelledCase[];
  /** The cases that are left in the queue for someone to classify. */
  readonly open: readonly LabelledCase[];
}

const addGeneratedCases = defineCommand({
  name: 'AddGeneratedCases',
  permission: 'curate',
  load: nothing,
  decide: ({ concept, labelled, open }: Cases) =>
    instancesAdded(
      { concept, inquiry: null },
      [
        ...labelled.map((each) => ({ text: writeTerm(each.instance), label: answerTo(each) })),
        ...open.map((each) => ({ text: writeTerm(each.instance) })),
      ],
      'generated cases',
    ),
});

/** Declares a yes-or-no concept that is to be defined, and adds its cases. */
export async function bringCases(
  { workspace }: Stage,
  owner: string,
  cases: Cases,
  guidelines: string,
): Promise<void> {
  const { concept } = cases;
  await workspace.run(owner, declareConcept, { concept, kind: 'definition', classes: null });
  await workspace.run(owner, setGuidelines, { concept, guidelines });
  await workspace.run(owner, addGeneratedCases, cases);
}

/** The second annotator slips on one case in this many. */
const SLIP_EVERY = 8;

/** Two simulated annotators answer each case, and a simulated reviewer settles where they differ. */
export async function classifyTwice(
  stage: Stage,
  owner: string,
  concept: string,
  cases: readonly LabelledCase[],
): Promise<void> {
  const { workspace } = stage;
  await workspace.run(owner, setWorkflow, { concept, overlap: 2 });
  const first = await stage.simulate('annotator');
  const second = await stage.simulate('annotator');
  const reviewer = await stage.simulate('reviewer');
  for (const [index, example] of cases.entries()) {
    const named = { concept, inquiry: null, instance: instanceId(writeTerm(example.instance)) };
    const answer = answerTo(example);
    const slips = index % SLIP_EVERY === SLIP_EVERY - 1;
    await workspace.run(first, classify, { ...named, answer });
    await workspace.run(second, classify, {
      ...named,
      answer: slips === (answer === 'yes') ? 'no' : 'yes',
    });
    if (slips) await workspace.run(reviewer, adjudicate, { ...named, label: answer });
  }
}
