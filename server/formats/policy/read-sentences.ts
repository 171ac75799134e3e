/** Reads a policy in sentences, such as "If Amount is over 1,000 then refuse". */
import { tidy } from '@/server/model/values/spellings';
import { refuse } from './cursor';
import { readConditions } from './read-conditions';
import type { Note } from './read-values';
import type { Vocabulary } from './vocabulary';
import type { PolicyPart, WrittenRule } from './written-rule';

const IF = '(?:if|when|whenever)';
const OTHERWISE =
  '(?:otherwise|else|by default|in (?:all|any) other cases?|for all other cases|(?:anything|everything) else)';
const BULLET = /^(?:(?:rule )?\(?\d{1,4}[.):]|[-–*•·])\s+/i;
const NEXT_SENTENCE = new RegExp(
  `[.;] (?=(?:${IF}|${OTHERWISE})\\b)|, (?=(?:otherwise|else)\\b)`,
  'gi',
);
const NAME = new RegExp(`^([^:]{1,120}): (?=(?:${IF}|${OTHERWISE})\\b)`, 'i');
const CONDITION_FIRST = new RegExp(`^(?:(?:else|otherwise),? )?${IF} `, 'i');
const DEFAULT = new RegExp(`^${OTHERWISE}\\b[,:]? ?(?:then )?`, 'i');
const THEN = /,? then,? | ?(?:→|->|=>) ?/i;

/** The same text with all that stands in quotation marks blanked out, so that no search finds it. */
const hideQuoted = (text: string) =>
  text.replace(/"[^"]*"|“[^”]*”/g, (quoted) => '"'.repeat(quoted.length));

function splitOnce(text: string, pattern: RegExp): [before: string, after: string] | undefined {
  const found = pattern.exec(hideQuoted(text));
  return found
    ? [text.slice(0, found.index), text.slice(found.index + found[0].length)]
    : undefined;
}

function splitRule(text: string): [conditions: string, outcome: string] {
  if (CONDITION_FIRST.test(text)) {
    const rest = text.replace(CONDITION_FIRST, '');
    const parts = splitOnce(rest, THEN) ?? splitOnce(rest, /[,:] (?!.*[,:] )/);
    if (parts) return parts;
    throw refuse('This has no outcome. End it with “then” and the outcome.');
  }
  if (DEFAULT.test(text)) return ['', text.replace(DEFAULT, '')];
  const [outcome, conditions] = splitOnce(text, new RegExp(`,? ${IF} `, 'i')) ?? [];
  if (outcome !== undefined) return [conditions!, outcome];
  const parts = splitOnce(text, THEN);
  if (parts) return parts;
  throw refuse('This is not a rule. Write “If … then …”, or “Otherwise …” for all other cases.');
}

function readSentence(sentence: string, vocabulary: Vocabulary, note: Note): WrittenRule {
  const whole = sentence.replace(BULLET, '').replace(/[.;]$/, '');
  const name = NAME.exec(whole)?.[1];
  const unnamed = whole.replace(NAME, '');
  const [rule, rationale] = splitOnce(unnamed, /,? because /i) ?? [unnamed];
  const [tests, conclusion] = splitRule(rule);
  const [outcome, exception] = splitOnce(conclusion, /,? unless /i) ?? [conclusion];
  const conditions = readConditions(tests, vocabulary, note);
  if (exception !== undefined)
    conditions.push({ kind: 'not', of: readConditions(exception, vocabulary, note) });
  return { conditions, outcome, name, rationale };
}

/** A line may hold several sentences. */
export function listSentences(text: string, vocabulary: Vocabulary): PolicyPart[] {
  return text.split(/\r\n?|\n/).flatMap((given, at) => {
    const line = tidy(given);
    const start = BULLET.exec(line)?.[0].length ?? 0;
    const ends = [...hideQuoted(line).matchAll(NEXT_SENTENCE)]
      .map(({ index }) => index)
      .filter((end) => end >= start);
    return [...ends, line.length]
      .map((end, nth) => line.slice(nth === 0 ? 0 : ends[nth - 1]! + 2, end))
      .filter((sentence) => sentence !== '')
      .map((sentence) => ({
        line: at + 1,
        text: sentence,
        read: (note: Note) => readSentence(sentence, vocabulary, note),
      }));
  });
}
