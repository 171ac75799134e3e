import { isVariable, withConstants } from '../coverage/literal';
import type { LiteralSelector } from './literal-selector';
import { computeNewDepth, type FoilLiteral } from './partial-clause';
import { gain, GAIN_TOLERANCE, literalBits } from './information';
import type { TupleCounts } from './tuple-counter';
import { offerMeasurement, offerThresholds } from './thresholds';
import {
  countVariabilisations,
  forEachVariabilisation,
  oldVariables,
  variabilisationKey,
} from './variabilisations';
import type { LiteralTemplate } from './vocabulary';

/** What forming a literal costs, in steps of a join, however few tuples there are. */
const STEPS_PER_LITERAL = 50;
/** Past this many variabilisations, a recursive call differs from the head in two places at most. */
const MOST_RECURSIVE_CALLS = 500;

/**
 * For each variabilisation that has been tried, whether its more specific ones are worth trying.
 */
type Tried = Map<string, boolean>;

/** Offers every literal of the vocabulary: the inner loops of the paper's table 1. */
export function offerLiterals(selector: LiteralSelector): void {
  const { forms, recursion } = selector.search.vocabulary;
  offerForms(selector, forms);
  selector.partial.variables.forEach((_, variable) => offerThresholds(selector, variable));
  if (recursion) offerRecursion(selector, recursion);
}

/** Offers each variabilisation of each form, plain and negated. */
export function offerForms(selector: LiteralSelector, forms: readonly LiteralTemplate[]): void {
  const tried: Tried = new Map();
  for (const form of forms) {
    // Nothing can beat a perfect literal.
    if (!selector.wouldLead(selector.perfectGain)) return;
    offerForm(selector, form, oldVariables(form, selector.partial), tried);
  }
}

/** Offers the calls of the target in which some argument lies below that of the head. */
function offerRecursion(selector: LiteralSelector, form: LiteralTemplate): void {
  const { search, partial } = selector;
  const tried: Tried = new Map();
  const old = oldVariables(form, partial);
  for (const [position, lower] of search.termination.lowerVariables(partial.conditions)) {
    const descending = old.with(
      position,
      old[position]!.filter((each) => lower.includes(each)),
    );
    if (countVariabilisations(form, descending) <= MOST_RECURSIVE_CALLS) {
      offerForm(selector, form, descending, tried);
      continue;
    }
    for (const other of old.keys()) {
      const nearHead = descending.map((choices, at) =>
        at === position || at === other ? choices : [at],
      );
      offerForm(selector, form, nearHead, tried);
    }
  }
}

function offerForm(
  selector: LiteralSelector,
  form: LiteralTemplate,
  old: readonly number[][],
  tried: Tried,
): void {
  const { search, partial } = selector;
  const { coverage, vocabulary, meter } = search;
  const width = partial.variables.length;
  const variabilisations = countVariabilisations(form, old);
  if (variabilisations === 0) return;
  const bits = literalBits(vocabulary.predicateCount, variabilisations);
  const positions = [...form.args.keys()].filter((at) => form.args[at]!.role === 'constant');
  forEachVariabilisation(form, old, width, coverage.values, (args) => {
    if (meter.stopped) return false;
    meter.spend(STEPS_PER_LITERAL);
    const key = variabilisationKey(form, args, width);
    let isPromising = tried.get(key);
    if (isPromising !== undefined) return isPromising;
    const literal = { relation: form.relation, args, negated: false, types: form.types, bits };
    isPromising =
      positions.length === 0
        ? offerPlain(selector, form, literal)
        : offerWithConstants(selector, form, literal, positions);
    tried.set(key, isPromising);
    return isPromising;
  });
}

/** A test is counted only until it is clear that neither it nor its negation can lead. */
function offerPlain(
  selector: LiteralSelector,
  form: LiteralTemplate,
  literal: FoilLiteral,
): boolean {
  const { before, partial, search, tally } = selector;
  const isHopeless = (
    { positiveKept, positiveTuples, negativeTuples }: TupleCounts,
    failed: number,
  ) => {
    const left = form.signs === 'plain' ? 0 : before.positives - positiveKept;
    const own = gain(before, positiveKept, positiveTuples, negativeTuples);
    return !selector.wouldLead(Math.max(own, gain(before, left, left, failed)));
  };
  const isTest = literal.args.every((argument) => argument < partial.variables.length);
  const counts = tally.count(literal, isTest ? isHopeless : undefined);
  if (counts) return offerLiteral(selector, form, literal, counts);
  search.gainComputations += form.signs === 'both' ? 2 : 1;
  return false;
}

