/** Narrows a rule by a topic, a test and values, each picked from a list. */
import { isAnonymous } from '@/server/logic/syntax/write';
import { getArguments, type Clause, getPredicate } from '@/server/logic/term';
import { substituteClause, listVariables } from '@/server/logic/terms';
import { findMainTable } from '@/server/model/conditions/list-subjects';
import { findArgumentColumn, isQuantity, type TableSchema } from '@/server/model/schema/schema';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { dropReferral, keepReferral } from '@/server/runtime/refer';
import { defineTask } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { readCase } from '@/server/workspace/decisions/deciding/judge';
import { type RuleFocus, openFocus, ruleText } from '../focus';
import { sayAddedConditions } from './edit-rule';
import { listPrologTopics, makeNamer } from './prolog-topics';
import { Properties, type Property } from './properties';
import { listTableTopics } from './table-topics';
import type { Topic } from './topic';
import { describeValues, isComparison, refuse, type TestName } from './typed-test';
import { findWitnesses } from './witnesses';

/** A condition can be about an argument of the head only if that has a name. */
function nameHeadArguments(phrasebook: Phrasebook, clause: Clause): Clause {
  const fresh = makeNamer(clause);
  const roles = phrasebook.template(getPredicate(clause.head)).variables;
  const names = getArguments(clause.head).flatMap((arg, at) =>
    arg.kind === 'variable' && isAnonymous(arg.name)
      ? [[arg.name, fresh(roles[at]!)] as const]
      : [],
  );
  return substituteClause(clause, new Map(names));
}

/** The columns of imported tables are offered by the schema, and all else by what the facts hold. */
function listTopics(phrasebook: Phrasebook, clause: Clause, properties: Properties): Topic[] {
  const { schema } = phrasebook;
  const { lines, caseRow, caseTable } = phrasebook.wordRule(clause);
  const plainGoals = lines.flatMap(({ conditions }) =>
    conditions.flatMap((condition) => (condition.kind === 'goal' ? condition.goal : [])),
  );
  // The other variables do not appear in the rule's words.
  const shown = new Set(listVariables([clause.head, ...plainGoals]));
  const findColumn = ({ given }: Property) =>
    given && findArgumentColumn(schema, { ...given, position: 1 });

  const all = properties.all();
  const rows = new Map<string, TableSchema>(caseTable && [[caseRow!, caseTable]]);
  for (const property of all) {
    const table = property.given?.position === 0 && findColumn(property)?.table;
    if (table && shown.has(property.subject) && !rows.has(property.subject))
      rows.set(property.subject, findMainTable(schema, table));
  }
  const others = all.filter((property) => {
    if (!property.given) return shown.has(property.subject) && property.subject !== caseRow;
    const column = findColumn(property)?.column;
    if (!column) return true;
    // Following a link as a goal gives the linked row a name, so several conditions can be about it.
    const followsLink = property.given.position === 1 || caseRow === undefined;
    return !!column.link && column.role === 'usable' && followsLink && shown.has(property.subject);
  });
  const ofProlog = listPrologTopics(phrasebook, clause, properties, others);
  const taken = new Set(ofProlog.map(({ id }) => id));
  return [
    ...listTableTopics(phrasebook, clause, rows).filter(({ id }) => !taken.has(id)),
    ...ofProlog,
  ];
}

async function openPicker(view: View, focus: RuleFocus) {
  const opened = await openFocus(view, { ...focus, sample: true });
  const { after, affected, phrasebook } = opened.situation;
  const { knowledge } = after;
  const clause = nameHeadArguments(phrasebook, dropReferral(opened.clause));
  const cases = opened.instances.map(({ text }) => readCase(text));
  // A predicate that rests on the concept would make the rule circular.
  const usable = knowledge
    .predicates()
    .filter((one) => !affected.has(one) && knowledge.defines(one));
  const witnesses = findWitnesses(after.forConcept(focus.concept), clause, cases);
  const properties = new Properties(knowledge, phrasebook.schema, witnesses, usable);
  const topics = listTopics(phrasebook, clause, properties);
  return { ...opened, phrasebook, original: opened.clause, clause, topics };
}

function classify({ column }: Topic): 'flag' | 'category' | 'number' | 'date' {
  if (!column) return 'flag';
  return column.type === 'date' ? 'date' : isQuantity(column.type) ? 'number' : 'category';
}

export const listProperties = defineTask({
  name: 'list-properties',
  async run(view, focus: RuleFocus) {
    const { topics } = await openPicker(view, focus);
    return topics.map((topic) => {
      const { id, subject, label, isColumn, isOfTable, isLink, tests, peers, column } = topic;
      const values = describeValues(column ?? { header: label, type: 'category' });
      const kind = classify(topic);
      return {
        id,
        subject,
        label,
        isColumn,
        isOfTable,
        isLink,
        kind,
        tests,
        variables: peers,
        ...values,
      };
    });
  },
});

interface Picked {
  readonly property: string;
  readonly test: TestName;
  /** What it is compared with: one value or several as they were typed, or one of its peers. */
  readonly value?: string;
  readonly values?: readonly string[];
  readonly variable?: string;
}

/** The rule with the condition added, and its figures on a sample of the cases. */
export const tryCondition = defineTask({
  name: 'try-condition',
  async run(view, input: RuleFocus & Picked) {
    const { phrasebook, original, clause, topics, tryNarrowed, untried } = await openPicker(
      view,
      input,
    );
    const { test, value, values = value === undefined ? [] : [value] } = input;
    const topic = topics.find(({ id }) => id === input.property);
    if (!topic) throw refuse('The rule can no longer ask about that. Pick again.');
    if (!topic.tests.includes(test)) throw refuse(`That test does not suit ${topic.label}.`);
    const peer = isComparison(test) ? input.variable : undefined;
    if (peer !== undefined && !topic.peers.includes(peer))
      throw refuse(`The rule has no ${peer} that can be compared with ${topic.label}.`);
    const narrowed = keepReferral(original, topic.addCondition({ test, values }, peer));
    return {
      rule: ruleText(narrowed),
      conditions: sayAddedConditions(phrasebook, clause, narrowed),
      figures: (await tryNarrowed([narrowed]))[0]!,
      untried,
    };
  },
});
