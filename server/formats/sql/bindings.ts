/** The variables that stand for SQL expressions, and unification with them. */
import { writeTerm } from '@/server/logic/syntax/write';
import { getPredicate, type Term, variable } from '@/server/logic/term';
import { isGround, substitute, listVariables } from '@/server/logic/terms';
import { arithmetic } from './arithmetic';
import { untranslatable } from './syntax';
import { equality, literal, type SqlType, type SqlValue } from './values';

/** A condition and the goals that remain, once two terms have been made equal. */
interface Unified {
  readonly tests: string[];
  readonly rest: Term[];
}

export class SqlBindings {
  /** Every variable that is not here is still unbound. */
  private readonly values = new Map<string, SqlValue>();
  /** The types that each variable has been matched with, from which a parameter's is chosen. */
  private readonly met = new Map<string, SqlType[]>();

  bind(value: SqlValue): Term {
    const name = `$${this.values.size}`;
    this.values.set(name, value);
    return variable(name);
  }

  typesMetBy(term: Term): readonly SqlType[] {
    return (term.kind === 'variable' && this.met.get(term.name)) || [];
  }

  toNumber(term: Term): SqlValue {
    for (const name of listVariables(term)) this.meet(variable(name), 'numeric');
    return arithmetic(term, (name) => this.values.get(name));
  }

  /** `pairs` holds the terms two by two. What can be settled now is; the rest is left to SQL. */
  unify(pairs: Term[], rest: Term[]): Unified | undefined {
    const tests: string[] = [];
    while (pairs.length > 0) {
      const [a, b] = pairs.splice(0, 2) as [Term, Term];
      const [free, other] = this.isFree(a) ? [a, b] : [b, a];
      if (free.kind === 'variable' && this.isFree(free)) {
        const binding = new Map([[free.name, other]]);
        [pairs, rest] = [
          pairs.map((term) => substitute(term, binding)),
          rest.map((term) => substitute(term, binding)),
        ];
      } else if (a.kind === 'variable' || b.kind === 'variable') {
        const [one, two] = [this.toSql(a), this.toSql(b)];
        this.meet(a, two.type);
        this.meet(b, one.type);
        tests.push(equality(one, two));
      } else if (
        a.kind === 'compound' &&
        b.kind === 'compound' &&
        getPredicate(a) === getPredicate(b)
      ) {
        pairs.push(...a.args.flatMap((arg, at) => [arg, b.args[at]!]));
      } else if (writeTerm(a) !== writeTerm(b)) return undefined;
    }
    return { tests, rest };
  }

  toSql(term: Term): SqlValue {
    const value =
      term.kind === 'variable' ? this.values.get(term.name) : isGround(term) && literal(term);
    if (!value) throw untranslatable('it takes apart a list or another structure');
    return value;
  }

  private meet(term: Term, type: SqlType): void {
    const met = this.typesMetBy(term);
    if (term.kind === 'variable' && !met.includes(type)) this.met.set(term.name, [...met, type]);
  }

  private isFree(term: Term): boolean {
    return term.kind === 'variable' && !this.values.has(term.name);
  }

  listUnbound(term: Term): string[] {
    return listVariables(term).filter((name) => !this.values.has(name));
  }
}
