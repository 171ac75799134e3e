/** Reads a written policy, and accounts for every line of it. */
import { isPrecedentError, PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import type { Outcome } from '@/server/runtime/outcome';
import { quoteExcerpt, refuse } from './cursor';
import { findOutcome, type OutcomeNames } from './outcomes';
import { listGridRows } from './read-grid';
import { listSentences } from './read-sentences';
import type { Vocabulary } from './vocabulary';
import type { PolicyPart, WrittenRule } from './written-rule';

interface PolicyLine {
  readonly line: number;
  readonly text: string;
  readonly rule?: WrittenRule & { readonly outcome: Outcome };
  /** Why it was not understood. A line with neither this nor a rule is a row of headings. */
  readonly problem?: string;
  /** Words for an outcome, whose meaning the writer can give. */
  readonly unknownOutcome?: string;
  /** What was assumed in reading it. */
  readonly notes: readonly string[];
}

function checkLengths({ name = '', rationale = '' }: WrittenRule): void {
  if (name.length > LIMITS.nameLength)
    throw refuse(`A name has at most ${LIMITS.nameLength} characters.`);
  if (rationale.length > LIMITS.rationaleLength)
    throw refuse(`A rationale has at most ${LIMITS.rationaleLength} characters.`);
}

function readPart(part: PolicyPart, names: OutcomeNames): PolicyLine {
  const { line, text } = part;
  const notes = new Set<string>();
  const note = (one: string) => void notes.add(one);
  try {
    if (text.length > LIMITS.cellLength)
      throw refuse(`A rule has at most ${LIMITS.cellLength} characters.`);
    const written = part.read(note);
    if (!written) return { line, text, notes: [...notes] };
    checkLengths(written);
    const words = written.outcome.trim();
    if (words === '') throw refuse('This has no outcome.');
    const outcome = findOutcome(words, names, note);
    if (outcome) return { line, text, rule: { ...written, outcome }, notes: [...notes] };
    const problem = `${quoteExcerpt(words)} is none of the outcomes.`;
    return { line, text, problem, unknownOutcome: words, notes: [] };
  } catch (error) {
    if (!isPrecedentError(error)) throw error;
    return { line, text, problem: error.message, notes: [] };
  }
}

/** A word processor also puts a tab after the number or the bullet of a list. */
function isGrid(text: string): boolean {
  const [first = ''] = text.trimStart().split('\n', 1);
  return first
    .replace(/^(?:\d{1,4}[.)]|[-–*•·])\t/, '')
    .trim()
    .includes('\t');
}

export function readPolicy(
  text: string,
  vocabulary: Vocabulary,
  names: OutcomeNames,
): PolicyLine[] {
  const parts = isGrid(text)
    ? listGridRows(text, vocabulary, names.concept)
    : listSentences(text, vocabulary);
  if (parts.length > LIMITS.proposalRules)
    throw new PrecedentError('too-large', `A policy has at most ${LIMITS.proposalRules} rules.`);
  return parts.map((part) => readPart(part, names));
}
