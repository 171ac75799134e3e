/** A rule in the form in which it is revised: conditions about one shared head, and an outcome. */
import { getArguments, compound, variable, type Callable, type Clause } from '@/server/logic/term';
import { equal, isAtom, listVariables, renameClause, substitute } from '@/server/logic/terms';
import type { Term } from '@/server/logic/term';
import type { Condition } from '@/server/model/conditions/condition';
import { containsCut } from '@/server/model/conditions/goals';
import { listParts, makeKey } from '@/server/model/conditions/subjects';
import { toClause } from '@/server/model/conditions/to-clause';
import { toConditions } from '@/server/model/conditions/to-conditions';
import { getSchema } from '@/server/model/schema/get-schema';
import type { Schema } from '@/server/model/schema/schema';
import { isReferringGoal, makeReferring, refersToPerson } from '@/server/runtime/refer';
import type { BitSet } from '../coverage/bit-set';
import type { Coverage } from '../coverage/coverage';
import { concluding } from '../decision-list';
import { calledPredicates, mentionedPredicates } from '../dependencies';
import { headPredicate, POSITIVE } from '../task';

export interface WorkingCondition {
  readonly condition: Condition;
  /** The place, in the policy's rule, of the condition that this one is or was made from. */
  readonly source?: number;
}

export interface WorkingRule {
  readonly conditions: readonly WorkingCondition[];
  readonly label: number;
  readonly refers: boolean;
  /** The index of the policy's rule that this one is or was made from. */
  readonly source?: number;
}

/** Converts between clauses and working rules, and finds the examples that conditions hold for. */
export class RuleTranslator {
  readonly schema: Schema;
  readonly head: Callable;
  readonly headVariables: readonly string[];
  private readonly covers = new Map<string, BitSet>();
  private readonly ownCovers = new WeakMap<Condition, BitSet | null>();
  private clausesRead = 0;

  constructor(readonly coverage: Coverage) {
    this.schema = getSchema(coverage.task.knowledge);
    this.head = coverage.openHead((position) => `Case${position}`);
    this.headVariables = listVariables(this.head);
  }

  /**
   * Undefined for a rule that cannot be judged apart from the others: one that calls the concept,
   * cuts, or works out its class. `hasClass` says whether the head's last argument is a class.
   */
  read(written: Clause, hasClass: boolean): WorkingRule | undefined {
    const { task, knowledge } = this.coverage;
    const copy = this.clausesRead++;
    const { head, body } = renameClause(written, (at) => `Rule${copy}Value${at}`);
    const args = getArguments(head);
    const label = hasClass ? task.classes!.findIndex((one) => equal(one, args.at(-1)!)) : POSITIVE;
    const goals = body.filter((goal) => !isReferringGoal(goal) && !isAtom(goal, 'true'));
    const called = calledPredicates(knowledge, mentionedPredicates(written));
    const isEntangled = called.has(headPredicate(task)) || called.has(task.target);
    if (label < 0 || isEntangled || goals.some(containsCut)) return undefined;

    const names = new Map<string, Term>();
    const demands = this.headVariables.flatMap((name, at) => {
      const argument = args[at]!;
      if (argument.kind !== 'variable' || names.has(argument.name))
        return compound('=', [variable(name), argument]);
      names.set(argument.name, variable(name));
      return [];
    });
    const shared = [...demands, ...goals].map((goal) => substitute(goal, names));
    const { conditions } = toConditions({ head: this.head, body: shared }, this.schema, knowledge);
    return {
      conditions: conditions.map((condition) => ({ condition })),
      label,
      refers: refersToPerson(written),
    };
  }

  write({ conditions, label, refers }: WorkingRule): Clause {
    const { task } = this.coverage;
    const plain = renameClause(this.toClause(conditions.map(({ condition }) => condition)));
    const clause = task.classes ? concluding(task, plain, label) : plain;
    return refers ? makeReferring(clause) : clause;
  }

  /** The variables that a condition may share with others, apart from those of the head. */
  listOwnVariables(condition: Condition): string[] {
    const parts = listParts([condition]);
    const inner = parts.flatMap((part) => (part.kind === 'summary' ? part.each : []));
    return parts
      .flatMap((part) =>
        part.kind === 'goal' ? listVariables(part.goal) : 'row' in part ? part.row : [],
      )
      .filter((name) => !this.headVariables.includes(name) && !inner.includes(name));
  }

  /** The examples that meet all the conditions. */
  findCovered(conditions: readonly WorkingCondition[]): BitSet {
    let covered = this.coverage.all;
    const linked: Condition[] = [];
    for (const { condition } of conditions) {
      const own = this.findCoveredAlone(condition);
      if (own) covered = covered.and(own);
      else linked.push(condition);
    }
    this.coverage.meter.spend(conditions.length * covered.words.length);
    return linked.length > 0 ? covered.and(this.prove(linked)) : covered;
  }

  /** Null for a condition that has a meaning only beside others. */
  private findCoveredAlone(condition: Condition): BitSet | null {
    if (!this.ownCovers.has(condition)) {
      const standsAlone = this.listOwnVariables(condition).length === 0;
      this.ownCovers.set(condition, standsAlone ? this.prove([condition]) : null);
    }
    return this.ownCovers.get(condition)!;
  }

  private prove(conditions: readonly Condition[]): BitSet {
    const key = conditions.map(makeKey).join();
    if (!this.covers.has(key))
      this.covers.set(key, this.coverage.covers(this.toClause(conditions)));
    return this.covers.get(key)!;
  }

  private toClause(conditions: readonly Condition[]): Clause {
    return toClause({ head: this.head, conditions }, this.schema);
  }
}
