/**
 * Recognises what people bring from spreadsheets and other languages: amounts, percentages, dates,
 * apostrophes and comments. The parser trips over these a little later than where they stand, or
 * not at all, so they are looked for in the text itself.
 */
import { endOfLine } from './characters';
import { excerpt, SyntaxMistake } from './places';

/** A character code, a quoted text within one line, or a comment. A comment keeps its first mark. */
const NOT_CODE = /\b0'(?:\\.|''|.)|'(?:[^'\\\n]|\\.|'')*'|"(?:[^"\\\n]|\\.)*"|%.*|\/\*[^]*?\*\//g;
/** Only this much before a mistake is looked at, so that a long statement costs no more. */
const CHARACTERS_SEARCHED = 2000;

/** The text with the insides of quotes and comments blanked out, so that offsets stay as they are. */
function blankNonCode(text: string): string {
  return text.replace(NOT_CODE, (found) => {
    if (found.startsWith("'") || found.startsWith('"'))
      return found[0] + '_'.repeat(found.length - 2) + found[0];
    if (found.startsWith('0')) return '_'.repeat(found.length);
    const endsTerm = /^%[),.]/.test(found);
    return (found.startsWith('%') ? (endsTerm ? '%)' : '%') : '').padEnd(found.length);
  });
}

const stripGrouping = (digits: string) => digits.replace(/,(?=\d{3})/g, '');

interface Habit {
  readonly pattern: RegExp;
  readonly advise: (written: string) => string;
  /** Whether the rest of the line is prose, in which no further mistake is worth reporting. */
  readonly endsLine?: boolean;
}

const HABITS: readonly Habit[] = [
  {
    pattern:
      /(?<=(?:^|[,;.]|:-)[ \t]*)(?:\/\/|#(?![=<>\\/]))|(?<=\)[ \t]+)(?:\/\/|#)(?= *\p{L}+ \p{L})/mu,
    advise: (mark) => `A comment starts with % in Prolog, not with ${mark}. Write % instead.`,
    endsLine: true,
  },
  {
    pattern: /'_*'\p{L}[^'\n]*'/u,
    advise: () =>
      "An apostrophe reads as a quote. Put the name in single quotes, and write the apostrophe twice, as in 'O''Neil'.",
  },
  {
    pattern: /\p{Sc} ?\d+(?:,\d{3})*(?:\.\d+)?|\d+(?:,\d{3})*(?:\.\d+)? ?\p{Sc}/u,
    advise: (amount) =>
      `A number has no currency sign and no commas. Write ${stripGrouping(amount.replace(/[\p{Sc} ]/gu, ''))} for ${amount}.`,
  },
  {
    pattern: /(?<![\p{L}_\d])\d+(?:\.\d+)?(?:%| %(?=\)))/u,
    advise(percentage) {
      const number = Number.parseFloat(percentage);
      const share = Number((number / 100).toPrecision(12));
      return `% starts a comment, so the rest of this line is not read. Write ${number} or ${share} for ${percentage}.`;
    },
    endsLine: true,
  },
  {
    pattern: /(?<=:-[^]*[\w)] ?)=>(?![=>])/,
    advise: () => 'Prolog does not know => here. For "at least", write >= instead.',
  },
];

/**
 * The habit that most likely caused a mistake in the statement that starts at `start`. The parser
 * had read as far as `reached`.
 */
export function recogniseHabit(text: string, start: number, reached: number) {
  if (reached - start > CHARACTERS_SEARCHED) return undefined;
  const end = Math.min(endOfLine(text, reached), reached + CHARACTERS_SEARCHED);
  const code = blankNonCode(text.slice(start, end));
  const [first] = HABITS.flatMap((habit) => {
    const found = habit.pattern.exec(code);
    return found && start + found.index <= reached ? { habit, found } : [];
  }).sort((a, b) => a.found.index - b.found.index);
  if (!first) return undefined;
  const { habit, found } = first;
  const offset = start + found.index;
  const lineEnd = endOfLine(text, offset);
  // A line that ends a clause, or holds none, can be left behind. Otherwise the clause goes on.
  const isWholeLine =
    code.slice(0, found.index).trim() === '' || /\.\s*$/.test(text.slice(offset, lineEnd));
  const message = habit.advise(excerpt(text.slice(offset, offset + found[0].length)));
  return {
    mistake: new SyntaxMistake(offset, message, isWholeLine ? lineEnd : undefined),
    skipFrom: habit.endsLine ? lineEnd : undefined,
  };
}

const DAY = String.raw`(?:0?[1-9]|[12]\d|3[01])`;
const YEAR = String.raw`(?:19|20)\d\d`;
const LOOKALIKE = new RegExp(
  String.raw`(?<![\w.'"/-])(?:${YEAR}([-/])${DAY}\1${DAY}|${DAY}([-/])${DAY}\2${YEAR}|\$\d+(?:,\d{3})*|[1-9]\d{0,2}(?:,\d{3})*,0\d\d(?:,\d{3})*)(?![\w/-])`,
  'g',
);

function adviseOnLookalike(written: string): string {
  if (written.includes(',') || written.startsWith('$'))
    return `${written} is not read as one number. Write ${written.replace(/[$,]/g, '')}, with no currency sign and no commas.`;
  const [year = '', ...rest] = written.split(/[-/]/);
  const isYearFirst = year.length === 4;
  const number = isYearFirst
    ? year + rest.map((part) => part.padStart(2, '0')).join('')
    : 'YYYYMMDD';
  const operation = written.includes('-') ? 'a subtraction' : 'a division';
  return `${written} is read as ${operation}, not as a date. Write it as the number ${number}, which compares as dates do.`;
}

/**
 * Finds dates and amounts that Prolog reads without complaint as something else. It is given a
 * text's clauses in order, and looks at a clause only if one pass over the text found a suspect in it.
 */
export class LookalikeFinder {
  private next = -1;

  constructor(private readonly text: string) {}

  find(start: number, end: number): { offset: number; message: string } | undefined {
    if (this.next < start) {
      LOOKALIKE.lastIndex = start;
      this.next = LOOKALIKE.exec(this.text)?.index ?? Infinity;
    }
    if (this.next >= end) return undefined;
    LOOKALIKE.lastIndex = 0;
    const found = LOOKALIKE.exec(blankNonCode(this.text.slice(start, end)));
    return found
      ? { offset: start + found.index, message: adviseOnLookalike(found[0]) }
      : undefined;
  }
}
