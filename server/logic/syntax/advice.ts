/** Works out what the writer most likely meant where the parser cannot go on. */
import { getCharacterClass } from './characters';
import type { Lexer } from './lexer';
import type { Operator } from './operators';
import { excerpt, SyntaxMistake } from './places';

/** Spellings from other languages and from typeset text. */
const RESPELLINGS: ReadonlyMap<string, string> = new Map([
  ['<=', '=<'],
  ['≤', '=<'],
  ['≥', '>='],
  ['≠', '\\='],
  ['<>', '\\='],
  ['/=', '\\='],
  ['<-', ':-'],
  ['←', ':-'],
  ['if', ':-'],
  ['–', '-'],
  ['—', '-'],
  ['−', '-'],
  ['×', '*'],
  ['&', 'a comma'],
  ['&&', 'a comma'],
  ['and', 'a comma'],
  ['，', 'a plain comma'],
  ['（', 'a plain ('],
  ['）', 'a plain )'],
  ['。', 'a plain full stop'],
  ['or', 'a semicolon'],
]);

export const CLOSERS: ReadonlyMap<string, string> = new Map([
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
]);

export function missingFullStop(lexer: Lexer): SyntaxMistake {
  return new SyntaxMistake(
    lexer.previousEnd,
    'A full stop is missing. End the clause with one.',
    lexer.start,
  );
}

/**
 * Explains two operands that stand side by side. `bracket` is the offset of the innermost open
 * bracket.
 */
export function missingOperator(lexer: Lexer, bracket: number | undefined): SyntaxMistake {
  const { text, start, previousEnd, written } = lexer;
  const before = text.slice(Math.max(0, previousEnd - 40), previousEnd);
  const lastWord = /[\p{L}\p{N}_]+$/u.exec(before)?.[0];
  const respelling = RESPELLINGS.get(written);
  const at = (message: string) => new SyntaxMistake(start, message);

  if (respelling) return at(`Prolog does not know ${written} here. Write ${respelling} instead.`);
  if (text.startsWith('!=', start)) return at('Prolog does not know != here. Write \\= instead.');
  if (written.startsWith('.') && bracket === undefined) {
    return new SyntaxMistake(start, 'Put a space or a new line after this full stop.', start + 1);
  }
  if (written === '.') return at("A name with a dot in it needs single quotes, as in 'a.b'.");
  if (
    lexer.kind === 'name' &&
    getCharacterClass(written.codePointAt(0)!) === 'symbol' &&
    !lexer.startsLine
  ) {
    const mend = written.startsWith('#')
      ? 'Constraint libraries are not supported: use is, =:= or <.'
      : 'Check its spelling, or put the whole name in single quotes.';
    return at(`${excerpt(written)} is not an operator that joins two terms. ${mend}`);
  }
  if (lexer.startsLine) {
    const indented = text[start - 1] === ' ' || text[start - 1] === '\t';
    if (bracket !== undefined && !indented) return unclosedBracket(text, bracket, start);
    if (bracket === undefined && !indented) return missingFullStop(lexer);
    const missing = bracket === undefined ? 'A comma or a full stop' : 'A comma';
    return new SyntaxMistake(previousEnd, `${missing} is missing at the end of this line. Add it.`);
  }
  if (written === '(' && lastWord) {
    if (start > previousEnd) return at(`Remove the space between ${lastWord} and its bracket.`);
    const message = `${lastWord} cannot name a predicate. Start it with a small letter, or put it in single quotes.`;
    return new SyntaxMistake(start - lastWord.length, message);
  }
  if (lastWord === 'not') return at('Write \\+ before a condition to negate it, or not(...).');
  if (start === previousEnd && lastWord) {
    const name = excerpt(lastWord + written);
    return at(`${name} is neither a number nor a plain name. Put the whole name in single quotes.`);
  }
  const mend = lastWord
    ? 'Add one, or put a name of several words in single quotes.'
    : bracket === undefined
      ? 'Add one, or a full stop if a new clause starts here.'
      : 'Add one.';
  return at(`A comma or an operator is missing before ${excerpt(written)}. ${mend}`);
}

export function missingOperand(lexer: Lexer): SyntaxMistake {
  const where = lexer.kind === 'end-of-text' ? 'at the end' : `before "${lexer.written}"`;
  const mend =
    lexer.text[lexer.previousEnd - 1] === ',' ? 'remove the comma' : 'remove what is left over';
  const offset = lexer.kind === 'end-of-text' ? lexer.previousEnd : lexer.start;
  return new SyntaxMistake(offset, `Something is missing ${where}. Add it, or ${mend}.`);
}

export function unclosedBracket(text: string, offset: number, resumeAt: number): SyntaxMistake {
  const bracket = text[offset]!;
  return new SyntaxMistake(
    offset,
    `This ${bracket} is never closed. Add the ${CLOSERS.get(bracket)}.`,
    resumeAt,
  );
}

export function strayCloser(lexer: Lexer, bracket: number | undefined): SyntaxMistake {
  const opener = bracket === undefined ? undefined : lexer.text[bracket]!;
  const message = opener
    ? `This ${lexer.written} does not match the ${opener} before it. Close that with ${CLOSERS.get(opener)}.`
    : `This ${lexer.written} closes nothing. Remove it, or add its opening bracket.`;
  return new SyntaxMistake(lexer.start, message);
}

export function priorityClash({ name }: Operator, offset: number): SyntaxMistake {
  const message =
    name === ':-'
      ? 'A clause has only one :-. Is the full stop missing from the clause before?'
      : `It is unclear what ${name} applies to. Add brackets.`;
  return new SyntaxMistake(offset, message);
}
