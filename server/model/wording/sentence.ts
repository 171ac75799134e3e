/** Plain data, so that a thread can make a sentence and a page can show it. */
export interface SentencePart {
  readonly kind: 'words' | 'variable' | 'constant';
  readonly text: string;
}

/** The parts carry their own spaces: joined, they are the sentence, without a full stop. */
export type Sentence = readonly SentencePart[];

/** Reads as "conclusion if condition and condition". `clause` is the same in Prolog. */
export interface RuleSentence {
  readonly conclusion: Sentence;
  readonly conditions: readonly Sentence[];
  readonly clause: string;
}

export function plainSentence(sentence: Sentence): string {
  let text = '';
  for (const part of sentence) text += part.text;
  return text;
}

export function plainRule({ conclusion, conditions }: RuleSentence): string {
  if (conditions.length === 0) return plainSentence(conclusion);
  return `${plainSentence(conclusion)} if ${conditions.map(plainSentence).join(' and ')}`;
}
