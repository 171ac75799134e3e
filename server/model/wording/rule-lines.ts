/** A rule as the lines that people read and edit, each with the goals that it stands for. */
import {
  getArguments,
  isCallable,
  getPredicate,
  type Callable,
  type Clause,
  type Term,
} from '@/server/logic/term';
import { argsIf, countVariables, isAtom } from '@/server/logic/terms';
import type { Condition } from '../conditions/condition';
import { readNegation } from '../conditions/goals';
import { columnSubject } from '../conditions/subjects';
import { toConditions } from '../conditions/to-conditions';
import { findArgumentColumn, type Schema } from '../schema/schema';
import { nameRows, sayCondition, saySubject } from './conditions';
import { makeGoalContext } from './goal-context';
import { say } from './goals';
import { findCase, type RuleContext } from './rows';
import type { SentencePart } from './sentence';
import { fillTemplate } from './simple-goals';
import type { Templates } from './templates';
import { joined, words } from './values';

export interface RuleLine {
  /** One condition, or a plain goal that names a value followed by the goals that test it. */
  readonly conditions: readonly Condition[];
  /** Positions in the clause's body. A goal that fetches a value may belong to several lines. */
  readonly goals: readonly number[];
  readonly sentence: readonly SentencePart[];
}

export function readRule(templates: Templates, schema: Schema, clause: Clause) {
  const { head, body } = clause;
  const { conditions, goalIndexes } = toConditions(clause, schema, templates);
  const goalContext = makeGoalContext(templates, schema, [head, ...body]);
  const found = findCase(goalContext, head, conditions);
  const context: RuleContext = {
    ...goalContext,
    tables: new Map(found ? [[found.row, found.table]] : []),
    ownRow: found?.row,
    // The case is "the claim" even where the clause leaves it unnamed, as a default rule does.
    blanks: new Set([...goalContext.blanks].filter((name) => name !== found?.row)),
  };

  const uses = body.length > 1 ? countVariables([head, ...body]) : new Map<string, number>();
  const lines: RuleLine[] = [];
  for (let at = 0; at < conditions.length;) {
    const condition = conditions[at]!;
    const tested = sayTestedValue(conditions, at, uses, context);
    const end = at + (tested?.length ?? 1);
    const isAlone = conditions.length === 1 && condition.kind === 'goal';
    lines.push({
      conditions: conditions.slice(at, end),
      goals: goalIndexes.slice(at, end).flat(),
      sentence:
        tested?.sentence ??
        (isAlone
          ? nameRows(say(condition.goal, context), context)
          : sayCondition(condition, context)),
    });
    at = end;
  }
  const conclusion = sayConclusion(head, context);
  if (!lines.at(-1)?.conditions.every(isReferral)) return { context, conclusion, lines };
  // The goal that refers a case is what the rule does, and is none of its conditions.
  return {
    context,
    conclusion: found ? [words('ask a person')] : [words('ask a person whether '), ...conclusion],
    lines: lines.slice(0, -1),
  };
}

/** A rule's conditions do not name its case, so "“refund” is yes for the order" need not either. */
function sayConclusion(head: Callable, context: RuleContext): SentencePart[] {
  const [answer, row, ...more] = context.templates.parts(getPredicate(head));
  const isAnswer = typeof answer === 'string' && answer.endsWith(' is yes for ');
  if (context.ownRow && isAnswer && row === 0 && more.length === 0)
    return [words(answer.slice(0, -' for '.length))];
  return nameRows(fillTemplate(head, context, 'any'), context);
}

/** Recognises `throw(refer)`, which `server/runtime/refer.ts` describes. */
function isReferral(condition: Condition): boolean {
  const [thrown] = (condition.kind === 'goal' && argsIf(condition.goal, 'throw', 1)) || [];
  return thrown !== undefined && isAtom(thrown, 'refer');
}

/**
 * Plain Prolog names a value in one goal and tests it in the next, where people say "the age of
 * Person is at least 18". This joins such goals, unless the rule needs the name anywhere else.
 */
function sayTestedValue(
  conditions: readonly Condition[],
  at: number,
  uses: ReadonlyMap<string, number>,
  context: RuleContext,
) {
  const first = conditions[at]!;
  if (first.kind !== 'goal' || !isCallable(first.goal)) return undefined;
  const { value, named } = nameValue(first.goal, context) ?? {};
  if (!named || value?.kind !== 'variable') return undefined;
  const count = (uses.get(value.name) ?? 1) - 1;
  const tests = conditions
    .slice(at + 1, at + 1 + count)
    .flatMap((one) =>
      one.kind === 'goal' && isAbout(one.goal, value.name, context) ? one.goal : [],
    );
  if (count === 0 || tests.length < count) return undefined;
  const said = tests.map((test) => say(test, context));
  // A denial that cannot be worded as "Age is not…" does not start with the value.
  if (said.some(([subject]) => subject?.kind !== 'variable')) return undefined;
  const rest = joined(
    said.map((parts) => parts.slice(1)),
    ' and',
  );
  return { length: 1 + count, sentence: [...named, ...nameRows(rest, context)] };
}

/** The value that a goal fetches and the words for it: a column's header, or "the age of Person". */
export function nameValue(goal: Callable, context: RuleContext) {
  const predicate = getPredicate(goal);
  const [row, value] = getArguments(goal);
  if (row?.kind === 'variable' && findArgumentColumn(context.schema, { predicate, position: 1 }))
    return { value: value!, named: saySubject(columnSubject(row.name, goal.name), context) };
  const lead = context.templates.leadToValue(predicate);
  if (!lead) return undefined;
  const named = nameRows(fillTemplate(goal, context, 'some', lead.parts), context);
  return { value: getArguments(goal)[lead.position]!, named };
}

/** Whether the goal, or the goal that it denies, has the variable as its sentence's subject. */
function isAbout(goal: Term, name: string, { templates }: RuleContext): boolean {
  const stated = readNegation(goal) ?? goal;
  if (!isCallable(stated) || countVariables(stated).get(name) !== 1) return false;
  const [position] = templates.parts(getPredicate(stated));
  const subject = typeof position === 'number' ? getArguments(stated)[position] : undefined;
  return subject?.kind === 'variable' && subject.name === name;
}
