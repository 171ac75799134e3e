import {
  EMPTY_LIST,
  LIST_CELL,
  splitPredicate,
  variable,
  type Clause,
  type Compound,
  type Term,
} from '../term';
import {
  argsIf,
  clauseTerm,
  countVariables,
  isAtom,
  letterName,
  splitList,
  substituteClause,
} from '../terms';
import { removeScope } from '../scoped-names';
import { quote, writeAtom } from './atoms';
import { getCharacterClass, continuesName } from './characters';
import { writeFloat } from './numbers';
import {
  ARGUMENT_PRIORITY,
  MAX_PRIORITY,
  STANDARD_OPERATORS,
  type Operator,
  type Operators,
} from './operators';

export interface WriteOptions {
  /** The operators to write with. With the default, the text can be read back in any program. */
  readonly operators?: Operators;
  /** If false, atoms are written without quotes, as `write/1` does. */
  readonly quoted?: boolean;
  /** Puts spaces after commas and around operators, for people to read. */
  readonly spaced?: boolean;
  /** Writes `'$VAR'(1)` as `B`, as `writeq/1` and `print/1` do. */
  readonly numberVars?: boolean;
  /** A term of higher priority is put in brackets. */
  readonly priority?: number;
  /** Stops after about this many characters, and ends with an ellipsis. */
  readonly maxLength?: number;
}

/** What is still to be written: a token, or a term in its context. */
type Piece =
  | string
  | { term: Term; priority: number; operand?: boolean }
  | { prefix: string }
  | { infix: string };

/** These operators get no spaces around them, even in spaced text. */
const TIGHT = new Set([':', '^', '**']);

class Writer {
  private text = '';
  private last = ' ';
  /** The prefix operator just written, which must not run into a bracket or a number. */
  private prefix: string | undefined;
  private readonly stack: Piece[] = [];
  private readonly operators: Operators;
  private readonly comma: string;

  constructor(private readonly options: WriteOptions) {
    this.operators = options.operators ?? STANDARD_OPERATORS;
    this.comma = options.spaced ? ', ' : ',';
  }

  write(term: Term): string {
    const { priority = MAX_PRIORITY, maxLength = Infinity } = this.options;
    this.stack.push({ term, priority });
    for (let piece = this.stack.pop(); piece !== undefined; piece = this.stack.pop()) {
      if (typeof piece === 'string') this.token(piece);
      else if ('term' in piece) this.term(piece.term, piece.priority, piece.operand);
      else if ('infix' in piece) this.infix(piece.infix);
      else {
        this.token(this.atom(piece.prefix));
        this.prefix = piece.prefix;
      }
      if (this.text.length > maxLength)
        return `${this.text.slice(0, maxLength).replace(/[\ud800-\udbff]$/, '')}…`;
    }
    return this.text;
  }

  private then(...pieces: Piece[]): void {
    this.stack.push(...pieces.reverse());
  }

  /** Whether `token` would read differently with no space before it. */
  private joins(token: string): boolean {
    const before = getCharacterClass(lastCodePoint(this.last));
    const after = getCharacterClass(token.codePointAt(0)!);
    if (this.prefix !== undefined) {
      if (['(', '{', '{}('].includes(token) || (this.prefix === '-' && after === 'digit'))
        return true;
    }
    if (continuesName(before))
      return continuesName(after) || (before === 'digit' && token.startsWith("'"));
    return (
      before === after &&
      (after === 'symbol' || (after === 'quote' && this.last.endsWith(token[0]!)))
    );
  }

  private token(token: string): void {
    if (token === '') return;
    this.text += this.joins(token) ? ` ${token}` : token;
    this.last = token;
    this.prefix = undefined;
  }

  private infix(name: string): void {
    if (name === ',') return this.token(this.comma);
    const token = name === '|' ? name : this.atom(name);
    const spaced = this.joins(token) || (this.options.spaced && !TIGHT.has(name));
    this.token(spaced ? ` ${token} ` : token);
  }

  private atom(scoped: string): string {
    const name = removeScope(scoped);
    return this.options.quoted === false ? name : writeAtom(name);
  }

  private term(term: Term, priority: number, operand = false): void {
    switch (term.kind) {
      case 'variable':
        return this.token(term.name);
      case 'integer':
        return this.token(String(term.value));
      case 'float':
        return this.token(writeFloat(term.value));
      case 'string':
        return this.token(this.options.quoted === false ? term.value : quote(term.value, '"'));
      case 'atom':
        if (operand && this.operators.uses(term.name))
          return this.then('(', this.atom(term.name), ')');
        return this.token(this.atom(term.name));
      case 'compound':
        return this.compound(term, priority);
    }
  }

