/** How each change of classes leaves a concept, and what an earlier name of a class means today. */
import type { DataOf } from '@/server/workspace/core/event';
import type { ClassRenamed, ClassRetired, ClassSplit } from './class-events';
import { classSpelled } from './classes';

interface FormerName {
  readonly name: string;
  /** The class that it has become, after all later renames. */
  readonly now: string;
  /** The position at which a class took this name again. From there on, the name means that class. */
  readonly until?: number;
}

interface Split {
  readonly from: string;
  readonly position: number;
}

/** The part of a concept that says what its classes are and were. */
export interface ClassList {
  /** In the team's order, with the retired ones. Null for yes or no. */
  readonly classes: readonly string[] | null;
  /** The classes that keep their cases, but that people are no longer offered. */
  readonly retired?: readonly string[];
  /** Oldest first. */
  readonly formerNames?: readonly FormerName[];
  readonly splits?: readonly Split[];
}

/**
 * Returns today's class for a name in a rule, a decision, a file or an answer. Anything that is no
 * former name is returned as it is. `asOf` is the position at which the name was written down,
 * which matters only if another class has taken the name since.
 */
export function resolveClass(
  { formerNames }: Pick<ClassList, 'formerNames'>,
  name: string,
  asOf = Infinity,
): string {
  const meant = ({ until }: FormerName) => until === undefined || until > asOf;
  return formerNames?.find((former) => former.name === name && meant(former))?.now ?? name;
}

/** The earlier names that no class has taken since, and that therefore still mean a class. */
export const listFormerNames = ({ formerNames = [] }: Pick<ClassList, 'formerNames'>) =>
  formerNames.filter(({ until }) => until === undefined);

/** The class that a constant or a person's spelling means, also by an earlier name. */
export function findClass(list: ClassList, spelling: string): string | undefined {
  const find = (known: readonly string[]) =>
    known.includes(spelling) ? spelling : classSpelled(known, spelling);
  const name = find(list.classes ?? []) ?? find(listFormerNames(list).map((one) => one.name));
  return name === undefined ? undefined : resolveClass(list, name);
}

export const isRetired = ({ retired }: Pick<ClassList, 'retired'>, name: string | null): boolean =>
  name !== null && retired !== undefined && retired.includes(name);

export const listOfferedClasses = (list: ClassList): string[] =>
  (list.classes ?? []).filter((name) => !isRetired(list, name));

function takeNames({ formerNames }: ClassList, names: readonly string[], position: number) {
  return formerNames?.map((former) =>
    former.until === undefined && names.includes(former.name)
      ? { ...former, until: position }
      : former,
  );
}

export function applyAddition(list: ClassList, added: readonly string[], position: number) {
  return {
    classes: [...(list.classes ?? []), ...added],
    formerNames: takeNames(list, added, position),
  };
}

/** A merged class keeps the place of `to`, and is retired only if both were. */
export function applyRename(
  list: ClassList,
  { from, to, merged }: Omit<DataOf<typeof ClassRenamed>, 'concept'>,
  position: number,
): ClassList {
  const rename = (name: string) => (name === from ? to : name);
  const classes = (list.classes ?? []).filter((name) => !merged || name !== from).map(rename);
  const staysRetired = isRetired(list, from) && (!merged || isRetired(list, to));
  const earlier = takeNames(list, [to], position) ?? [];
  return {
    classes,
    retired: classes.filter((name) => (name === to ? staysRetired : isRetired(list, name))),
    formerNames: [
      ...earlier.map((former) => ({ ...former, now: rename(former.now) })),
      { name: from, now: to },
    ],
    splits: list.splits?.map((split) => ({ ...split, from: rename(split.from) })),
  };
}

export function applyRetirement(
  { retired = [] }: ClassList,
  change: Omit<DataOf<typeof ClassRetired>, 'concept'>,
) {
  const others = retired.filter((name) => name !== change.class);
  return { retired: change.retired ? [...others, change.class] : others };
}

/** The new classes follow the one that they were split from. */
export function applySplit(
  list: ClassList,
  { from, into, added }: Omit<DataOf<typeof ClassSplit>, 'concept'>,
  position: number,
): ClassList {
  const classes = (list.classes ?? []).flatMap((name) => (name === from ? [name, ...added] : name));
  return {
    classes,
    retired: classes.filter(
      (name) => !into.includes(name) && (name === from || isRetired(list, name)),
    ),
    formerNames: takeNames(list, added, position),
    splits: [...(list.splits ?? []), { from, position }],
  };
}
