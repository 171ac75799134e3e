import { atom, compound, EMPTY_LIST, integer, list, string, type Term } from '../term';
import {
  CLOSERS,
  missingFullStop,
  missingOperand,
  missingOperator,
  priorityClash,
  strayCloser,
  unclosedBracket,
} from './advice';
import type { Lexer } from './lexer';
import { MAX_PRIORITY, type Operator, type Operators } from './operators';
import { SyntaxMistake } from './places';

export interface Dialect {
  operators: Operators;
  doubleQuotes: 'string' | 'codes' | 'chars' | 'atom';
  /** Reads `(a,)` as `a`, the one-item tuple of answer-set programs. */
  trailingComma: boolean;
}

interface Operand {
  readonly term: Term;
  readonly priority: number;
  readonly start: number;
}

/** An open bracket, or the whole term, with the expression that is being read inside it. */
interface Frame {
  kind: 'whole' | 'group' | 'braces' | 'arguments' | 'list' | 'tail';
  readonly name: string;
  readonly start: number;
  readonly bracket: number | undefined;
  readonly items: Term[];
  /** How many operators were pending outside the bracket. */
  readonly floor: number;
}

const PAST_ALL_OPERATORS = MAX_PRIORITY + 1;

/**
 * An operator-precedence parser with explicit stacks, so that nesting costs no JavaScript stack.
 * As in SWI-Prolog, an argument may have any priority, and a quoted name is never an operator.
 */
export class Parser {
  /** Where the last term began, and the first back-quoted text in it. */
  start = 0;
  backQuote: number | undefined;
  /** When set, receives the offset of every subterm. */
  offsets: Map<Term, number> | undefined;

  private frames: Frame[] = [];
  private operands: Operand[] = [];
  private pending: { operator: Operator; start: number }[] = [];
  private operandDue = true;
  private anonymous: { kind: 'variable'; name: string }[] = [];
  private underscored = new Set<string>();

  constructor(
    private readonly lexer: Lexer,
    private readonly dialect: Dialect,
  ) {}

  /** The next term, or undefined at the end of the text. Throws a `SyntaxMistake`. */
  term(fullStop: 'required' | 'optional'): Term | undefined {
    const { lexer } = this;
    lexer.multilineQuote = this.backQuote = undefined;
    if (this.frames.length > 0) [this.frames, this.operands, this.pending] = [[], [], []];
    if (lexer.next(true) === 'end-of-text') return undefined;
    this.start = lexer.start;
    const fact = this.plainFact();
    if (fact) return fact;
    this.open('whole', '', lexer.start, undefined);

    for (
      ;
      lexer.kind !== 'full-stop' && lexer.kind !== 'end-of-text';
      lexer.next(this.operandDue)
    ) {
      if (lexer.kind === 'punctuation') this.punctuation(lexer.value);
      else if (lexer.kind !== 'name' || !this.operator(lexer.value)) this.operand();
    }
    const { bracket } = this.frame;
    if (bracket !== undefined) throw unclosedBracket(lexer.text, bracket, lexer.end);
    const term = this.finishExpression();
    if (lexer.kind === 'end-of-text' && fullStop === 'required') throw missingFullStop(lexer);
    this.frames.pop();
    this.nameAnonymousVariables();
    return term;
  }

  /** Reads `name(constant, ...).` without the stacks, or leaves the lexer where it was. */
  private plainFact(): Term | undefined {
    const { lexer } = this;
    const { value: name, previousEnd } = lexer;
    if (lexer.kind !== 'name' || !lexer.take('(')) return undefined;
    const args: Term[] = [];
    for (let kind = lexer.next(true); ; kind = lexer.next(true)) {
      if (kind === 'number') args.push(lexer.number);
      else if (kind === 'name' || kind === 'quoted-name') args.push(atom(lexer.value));
      else break;
      if (lexer.take(',')) continue;
      if (lexer.take(')') && lexer.next(false) === 'full-stop') return compound(name, args);
      break;
    }
    lexer.end = previousEnd;
    lexer.multilineQuote = undefined;
    lexer.next(true);
    return undefined;
  }

  private get frame(): Frame {
    return this.frames[this.frames.length - 1]!;
  }

  private get lastPending() {
    return this.pending.length > this.frame.floor
      ? this.pending[this.pending.length - 1]
      : undefined;
  }

  private open(
    kind: Frame['kind'],
    name: string,
    start: number,
    bracket: number | undefined,
  ): void {
    this.frames.push({ kind, name, start, bracket, items: [], floor: this.pending.length });
    this.operandDue = true;
  }

  private push(term: Term, start: number, priority = 0): void {
    this.offsets?.set(term, start);
    this.operands.push({ term, priority, start });
    this.operandDue = false;
  }

  private operand(): void {
    const { lexer } = this;
    const { kind, value, start } = lexer;
    if (!this.operandDue) throw missingOperator(lexer, this.frame.bracket);
    if (kind === 'name' || kind === 'quoted-name') this.named(value, start);
    else if (kind === 'number') this.push(lexer.number, start);
    else if (kind === 'variable') this.push(this.variable(value), start);
    else if (kind === 'string') this.push(quotedText(value, this.dialect.doubleQuotes), start);
    else {
      this.backQuote ??= start;
      this.push(quotedText(value, 'codes'), start);
    }
  }

  private named(name: string, start: number): void {
    if (this.lexer.take('(')) this.open('arguments', name, start, this.lexer.end - 1);
    else this.push(atom(name), start);
  }

