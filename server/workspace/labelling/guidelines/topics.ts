/** The things that guidelines can describe: a concept's classes, yes and no, or the boxes of a group. */
import { PrecedentError } from '@/server/errors';
import { spellingKey } from '@/server/model/values/spellings';
import type { View } from '@/server/workspace/core/view';
import { findClass, isRetired } from '@/server/workspace/data/concepts/class-changes';
import { className, YES_OR_NO } from '@/server/workspace/data/concepts/classes';
import { type Concept, loadConcept } from '@/server/workspace/data/concepts/concepts';
import { findGroup } from '@/server/workspace/data/concepts/groups';
import type { Instance } from '../labels/instance';

interface GuidelineTopic {
  /** How `ClassDescribed` names it. */
  readonly value: string;
  readonly name: string;
  readonly isRetired: boolean;
  /** Its examples are cases of this concept that have this label. */
  readonly concept: string;
  readonly label: string;
}

/** `holder` is the concept that keeps the guidelines. In a group that is the first box. */
export async function loadTopics(view: View, id: string) {
  const concept = await loadConcept(view, id);
  const [holder, group] = await Promise.all([
    loadConcept(view, concept.group ?? id),
    findGroup(view, concept),
  ]);
  const topics: GuidelineTopic[] = group
    ? group.boxes.map((box) => ({ ...box, value: box.concept, isRetired: false, label: 'yes' }))
    : (concept.classes ?? YES_OR_NO).map((value) => ({
        ...{ value, name: className(value), isRetired: isRetired(concept, value) },
        ...{ concept: id, label: value },
      }));
  return { holder, topics };
}

export function requireTopic(holder: Concept, topics: readonly GuidelineTopic[], spelling: string) {
  const wanted = findClass(holder, spelling) ?? spelling;
  const topic =
    topics.find(({ value }) => value === wanted) ??
    topics.find(({ name }) => spellingKey(name) === spellingKey(spelling));
  if (topic) return topic;
  const names = topics.map(({ name }) => name).join(', ');
  const message = `There is no class “${spelling}”. The classes are: ${names}.`;
  throw new PrecedentError('bad-input', message);
}

/**
 * Everyone sees an example with its class, so it must be a case that nobody will be asked: one that
 * a reviewer has decided, and that is no gold case.
 */
export const isExample = ({ adjudication, removed }: Instance, label: string): boolean =>
  !removed && adjudication?.label === label && !adjudication.gold;
