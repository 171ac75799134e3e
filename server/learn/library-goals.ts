/**
 * The goals that a learner writes with the help of Prolog's library. A team may give a library
 * predicate such as `member/2` a meaning of its own, and then a learned rule must not call it. Each
 * goal therefore has a second form, made only of the built-ins that no program may redefine.
 */
import type { Knowledge } from '@/server/logic/knowledge';
import {
  atom,
  compound,
  integer,
  list,
  getPredicate,
  splitPredicate,
  variable,
} from '@/server/logic/term';
import type { Term } from '@/server/logic/term';
import { conjunction } from '@/server/logic/terms';
import { disjunction, writeIfThenElse } from '@/server/model/conditions/goals';
import { compareTerms } from '@/server/model/conditions/write-tests';
import type { LearningProblem } from './task';

export class LibraryGoals {
  /** `alsoDefined` are predicates that the knowledge lacks now and will have beside the rules. */
  constructor(
    private readonly knowledge: Knowledge,
    private readonly alsoDefined: readonly string[] = [],
  ) {}

  /** The target and the theory count too: the concept that is being learned may be `member/2`. */
  static forTask(task: LearningProblem): LibraryGoals {
    const theory = task.theory.map(({ head }) => getPredicate(head));
    // When classes are learned one at a time, the rules get the class as a further argument later.
    const { name, arity } = splitPredicate(task.target);
    return new LibraryGoals(task.knowledge, [task.target, `${name}/${arity + 1}`, ...theory]);
  }

  readonly isRedefined = (predicate: string): boolean =>
    this.knowledge.has(predicate) || this.alsoDefined.includes(predicate);

  /** Holds if the subject is one of the values. */
  oneOf(subject: Term, values: readonly Term[], name: 'member' | 'memberchk' = 'memberchk'): Term {
    return this.isRedefined(`${name}/2`)
      ? disjunction(values.map((value) => compareTerms('is', subject, value, false)))
      : compound(name, [subject, list(values)]);
  }

  /** Holds if the subject is a number. Only a number is equal to its own arithmetic value. */
  isNumber(subject: Term): Term {
    if (!this.isRedefined('number/1')) return compound('number', [subject]);
    return compound('catch', [
      compound('is', [subject, subject]),
      variable('_Error'),
      atom('fail'),
    ]);
  }

  /** Binds `result` to the number of the goals that hold. Each goal must be ground when it is called. */
  countHolding(goals: readonly Term[], result: Term): Term {
    if (!this.isRedefined('aggregate_all/3')) {
      return compound('aggregate_all', [atom('count'), disjunction(goals), result]);
    }
    const scores = goals.map((_, index): Term => variable(`Score${index}`));
    const scoring = goals.map((goal, index) => {
      const score = (value: number) => compound('=', [scores[index]!, integer(value)]);
      return writeIfThenElse(goal, score(1), score(0));
    });
    const sum = scores.reduce((total, score) => compound('+', [total, score]));
    const total = variable('Total');
    // `findall` leaves the scores unbound, so that one rule can hold several counts.
    const adding = conjunction([...scoring, compound('is', [total, sum])]);
    return compound('findall', [total, adding, list([result])]);
  }
}