  private variable(name: string): Term {
    const term = { kind: 'variable' as const, name };
    if (name === '_') this.anonymous.push(term);
    else if (name.startsWith('_')) this.underscored.add(name);
    return term;
  }

  /**
   * Names each `_` after the whole term is read, when it is known which of `_1`, `_2`, ... the text
   * itself uses.
   */
  private nameAnonymousVariables(): void {
    let count = 0;
    for (const term of this.anonymous) {
      do term.name = `_${++count}`;
      while (this.underscored.has(term.name));
    }
    if (count > 0) this.anonymous = [];
    if (this.underscored.size > 0) this.underscored.clear();
  }

  /** Takes the current token as an operator, if it can be one here. */
  private operator(name: string): boolean {
    const { text, start, end, kind } = this.lexer;
    if (this.operandDue && kind === 'name' && text[end] === '(') return false;
    const uses = this.dialect.operators.uses(name);
    if (!uses) return false;
    if (this.operandDue && uses.prefix) {
      this.pending.push({ operator: uses.prefix, start });
      return true;
    }
    const operator = uses.infix ?? uses.postfix;
    if (!operator) return false;
    this.supplyOperand(kind === 'punctuation' ? PAST_ALL_OPERATORS : operator.left);
    if (this.operandDue) return false;
    this.reduce(operator.left);
    this.pending.push({ operator, start });
    this.operandDue = operator.fixity === 'infix';
    return true;
  }

  /** An operator that turns out to have no right operand is an atom, or else a postfix operator. */
  private supplyOperand(priority: number): void {
    const last = this.lastPending;
    if (!this.operandDue || !last || priority <= last.operator.priority) return;
    const { name, fixity } = last.operator;
    const postfix = this.dialect.operators.uses(name)?.postfix;
    if (fixity === 'prefix') {
      this.pending.pop();
      this.push(atom(name), last.start);
    } else if (postfix) {
      last.operator = postfix;
      this.operandDue = false;
    }
  }

  /** Applies the pending operators that bind at least as tightly as `priority`. */
  private reduce(priority: number): void {
    for (
      let last = this.lastPending;
      last && last.operator.priority <= priority;
      last = this.lastPending
    ) {
      const { operator, start } = last;
      this.pending.pop();
      const right = operator.fixity === 'postfix' ? undefined : this.operands.pop();
      const left = operator.fixity === 'prefix' ? undefined : this.operands.pop();
      if ((left && left.priority > operator.left) || (right && right.priority > operator.right)) {
        throw priorityClash(operator, start);
      }
      const args = left && right ? [left.term, right.term] : [(left ?? right)!.term];
      this.push(compound(operator.name, args), left?.start ?? start, operator.priority);
    }
  }

  private finishExpression(): Term {
    if (this.lastPending) {
      this.supplyOperand(PAST_ALL_OPERATORS);
      if (!this.operandDue) this.reduce(PAST_ALL_OPERATORS);
    }
    if (this.operandDue) throw missingOperand(this.lexer);
    return this.operands.pop()!.term;
  }

  private punctuation(mark: string): void {
    const { lexer, frame } = this;
    if (mark === ',' || mark === '|') return this.separator(mark);
    if (!CLOSERS.has(mark)) return this.close(mark);
    if (!this.operandDue) throw missingOperator(lexer, frame.bracket);
    this.open(
      mark === '(' ? 'group' : mark === '[' ? 'list' : 'braces',
      '',
      lexer.start,
      lexer.start,
    );
  }

  private separator(mark: string): void {
    const { frame } = this;
    if (frame.kind === 'tail') {
      throw new SyntaxMistake(
        this.lexer.start,
        'Only one term may follow the | of a list. Close it with ].',
      );
    }
    if (frame.kind === 'list' || (frame.kind === 'arguments' && mark === ',')) {
      frame.items.push(this.finishExpression());
      this.operandDue = true;
      if (mark === '|') frame.kind = 'tail';
    } else if (!this.operator(mark)) throw missingOperand(this.lexer);
  }

  private close(mark: string): void {
    const { lexer } = this;
    const { kind, name, start, bracket, items } = this.frame;
    if (bracket === undefined || CLOSERS.get(lexer.text[bracket]!) !== mark) {
      throw strayCloser(lexer, bracket);
    }
    if (this.operandDue && this.dialect.trailingComma && this.lastPending?.operator.name === ',') {
      this.pending.pop();
      this.operandDue = false;
    }
    const empty = this.operandDue && !this.lastPending && items.length === 0 && kind !== 'group';
    const last = empty ? undefined : this.finishExpression();
    this.frames.pop();
    if (!last) {
      if (kind === 'arguments') this.push(compound(name, []), start);
      else this.named(kind === 'list' ? EMPTY_LIST.name : '{}', start);
    } else if (kind === 'group') this.push(last, start);
    else if (kind === 'braces') this.push(compound('{}', [last]), start);
    else if (kind === 'tail') this.push(list(items, last), start);
    else
      this.push(kind === 'list' ? list([...items, last]) : compound(name, [...items, last]), start);
  }
}

function quotedText(value: string, as: Dialect['doubleQuotes']): Term {
  if (as === 'string') return string(value);
  if (as === 'atom') return atom(value);
  return list([...value].map((one) => (as === 'chars' ? atom(one) : integer(one.codePointAt(0)!))));
}
