import { z } from 'zod';
import { isAmount, type VariableScale, type Space } from '@/server/learn/combined-induction/space';
import { readClause, readTerm } from '@/server/logic/syntax/read';
import { writeClause, writeTerm } from '@/server/logic/syntax/write';
import type { Term } from '@/server/logic/term';

const variableRecord = z.object({
  name: z.string(),
  value: z.string(),
  type: z.string(),
  /** The classes above the value, narrowest first. */
  classes: z
    .array(z.object({ name: z.string(), members: z.array(z.string()), test: z.string() }))
    .optional(),
  /** The numbers at which a range may end. */
  steps: z.array(z.string()).optional(),
});

/** A `Space` as the log holds it, with every term as Prolog text. */
export const spaceRecord = z.object({
  general: z.string(),
  variables: z.array(variableRecord),
  abbreviations: z.array(z.object({ goal: z.string(), from: z.int(), to: z.int() })),
});

export type SpaceRecord = z.infer<typeof spaceRecord>;
type ScaleRecord = Pick<z.infer<typeof variableRecord>, 'classes' | 'steps'>;

const write = (term: Term) => writeTerm(term, { numberVars: false });
const read = (text: string) => readTerm(text);

function recordScale(scale: VariableScale): ScaleRecord {
  if (scale.kind === 'flat') return {};
  if (scale.kind === 'range') return { steps: scale.steps.map(write) };
  return {
    classes: scale.classes.map(({ name, members, test }) => ({
      name: write(name),
      members: members.map(write),
      test: write(test),
    })),
  };
}

function readScale({ classes, steps }: ScaleRecord): VariableScale {
  if (steps) return { kind: 'range', steps: steps.map(read).filter(isAmount) };
  if (!classes) return { kind: 'flat' };
  return {
    kind: 'hierarchy',
    classes: classes.map(({ name, members, test }) => ({
      name: read(name),
      members: members.map(read),
      test: read(test),
    })),
  };
}

export function recordSpace({ general, variables, abbreviations }: Space): SpaceRecord {
  return {
    general: writeClause(general),
    variables: variables.map(({ name, value, type, scale }) => ({
      name,
      value: write(value),
      type,
      ...recordScale(scale),
    })),
    abbreviations: abbreviations.map((one) => ({ ...one, goal: write(one.goal) })),
  };
}

export function readSpace({ general, variables, abbreviations }: SpaceRecord): Space {
  return {
    general: readClause(general),
    variables: variables.map(({ name, value, type, ...scale }) => ({
      name,
      value: read(value),
      type,
      scale: readScale(scale),
    })),
    abbreviations: abbreviations.map((one) => ({ ...one, goal: readClause(one.goal).head })),
  };
}