function offerWithConstants(
  selector: LiteralSelector,
  form: LiteralTemplate,
  open: FoilLiteral,
  positions: readonly number[],
): boolean {
  const choices = selector.search.coverage.countByConstants(
    selector.partial.tuples,
    open,
    positions,
  );
  const priced = { ...open, bits: open.bits + Math.log2(choices.length) };
  let isPromising = false;
  for (const { constants, counts } of choices) {
    if (offerLiteral(selector, form, withConstants(priced, positions, constants), counts))
      isPromising = true;
  }
  return isPromising;
}

/**
 * Offers a literal and its negation, whose counts follow from its own. Says whether a literal
 * that holds for only some of the same tuples, or the negation of that, could still lead.
 */
function offerLiteral(
  selector: LiteralSelector,
  form: LiteralTemplate,
  literal: FoilLiteral,
  counts: TupleCounts,
): boolean {
  const { before, partial } = selector;
  const bindsNew = literal.args.some((argument) => argument >= partial.variables.length);
  const negativesLeft = before.negatives - counts.negativeKept;
  let bound = 0;

  if (form.signs !== 'negated') {
    if (!bindsNew || mayBind(selector, literal, counts)) {
      const { positiveKept, positiveTuples, negativeTuples } = counts;
      selector.offer([literal], selector.gain(positiveKept, positiveTuples, negativeTuples));
      if (bindsNew && positiveKept > 0) considerForItsVariables(selector, literal, counts);
    }
    bound = gain(before, counts.positiveKept, 1, 0);
  }
  if (form.signs !== 'plain') {
    const positivesLeft = before.positives - counts.positiveKept;
    // A negation that only equals the best so far, or a plain literal to come, gives way to it.
    const own = selector.gain(positivesLeft, positivesLeft, negativesLeft) - 2 * GAIN_TOLERANCE;
    if (selector.wouldLead(own)) {
      const { opposite } = form;
      selector.offer(
        [opposite ? { ...literal, relation: opposite } : { ...literal, negated: true }],
        own,
      );
    }
    bound = Math.max(bound, gain(before, before.positives, before.positives, negativesLeft));
  }
  // With every positive kept, a more specific literal may yet be determinate.
  return selector.wouldLead(bound) || counts.positiveKept === before.positives;
}

/**
 * A literal that multiplies the tuples can show a gain without excluding anything, so there are
 * bounds on how deep such literals go, on how many follow each other, and on how many tuples result.
 */
function mayBind(
  { before, partial, search, takesWeak }: LiteralSelector,
  literal: FoilLiteral,
  counts: TupleCounts,
): boolean {
  if (computeNewDepth(partial, literal.args) > search.settings.maxDepth) return false;
  if (counts.positiveTuples + counts.negativeTuples > search.tupleLimit) {
    search.obstacles.add('tuples');
    return false;
  }
  if (counts.negativeKept < before.negatives || counts.negativeTuples === counts.negativeKept)
    return true;
  const { conditions, variables } = partial;
  const isUnused = (at: number) => {
    const bound = conditions[at]!.args.filter(
      (_, position) => literal.args[position]! >= variables.length,
    );
    return !conditions.slice(at + 1).some(({ args }) => args.some((each) => bound.includes(each)));
  };
  return (
    takesWeak &&
    !conditions.some((each, at) => isRepeat(each, literal, variables.length) && isUnused(at))
  );
}

/** A literal with little gain of its own may bind a variable that a later one needs. */
function considerForItsVariables(
  selector: LiteralSelector,
  literal: FoilLiteral,
  counts: TupleCounts,
): void {
  const { before, partial, search } = selector;
  if (
    partial.conditions.some((condition) => isRepeat(condition, literal, partial.variables.length))
  )
    return;
  const isFunction =
    counts.positiveTuples === counts.positiveKept && counts.negativeTuples === counts.negativeKept;
  const isDeterminate = isFunction && counts.positiveKept === before.positives;
  if (search.language.isSingleTable) return offerMeasurement(selector, literal);
  if (!isDeterminate && literal.args.every(isVariable)) offerMeasurement(selector, literal);
  if (isDeterminate) {
    if (!search.terminatesWith([...partial.conditions, literal])) return;
    const speculative = counts.negativeKept === before.negatives;
    selector.determinate.push({ ...literal, bits: 0, speculative });
  } else if (counts.positiveKept > (selector.weak?.kept ?? 0)) {
    selector.weak = { condition: literal, kept: counts.positiveKept };
  }
}

/** Whether a condition already asks what the literal does, wherever that has no new variable. */
function isRepeat(condition: FoilLiteral, literal: FoilLiteral, width: number): boolean {
  return (
    condition.relation === literal.relation &&
    !condition.negated &&
    literal.args.every((argument, at) => argument >= width || argument === condition.args[at])
  );
}