  private compound(term: Compound, priority: number): void {
    const { name, args } = term;
    const uses = this.operators.uses(name);
    const operator =
      args.length === 2
        ? uses?.infix
        : args.length === 1
          ? (uses?.prefix ?? uses?.postfix)
          : undefined;
    const numbered = this.options.numberVars ? argsIf(term, '$VAR', 1)?.[0] : undefined;
    if (numbered?.kind === 'integer' && numbered.value >= 0)
      this.token(letterName(Number(numbered.value)));
    else if (name === LIST_CELL && args.length === 2) this.list(term);
    else if (name === '{}' && args.length === 1)
      this.then('{', { term: args[0]!, priority: MAX_PRIORITY }, '}');
    else if (operator) this.operation(operator, args, priority);
    else {
      this.token(`${this.atom(name)}(`);
      this.stack.push(')');
      this.items(args);
    }
  }

  private operation(operator: Operator, args: readonly Term[], priority: number): void {
    const { name, fixity } = operator;
    const left = { term: args[0]!, priority: operator.left, operand: true };
    const right = { term: args.at(-1)!, priority: operator.right, operand: true };
    const pieces: Piece[] =
      fixity === 'infix'
        ? [left, { infix: name }, right]
        : fixity === 'postfix'
          ? [left, this.atom(name)]
          : [{ prefix: name }, right];
    if (this.options.spaced && name === '\\+' && fixity === 'prefix') pieces.splice(1, 0, ' ');
    if (operator.priority > priority) this.then('(', ...pieces, ')');
    else this.then(...pieces);
  }

  private list(term: Term): void {
    const { items, tail } = splitList(term);
    this.token('[');
    if (isAtom(tail, EMPTY_LIST.name)) this.then(']');
    else this.then('|', { term: tail, priority: ARGUMENT_PRIORITY }, ']');
    this.items(items);
  }

  private items(items: readonly Term[]): void {
    for (let i = items.length - 1; i >= 0; i--) {
      this.stack.push({ term: items[i]!, priority: ARGUMENT_PRIORITY });
      if (i > 0) this.stack.push(this.comma);
    }
  }
}

function lastCodePoint(text: string): number {
  const pair = text.codePointAt(text.length - 2) ?? 0;
  return pair > 0xffff ? pair : text.charCodeAt(text.length - 1);
}

/** Writes a term as text. By default the result is that of SWI-Prolog's `writeq/1`. */
export function writeTerm(term: Term, options: WriteOptions = {}): string {
  return new Writer(options).write(term);
}

/** `parent/2`, with quotes if the name needs them. */
export function writePredicate(predicate: string): string {
  const { name, arity } = splitPredicate(predicate);
  return `${writeAtom(removeScope(name))}/${arity}`;
}

/** The reader names each `_` apart as `_1`, `_2`, ... */
export function isAnonymous(name: string): boolean {
  return /^_\d*$/.test(name);
}

interface ClauseOptions extends Pick<WriteOptions, 'operators'> {
  /** A rule longer than this gets one line for each condition. */
  readonly width?: number;
  /** Writes every variable that occurs once as `_`, so that Prolog loads it with no warning. */
  readonly hideSingletons?: boolean;
}

function withBlanks(clause: Clause, all = false): Clause {
  const counts = [...countVariables([clause.head, ...clause.body])];
  const blanks = counts.filter(([name, count]) => count === 1 && (all || isAnonymous(name)));
  return substituteClause(clause, new Map(blanks.map(([name]) => [name, variable('_')])));
}

/** Readable Prolog with its full stop: `grandparent(X, Y) :- parent(X, Z), parent(Z, Y).` */
export function writeClause(
  clause: Clause,
  { operators, width = 100, hideSingletons }: ClauseOptions = {},
): string {
  const { head, body } = withBlanks(clause, hideSingletons);
  const [conclusion = '', ...conditions] = [head, ...body].map((goal) => {
    const text = writeTerm(goal, { operators, spaced: true, priority: ARGUMENT_PRIORITY });
    return goal.kind === 'atom' && (operators ?? STANDARD_OPERATORS).uses(goal.name)
      ? `(${text})`
      : text;
  });
  let text = body.length === 0 ? conclusion : `${conclusion} :- ${conditions.join(', ')}`;
  if (body.length > 0 && text.length >= width)
    text = `${conclusion} :-\n    ${conditions.join(',\n    ')}`;
  return getCharacterClass(lastCodePoint(text)) === 'symbol' ? `${text} .` : `${text}.`;
}

/** A query, for people to read: `parent(ann, _), \+ small(X)`. */
export function writeGoal(goal: Term): string {
  const [blanked = goal] = withBlanks({ head: EMPTY_LIST, body: [goal] }).body;
  return writeTerm(blanked, { spaced: true });
}

/** One line with no spaces and no full stop: `grandparent(X,Y):-parent(X,Z),parent(Z,Y)`. */
export function writeCompactClause(clause: Clause, options: WriteOptions = {}): string {
  return writeTerm(clauseTerm(withBlanks(clause)), options);
}
