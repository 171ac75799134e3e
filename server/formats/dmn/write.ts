/** Concepts as a DMN 1.3 file, with one decision table for each. The first rule that fits decides. */
import { compound, splitPredicate, variable } from '@/server/logic/term';
import type { Condition, Subject } from '@/server/model/conditions/condition';
import { getOperandType } from '@/server/model/conditions/subjects';
import { toClause } from '@/server/model/conditions/to-clause';
import { type ColumnType, findColumn } from '@/server/model/schema/schema';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { plainSentence } from '@/server/model/wording/sentence';
import { CASE_ROW, describeRule, type RowTable } from '../release/row-table';
import { FeelWriter, type ValueTest } from './feel';
import { escapeXml, writeAttribute, writeName, writeString } from './syntax';

interface Input {
  readonly label: string;
  readonly type: string;
}

interface DecisionTable {
  readonly name: string;
  /** By their expressions. */
  readonly inputs: ReadonlyMap<string, Input>;
  /** The columns that the expressions name, by their names in FEEL. */
  readonly columns: ReadonlyMap<string, Input>;
  readonly rules: readonly {
    readonly description: string;
    /** By the expressions of their inputs. */
    readonly entries: ReadonlyMap<string, string>;
    readonly outcome: string;
  }[];
}

/** A time of day and a duration are numbers of hours, and a set is a list of strings. */
const FEEL_TYPES: Readonly<Record<ColumnType, string>> = {
  id: 'string',
  category: 'string',
  ordered: 'string',
  text: 'string',
  set: 'Any',
  number: 'number',
  time: 'number',
  duration: 'number',
  date: 'date',
};

/** "All of these" in a rule is no different from its conditions standing in the rule one by one. */
const flatten = (condition: Condition): readonly Condition[] =>
  condition.kind === 'at-least' && condition.count === condition.of.length
    ? condition.of.flatMap(flatten)
    : [condition];

function writeEntry(tests: readonly ValueTest[]): string {
  return (
    (tests.length === 1 && tests[0]!.simple) || tests.map((test) => test.about('?')).join(' and ')
  );
}

/**
 * A test of one value stands in that value's column. Any other condition, such as "two of these",
 * gets a column of its own, which is true or false. It refuses what DMN cannot hold.
 */
export function toDecisionTable(table: RowTable, phrasebook: Phrasebook): DecisionTable {
  const { schema, concept, hasClasses } = table;
  const feel = new FeelWriter(schema);
  const describe = (subject: Subject, label: string): Input => {
    const type = getOperandType(subject, schema);
    return {
      label,
      type: type === 'date' && feel.hasTimes(subject) ? 'date and time' : FEEL_TYPES[type],
    };
  };
  const head = compound(splitPredicate(concept).name, [variable(CASE_ROW)]);
  const inputs = new Map<string, Input>();
  const rules = table.rules.map(({ rule, conditions, outcome }) => {
    const wording = phrasebook.wordRule(toClause({ head, conditions }, schema));
    const tests = new Map<string, ValueTest[]>();
    for (const condition of conditions.flatMap(flatten)) {
      const own = condition.kind === 'test' && feel.valueTest(condition.subject, condition.test);
      const expression = own ? feel.subject(condition.subject) : feel.condition(condition);
      const input = own
        ? describe(condition.subject, plainSentence(wording.subject(condition.subject)))
        : { label: plainSentence(wording.condition(condition)), type: 'boolean' };
      if (!inputs.has(expression)) inputs.set(expression, input);
      tests.set(expression, [
        ...(tests.get(expression) ?? []),
        own || { simple: 'true', about: String },
      ]);
    }
    const entries = new Map([...tests].map(([expression, all]) => [expression, writeEntry(all)]));
    return { description: describeRule(phrasebook, rule), entries, outcome };
  });
  const otherwise = {
    description: 'No rule applies.',
    entries: new Map<string, string>(),
    outcome: 'no',
  };
  const columns = [...feel.columns].map((column) => {
    const { header } = findColumn(schema, column)!.column;
    return [
      writeName(column),
      describe({ kind: 'column', row: CASE_ROW, links: [], column }, header),
    ] as const;
  });
  return {
    name: splitPredicate(concept).name,
    inputs,
    columns: new Map(columns),
    rules: hasClasses ? rules : [...rules, otherwise],
  };
}

const indent = (lines: readonly string[]) => lines.map((line) => `  ${line}`);

function element(
  name: string,
  attributes: Record<string, string>,
  children: readonly string[] = [],
) {
  const start = [
    name,
    ...Object.entries(attributes).map(([key, value]) => `${key}=${writeAttribute(value)}`),
  ];
  if (children.length === 0) return [`<${start.join(' ')}/>`];
  return [`<${start.join(' ')}>`, ...indent(children), `</${name}>`];
}

const textElement = (name: string, text: string) => `<${name}>${escapeXml(text)}</${name}>`;
const entry = (name: string, text: string) => `<${name}>${textElement('text', text)}</${name}>`;

function writeDecision(
  { name, inputs, columns, rules }: DecisionTable,
  id: string,
  dataIds: ReadonlyMap<string, string>,
) {
  const table = element('decisionTable', { id: `${id}_table`, hitPolicy: 'FIRST' }, [
    ...[...inputs].flatMap(([expression, { label, type }], at) =>
      element('input', { id: `${id}_input${at + 1}`, label }, [
        ...element('inputExpression', { typeRef: type }, [textElement('text', expression)]),
      ]),
    ),
    ...element('output', { id: `${id}_output`, name: 'outcome', typeRef: 'string' }),
    ...rules.flatMap(({ description, entries, outcome }, at) =>
      element('rule', { id: `${id}_row${at + 1}` }, [
        textElement('description', description),
        ...[...inputs.keys()].map((expression) =>
          entry('inputEntry', entries.get(expression) ?? '-'),
        ),
        entry('outputEntry', writeString(outcome)),
      ]),
    ),
  ]);
  const requirements = [...columns.keys()].flatMap((column) =>
    element(
      'informationRequirement',
      {},
      element('requiredInput', { href: `#${dataIds.get(column)}` }),
    ),
  );
  return element('decision', { id, name }, [
    ...element('variable', { name, typeRef: 'string' }),
    ...requirements,
    ...table,
  ]);
}

export function writeDmn(
  tables: readonly DecisionTable[],
  { name, namespace, heading }: { name: string; namespace: string; heading: string },
): string {
  const columns = new Map(tables.flatMap((table) => [...table.columns]));
  const dataIds = new Map([...columns.keys()].map((column, at) => [column, `column${at + 1}`]));
  const attributes = {
    xmlns: 'https://www.omg.org/spec/DMN/20191111/MODEL/',
    id: 'release',
    name,
    namespace,
  };
  const definitions = element('definitions', { ...attributes, exporter: 'Precedent' }, [
    textElement('description', heading),
    ...[...columns].flatMap(([column, { label, type }]) =>
      element(
        'inputData',
        { id: dataIds.get(column)!, name: column, label },
        element('variable', { name: column, typeRef: type }),
      ),
    ),
    ...tables.flatMap((table, at) => writeDecision(table, `decision${at + 1}`, dataIds)),
  ]);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${definitions.join('\n')}\n`;
}
