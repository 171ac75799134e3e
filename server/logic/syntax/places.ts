import type { Place } from '@/server/errors';

/** A mistake in a text, thrown inside the reader and always turned into a `Problem`. */
export class SyntaxMistake extends Error {
  constructor(
    readonly offset: number,
    message: string,
    /** Where reading can go on, if the mistake itself shows that. */
    readonly resumeAt?: number,
  ) {
    super(message);
  }
}

/** Turns offsets into places. LF, CRLF and a bare CR each end a line. */
export class Places {
  private readonly lineStarts = [0];
  private scanned = 0;

  constructor(
    private readonly text: string,
    private readonly file?: string,
  ) {}

  /** Columns count UTF-16 units, as editors do. */
  at(offset: number): Place {
    this.scanTo(offset);
    const { lineStarts, file } = this;
    let high = lineStarts.length - 1;
    let low = lineStarts[high]! <= offset ? high : 0;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (lineStarts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    const line = low + 1;
    const column = offset - lineStarts[low]! + 1;
    return file === undefined ? { line, column } : { file, line, column };
  }

  private scanTo(offset: number): void {
    const { text } = this;
    for (let at = this.scanned; at < offset; at++) {
      const unit = text.charCodeAt(at);
      if (unit === 10 || (unit === 13 && text.charCodeAt(at + 1) !== 10))
        this.lineStarts.push(at + 1);
    }
    this.scanned = Math.max(this.scanned, offset);
  }
}

/** A piece of a user's text, short enough for a message. */
export function excerpt(text: string, length = 40): string {
  const line = text.slice(0, length * 4).replace(/\s+/g, ' ');
  const characters = [...line];
  return characters.length > length ? `${characters.slice(0, length - 1).join('')}…` : line;
}
