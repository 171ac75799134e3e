/**
 * One card answers all the boxes of a group. Each box gets an ordinary answer of yes or no, so
 * labels, agreement and learning need to know nothing of groups.
 */
import { PrecedentError } from '@/server/errors';
import { spellingKey } from '@/server/model/values/spellings';
import { defineCommand } from '@/server/workspace/core/command';
import type { View } from '@/server/workspace/core/view';
import { UNSURE } from '@/server/workspace/data/concepts/classes';
import { type ConceptGroup, findGroup } from '@/server/workspace/data/concepts/groups';
import { classifyCase } from '../labels/adjudication';
import { loadInstance, retractClassification } from '../labels/commands';
import { getFactsVersion, identifyInstance } from '../labels/instance';
import { restateCase } from '../labels/joined-cases';

interface NamedCase {
  /** Any box of the group. `instance` is the case's id in that box. */
  readonly concept: string;
  readonly instance: string;
}

interface Ticks extends NamedCase {
  /** Each by its concept or its name. Null says that the member is unsure of all of them. */
  readonly ticked: readonly string[] | null;
  /** How many boxes the card had. One that was added since is left unanswered. */
  readonly boxes?: number;
  readonly note?: string;
  readonly seen?: number;
  readonly guidelines?: number;
}

/** A case from a live decision may so far be a case of one box only, and is then added to the others. */
async function loadBoxes(view: View, input: NamedCase, actor: string | null) {
  const { concept, instance: asked } = await loadInstance(view, { ...input, inquiry: null });
  const group = await findGroup(view, concept);
  if (!group) throw new PrecedentError('bad-input', 'This concept has no tick boxes.');
  const boxes = group.boxes.map((box) => {
    const text = restateCase(asked.text, box.concept);
    return classifyCase.load(view, { concept: box.concept, text, answer: UNSURE }, actor);
  });
  return { group, asked, boxes: await Promise.all(boxes) };
}

function requireBox({ boxes }: ConceptGroup, spelling: string): string {
  const box = boxes.find(
    ({ concept, name }) => concept === spelling || spellingKey(name) === spellingKey(spelling),
  );
  if (box) return box.concept;
  const names = boxes.map(({ name }) => name).join(', ');
  throw new PrecedentError('bad-input', `There is no box “${spelling}”. The boxes are: ${names}.`);
}

export const classifyGroup = defineCommand({
  name: 'ClassifyGroup',
  permission: 'contribute',
  load: (view, input: Ticks, actor) => loadBoxes(view, input, actor),
  decide(input, { group, asked, boxes }, moment) {
    const ticked = input.ticked?.map((spelling) => requireBox(group, spelling));
    // Each box has its own version of the case, and the card knew only that of the box that it came from.
    const isStale = input.seen !== undefined && input.seen < (asked.revised ?? 0);
    const { versions } = boxes[0]!.concept;
    return boxes.slice(0, input.boxes).flatMap((box) => {
      const { concept, instance } = box;
      const given = {
        ...identifyInstance(instance),
        answer: !ticked ? UNSURE : ticked.includes(concept.id) ? 'yes' : 'no',
        note: input.note,
        guidelines: input.guidelines,
        seen: isStale ? input.seen : (input.seen && getFactsVersion(instance)) || undefined,
      };
      // The first box keeps the guidelines of them all.
      return classifyCase.decide(given, { ...box, concept: { ...concept, versions } }, moment);
    });
  },
});

export const retractGroup = defineCommand({
  name: 'RetractGroupClassification',
  permission: 'contribute',
  load: loadBoxes,
  decide: (_: NamedCase, { boxes }, moment) =>
    boxes.flatMap((box) =>
      retractClassification.decide(identifyInstance(box.instance), box, moment),
    ),
});
