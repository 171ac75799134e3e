import { constantArgument } from '../coverage/literal';
import type { ValueCodec } from '../coverage/value-codec';
import type { PartialClause } from './partial-clause';
import type { LiteralTemplate } from './vocabulary';

/** Stands in a variabilisation for a new variable, or for a constant that is yet to be chosen. */
const OPEN = -1;

/** By argument, the old variables that may stand there. Leaving out the rest is type pruning. */
export function oldVariables({ args }: LiteralTemplate, { variables }: PartialClause): number[][] {
  return args.map(({ role, type }) => {
    const fitting: number[] = [];
    if (role !== 'input' && role !== 'output') return fitting;
    variables.forEach((variable, number) => variable.type === type && fitting.push(number));
    return fitting;
  });
}

/** An upper bound, as it counts those that `forEachVariabilisation` prunes. */
export function countVariabilisations({ args }: LiteralTemplate, old: readonly number[][]): number {
  return args.reduce(
    (count, { role }, at) => count * (old[at]!.length + (role === 'input' ? 0 : 1)),
    1,
  );
}

/**
 * Visits the ways to fill a form's arguments that have at least one old variable, the most
 * general first. Where `visit` says no, those that put old variables in place of the new ones
 * are left out: they can only keep fewer tuples (Quinlan 1990).
 */
export function forEachVariabilisation(
  form: LiteralTemplate,
  old: readonly number[][],
  width: number,
  values: ValueCodec,
  visit: (args: number[]) => boolean,
): void {
  const slots = form.args.map((each) =>
    each.role === 'fixed' ? constantArgument(values.id(each.term)) : OPEN,
  );

  const fillOutputs = (from: number): void => {
    if (slots.some((slot) => slot >= 0) && !isTrivial(form, slots)) {
      let next = width;
      if (!visit(slots.map((slot) => (slot === OPEN ? next++ : slot)))) return;
    }
    for (let position = from; position < slots.length; position++) {
      if (form.args[position]!.role !== 'output') continue;
      for (const variable of old[position]!) {
        slots[position] = variable;
        fillOutputs(position + 1);
      }
      slots[position] = OPEN;
    }
  };

  const fillInputs = (position: number): void => {
    if (position === slots.length) return fillOutputs(0);
    if (form.args[position]!.role !== 'input') return fillInputs(position + 1);
    for (const variable of old[position]!) {
      slots[position] = variable;
      fillInputs(position + 1);
    }
  };

  fillInputs(0);
}

function isTrivial({ distinct, symmetric }: LiteralTemplate, slots: readonly number[]): boolean {
  return (distinct === true || symmetric === true) && slots[0] === slots[1];
}

/**
 * A key that is equal for two variabilisations with the same meaning, also where a predicate is
 * symmetric.
 */
export function variabilisationKey(
  form: LiteralTemplate,
  args: readonly number[],
  width: number,
): string {
  const marks = args.map((argument, at) => {
    if (argument < width) return argument;
    return form.args[at]!.role === 'constant' ? '#' : '_';
  });
  if (form.symmetric) marks.sort();
  return `${form.relation.id}${form.signs[0]}${marks.join()}`;
}
