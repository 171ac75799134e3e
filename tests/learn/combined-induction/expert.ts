import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bestRule } from '@/server/learn/combined-induction/induction';
import {
  lesson,
  type LessonOptions,
  type Prompt,
  type TeacherReply,
} from '@/server/learn/combined-induction/lesson';
import { buildRuleClause } from '@/server/learn/combined-induction/rules';
import { Knowledge } from '@/server/logic/knowledge';
import { readClause, readGoal } from '@/server/logic/syntax/read';
import { writeCompactClause } from '@/server/logic/syntax/write';
import type { Clause } from '@/server/logic/term';
import { clauseTerm, match, renameClause } from '@/server/logic/terms';
import { ROOT } from '../../support/paths';

export const exampleText = (name: string, file = 'bk.pl') =>
  readFileSync(join(ROOT, 'examples', name, file), 'utf8');
export const example = (name: string) => Knowledge.fromText(exampleText(name));

/** The same text for clauses that differ only in the names of their variables. */
export const canonical = (clause: Clause | string) =>
  writeCompactClause(renameClause(typeof clause === 'string' ? readClause(clause) : clause));

export type Expert = (prompt: Prompt) => TeacherReply;

export const yesToAll: Expert = () => 'yes';
export const analysisOnly: Expert = ({ ask }) => (ask === 'solution' ? 'yes' : 'stop');

/** Accepts exactly the instances of a rule. */
export function meaning(rule: string): Expert {
  const target = clauseTerm(readClause(rule));
  return ({ clause }) => (match(target, clauseTerm(clause)) ? 'yes' : 'no');
}

export function taught(
  knowledge: Knowledge,
  goal: string,
  expert: Expert,
  options?: LessonOptions,
) {
  const dialogue = lesson(knowledge, readGoal(goal), options);
  const asked: Prompt[] = [];
  let turn = dialogue.next();
  for (; !turn.done; turn = dialogue.next(expert(turn.value))) asked.push(turn.value);
  const outcome = turn.value;
  if (!('induction' in outcome)) throw new Error(`The lesson ended with ${outcome.ending}`);
  const { induction } = outcome;
  const clause = buildRuleClause(induction, bestRule(induction));
  return {
    ...outcome,
    asked,
    clause,
    rule: canonical(clause),
    short: canonical(buildRuleClause(induction, bestRule(induction), 'short')),
    statuses: induction.variables.map(({ status }) => status),
  };
}
