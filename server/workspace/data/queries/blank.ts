/** One blank of the query form: the values that it may take, and how typed text is read for it. */
import type { Knowledge } from '@/server/logic/knowledge';
import { isFactBlock } from '@/server/logic/knowledge/source';
import { walkCalls } from '@/server/logic/lint/goals';
import { readNumber } from '@/server/logic/syntax/numbers';
import { readTerm } from '@/server/logic/syntax/read';
import { writeTerm } from '@/server/logic/syntax/write';
import { getArguments, atom, list, LIST_CELL, type Term } from '@/server/logic/term';
import { argsIf, equal, isAtom, isGround } from '@/server/logic/terms';
import { isNumber } from '@/server/model/conditions/goals';
import { findArgumentColumn, holdsDates, isQuantity } from '@/server/model/schema/schema';
import type { Argument, Schema, ValueSchema } from '@/server/model/schema/schema';
import { formatDate } from '@/server/model/values/dates';
import { readFactValues, readValue } from '@/server/model/values/read-value';

const ARGUMENTS_FOLLOWED = 200;
const VALUES_SEARCHED = 200_000;

const readPlainValue = (text: string): Term => readNumber(text) ?? atom(text);

/** Prolog writes the term `2021-04-03` as `2021-4-3`, so leading zeros count as little as case does. */
const fold = (label: string, term: Term) => {
  const plain = label.toLowerCase().replaceAll('_', ' ');
  return term.kind === 'compound' ? plain.replace(/\b0+(?=\d)|\s/g, '') : plain;
};

export class Blank {
  /** The blank's own argument, and those that rules pass it on to. */
  private readonly reached: Argument[];
  private readonly isDate: boolean;
  /** The imported column of quantities that the blank stands for, if there is one. */
  private readonly column: ValueSchema | undefined;

  constructor(
    private readonly knowledge: Knowledge,
    schema: Schema,
    argument: Argument,
  ) {
    this.reached = followArgument(knowledge, argument);
    this.isDate = this.reached.some((one) => holdsDates(schema, one));
    this.column = this.reached
      .map((one) => findArgumentColumn(schema, one))
      .find((found) => found && !found.table.inferred && isQuantity(found.column.type))?.column;
  }

  /** The terms that stand in those arguments, in facts and in the heads of rules. */
  *listValues(): Generator<Term> {
    const { knowledge } = this;
    let searched = 0;
    for (const { predicate, position } of this.reached) {
      for (const part of knowledge.definition(predicate)?.parts ?? []) {
        if (!isFactBlock(part)) {
          const argument = getArguments(part.head)[position]!;
          if (argument.kind !== 'variable') yield argument;
          continue;
        }
        for (const value of part.facts.index(position).values()) {
          if (searched++ === VALUES_SEARCHED) return;
          yield knowledge.constants.termOf(value);
        }
      }
    }
  }

  /** How a value is offered and typed: a name without its quotes, a date as a date. */
  writeLabel(term: Term): string {
    if (this.isDate && isNumber(term)) return formatDate(Number(term.value));
    return writeTerm(term, { quoted: term.kind === 'compound', spaced: true, maxLength: 200 });
  }

  /**
   * Reads what someone typed. A value that occurs in the facts is preferred, whatever its case, and
   * whether a whole number is written 45 or 45.0. `name` is what messages call the blank.
   */
  read(text: string, name: string): Term {
    const schema = this.column ?? { header: name, type: this.isDate ? 'date' : 'number' };
    const reading = readValue(schema, text);
    const quantity = reading.kind === 'value' ? reading.constant : undefined;
    const found = { alike: undefined as Term | undefined, lists: false, numbers: 0, others: 0 };
    for (const term of this.listValues()) {
      const label = this.writeLabel(term);
      if (label === text && isGround(term) && !this.column) return term;
      const isAlike = isNumber(term)
        ? quantity && isNumber(quantity) && term.value === quantity.value
        : fold(label, term) === fold(text, term) && isGround(term);
      if (isAlike) found.alike ??= term;
      found.lists ||= argsIf(term, LIST_CELL, 2) !== undefined || isAtom(term, '[]');
      found[isNumber(term) ? 'numbers' : 'others']++;
    }
    if (found.alike) return found.alike;
    if (/^["'[]|^[a-z]\w*\(.*\)$/.test(text)) return readTerm(text, { file: name });
    if (found.lists) return list(text.split(/[\s,]+/).map(readPlainValue));
    // A blank that no fact reaches, such as one that a rule compares, takes any number too.
    const takesNumbers = this.column !== undefined || this.isDate || found.numbers >= found.others;
    if (quantity && takesNumbers)
      return found.numbers > 0 || this.isDate ? quantity : (readNumber(text) ?? quantity);
    // Text that is no number could never be among values that all are, so it is refused with the reason.
    if (found.numbers > 0 && found.others === 0 && !readNumber(text)) readFactValues(schema, text);
    return readPlainValue(text);
  }
}

function followArgument(knowledge: Knowledge, start: Argument): Argument[] {
  const reached = new Map([[`${start.position} ${start.predicate}`, start]]);
  for (const { predicate, position } of reached.values()) {
    for (const { head, body } of knowledge.rules(predicate)) {
      const argument = getArguments(head)[position]!;
      for (const call of argument.kind === 'variable' ? walkCalls(body) : []) {
        for (const [at, other] of getArguments(call.goal).entries()) {
          if (reached.size < ARGUMENTS_FOLLOWED && equal(other, argument))
            reached.set(`${at} ${call.predicate}`, { predicate: call.predicate, position: at });
        }
      }
    }
  }
  return [...reached.values()];
}
