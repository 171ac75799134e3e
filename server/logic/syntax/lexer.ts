import { integer, type Float, type Integer } from '../term';
import {
  getCharacterClass,
  CURLY_QUOTES,
  endOfLine,
  endOfName,
  endOfSymbols,
  countCodeUnits,
} from './characters';
import { negated, scanNumber } from './numbers';
import { SyntaxMistake } from './places';
import { scanQuoted } from './quoted';

type TokenKind =
  | 'name'
  | 'quoted-name'
  | 'variable'
  | 'number'
  | 'string'
  | 'codes'
  | 'punctuation'
  | 'full-stop'
  | 'end-of-text';

/** A cursor over tokens. It holds the current one in its own fields, so that none is allocated. */
export class Lexer {
  kind: TokenKind = 'end-of-text';
  /** A name, a punctuation mark, or what stands between quotes. */
  value = '';
  number: Integer | Float = integer(0);
  start = 0;
  end = 0;
  previousEnd = 0;
  /**
   * The offset of the first quote that ran past the end of its line, since this field was last
   * cleared.
   */
  multilineQuote: number | undefined;
  /** The cursor may be moved back, but each comment is passed on once. */
  private lastCommentEnd = 0;

  constructor(
    readonly text: string,
    private readonly onLineComment?: (start: number, end: number) => void,
  ) {}

  /** A minus sign belongs to a number only where an operand is due: `a-1` is a subtraction. */
  next(operandDue: boolean): TokenKind {
    this.previousEnd = this.end;
    this.start = this.end = this.skipLayout(this.end);
    return (this.kind = this.scan(operandDue));
  }

  /** Takes `character` if it comes directly after the current token. */
  take(character: string): boolean {
    if (this.text[this.end] !== character) return false;
    this.end++;
    return true;
  }

  /** The current token as it was written. */
  get written(): string {
    return this.text.slice(this.start, this.end);
  }

  get startsLine(): boolean {
    return endOfLine(this.text, this.previousEnd) < this.start;
  }

  private skipLayout(from: number): number {
    const { text } = this;
    let at = from;
    while (at < text.length) {
      const unit = text.charCodeAt(at);
      if (getCharacterClass(unit) === 'layout') at++;
      else if (text[at] === '%') {
        const start = at;
        at = endOfLine(text, at);
        if (at > this.lastCommentEnd) this.onLineComment?.(start, (this.lastCommentEnd = at));
      } else if (text[at] === '/' && text[at + 1] === '*') {
        const close = text.indexOf('*/', at + 2);
        if (close < 0) {
          throw unclosedComment(text, at);
        }
        at = close + 2;
      } else break;
    }
    return at;
  }

  private scan(operandDue: boolean): TokenKind {
    const { text, start } = this;
    if (start >= text.length) return 'end-of-text';
    const code = text.codePointAt(start)!;
    switch (getCharacterClass(code)) {
      case 'lower':
        return this.token('name', endOfName(text, start));
      case 'upper':
        return this.token('variable', endOfName(text, start));
      case 'punctuation':
        return this.token('punctuation', start + 1);
      case 'solo':
        return this.token('name', start + 1);
      case 'digit':
        return this.scanNumber(start);
      case 'quote':
        return this.scanQuoted();
      case 'symbol':
        return this.scanSymbols(operandDue);
      default:
        this.end += countCodeUnits(code);
        throw new SyntaxMistake(start, describeIllegal(code));
    }
  }

  private token(kind: TokenKind, end: number): TokenKind {
    this.value = this.text.slice(this.start, end);
    this.end = end;
    return kind;
  }

  private scanNumber(from: number): TokenKind {
    const { value, end } = scanNumber(this.text, from);
    this.number = from === this.start ? value : negated(value);
    this.end = end;
    return 'number';
  }

  private scanQuoted(): TokenKind {
    const { value, end, multiline } = scanQuoted(this.text, this.start);
    if (multiline) this.multilineQuote ??= this.start;
    this.value = value;
    this.end = end;
    const quote = this.text[this.start];
    return quote === "'" ? 'quoted-name' : quote === '"' ? 'string' : 'codes';
  }

  private scanSymbols(operandDue: boolean): TokenKind {
    const { text, start } = this;
    const following =
      start + 1 < text.length ? getCharacterClass(text.charCodeAt(start + 1)) : 'layout';
    if (text[start] === '.' && (following === 'layout' || text[start + 1] === '%')) {
      return this.token('full-stop', start + 1);
    }
    if (text[start] === '-' && operandDue && following === 'digit')
      return this.scanNumber(start + 1);
    return this.token('name', endOfSymbols(text, start));
  }
}

/**
 * Reports a comment that is never closed. Reading resumes at the next line that looks like a clause
 * rather than prose.
 */
function unclosedComment(text: string, start: number): SyntaxMistake {
  const clause = /[\r\n]\p{Ll}\w*\(/gu;
  clause.lastIndex = start;
  const resumeAt = clause.exec(text)?.index ?? text.length;
  return new SyntaxMistake(start, 'This comment is never closed. End it with */.', resumeAt);
}

function describeIllegal(code: number): string {
  const character = String.fromCodePoint(code);
  if (CURLY_QUOTES.includes(character)) {
    return `${character} is a curly quote, as word processors make. Put a name in straight single quotes: 'Ann'.`;
  }
  const name = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
  if (/\p{C}/u.test(character)) return `There is an invisible character here (${name}). Delete it.`;
  return `The character ${character} (${name}) cannot stand here. Delete it, or put the name in single quotes.`;
}
