import { constantArgument } from '../../coverage/literal';
import type { ValueCodec } from '../../coverage/value-codec';
import { FIRST_LOCAL, type FrameVariable } from './frame';
import type { ModeTemplate, SearchVocabulary } from './vocabulary';

/** A template with its arguments chosen. Constants are still to be found at `open`. */
export interface ArgumentChoice {
  readonly args: readonly number[];
  readonly open: readonly number[];
  /** The bits that choosing the variables takes. */
  readonly bits: number;
}

const OPEN = -1;
/** A rule seldom has more variables of one type than this to choose among. */
const VARIABLES_IN_A_RULE = 4;

/**
 * Up to `limit` ways to fill a template that use a variable from `from` on and none from `to` on.
 * Fillings with more variables of their own come first.
 */
export function listFillings(
  { args: roles, relation, symmetric }: ModeTemplate,
  variablesByType: ReadonlyMap<string, readonly number[]>,
  variables: readonly FrameVariable[],
  [from, to]: readonly [number, number],
  context: { vocabulary: SearchVocabulary; values: ValueCodec; limit: number },
): ArgumentChoice[] {
  const { vocabulary, values, limit } = context;
  const choices = roles.map((argument, position) => {
    if (argument.role === 'fixed') return [constantArgument(values.id(argument.term))];
    if (argument.role === 'constant') return [OPEN];
    const shared =
      variablesByType
        .get(argument.type)
        ?.filter((each) => each < to && !variables[each]!.constantOnly) ?? [];
    const mayBeConstant =
      relation.facts !== undefined && vocabulary.constants(argument.type) !== undefined;
    const own = argument.role === 'output' ? [FIRST_LOCAL + position] : [];
    return [
      ...own,
      ...shared,
      ...(mayBeConstant && (own.length > 0 || vocabulary.constants(argument.type) !== 'any')
        ? [OPEN]
        : []),
    ];
  });
  const isRecent = (choice: number) => choice >= from && choice < to;
  const lastChance = choices.findLastIndex((each) => each.some(isRecent));
  const fillings: ArgumentChoice[] = [];
  const chosen: number[] = [];

  const fill = (position: number, hasRecent: boolean, bits: number): void => {
    if (fillings.length >= limit || (!hasRecent && position > lastChance)) return;
    if (position === roles.length) {
      const open = [...chosen.keys()].filter((at) => chosen[at] === OPEN);
      fillings.push({
        args: chosen.map((choice, at) => (choice === OPEN ? FIRST_LOCAL + at : choice)),
        open,
        bits,
      });
      return;
    }
    const alternatives = variablesByType.get(roles[position]!.type)?.length ?? 1;
    for (const choice of choices[position]!) {
      const isShared = choice >= 0 && choice < FIRST_LOCAL;
      if (isShared && !relation.facts && chosen.slice(0, position).includes(choice)) continue;
      if (
        isShared &&
        symmetric &&
        position === 1 &&
        chosen[0]! < FIRST_LOCAL &&
        choice < chosen[0]!
      )
        continue;
      chosen[position] = choice;
      const price = isShared ? Math.log2(Math.min(alternatives, VARIABLES_IN_A_RULE)) : 0;
      fill(position + 1, hasRecent || isRecent(choice), bits + price);
    }
  };
  fill(0, false, 0);
  return fillings;
}
