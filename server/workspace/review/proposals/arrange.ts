/**
 * Turns the rows of an edited decision table into rules. `precedent verify` works out every past
 * release again with this code, so what it makes of a given change must never differ.
 */
import { PrecedentError } from '@/server/errors';
import { readClause } from '@/server/logic/syntax/read';
import { isAnonymous, writeClause } from '@/server/logic/syntax/write';
import { type Clause, compound, getArguments, type Term, variable } from '@/server/logic/term';
import {
  clauseVariables,
  listVariables,
  substitute,
  substituteClause,
  variantClauses,
} from '@/server/logic/terms';
import { negate } from '@/server/model/conditions/goals';
import { dropReferral, keepReferral } from '@/server/runtime/refer';
import type { ReleasedRule } from '@/server/workspace/data/rule-base/releases';
import {
  listTableRows,
  pickNotes,
  type RuleNotes,
  type RulesWithTable,
  saysNo,
  type TableRow,
} from '@/server/workspace/data/rule-base/table-rows';
import type { RuleEdit } from './events';

/** A row before it has been given a rule. `was` is the rule in force that it keeps or edits. */
interface WrittenRow extends RuleNotes {
  readonly clause: string;
  readonly isNo?: boolean;
  readonly was?: number;
}

const refuse = (message: string) => new PrecedentError('bad-input', message);

/** Whether a rule with a class fits every case, to decide it or to refer it. */
export function isDefault(rule: Clause): boolean {
  const { head, body } = dropReferral(rule);
  const about = head.kind === 'compound' ? head.args.slice(0, -1) : [];
  const names = new Set(about.flatMap((term) => (term.kind === 'variable' ? [term.name] : [])));
  return body.length === 0 && names.size === about.length;
}

function listWrittenRows(before: readonly TableRow[], change: RuleEdit, isOrdered: boolean) {
  const { add, retire, rows = [] } = change;
  for (const key of ['rule', 'add'] as const) {
    const named = rows.flatMap((row) => row[key] ?? []);
    if (new Set(named).size < named.length) throw refuse(`Two rows have the same “${key}”.`);
  }
  const written = rows.flatMap(({ rule, add: at, no, ...notes }, place): WrittenRow[] => {
    const inForce = before.find((row) => rule !== undefined && row.rule === rule);
    const kept = pickNotes({
      name: notes.name ?? inForce?.name,
      rationale: notes.rationale ?? inForce?.rationale,
    });
    if (no !== undefined) return [{ ...kept, clause: no, isNo: true }];
    if (at !== undefined) {
      if (add[at] === undefined) throw refuse(`Row ${place + 1} names a rule that is not added.`);
      return [{ ...kept, clause: add[at], was: inForce?.rule }];
    }
    if (rule === undefined) throw refuse(`Row ${place + 1} needs “rule”, “add” or “no”.`);
    // Another release may have retired the rule since this table was written.
    return inForce && !retire.includes(rule)
      ? [{ ...kept, clause: inForce.clause, was: rule }]
      : [];
  });

  // A rule that was released since then keeps its place after the rule that it follows.
  let next = 0;
  for (const row of before.filter((one) => !saysNo(one))) {
    const at = written.findIndex(({ was }) => was === row.rule);
    if (at >= 0) next = at + 1;
    else if (!retire.includes(row.rule!))
      written.splice(next++, 0, { ...pickNotes(row), clause: row.clause, was: row.rule });
  }
  const unplaced = add.filter((_, at) => !rows.some((row) => row.add === at));
  const last = written.at(-1);
  const end = isOrdered && last && isDefault(readClause(last.clause)) ? -1 : written.length;
  return written.toSpliced(end, 0, ...unplaced.map((clause) => ({ clause })));
}

