/** Starting a rule, and dropping one of its conditions. */
import { readTerm } from '@/server/logic/syntax/read';
import { writeClause } from '@/server/logic/syntax/write';
import { callable, splitPredicate, variable, type Clause } from '@/server/logic/term';
import { dropGoals } from '@/server/model/conditions/drop-goals';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import type { RuleLine } from '@/server/model/wording/rule-lines';
import { plainSentence, type Sentence } from '@/server/model/wording/sentence';
import type { Concept } from '@/server/workspace/data/concepts/concepts';
import { countSubjects } from '@/server/runtime/cases/fields';
import { listOfferedClasses } from '@/server/workspace/data/concepts/class-changes';

/** For each outcome that a rule can conclude, the rule that concludes it of every case. */
export function listBlankRules(phrasebook: Phrasebook, concept: Concept) {
  const { id, classes } = concept;
  const { name } = splitPredicate(id);
  const subjects = phrasebook
    .template(id)
    .variables.slice(0, countSubjects({ id, classes }))
    .map(variable);
  return (classes ? listOfferedClasses(concept) : ['yes']).map((outcome) => {
    const head = callable(name, classes ? [...subjects, readTerm(outcome)] : subjects);
    return { outcome, rule: writeClause({ head, body: [] }) };
  });
}

/** Drops all the goals of one of the rule's lines, but for those that another line shares. */
export function dropCondition(clause: Clause, lines: readonly RuleLine[], at: number): Clause {
  const shared = new Set(lines.toSpliced(at, 1).flatMap(({ goals }) => goals));
  return dropGoals(
    clause,
    lines[at]!.goals.filter((goal) => !shared.has(goal)),
  );
}

/** The conditions that the narrower rule has and the other lacks. A second bound may change one. */
export function sayAddedConditions(
  phrasebook: Phrasebook,
  before: Clause,
  after: Clause,
): Sentence[] {
  const say = (clause: Clause) => phrasebook.rule(clause, { keepNames: true }).conditions;
  const known = new Set(say(before).map(plainSentence));
  const added = say(after).filter((sentence) => !known.has(plainSentence(sentence)));
  return added.length > 0 ? added : say(after).slice(-1);
}
