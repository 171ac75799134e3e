import type { RuleSentence, Sentence } from '@/server/model/wording/sentence';

const IS = ' is ';

const mentions = (sentence: Sentence, name: string) =>
  sentence.filter(({ kind, text }) => kind === 'variable' && text === name).length;

/** The variable that ends a sentence such as "the amount of Claim is Amount". */
function valueNamedBy(sentence: Sentence): string | undefined {
  const [before, last] = sentence.slice(-2);
  const fits = sentence[0]?.text.startsWith('the ') && before?.text.endsWith(IS);
  return fits && last?.kind === 'variable' ? last.text : undefined;
}

/** Of "Amount is at least 90", the part "at least 90". */
function saidOf(name: string, [subject, verb, ...rest]: Sentence): Sentence | undefined {
  if (subject?.kind !== 'variable' || subject.text !== name) return undefined;
  if (verb?.kind !== 'words' || !verb.text.startsWith(IS)) return undefined;
  return [{ kind: 'words', text: verb.text.slice(IS.length) }, ...rest];
}

/** What the following conditions say of the value that one names, if nothing else mentions it. */
function testsOf(condition: Sentence, following: readonly Sentence[], whole: Sentence): Sentence[] {
  const name = valueNamedBy(condition);
  if (name === undefined) return [];
  const others = mentions(whole, name) - 1;
  const tests = following
    .slice(0, others)
    .map((next) => saidOf(name, next))
    .filter((test) => test !== undefined);
  return tests.length === others ? tests : [];
}

/**
 * A clause names a value in one condition and tests it in the next, but people say "the amount of
 * Claim is at least 90". This joins the two, unless the name is needed anywhere else in the rule.
 */
export function foldConditions({
  conclusion,
  conditions,
}: Omit<RuleSentence, 'clause'>): Sentence[] {
  const whole = [conclusion, ...conditions].flat();
  const folded: Sentence[] = [];
  for (let at = 0; at < conditions.length; at++) {
    const condition = conditions[at]!;
    const tests = testsOf(condition, conditions.slice(at + 1), whole);
    const joined = tests.flatMap((test): Sentence => [{ kind: 'words', text: ' and ' }, ...test]);
    folded.push(tests.length > 0 ? [...condition.slice(0, -1), ...joined.slice(1)] : condition);
    at += tests.length;
  }
  return folded;
}
