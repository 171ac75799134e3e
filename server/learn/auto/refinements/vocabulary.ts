import type { Value } from '@/server/logic/facts/value';
import { getPredicate, variable, type Constant } from '@/server/logic/term';
import { conjunction, equal } from '@/server/logic/terms';
import { writeComparison } from '@/server/model/conditions/goals';
import type { Comparison } from '@/server/model/conditions/condition';
import type { IsA, Mode, ModeArgument } from '../../bias';
import type { Coverage } from '../../coverage/coverage';
import { resolveDeclaredTypes } from '../../coverage/declared-types';
import { allowsTest, type Language } from '../../coverage/language';
import type { CallableRelation } from '../../coverage/relation';
import { LIST_SHAPE } from '../../coverage/shapes';
import { findComparableColumns } from './comparable-columns';

/** A mode, ready to be filled with variables. */
export interface ModeTemplate {
  readonly relation: CallableRelation;
  readonly args: readonly ModeArgument[];
  readonly bits: number;
  /** Whether the literal may be used as it is, after `\+`, or in both ways. */
  readonly signs: 'plain' | 'negated' | 'both';
  readonly symmetric: boolean;
}

/** A way to compare a number with a threshold. */
export interface ThresholdComparison {
  readonly relation: CallableRelation;
  readonly keeps: 'above' | 'below';
  readonly strict: boolean;
  /**
   * Whether a threshold must be a value that occurs. That is so for dates, and for the user's own comparisons, as
   * in Aleph.
   */
  readonly observedOnly: boolean;
}

/** A class of a hierarchy, as a test of membership. */
interface HierarchyClass {
  readonly members: readonly Value[];
  /** A relation of one argument that holds for the members of the class. */
  readonly relation: CallableRelation;
}

/** What the conditions of one search are made of, and what each choice costs. */
export interface SearchVocabulary {
  readonly headTypes: readonly string[];
  /** The head's arguments that the bias asks to be constants. */
  readonly headConstants: readonly boolean[];
  readonly templates: readonly ModeTemplate[];
  /** By type, the constants that may be named where no mode asks for one. */
  readonly constants: (type: string) => ReadonlySet<Value> | 'any' | undefined;
  readonly bounds: ReadonlyMap<string, readonly ThresholdComparison[]>;
  readonly kinds: ReadonlyMap<string, readonly HierarchyClass[]>;
  /** Whether a value of the type may be said to differ from a constant. */
  readonly inequality: (type: string) => boolean;
  /** The price of a constant or a threshold that the bias did not provide for. */
  readonly extraBits: number;
  /** The price of picking a test of one of the head's arguments. */
  readonly argumentBits: number;
}

/**
 * The bits that a test of a variable costs beside its value. Where the variable needs binders,
 * those pay for choosing it.
 */
export function valueBits(vocabulary: SearchVocabulary, needs: readonly number[]): number {
  return vocabulary.extraBits + (needs.length === 0 ? vocabulary.argumentBits : 0);
}

export type Breadth = 'declared' | 'negating' | 'wide';

export const NEGATION_BITS = 2;
const BEYOND_BIAS_BITS = 3;
const MOSTLY_NUMBERS = 0.6;

/**
 * `declared` keeps to what the bias says. `wide` adds negation, comparisons, thresholds and
 * constants, of which Popper's declarations cannot speak. `negating` adds negation alone, which
 * Aleph's users seldom think to declare.
 */
export function buildRefinementVocabulary(
  coverage: Coverage,
  language: Language,
  reach: Breadth,
): SearchVocabulary {
  const wide = reach === 'wide';
  const extraBits = wide && language.declared !== 'nothing' ? BEYOND_BIAS_BITS : 0;
  const bounds = wide
    ? builtInBounds(coverage, language)
    : new Map<string, ThresholdComparison[]>();
  const named = new Map<string, Set<Value>>();
  const modes: Mode[] = [];
  for (const mode of [
    ...language.modes,
    ...language.theoryModes.filter(hasFewFillings),
    ...(wide ? listModes(language) : []),
  ]) {
    const relation = coverage.relation(mode.predicate);
    const [first, second] = mode.args;
    if (
      first?.role === 'input' &&
      second?.role === 'constant' &&
      !mode.negated &&
      relation.comparison
    ) {
      const { comparison } = relation;
      const keeps = comparison.includes('>') ? 'above' : 'below';
      const bound = {
        relation,
        keeps,
        strict: !comparison.includes('='),
        observedOnly: true,
      } as const;
      bounds.set(first.type, [...(bounds.get(first.type) ?? []), bound]);
      continue;
    }
    // Popper has no constants, so its users name each with a predicate of one fact.
    if (language.declared === 'predicates' && relation.arity === 1 && relation.facts?.size === 1) {
      named.set(
        first!.type,
        (named.get(first!.type) ?? new Set<Value>()).add(relation.facts.columns[0]![0]!),
      );
    } else modes.push(mode);
  }
  const bits = Math.log2(new Set(modes.map(({ predicate }) => predicate)).size + 1);
  const templates = modes.map(({ predicate, args, negated }): ModeTemplate => ({
    relation: coverage.relation(predicate),
    args,
    bits,
    signs: negated ? 'negated' : reach === 'declared' ? 'plain' : 'both',
    symmetric: language.symmetric.has(predicate),
  }));
  return {
    headTypes: language.headTypes,
    headConstants: language.headRoles.map((role) => role === 'constant'),
    templates: [
      ...templates,
      ...comparisons(coverage, language, wide, bits + extraBits),
      ...(wide ? columnComparisons(coverage, language, bits + extraBits) : []),
    ],
    constants: (type) => (wide && !language.identifiers.has(type) ? 'any' : named.get(type)),
    bounds,
    kinds: kindsOf(coverage, resolveDeclaredTypes(coverage.task.bias, language).isA),
    inequality: (type) => wide && allowsTest(language, type, 'is-not'),
    extraBits,
    argumentBits: bits + Math.log2(Math.max(1, language.headTypes.length)),
  };
}

