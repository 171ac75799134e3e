import type { Place, Problem } from '@/server/errors';
import type { Bias } from '@/server/learn/bias';
import { toClause } from '@/server/logic/syntax/clauses';
import { STANDARD_OPERATORS } from '@/server/logic/syntax/operators';
import { readTerms } from '@/server/logic/syntax/read';
import { isCallable, getPredicate, splitPredicate } from '@/server/logic/term';
import type { Callable, Clause } from '@/server/logic/term';
import { argsIf, conjuncts } from '@/server/logic/terms';
import { consequences } from './bias-rules';
import { declare, BiasDeclarations, isDeclaration } from './declarations';

export const BIAS_OPERATORS = STANDARD_OPERATORS.with([[500, 'fy', '#']]);

const SKIPPED = 'This answer-set constraint is skipped: only Popper’s own solver can apply it.';
const ANSWER_SET_SYNTAX = /#[a-z]+\s*[{\s]|!=|[{}]|\bnot\s+[a-z]|\d\.\.\d/;
const ALEPH_MODE = /\bmode[hb]?\s*\(/;

/** Collects declarations from bias files and from the directives of Aleph's background files. */
export class BiasReader {
  readonly problems: Problem[] = [];
  private readonly declared = new BiasDeclarations();
  private readonly others: Clause[] = [];

  /** The predicates that were declared as heads. */
  get heads(): readonly string[] {
    return this.declared.heads;
  }

  get classArgument(): BiasDeclarations['classArgument'] {
    return this.declared.classArgument;
  }

  /** Takes the term if it is a declaration. */
  offer(term: Callable, place: Place): boolean {
    if (!isDeclaration(term)) return false;
    const message = declare(this.declared, term);
    if (message) this.problems.push({ severity: 'error', message, place });
    return true;
  }

  read(text: string, file: string): void {
    const { terms, problems } = readTerms(text, {
      file,
      operators: BIAS_OPERATORS,
      trailingComma: true,
      excuse: (statement) =>
        ANSWER_SET_SYNTAX.test(statement) && !ALEPH_MODE.test(statement) ? SKIPPED : undefined,
    });
    this.problems.push(...problems);
    const facts: Callable[] = [];
    const rules: { clause: Clause; place: Place }[] = [];
    for (const { term, place } of terms) {
      const directive = argsIf(term, ':-', 1) ?? argsIf(term, '?-', 1);
      if (directive) {
        const goals = conjuncts(directive[0]).filter(isCallable);
        const isConstraint = goals.length > 1 && !goals.every(isDeclaration);
        if (isConstraint || !goals.every((goal) => this.offer(goal, place)))
          this.warn(SKIPPED, place);
        continue;
      }
      const clause = toClause(term);
      if (typeof clause === 'string')
        this.problems.push({ severity: 'error', message: clause, place });
      else if (clause.body.length > 0) rules.push({ clause, place });
      else {
        facts.push(clause.head);
        this.readFact(clause, place);
      }
    }
    for (const { clause, place } of rules) {
      if (!isDeclaration(clause.head)) {
        this.others.push(clause);
        continue;
      }
      const derived = consequences(clause, facts);
      for (const fact of derived) this.offer(fact, place);
      if (derived.length === 0)
        this.warn('This rule is skipped: no fact of this file matches its conditions.', place);
    }
  }

  private readFact(fact: Clause, place: Place): void {
    if (this.offer(fact.head, place)) return;
    if (getPredicate(fact.head) === 'enable_pi/0') {
      this.warn('No new predicates are invented: the rules spell their conditions out.', place);
    } else this.others.push(fact);
  }

  private warn(message: string, place: Place): void {
    this.problems.push({ severity: 'warning', message, place });
  }

  /** `predicates` are those of the background, which give the arity of a bare name. */
  bias(target: string, predicates: readonly string[]): Bias {
    const { declared } = this;
    const determined = declared.determinations
      .filter(([head]) => head === target)
      .map(([, body]) => body);
    const allowed = declared.bodyModes.filter(
      ({ mode, calls }) =>
        determined.length === 0 ||
        determined.includes(calls) ||
        (mode.negated && determined.includes('not/1')),
    );
    const named = [...declared.bodyPredicates, ...allowed.map(({ calls }) => calls)];
    const withoutMode = allowed.length === 0 ? determined : [];
    return {
      headModes: declared.headModes.filter(({ predicate }) => predicate === target),
      modes: allowed.map(({ mode }) => mode),
      bodyPredicates: [...new Set([...declared.bodyPredicates, ...withoutMode])],
      types: new Map([...byArity(declared.typesByName), ...declared.types]),
      directions: new Map([...byArity(declared.directionsByName), ...declared.directions]),
      values: declared.values,
      isA: declared.isA,
      linear: declared.linear,
      symmetric: declared.symmetric,
      inverse: declared.inverse,
      operational: declared.operational.flatMap((name) =>
        name.includes('/')
          ? [name]
          : predicates.filter((each) => splitPredicate(each).name === name),
      ),
      recursion: declared.recursion ?? (named.length > 0 ? named.includes(target) : undefined),
      maxConditions: declared.maxConditions,
      maxVariables: declared.maxVariables,
      shapes: allowed.flatMap(({ shape }) => shape ?? []),
      others: this.others,
    };
  }
}

/** Leaves out a predicate that lacks the entry for one of its arguments. */
function byArity<Item>(lists: ReadonlyMap<string, Item[]>): [string, Item[]][] {
  return [...lists]
    .filter(([, list]) => Object.keys(list).length === list.length)
    .map(([name, list]) => [`${name}/${list.length}`, list]);
}