/** The rule that also requires that none of the exceptions fits the case. */
function addExceptions(rule: Clause, exceptions: readonly Clause[]): Clause {
  const taken = new Set(clauseVariables(rule));
  function makeVariable(name: string): Term {
    let number = name === '_' ? 1 : 0;
    const spell = () => (number === 0 ? name : `${name}${number}`);
    while (taken.has(spell())) number += number === 0 ? 2 : 1;
    taken.add(spell());
    return variable(spell());
  }
  const unnamed = listVariables(rule.head).filter(isAnonymous);
  const named = substituteClause(rule, new Map(unnamed.map((one) => [one, makeVariable('Case')])));
  const subjects = getArguments(named.head);
  const denials = exceptions.map((exception) => {
    const names = new Map<string, Term>();
    const comparisons = getArguments(exception.head).flatMap((argument, at) => {
      if (argument.kind !== 'variable' || names.has(argument.name)) return [{ argument, at }];
      names.set(argument.name, subjects[at]!);
      return [];
    });
    for (const name of clauseVariables(exception))
      if (!names.has(name)) names.set(name, makeVariable(isAnonymous(name) ? '_' : name));
    return negate(
      ...comparisons.map(({ argument, at }) =>
        compound('=', [subjects[at]!, substitute(argument, names)]),
      ),
      ...exception.body.map((goal) => substitute(goal, names)),
    );
  });
  return keepReferral(rule, { head: named.head, body: [...dropReferral(named).body, ...denials] });
}

/** A rule that comes out as it is in force keeps its number, and so its history. */
export function arrangeRows(
  base: RulesWithTable | undefined,
  change: RuleEdit,
  { nextRule, isOrdered }: { nextRule: number; isOrdered: boolean },
): { rules: ReleasedRule[]; table: TableRow[] } {
  const written = listWrittenRows(listTableRows(base), change, isOrdered);
  const inForce = (base?.rules ?? []).map((rule) => ({ rule, clause: readClause(rule.clause) }));
  const exceptions: Clause[] = [];
  const compiled = written.map(({ clause: text, isNo, was }) => {
    const own = readClause(text);
    if (isNo) return void exceptions.push(own);
    const clause = exceptions.length > 0 ? addExceptions(own, exceptions) : own;
    const same = inForce
      .filter((one) => variantClauses(one.clause, clause))
      .map(({ rule }) => rule);
    const whole = clause === own ? text : writeClause(clause);
    return { text: whole, same, kept: same.find(({ id }) => id === was) };
  });

  const claimed = new Set(compiled.map((one) => one?.kept));
  const rules: ReleasedRule[] = [];
  const table = written.map(({ clause, was, ...notes }, at): TableRow => {
    const made = compiled[at];
    if (!made) return { ...pickNotes(notes), clause };
    const known = made.kept ?? made.same.find((rule) => !claimed.has(rule));
    const rule = known ?? { id: nextRule++, clause: made.text };
    claimed.add(rule);
    rules.push(rule);
    const replaces = known || was === undefined ? {} : { replaces: was };
    const isWhole = made.text === clause;
    return {
      ...pickNotes(notes),
      rule: rule.id,
      clause: isWhole ? rule.clause : clause,
      ...replaces,
    };
  });
  return { rules, table };
}

/**
 * The table after a change that lists no rows. Names stay with their rules. Rows that say no stay
 * only while the rules do, and otherwise show as the exceptions that the rules hold.
 */
export function carryRows(
  base: RulesWithTable | undefined,
  rules: readonly ReleasedRule[],
): TableRow[] {
  const before = listTableRows(base);
  const isSame =
    rules.length === base?.rules.length && rules.every(({ id }, at) => id === base.rules[at]!.id);
  if (isSame) return before.map(({ replaces, ...row }) => row);
  return rules.map(({ id, clause }) => ({
    ...pickNotes(before.find(({ rule }) => rule === id)),
    rule: id,
    clause,
  }));
}

/**
 * For a script that edits several rules and lists no rows: each added rule takes the place of the
 * rule that is retired at the same index. One that replaces all the rules has given its own order.
 */
export function pairEdits(base: RulesWithTable | undefined, change: RuleEdit): RuleEdit {
  const { add, retire, rows } = change;
  const before = listTableRows(base);
  const inForce = base?.rules ?? [];
  const isInPlace =
    add.length === retire.length &&
    new Set(retire).size === retire.length &&
    retire.length < inForce.length &&
    retire.length > (base?.table ? 0 : 1);
  if (rows || !isInPlace) return change;
  // A script sees whole rules, so the exceptions that they hold are not added to them again.
  if (before.some(saysNo)) return change;
  return {
    ...change,
    rows: inForce.map(({ id }) => ({
      rule: id,
      ...(retire.includes(id) && { add: retire.indexOf(id) }),
    })),
  };
}
