/** Writes descriptions as Prolog. */
import {
  callable,
  compound,
  splitPredicate,
  variable,
  type Clause,
  type Term,
  type Variable,
} from '@/server/logic/term';
import { countVariables, letterName, renameClause, substituteClause } from '@/server/logic/terms';
import type { Constraint } from './constraint';
import {
  callingOrder,
  IDENTITY,
  isObject,
  type DescriptionLiteral,
  type Description,
} from './description';
import type { TypeScale } from './scale';
import type { DescriptionVocabulary } from './vocabulary';

interface SpelledCondition<Kind> {
  /**
   * The literal that the goals stand for. The tests that keep the head's objects apart have none.
   */
  readonly condition?: Kind;
  readonly goals: readonly Term[];
}

interface SpellOptions {
  /** Adds the tests that keep variables of one type apart. */
  readonly distinct?: boolean;
  /** Gives goals that are only for reading: see `Scale.spell`. */
  readonly inWords?: boolean;
  /** The term for an object. By default it is a variable of its own. */
  readonly termOf?: (object: number) => Term;
}

const objectVariable = (object: number): Variable => variable(`O${object}`);

/** The name of a goal that ties a variable to a phrase, in a clause that is only for reading. */
export const IS_PHRASE = 'is phrase';

/** The goals that ask a constraint of an object itself. */
export function identityGoals(
  scale: TypeScale,
  constraint: Constraint,
  subject: Term,
  inWords: boolean,
): Term[] {
  const { argument, tests } = scale.spell(constraint, subject);
  if (argument !== subject) return [compound(IDENTITY, [subject, argument])];
  const phrase = scale.spell(constraint, subject, inWords).argument;
  return phrase === subject ? [...tests] : [compound(IS_PHRASE, [subject, phrase])];
}

/** The goals of each condition, in an order in which they can be called. */
export function spellConditions<Kind extends DescriptionLiteral>(
  { definitions, language }: DescriptionVocabulary,
  description: Description<Kind>,
  { distinct, inWords = false, termOf = objectVariable }: SpellOptions = {},
): SpelledCondition<Kind>[] {
  const typeOf = new Map<number, string>();
  /** The tests that keep a newly met object apart from the earlier ones of its type. */
  const meet = (object: number, type: string): Term[] => {
    if (!distinct || typeOf.has(object)) return [];
    const others = [...typeOf].filter(([, other]) => other === type);
    typeOf.set(object, type);
    return others.map(([other]) => compound('\\==', [termOf(other), termOf(object)]));
  };
  const goalsOf = ({ relation, args }: DescriptionLiteral, index: number): Term[] => {
    if (relation.name === IDENTITY) {
      return identityGoals(
        relation.scales[1]!,
        args[1] as Constraint,
        termOf(args[0] as number),
        inWords,
      );
    }
    const spellings = args.map((arg, at) =>
      isObject(arg)
        ? { argument: termOf(arg), tests: [] }
        : relation.scales[at]!.spell(arg, variable(`V${index}_${at}`), inWords),
    );
    const goal = callable(
      relation.name,
      spellings.map(({ argument }) => argument),
    );
    return [inWords ? goal : definitions.expand(goal), ...spellings.flatMap(({ tests }) => tests)];
  };
  const opening = description.head.flatMap((object, at) => meet(object, language.headTypes[at]!));
  const spelled = callingOrder(description).map((condition, index): SpelledCondition<Kind> => {
    const { relation, args } = condition;
    const goals = [
      ...goalsOf(condition, index),
      ...args.flatMap((arg, at) => (isObject(arg) ? meet(arg, relation.types[at]!) : [])),
    ];
    return { condition, goals };
  });
  return opening.length > 0 ? [{ goals: opening }, ...spelled] : spelled;
}

/** Puts a constant in the place of each variable that is said to be it. */
export function withoutEquations(clause: Clause): Clause {
  const constants = new Map<string, Term>();
  const body = clause.body.filter((goal) => {
    if (goal.kind !== 'compound' || goal.name !== IDENTITY) return true;
    const [subject, value] = goal.args as [Term, Term];
    if (subject.kind !== 'variable' || constants.has(subject.name)) return true;
    constants.set(subject.name, value);
    return false;
  });
  return substituteClause({ head: clause.head, body }, constants);
}

/** Names the variables A, B, C and so on, and leaves those that occur once anonymous. */
export function tidy(clause: Clause): Clause {
  const counts = countVariables([clause.head, ...clause.body]);
  let [named, anonymous] = [0, 0];
  return renameClause(clause, (_, name) =>
    counts.get(name) === 1 ? `_${++anonymous}` : letterName(named++),
  );
}

export function spellHead({ task }: DescriptionVocabulary, { head }: Description) {
  return callable(splitPredicate(task.target).name, head.map(objectVariable));
}

export function spellClause(
  vocabulary: DescriptionVocabulary,
  description: Description,
  options?: SpellOptions,
): Clause {
  const body = spellConditions(vocabulary, description, options).flatMap(({ goals }) => goals);
  return tidy(withoutEquations({ head: spellHead(vocabulary, description), body }));
}
