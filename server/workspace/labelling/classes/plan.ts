/** Checks a change of classes that a person asks for, and gives the data of the event that makes it. */
import { PrecedentError } from '@/server/errors';
import { readClause } from '@/server/logic/syntax/read';
import { tidy } from '@/server/model/values/spellings';
import type { View } from '@/server/workspace/core/view';
import {
  applyRename,
  applyRetirement,
  type ClassList,
  findClass,
  listOfferedClasses,
  resolveClass,
} from '@/server/workspace/data/concepts/class-changes';
import {
  className,
  classSpelled,
  newClasses,
  quoteClass,
} from '@/server/workspace/data/concepts/classes';
import { type Concept, loadConcept } from '@/server/workspace/data/concepts/concepts';
import { listNamedClasses } from '@/server/workspace/data/concepts/rule-classes';
import { listConceptReleases } from '@/server/workspace/data/rule-base/releases';

export interface ClassGround {
  readonly concept: Concept & { readonly classes: readonly string[] };
  /** The rules in force that name a class of the concept, its own or another concept's. */
  readonly rules: readonly { id: number; concept: string; classes: readonly string[] }[];
}

const refuse = (message: string) => new PrecedentError('bad-input', message);

export async function loadClassGround(view: View, id: string): Promise<ClassGround> {
  const [concept, releases] = await Promise.all([loadConcept(view, id), listConceptReleases(view)]);
  if (!concept.classes) throw refuse('A yes-or-no concept has no other classes.');
  const rules = releases.flatMap((release) =>
    release.rules.map((rule) => ({
      id: rule.id,
      concept: release.concept,
      classes: listNamedClasses(readClause(rule.clause), id),
    })),
  );
  return {
    concept: { ...concept, classes: concept.classes },
    rules: rules.filter(({ classes }) => classes.length > 0),
  };
}

/** One of today's classes, by its constant or as people spell it. */
const findPresent = ({ concept: { classes } }: ClassGround, spelling: string) =>
  classes.includes(spelling) ? spelling : classSpelled(classes, tidy(spelling));

function requirePresent(ground: ClassGround, spelling: string): string {
  const found = findPresent(ground, spelling);
  if (found !== undefined) return found;
  const now = findClass(ground.concept, spelling);
  if (now !== undefined) {
    const message = `“${className(spelling)}” is called ${quoteClass(now)} now.`;
    throw new PrecedentError('conflict', message);
  }
  const names = ground.concept.classes.map(className).join(', ');
  throw refuse(`There is no class “${spelling}”. The classes are: ${names}.`);
}

/**
 * While released rules use an earlier name, it must keep its meaning, or they would seem to give
 * another class without a review. Only `owner`, the class that it stands for, may take it back.
 */
function refuseNameInUse({ concept, rules }: ClassGround, name: string, owner?: string): void {
  const meaning = resolveClass(concept, name);
  if (meaning === name || meaning === owner) return;
  if (!rules.some(({ classes }) => classes.includes(name))) return;
  throw new PrecedentError(
    'conflict',
    `The released rules still say ${quoteClass(name)} for what is now ${quoteClass(meaning)}. Release the rules with the new name before another class takes the old one.`,
  );
}

function requireChoice(after: ClassList): void {
  if (listOfferedClasses(after).length >= 2) return;
  throw refuse('People need at least two classes to choose from. Add another one first.');
}

export function planAddition(ground: ClassGround, names: readonly string[]): string[] {
  const added = newClasses(ground.concept.classes, names);
  for (const name of added) refuseNameInUse(ground, name);
  return added;
}

/** Undefined if there is nothing to do, as when a script sends the same request again. */
export function planRename(ground: ClassGround, input: { from: string; to: string }) {
  const { concept } = ground;
  const existing = findPresent(ground, input.to);
  const isDone = findPresent(ground, input.from) === undefined && existing !== undefined;
  if (isDone && findClass(concept, input.from) === existing) return undefined;

  const from = requirePresent(ground, input.from);
  if (input.to === from || tidy(input.to) === className(from)) return undefined;
  // A name that differs only in its capitals spells the class itself, and is no merge.
  const merged = existing !== undefined && existing !== from;
  const to = merged ? existing : newClasses([], [input.to])[0]!;
  if (!merged) refuseNameInUse(ground, to, from);
  const change = { concept: concept.id, from, to, merged };
  if (merged) requireChoice(applyRename(concept, change, 0));
  return change;
}

export function planRetirement(ground: ClassGround, input: { class: string; retired: boolean }) {
  const { concept } = ground;
  const { retired } = input;
  const change = { concept: concept.id, class: requirePresent(ground, input.class), retired };
  if (retired) requireChoice({ ...concept, ...applyRetirement(concept, change) });
  return change;
}

/** A part may be a new class, an existing one, or the class itself, which then stays. */
export function planSplit(ground: ClassGround, input: { from: string; into: readonly string[] }) {
  const from = requirePresent(ground, input.from);
  const added = planAddition(
    ground,
    input.into.filter((name) => findPresent(ground, name) === undefined),
  );
  const into = new Set(
    input.into.map((name) => findPresent(ground, name) ?? classSpelled(added, tidy(name))!),
  );
  if (into.size < 2) throw refuse(`Name at least two classes to split ${quoteClass(from)} into.`);
  return { concept: ground.concept.id, from, into: [...into], added };
}

/** The order may leave out the retired classes, which then come last. */
export function planOrder(ground: ClassGround, order: readonly string[]): string[] {
  const named = new Set(order.map((name) => requirePresent(ground, name)));
  const lacking = listOfferedClasses(ground.concept).find((name) => !named.has(name));
  if (lacking !== undefined)
    throw new PrecedentError('conflict', `The order lacks the class ${quoteClass(lacking)}.`);
  if (named.size < order.length) throw refuse('The order names a class twice.');
  return [...new Set([...named, ...ground.concept.classes])];
}
