/** Sorts the types of a task into objects, which become variables, and values, which are tested. */
import { PrecedentError } from '@/server/errors';
import { isBuiltIn } from '@/server/logic/builtins/catalogue';
import { nearestPredicate } from '@/server/logic/lint/nearest';
import { writePredicate } from '@/server/logic/syntax/write';
import { getArguments, isCallable, getPredicate, type Term } from '@/server/logic/term';
import { equal } from '@/server/logic/terms';
import type { Mode } from '../bias';
import { isPlainColumn, type Language } from '../coverage/language';
import type { LearningProblem } from '../task';
import { generalisationRules } from './definitions';

export interface Roles {
  /** The ways to call each predicate, with only objects as inputs. */
  readonly modes: readonly Mode[];
  readonly objectTypes: ReadonlySet<string>;
  /** Types of object that a rule may also name or compare, such as a school or a coordinate. */
  readonly namedTypes: ReadonlySet<string>;
}

const inputsOf = ({ args }: Mode) => args.flatMap(({ role }, at) => (role === 'input' ? at : []));

/**
 * Whether a mode compares with a constant, as `gteq(+units, #units)` does. Intervals take the place
 * of such modes.
 */
function isThreshold({ args }: Mode, language: Language): boolean {
  const isAmount = args.every(({ type }) => type === args[0]!.type && language.numeric.has(type));
  return isAmount && args.some(({ role }) => role === 'constant');
}

function withInput(predicate: string, types: readonly string[], input: number): Mode {
  return {
    predicate,
    args: types.map((type, at) => ({ role: at === input ? 'input' : 'output', type })),
  };
}

/** The modes of the new conditions that generalisation rules bring in, typed by the old ones. */
function ruleModes(task: LearningProblem, language: Language): Mode[] {
  const types = new Map([...task.bias.types, ...language.types]);
  return generalisationRules(task.bias).flatMap(({ head, body }) => {
    const predicate = getPredicate(head);
    const unknown = body
      .filter(isCallable)
      .map(getPredicate)
      .find((each) => !task.knowledge.has(each) && !isBuiltIn(each) && !types.has(each));
    if (unknown) {
      const nearest = nearestPredicate(unknown, task.knowledge.predicates());
      const hint = nearest ? ` Did you mean ${writePredicate(nearest)}?` : '';
      const message = `The generalisation rule for ${writePredicate(predicate)} uses ${writePredicate(unknown)}, which is not known.${hint}`;
      throw new PrecedentError('bad-input', message);
    }
    const typeOf = (argument: Term) =>
      body
        .filter(isCallable)
        .flatMap(
          (goal) =>
            types.get(getPredicate(goal))?.[
              getArguments(goal).findIndex((each) => equal(each, argument))
            ] ?? [],
        );
    if (language.modes.some((mode) => mode.predicate === predicate)) return [];
    const own =
      types.get(predicate) ??
      getArguments(head).map((argument, at) => typeOf(argument)[0] ?? `${predicate}:${at}`);
    if (own[0] === `${predicate}:0`) {
      const message = `The generalisation rule for ${writePredicate(predicate)} cannot be used: its first argument must come from a condition that the knowledge has.`;
      throw new PrecedentError('bad-input', message);
    }
    types.set(predicate, own);
    return [withInput(predicate, own, 0)];
  });
}

/** Of two inverse predicates only one is needed: the other is it, called from the far end. */
function withoutInverses(task: LearningProblem, modes: readonly Mode[]): Mode[] {
  const used = new Set(modes.map(({ predicate }) => predicate));
  return modes.map((mode) => {
    const pair = task.bias.inverse.find(
      ([one, other]) => other === mode.predicate && one !== other && used.has(one),
    );
    return pair ? { predicate: pair[0], args: mode.args.toReversed() } : mode;
  });
}

/**
 * Types that join the facts of a case without being the subject of any, as the blocks do in
 * `on(Scene, Block, Block)`. Numbers coincide by chance, so they must share a single predicate.
 */
function linkingTypes(modes: readonly Mode[], { numeric }: Language): string[] {
  const byPredicate = new Map(modes.map(({ predicate, args }) => [predicate, args]));
  const places = [...byPredicate.values()]
    .filter((args) => args.length > 2)
    .map((args) =>
      args.filter(({ role }) => role === 'input' || role === 'output').map(({ type }) => type),
    );
  const repeated = (types: readonly string[]) =>
    types.filter((type, at) => types.indexOf(type) < at);
  return [
    ...places.flatMap(repeated),
    ...repeated(places.flat()).filter((type) => !numeric.has(type)),
  ];
}

/** Of the ways to call a predicate that has no declared direction, those that stay within one case. */
function inwardModes(
  mode: Mode,
  { objectTypes, namedTypes }: Omit<Roles, 'modes'>,
  { headTypes }: Language,
): Mode[] {
  const types = mode.args.map(({ type }) => type);
  const namesItsCase = types.length > 2 && headTypes.includes(types[0]!);
  // Going back from a shared value would lead to every other case that has it.
  const leadsWithin = (at: number) =>
    at === 0 || headTypes.includes(types[at]!) || !(namesItsCase || namedTypes.has(types[at]!));
  const ways =
    inputsOf(mode).length > 0 ? [mode] : types.map((_, at) => withInput(mode.predicate, types, at));
  return ways.filter(
    (way) =>
      inputsOf(way).every((at) => objectTypes.has(types[at]!)) && inputsOf(way).some(leadsWithin),
  );
}

export function assignRoles(task: LearningProblem, language: Language): Roles {
  const { bias, knowledge } = task;
  const usable = [...language.modes, ...ruleModes(task, language)].filter(
    (mode) =>
      !mode.negated &&
      mode.args.length > 0 &&
      (knowledge.has(mode.predicate) || !isBuiltIn(mode.predicate)) &&
      !isThreshold(mode, language),
  );
  const isDirected = (mode: Mode) =>
    inputsOf(mode).length > 0 &&
    (bias.modes.includes(mode) ||
      bias.directions.has(mode.predicate) ||
      isPlainColumn(language.columns.get(mode.predicate)));
  // Where nothing is declared, a fact is taken to be about its first argument.
  const subjectsOf = (mode: Mode) =>
    (isDirected(mode) ? inputsOf(mode) : [0]).map((at) => mode.args[at]!.type);
  const hasScale = (type: string) =>
    bias.values.has(type) || bias.linear.has(type) || bias.isA.some((link) => link.type === type);
  const subjects = new Set(usable.flatMap(subjectsOf));
  const objectTypes = new Set([
    ...language.headTypes,
    ...subjects,
    ...linkingTypes(usable, language).filter((type) => !hasScale(type)),
  ]);

  const isShared = (type: string) =>
    usable.some(({ predicate, args }) => {
      const facts = knowledge.relation(predicate);
      return args.some(
        (arg, at) =>
          arg.type === type &&
          (arg.role === 'constant' || (facts && at > 0 && facts.index(at).distinct < facts.size)),
      );
    });
  const isNamed = (type: string) => {
    const isFew = language.categorical.has(type);
    if (!language.headTypes.includes(type))
      return (isFew || language.numeric.has(type)) && isShared(type);
    return isFew || !usable.some(({ args }) => args.some((arg) => arg.type === type));
  };
  const namedTypes = new Set([...objectTypes].filter((type) => hasScale(type) || isNamed(type)));

  const types = { objectTypes, namedTypes };
  const modes = usable.flatMap((mode) =>
    isDirected(mode) ? [mode] : inwardModes(mode, types, language),
  );
  return { ...types, modes: withoutInverses(task, modes) };
}
