import type { Place, Problem } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import type { Term } from '../term';
import { argsIf } from '../terms';
import { endOfLine } from './characters';
import { applyDirective } from './directives';
import { recogniseHabit } from './habits';
import { Lexer } from './lexer';
import { STANDARD_OPERATORS, type Operators } from './operators';
import { Parser, type Dialect } from './parser';
import { SyntaxMistake, Places } from './places';
import { unclosedQuote } from './quoted';

export interface ReadOptions {
  /** The file name that messages give for this text. */
  readonly file?: string;
  /** The operators in force at the start. */
  readonly operators?: Operators;
  /** Reads `(a,)` as `a`, as Popper's bias files need. */
  readonly trailingComma?: boolean;
  /**
   * Sees the text of each statement that cannot be read. If it returns a message, the statement is
   * skipped with that warning and is not an error.
   */
  readonly excuse?: (statement: string) => string | undefined;
  /** Records the offset of every subterm. */
  readonly locate?: boolean;
}

/** Where something was read: `text.slice(start, end)` is its source, with the full stop. */
export interface Located {
  readonly place: Place;
  readonly start: number;
  readonly end: number;
  /** Present with the `locate` option. */
  readonly offsets?: ReadonlyMap<Term, number>;
}

export interface SourceTerm extends Located {
  readonly term: Term;
}

/** Reads a text's terms one at a time, obeys `op/3`, and goes on after a mistake. */
export class TermStream {
  readonly problems: Problem[] = [];
  readonly places: Places;
  private readonly lexer: Lexer;
  private readonly parser: Parser;
  private readonly dialect: Dialect;
  private readonly counts = { error: 0, warning: 0 };

  constructor(
    private readonly text: string,
    private readonly options: ReadOptions = {},
    onLineComment?: (start: number, end: number) => void,
  ) {
    const { file, operators = STANDARD_OPERATORS, trailingComma = false } = options;
    this.places = new Places(text, file);
    this.dialect = { operators, doubleQuotes: 'string', trailingComma };
    this.lexer = new Lexer(text, onLineComment);
    this.parser = new Parser(this.lexer, this.dialect);
    if (text.startsWith('#!')) this.lexer.end = endOfLine(text, 0);
  }

  get operators(): Operators {
    return this.dialect.operators;
  }

  report(severity: Problem['severity'], offset: number, message: string): void {
    const count = ++this.counts[severity];
    if (count > LIMITS.problems + 1) return;
    const enough = `There are more ${severity}s from here on. Fix the first ${LIMITS.problems} to see them.`;
    const place = this.places.at(offset);
    this.problems.push({ severity, message: count > LIMITS.problems ? enough : message, place });
  }

  next(fullStop: 'required' | 'optional' = 'required'): SourceTerm | undefined {
    while (this.counts.error <= LIMITS.problems) {
      this.parser.start = this.lexer.end;
      try {
        return this.read(fullStop);
      } catch (error) {
        if (!(error instanceof SyntaxMistake)) throw error;
        this.recover(error);
      }
    }
    return undefined;
  }

  private read(fullStop: 'required' | 'optional'): SourceTerm | undefined {
    const { lexer, parser } = this;
    const offsets = (parser.offsets = this.options.locate ? new Map<Term, number>() : undefined);
    const term = parser.term(fullStop);
    if (!term) return undefined;
    const { start, backQuote } = parser;
    if (backQuote !== undefined) {
      const message =
        "Back quotes make a list of character codes. For a name, use single quotes: 'Ann'.";
      this.report('warning', backQuote, message);
    }
    if (lexer.multilineQuote !== undefined) {
      const message =
        'This quoted text runs over several lines. Check that its closing quote is not missing.';
      this.report('warning', lexer.multilineQuote, message);
    }
    const directive = argsIf(term, ':-', 1);
    const refusal = directive && applyDirective(directive[0], this.dialect);
    if (refusal) this.report('error', start, refusal);
    return { term, place: this.places.at(start), start, end: lexer.end, offsets };
  }

  private recover(found: SyntaxMistake): void {
    const { lexer, text } = this;
    const { start } = this.parser;
    const quote = lexer.multilineQuote;
    // A quote that swallowed lines is the likelier cause of whatever went wrong after it.
    const plain = quote === undefined ? found : unclosedQuote(text, quote);
    const habit = recogniseHabit(text, start, Math.max(start, quote ?? lexer.start));
    const mistake = habit?.mistake ?? plain;
    const resumeAt =
      mistake.resumeAt ??
      (habit?.skipFrom === undefined ? plain.resumeAt : undefined) ??
      this.endOfStatement(habit?.skipFrom ?? Math.max(start, lexer.start));
    const end = this.options.excuse ? this.endOfStatement(start, false) : start;
    const excuse = this.options.excuse?.(text.slice(start, end));
    if (excuse) this.report('warning', start, excuse);
    else this.report('error', mistake.offset, mistake.message);
    lexer.end = Math.max(excuse ? end : resumeAt, start + 1);
  }

  /**
   * Finds where reading can resume: after the next full stop or, if `guess` is set, before a line
   * that looks like a new clause.
   */
  private endOfStatement(from: number, guess = true): number {
    const { text } = this;
    const lexer = new Lexer(text);
    lexer.end = from;
    for (;;) {
      try {
        const kind = lexer.next(false);
        if (kind === 'full-stop' || kind === 'end-of-text') return lexer.end;
        if (lexer.multilineQuote !== undefined) return endOfLine(text, lexer.start);
        const atMargin = /[\r\n]/.test(text[lexer.start - 1] ?? '');
        if (guess && kind === 'name' && atMargin && text[lexer.previousEnd - 1] === ')') {
          return lexer.start;
        }
      } catch (error) {
        if (!(error instanceof SyntaxMistake)) throw error;
        if (error.resumeAt !== undefined) return error.resumeAt;
        if (lexer.end === lexer.start) return endOfLine(text, error.offset);
      }
    }
  }
}
