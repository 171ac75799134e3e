/** Makes the words that people point at cheap to mention in a rule. */
import type { TermFeature } from '../features/feature';
import { MOST_TERMS } from '../features/terms';
import type { PointedWords } from './pointers';
import { EVIDENCE_WEIGHT, MOST_FOLLOWED } from './trust';

/** A phrase or a beginning that holds a pointed word counts as this share of a pointing. */
const SHARE_OF_OTHER_FORMS = 0.25;

const holdsWord = (term: string, word: string) =>
  term.endsWith('*')
    ? word.startsWith(term.slice(0, -1))
    : term.replace('^', '').split(' ').includes(word);

export function discountTerms(
  plain: TermFeature,
  words: readonly PointedWords[],
  trust: number,
): TermFeature {
  if (words.length === 0) return plain;
  const feature = trust > 0.5 ? addLoneWords(plain, words) : plain;
  const counts = new Float64Array(feature.terms.length);
  for (const { at, pointed } of words) {
    for (const index of feature.termsByCase[at]!) {
      const term = feature.terms[index]!;
      if (pointed.includes(term)) counts[index]! += 1;
      else if (pointed.some((word) => holdsWord(term, word)))
        counts[index]! += SHARE_OF_OTHER_FORMS;
    }
  }
  const followed = trust * MOST_FOLLOWED;
  const termBits = feature.termBits.map((bits, term) => {
    const steered = -Math.log2(
      (followed * counts[term]!) / words.length + (1 - followed) * 2 ** -bits,
    );
    return Math.max(1, bits + EVIDENCE_WEIGHT * (steered - bits));
  });
  return { ...feature, termBits };
}

/** A word that only one case has is no term, unless someone has said that it decided that case. */
function addLoneWords(feature: TermFeature, words: readonly PointedWords[]): TermFeature {
  // In a full index, a word may be missing although several cases have it.
  if (feature.terms.length >= MOST_TERMS) return feature;
  const known = new Set(feature.terms);
  const terms = [...feature.terms];
  const termsByCase = [...feature.termsByCase];
  const casesByTerm = [...feature.casesByTerm];
  for (const { at, pointed } of words) {
    for (const word of pointed.filter((one) => !known.has(one))) {
      termsByCase[at] = Int32Array.of(...termsByCase[at]!, terms.push(word) - 1);
      casesByTerm.push(Int32Array.of(at));
    }
  }
  const termBits = new Float64Array(terms.length).fill(Math.log2(terms.length));
  termBits.set(feature.termBits);
  return { ...feature, terms, termsByCase, casesByTerm, termBits };
}
