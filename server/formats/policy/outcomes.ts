/** Finds the outcome that the words of a policy mean. Where it cannot tell, the writer is asked. */
import { splitHeader } from '@/server/model/values/headers';
import { parseTruth } from '@/server/model/values/known-values';
import { spellingKey } from '@/server/model/values/spellings';
import { type Outcome, REFER } from '@/server/runtime/outcome';
import type { Note } from './read-values';

export interface OutcomeChoice {
  readonly outcome: Outcome;
  readonly name: string;
}

export interface OutcomeNames {
  /** The concept's name in words, as in "needs audit". */
  readonly concept: string;
  readonly isYesOrNo: boolean;
  /** The outcomes that a row may have, "ask a person" among them. */
  readonly choices: readonly OutcomeChoice[];
  /** What the writer has said that their own words mean. */
  readonly meanings?: readonly { readonly words: string; readonly outcome: Outcome }[];
}

const ASKING =
  /^(?:(?:ask|refer (?:it )?to|send (?:it )?to) (?:a |an )?(?:person|human)|refer(?: it)?)$/;
/** Words that only lead up to the outcome, as in "then mark it as urgent". */
const LEAD =
  /^(?:it is|it's|(?:the )?(?:outcome|answer|result|class|decision) is|say|answer|(?:mark|label|classify|treat) (?:it )?as) /;
const GRANTING = ['approve', 'accept', 'grant', 'allow', 'pay', 'paid', 'payable', 'eligible'];
const REFUSING = ['refuse', 'reject', 'decline', 'deny', 'denied'];

/** "Approve", "approves" and "approved" have one stem. */
const stem = (text: string) =>
  splitHeader(text)
    .filter((word) => !['a', 'an', 'the', 'it', 'is'].includes(word))
    .map((word) => (word.length > 4 ? word.replace(/(?:ed|es|e|s)$/, '') : word))
    .join(' ');

const findSide = (text: string) =>
  [REFUSING, GRANTING].findIndex((words) => words.some((word) => stem(word) === stem(text)));

function guessAnswer(words: string, concept: string): Outcome | undefined {
  const [, denial, rest = ''] = /^((?:do not|don't|does not|not|no) )?(.*)$/s.exec(words)!;
  const sides = [findSide(rest), findSide(concept)];
  const agrees =
    stem(rest) === stem(concept) || (sides.includes(-1) ? undefined : sides[0] === sides[1]);
  if (agrees === undefined) return undefined;
  return agrees === !denial ? 'yes' : 'no';
}

function findByName(words: string, { choices, isYesOrNo }: OutcomeNames): Outcome | undefined {
  const named = choices.find(({ name }) => spellingKey(name) === words);
  if (named) return named.outcome;
  if (ASKING.test(words)) return REFER;
  const truth = isYesOrNo ? parseTruth(words) : undefined;
  if (truth !== undefined) return truth ? 'yes' : 'no';
  const spaced = choices.filter(({ name }) => spellingKey(name.replaceAll('_', ' ')) === words);
  return spaced.length === 1 ? spaced[0]!.outcome : undefined;
}

/** Undefined if the words name no outcome. Anything more than a spelling leaves a note. */
export function findOutcome(text: string, names: OutcomeNames, note: Note): Outcome | undefined {
  const { choices, concept, isYesOrNo, meanings = [] } = names;
  const exact = choices.find(({ name }) => name === text.trim());
  if (exact) return exact.outcome;
  const whole = spellingKey(text);
  const ofConcept = new RegExp(
    `^(?:the )?${concept.toLowerCase().replace(/[^\p{L}\p{N} ]/gu, '.')} ?(?:is |= ?|: ?)`,
    'u',
  );
  const words = whole
    .replace(LEAD, '')
    .replace(ofConcept, '')
    .replace(/^["“'](.*)["”']$/, '$1');
  const isAllowed = (outcome?: Outcome) => choices.some((one) => one.outcome === outcome);
  const told = meanings.find((one) => spellingKey(one.words) === whole)?.outcome;
  const found = [told, findByName(whole, names), findByName(words, names)].find(isAllowed);
  if (found) return found;

  // Signs are part of a class such as "<=50K", so only a class of plain words has a stem.
  const alike = choices.filter(
    ({ name }) => /^[\p{L} _]+$/u.test(name + words) && stem(name) === stem(words),
  );
  const guessed = isYesOrNo ? guessAnswer(words, concept) : alike.length === 1 && alike[0]!.outcome;
  const choice = choices.find(({ outcome }) => outcome === guessed);
  if (choice) note(`“${text.trim()}” was read as the outcome “${choice.name}”.`);
  return choice?.outcome;
}
