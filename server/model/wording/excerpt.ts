/**
 * Quotes the words of a text that a "mentions" condition found. Reasons are plain strings in the log
 * and the API, so the found words stand between « and », which pages turn into highlights.
 */
import { findPhrase, readPhrase } from '@/server/logic/words/phrases';
import { tokenise, type WordSpan } from '@/server/logic/words/tokenise';

const WORDS_AROUND = 4;
/** Where those words take more characters than this, the match is quoted without them. */
const CHARACTERS_AROUND = 80;
const MATCHES_SHOWN = 3;

/** The text's own marks would pass for ours, and its line breaks would split a reason. */
const plain = (text: string) => text.replace(/[«»]/g, '"').replace(/\s+/g, ' ');

/** The first place of each phrase that occurs, as indexes of words, with overlapping ones joined. */
function findMatches(words: readonly string[], phrases: readonly string[]) {
  const found = phrases
    .map(readPhrase)
    .flatMap((phrase) => {
      const first = findPhrase(words, phrase);
      return first < 0 ? [] : { first, last: first + phrase.words.length - 1 };
    })
    .sort((a, b) => a.first - b.first);
  const matches: typeof found = [];
  for (const match of found) {
    const before = matches.at(-1);
    if (before && match.first <= before.last) before.last = Math.max(before.last, match.last);
    else matches.push(match);
  }
  return matches.slice(0, MATCHES_SHOWN);
}

/** As in `…I would like a «Refund» for this, please`. Undefined if no phrase occurs. */
export function quoteMentions(text: string, phrases: readonly string[]): string | undefined {
  const spans: WordSpan[] = [];
  const matches = findMatches(tokenise(text, spans), phrases);
  if (matches.length === 0) return undefined;

  let quoted = '';
  let done = 0;
  for (const [at, { first, last }] of matches.entries()) {
    const [start, end] = [Math.max(spans[first]!.start, done), spans[last]!.end];
    const wanted = first <= WORDS_AROUND ? 0 : spans[first - WORDS_AROUND]!.start;
    const from = Math.max(done, start - wanted > CHARACTERS_AROUND ? start : wanted);
    const reach =
      last + WORDS_AROUND >= spans.length - 1 ? text.length : spans[last + WORDS_AROUND]!.end;
    const next = spans[matches[at + 1]?.first ?? -1]?.start ?? Infinity;
    const until = Math.max(end, Math.min(reach - end > CHARACTERS_AROUND ? end : reach, next));
    const skipped = /\S/.test(text.slice(done, from)) ? '…' : plain(text.slice(done, from));
    quoted += `${skipped}${plain(text.slice(from, start))}«${plain(text.slice(start, end))}»${plain(text.slice(end, until))}`;
    done = until;
  }
  return quoted + (done < text.length ? '…' : '');
}