/**
 * Whether a theory's predicate has few enough arguments of one type to be tried in every order. If
 * not, it is called only as the theory calls it.
 */
function hasFewFillings({ args }: Mode): boolean {
  return args.every(({ type }) => args.filter((other) => other.type === type).length <= 2);
}

function comparisons(
  coverage: Coverage,
  language: Language,
  wide: boolean,
  bits: number,
): ModeTemplate[] {
  const types = wide ? [...language.samples.keys()] : [...new Set(language.headTypes)];
  return types.flatMap((type) => {
    // Two members of a set are not compared: a set only includes a value or does not.
    if (!allowsTest(language, type, 'is')) return [];
    const orders = wide && language.numeric.has(type) ? ['</2', '=</2'] : [];
    const side = { role: 'input', type } as const;
    return ['=/2', ...(wide ? ['\\==/2'] : []), ...orders].map((predicate): ModeTemplate => ({
      relation: coverage.relation(predicate),
      args: [side, side],
      bits: bits + 1,
      signs: 'plain',
      symmetric: !orders.includes(predicate),
    }));
  });
}

function columnComparisons(coverage: Coverage, language: Language, bits: number): ModeTemplate[] {
  return findComparableColumns(coverage, language).flatMap(({ types, areNumbers }) =>
    (areNumbers ? ['</2', '=</2', '>/2', '>=/2', '=:=/2', '=\\=/2'] : ['==/2', '\\==/2']).map(
      (predicate): ModeTemplate => ({
        relation: coverage.relation(predicate),
        args: types.map((type) => ({ role: 'input', type })),
        bits: bits + 1,
        signs: 'plain',
        symmetric: false,
      }),
    ),
  );
}

function builtInBounds(coverage: Coverage, language: Language): Map<string, ThresholdComparison[]> {
  const { samples, numeric, identifiers, dates } = language;
  const [value, threshold] = [variable('Value'), variable('Threshold')];
  const bounds = new Map<string, ThresholdComparison[]>();
  for (const [type, sample] of samples) {
    const numbers = sample.filter((each) => !Number.isNaN(coverage.values.number(each)));
    if (
      identifiers.has(type) ||
      !allowsTest(language, type, 'at-least') ||
      numbers.length === 0 ||
      numbers.length < sample.length * MOSTLY_NUMBERS
    )
      continue;
    // Prolog raises an error on comparing a word such as `unknown`, so a mixed type needs a guard.
    const relationFor = (kind: Comparison) =>
      numeric.has(type)
        ? coverage.comparison(kind)
        : coverage.goalRelation(
            conjunction([
              coverage.library.isNumber(value),
              writeComparison(kind, value, threshold),
            ]),
            [value.name, threshold.name],
          );
    // A number between two dates need not be a date.
    const observedOnly = dates.has(type);
    bounds.set(type, [
      { relation: relationFor('at-least'), keeps: 'above', strict: false, observedOnly },
      { relation: relationFor('at-most'), keeps: 'below', strict: false, observedOnly },
    ]);
  }
  return bounds;
}

/** The type of the items of lists that no predicate of the background takes apart. */
const ITEM = 'item';

export function listModes({ headTypes, modes, samples, declared }: Language): Mode[] {
  const takesApart = modes.some(
    ({ args }) =>
      args[0]?.role === 'input' && args[0].type === 'list' && args[1]?.role === 'output',
  );
  if (declared !== 'nothing' || !samples.has('list') || takesApart) return [];
  const item =
    headTypes.find((type) => type !== 'list') ??
    modes.flatMap(({ args }) => args).find(({ type }) => type !== 'list')?.type ??
    ITEM;
  const mode = (whole: 'input' | 'output', parts: 'input' | 'output'): Mode => ({
    predicate: getPredicate(LIST_SHAPE.head),
    args: [
      { role: whole, type: 'list' },
      { role: parts, type: item },
      { role: parts, type: 'list' },
    ],
  });
  return [
    mode('input', 'output'),
    ...(headTypes.filter((type) => type === 'list').length > 1 ? [mode('output', 'input')] : []),
  ];
}

function kindsOf(coverage: Coverage, links: readonly IsA[]): Map<string, HierarchyClass[]> {
  const kinds = new Map<string, HierarchyClass[]>();
  for (const { type, parent } of links) {
    const members: Constant[] = [parent];
    for (const member of members) {
      const children = links.filter((link) => link.type === type && equal(link.parent, member));
      members.push(
        ...children
          .map(({ child }) => child)
          .filter((child) => !members.some((each) => equal(each, child))),
      );
    }
    const kind = {
      members: members.map((member) => coverage.values.id(member)),
      relation: coverage.goalRelation(coverage.library.oneOf(variable('Value'), members)),
    };
    const known = kinds.get(type) ?? [];
    if (!known.some((other) => other.relation === kind.relation)) kinds.set(type, [...known, kind]);
  }
  return kinds;
}
