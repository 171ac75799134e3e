/** The examples of the methods that follow answers one by one. */
import { readTerms } from '@/server/logic/syntax/read';
import { writeTerm } from '@/server/logic/syntax/write';
import { argsIf } from '@/server/logic/terms';
import { declareConcept, setGuidelines } from '@/server/workspace/data/concepts/commands';
import { defineCommand, nothing } from '../core/command';
import { list } from '../core/view';
import { answerCases } from '@/server/workspace/inquiries/hypotheses/script';
import { adjustInquiry } from '@/server/workspace/inquiries/hypotheses/settings';
import { inquiries } from '@/server/workspace/inquiries/inquiry/inquiries';
import { addSource } from '@/server/workspace/data/knowledge/script';
import {
  instancesAdded,
  retractClassification,
} from '@/server/workspace/labelling/labels/commands';
import { instanceId } from '@/server/workspace/labelling/labels/instances';
import { learn } from '@/server/workspace/inquiries/learning/script';
import type { ExampleWorkspace, Stage } from './example';
import { propose } from './propose';

interface FollowedExample {
  /** A folder of examples/. */
  readonly folder: string;
  readonly concept: string;
  readonly method: string;
  readonly kind?: 'shortcut';
  /** False where the folder has no bias.pl to bring along. */
  readonly hasBias?: false;
  readonly guidelines: string;
}

const addFirstCase = defineCommand({
  name: 'AddFirstCase',
  permission: 'curate',
  load: nothing,
  decide: ({ concept, text }: { concept: string; text: string }) =>
    instancesAdded({ concept, inquiry: null }, [{ text, label: 'yes' }], 'the example'),
});

function casesOf({ file }: Stage, { folder }: FollowedExample): [text: string, holds: boolean][] {
  return readTerms(file(`${folder}/exs.pl`)).terms.map(({ term }) => {
    const positive = argsIf(term, 'pos', 1);
    return [writeTerm((positive ?? argsIf(term, 'neg', 1)!)[0]), positive !== undefined];
  });
}

/** Brings the knowledge and the first case, and starts an inquiry that is ready with its question. */
async function begin(stage: Stage, owner: string, lesson: FollowedExample): Promise<void> {
  const { workspace, file } = stage;
  const { folder, concept, method, kind = 'definition', guidelines } = lesson;
  await addSource(workspace, owner, `${folder}.pl`, file(`${folder}/bk.pl`));
  if (lesson.hasBias ?? true) {
    // Popper's one-place tuple is not Prolog, and without its head the bias serves any concept.
    const bias = file(`${folder}/bias.pl`)
      .replaceAll(',))', '))')
      .replace(/^(head|body)_pred.*\n+/gm, '');
    await addSource(workspace, owner, 'bias.pl', bias);
  }
  await workspace.run(owner, declareConcept, { concept, kind, classes: null });
  await workspace.run(owner, setGuidelines, { concept, guidelines });
  await workspace.run(owner, addFirstCase, { concept, text: casesOf(stage, lesson)[0]![0] });
  await learn(workspace, owner, { concept, method, folds: 0 });
}

/** A simulated annotator answers the other cases, and what that gives is proposed and promoted. */
async function finish(
  stage: Stage,
  lesson: FollowedExample,
  expert: string,
  title: string,
): Promise<void> {
  await answerCases(stage.workspace, expert, lesson.concept, casesOf(stage, lesson).slice(1));
  await stage.release(
    await propose(stage.workspace, expert, { inquiry: await inquiryIn(stage), title }),
  );
}

async function inquiryIn({ workspace }: Stage): Promise<number> {
  return (await list(workspace, inquiries))[0]!.id;
}

const BALLS: FollowedExample = {
  folder: 'balls',
  concept: 'obj/3',
  method: 'version-space',
  guidelines: 'We want balls, of any size and colour.',
};

export const balls: ExampleWorkspace = {
  title: 'Balls',
  summary:
    'Think of a kind of object, such as any ball, and answer yes or no. Watch the rules that fit close in on it from both sides.',
  start: '/inquiries',
  setUp: (stage, owner) => begin(stage, owner, BALLS),
  async play(stage) {
    const { workspace } = stage;
    const { concept } = BALLS;
    const [expert, hasty] = [await stage.simulate('annotator'), await stage.simulate('annotator')];
    // A slip that leaves no rule, until it is taken back.
    const slip = 'obj(large,green,ball)';
    await answerCases(workspace, expert, concept, casesOf(stage, BALLS).slice(1));
    await answerCases(workspace, hasty, concept, [[slip, false]]);
    await workspace.run(hasty, retractClassification, {
      concept,
      inquiry: null,
      instance: instanceId(slip),
    });
    await stage.release(
      await propose(workspace, expert, {
        inquiry: await inquiryIn(stage),
        title: 'Any ball',
      }),
    );
  },
};

const ARCHES: FollowedExample = {
  folder: 'arches',
  concept: 'arch/1',
  method: 'relational-version-space',
  guidelines: 'An arch is a brick or a wedge that rests on two blocks, which stand apart.',
};

export const arches: ExampleWorkspace = {
  title: 'Arches',
  summary:
    'Scenes of three blocks. Each near miss shows which relation between the blocks makes an arch.',
  start: '/inquiries',
  setUp: (stage, owner) => begin(stage, owner, ARCHES),
  play: async (stage) =>
    finish(stage, ARCHES, await stage.simulate('annotator'), 'What makes an arch'),
};

const HOUSES: FollowedExample = {
  folder: 'houses',
  concept: 'would_buy/1',
  method: 'structure',
  guidelines: 'We would buy a house whose wall has a door or a window of size 2 to 3 in it.',
};

export const houses: ExampleWorkspace = {
  title: 'Houses',
  summary:
    'Which houses would we buy? The description widens a range of sizes, and climbs from doors and windows to any aperture.',
  start: '/inquiries',
  setUp: (stage, owner) => begin(stage, owner, HOUSES),
  play: async (stage) =>
    finish(stage, HOUSES, await stage.simulate('annotator'), 'A wall with a fair-sized aperture'),
};

const CUPS: FollowedExample = {
  folder: 'cup',
  concept: 'cup/1',
  method: 'ebl',
  kind: 'shortcut',
  hasBias: false,
  guidelines: 'A cup can be lifted, and holds liquid.',
};

export const explanations: ExampleWorkspace = {
  title: 'Explanations',
  summary:
    'Two cups, each explained by the basic rules. Choose how far the explanations go, and see each beside its general form.',
  start: '/inquiries',
  setUp: (stage, owner) => begin(stage, owner, CUPS),
  async play(stage) {
    const expert = await stage.simulate('annotator');
    await stage.workspace.run(expert, adjustInquiry, {
      inquiry: await inquiryIn(stage),
      settings: { operational: ['light/1'] },
    });
    await finish(stage, CUPS, expert, 'Light things with a handle and a bowl');
  },
};
