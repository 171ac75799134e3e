import { PrecedentError } from '@/server/errors';
import { tidy } from '@/server/model/values/spellings';

const CHARACTERS_QUOTED = 40;

export const refuse = (message: string) => new PrecedentError('bad-input', message);

/** Names match whatever their letter case, and with spaces for underscores. The length stays the same. */
export function foldName(name: string): string {
  return name.replace(/[^a-z0-9 ]/gu, (character) => {
    if (character === '_') return ' ';
    if (character === '’') return "'";
    const lower = character.toLowerCase();
    return lower.length === character.length ? lower : character;
  });
}

export function quoteExcerpt(text: string): string {
  return `“${text.length > CHARACTERS_QUOTED ? `${text.slice(0, CHARACTERS_QUOTED)}…` : text}”`;
}

/** A pattern for words at the start of a text. A word must not run on into another. */
export const matchWords = (source: string): RegExp =>
  new RegExp(`^(?:${source})(?:(?<![\\p{L}\\p{N}])|(?![\\p{L}\\p{N}_-]))`, 'iu');

/** What is left of a text that is being read from left to right. */
export class Cursor {
  rest: string;

  constructor(text: string) {
    this.rest = tidy(text);
  }

  get isAtEnd(): boolean {
    return this.rest === '';
  }

  sees(pattern: RegExp): boolean {
    return pattern.test(this.rest);
  }

  /** The pattern must be anchored at the start. */
  take(pattern: RegExp): RegExpExecArray | undefined {
    const found = pattern.exec(this.rest) ?? undefined;
    if (found) this.skip(found[0].length);
    return found;
  }

  skip(length: number): string {
    const skipped = this.rest.slice(0, length);
    this.rest = this.rest.slice(length).trimStart();
    return skipped;
  }

  /** Reads on, and then goes back to where it was. */
  lookAhead<Result>(read: () => Result): Result {
    const { rest } = this;
    try {
      return read();
    } finally {
      this.rest = rest;
    }
  }

  /** Reads on, and goes back if that finds nothing. */
  attempt<Result>(read: () => Result | undefined): Result | undefined {
    const { rest } = this;
    const result = read();
    if (!result) this.rest = rest;
    return result;
  }
}
