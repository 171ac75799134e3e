/** Reads the text of a formula into a tree. It knows nothing of columns, types or functions. */
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';

/** `at` is the offset in the text of the part that a message should point to. */
export type Expression = { readonly at: number } & (
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'text'; readonly value: string }
  /** One name, or several joined by dots, as in `customer.Region`. */
  | { readonly kind: 'path'; readonly names: readonly Name[] }
  /** A function with its name in capitals, or an operator such as `+`. */
  | { readonly kind: 'call'; readonly name: string; readonly operands: readonly Expression[] }
);
export type Path = Extract<Expression, { kind: 'path' }>;
export type Call = Extract<Expression, { kind: 'call' }>;

export interface Name {
  readonly text: string;
  readonly at: number;
}

/** The problem holds the cause alone, and its column counts from the start of the formula. */
export function refuseFormula(at: number, cause: string): PrecedentError {
  const place = { line: 1, column: at + 1 };
  return new PrecedentError('bad-input', `At character ${place.column} of the formula: ${cause}`, [
    { severity: 'error', message: cause, place },
  ]);
}

const WORD = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_]*`;
const TOKENS = {
  number: /(\d+(\.\d+)?|\.\d+)(e[-+]?\d+)?%?/iy,
  /** A name may have spaces in it, since no operator is a word. */
  word: new RegExp(String.raw`${WORD}( +[\p{L}\p{M}\p{N}_]+)*`, 'uy'),
  bracketed: /\[(\]\]|[^\]])*\]/y,
  text: /"(""|[^"])*"|“[^”]*”/y,
  sign: /<=|>=|<>|!=|==|[-+*/()=<>,;.×÷−≤≥≠]/y,
};

/** Other ways to write a sign. Spreadsheets in many countries put semicolons between arguments. */
const SAME_SIGNS: Readonly<Record<string, string>> = {
  ...{ ';': ',', '==': '=', '!=': '<>', '≠': '<>', '≤': '<=', '≥': '>=' },
  ...{ '×': '*', '÷': '/', '−': '-' },
};

const STRAY_CHARACTERS: Readonly<Record<string, string>> = {
  '[': 'This [ is never closed by a ].',
  '"': 'These quotation marks are never closed.',
  '“': 'These quotation marks are never closed.',
  "'": 'Put a text in double quotation marks, as in "late".',
  '&': 'To ask for two things at once, write AND(first, second). Texts cannot be joined.',
  '|': 'To ask for one of two things, write OR(first, second).',
  '^': 'There are no powers. Multiply instead.',
};

interface Token {
  readonly kind: keyof typeof TOKENS | 'end';
  readonly text: string;
  readonly at: number;
}

function splitTokens(formula: string): Token[] {
  const tokens: Token[] = [];
  let at = 0;
  while (at < formula.length) {
    if (/\s/.test(formula[at]!)) at++;
    else {
      tokens.push(readToken(formula, at));
      at += tokens.at(-1)!.text.length;
    }
  }
  return [...tokens, { kind: 'end', text: '', at }];
}

function readToken(formula: string, at: number): Token {
  for (const [kind, pattern] of Object.entries(TOKENS)) {
    pattern.lastIndex = at;
    const text = pattern.exec(formula)?.[0];
    if (text) return { kind: kind as Token['kind'], text, at };
  }
  const character = String.fromCodePoint(formula.codePointAt(at)!);
  const advice = 'If it is part of a column’s name, put the name in square brackets.';
  throw refuseFormula(
    at,
    STRAY_CHARACTERS[character] ?? `“${character}” has no meaning in a formula. ${advice}`,
  );
}

export const COMPARISON_SIGNS = {
  is: '=',
  'is-not': '<>',
  'at-least': '>=',
  'at-most': '<=',
  above: '>',
  below: '<',
} as const;

/** The operators, from those that bind most loosely to those that bind most tightly. */
const LEVELS: readonly (readonly string[])[] = [
  Object.values(COMPARISON_SIGNS),
  ['+', '-'],
  ['*', '/'],
];

export function parseFormula(formula: string): Expression {
  if (formula.length > LIMITS.formulaLength)
    throw refuseFormula(0, `A formula has at most ${LIMITS.formulaLength} characters.`);
  return new Parser(splitTokens(formula)).readAll();
}

class Parser {
  private position = 0;
  private depth = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  readAll(): Expression {
    this.take('=');
    const expression = this.readLevel(0);
    if (this.next.kind === 'end') return expression;
    if (this.next.text === ')') throw refuseFormula(this.next.at, 'This ) closes nothing.');
    throw this.refuseNext('an operator such as + or *');
  }

  private get next(): Token {
    return this.tokens[this.position]!;
  }

  /** Moves past the next token if it is one of the signs, and gives that sign. */
  private take(...signs: readonly string[]): string | undefined {
    const { kind, text } = this.next;
    const sign = SAME_SIGNS[text] ?? text;
    if (kind !== 'sign' || !signs.includes(sign)) return undefined;
    this.position++;
    return sign;
  }

  private refuseNext(expected: string): PrecedentError {
    const { kind, text, at } = this.next;
    if (kind === 'end') return refuseFormula(at, `The formula ends where it needs ${expected}.`);
    const joiner = /^(and|or)\b/i.exec(text)?.[0].toUpperCase();
    if (joiner) return refuseFormula(at, `Write ${joiner} in front: ${joiner}(first, second).`);
    return refuseFormula(at, `There should be ${expected} here, not “${text}”.`);
  }

  private readLevel(level: number): Expression {
    const signs = LEVELS[level];
    if (!signs) return this.readOperand();
    let left = this.readLevel(level + 1);
    for (;;) {
      const { at } = this.next;
      const name = this.take(...signs);
      if (!name) return left;
      left = { kind: 'call', name, at, operands: [left, this.readLevel(level + 1)] };
    }
  }

  private readOperand(): Expression {
    if (++this.depth > LIMITS.formulaDepth)
      throw refuseFormula(this.next.at, `A formula nests at most ${LIMITS.formulaDepth} deep.`);
    const operand = this.readPrimary();
    this.depth--;
    return operand;
  }

  private readPrimary(): Expression {
    const { kind, text, at } = this.next;
    if (this.take('-')) {
      const operand = this.readOperand();
      if (operand.kind === 'number') return { ...operand, at, value: 0 - operand.value };
      return { kind: 'call', name: '-', at, operands: [operand] };
    }
    if (this.take('(')) return this.close(at, this.readLevel(0));
    if (kind === 'number' || kind === 'text') {
      this.position++;
      if (kind === 'text') return { kind, at, value: text.slice(1, -1).replaceAll('""', '"') };
      return { kind, at, value: readNumber(text, at) };
    }
    const names = [this.readName()];
    const opening = this.next.at;
    if (kind === 'word' && this.take('(')) {
      const operands: Expression[] = [];
      if (this.next.text !== ')') {
        do operands.push(this.readLevel(0));
        while (this.take(','));
      }
      return this.close(opening, { kind: 'call', name: text.toUpperCase(), at, operands });
    }
    while (this.take('.')) names.push(this.readName());
    return { kind: 'path', at, names };
  }

  private readName(): Name {
    const { kind, text, at } = this.next;
    if (kind !== 'word' && kind !== 'bracketed') throw this.refuseNext('a column or a value');
    this.position++;
    return { at, text: kind === 'word' ? text : text.slice(1, -1).replaceAll(']]', ']') };
  }

  private close(opening: number, inner: Expression): Expression {
    if (this.take(')')) return inner;
    if (this.next.kind === 'end') throw refuseFormula(opening, 'This ( is never closed by a ).');
    throw this.refuseNext('an operator, a comma or )');
  }
}

function readNumber(text: string, at: number): number {
  // Dividing by 100 would leave 1.1% as 0.011000000000000001.
  const value = text.endsWith('%')
    ? Number((Number(text.slice(0, -1)) / 100).toPrecision(15))
    : Number(text);
  if (!Number.isFinite(value)) throw refuseFormula(at, 'This number is too large.');
  return value;
}

const PLAIN_NAME = new RegExp(`^${WORD}$`, 'u');

export const writeName = (name: string): string =>
  PLAIN_NAME.test(name) ? name : `[${name.replaceAll(']', ']]')}]`;

export const writeText = (text: string): string => `"${text.replaceAll('"', '""')}"`;
