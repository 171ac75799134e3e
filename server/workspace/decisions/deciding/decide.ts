import { PrecedentError } from '@/server/errors';
import { predicateNames } from '@/server/formats/table/mapping';
import { readTables, refuseQuestions } from '@/server/formats/table/read';
import {
  cellAt,
  type Column,
  type Table,
  type TableFile,
  valueAt,
} from '@/server/formats/table/table';
import { LIMITS } from '@/server/limits';
import { namesDate } from '@/server/model/wording/dates';
import { splitPredicate } from '@/server/logic/term';
import { decide } from '@/server/runtime/decide';
import { writeOutcome } from '@/server/runtime/decision';
import { conceptOf } from '@/server/workspace/data/concepts/concepts';
import type { Viewer } from '@/server/workspace/core/roles';
import { defineTask } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { knowledgeOf } from '@/server/workspace/data/knowledge/load';
import { phrasebookOf } from '@/server/workspace/data/knowledge/phrasebook';
import { currentRelease } from '@/server/workspace/data/rule-base/releases';
import { type CaseInput, CaseReader } from './cases';
import { Cautions } from './cautions';
import { type Decided, stillToBeAnswered, visibleTo } from './decisions';
import { fieldsOf, slotsOf, subjectsOf } from './fields';
import { parseCase } from './judge';
import type { Case } from './outcome';
import { choicesOf } from './values';
import { fieldInWords } from './wording';

async function open(view: View, id: string) {
  const [concept, inForce, phrasebook, release] = await Promise.all([
    conceptOf(view, id),
    knowledgeOf(view),
    phrasebookOf(view),
    currentRelease(view),
  ]);
  if (!inForce.has(id)) {
    throw new PrecedentError(
      'conflict',
      `There are no rules for ${id} yet, so nothing can be decided.`,
    );
  }
  const ruleSet = { concept: id, knowledge: inForce, phrasebook };
  const decideOne = (given: Case): Decided => {
    const decision = decide(ruleSet, parseCase(given), { reasons: true });
    // A fault in the rules is refused, so that it never enters the log as a decision.
    if (decision.kind === 'gave-up' && decision.cause === 'fault')
      throw new PrecedentError('bad-input', decision.message);
    const promoted = decision.rule?.promoted;
    return {
      concept: id,
      case: given.case,
      facts: given.facts,
      basis: view.position,
      release,
      outcome: writeOutcome(decision),
      rule: promoted === undefined ? null : Number(promoted),
      conclusion: decision.conclusion,
      reasons: [...decision.reasons],
    };
  };
  return { concept, knowledge: inForce, phrasebook, decide: decideOne };
}

type Batch = { readonly cases: readonly CaseInput[] } | { readonly file: TableFile };

/** Each case is decided alone, with its own facts beside the workspace's. One bad case refuses all. */
export const decideCases = defineTask({
  name: 'decide-cases',
  async run(view, input: Batch & { concept: string; viewer: Viewer }): Promise<Decided[]> {
    const { concept, knowledge, phrasebook, decide } = await open(view, input.concept);
    const reader = new CaseReader(knowledge, concept);
    const given =
      'file' in input
        ? casesInTable(await readTables(input.file), reader)
        : input.cases.map((one, index, all) =>
            all.length > 1 ? { ...one, place: `Case ${index + 1}` } : one,
          );
    const cases = given.map((one, index) => reader.read(one, `case_${view.position + index + 1}`));
    const visible = await visibleTo(
      view,
      input.viewer,
      cases.map((one) => ({ ...one, concept: concept.id })),
    );
    if (visible.length < cases.length) throw stillToBeAnswered();
    const cautions = new Cautions(knowledge, phrasebook, reader.fields);
    return cases.map((one, index) => {
      const isDescribed = Object.values(given[index]!.values ?? {}).some((value) => value !== null);
      const doubts = cautions.on(one, isDescribed);
      return { ...decide(one), ...(doubts.length > 0 && { cautions: doubts }) };
    });
  },
});

/** A category goes as it was typed, to be matched with the workspace's spellings and not the file's. */
function ownValue(column: Column, row: number) {
  const value = valueAt(column, row);
  return value !== null && column.type === 'category' ? cellAt(column, row) : value;
}

/** The first sheet, one case to a row. Columns that the workspace's own cases lack are passed over. */
function casesInTable([table]: readonly Table[], reader: CaseReader): CaseInput[] {
  if (!table) return [];
  refuseQuestions(table, 'Write the dates as 2021-04-03.');
  if (table.rowCount > LIMITS.decisionBatch) {
    throw new PrecedentError(
      'too-large',
      `${table.file} has more than the ${LIMITS.decisionBatch} rows of one batch.`,
    );
  }
  const names = predicateNames(table, '');
  const wanted = reader.fields.map((field) => splitPredicate(field).name);
  const absent = wanted.filter((name) => !names.includes(name));
  const ids = table.columns.find(
    ({ type }, index) => type === 'id' && !wanted.includes(names[index]!),
  );
  // A list of ids alone asks about cases that the workspace knows.
  const idsAlone =
    absent.length === wanted.length
      ? (ids ?? (table.columns.length === 1 ? table.columns[0] : undefined))
      : undefined;
  if (!idsAlone && (absent.length > 0 || wanted.length === 0)) {
    const lacks =
      absent.length > 0
        ? `a column for ${absent.join(', ')}, which the rules consult`
        : 'a column of ids';
    throw new PrecedentError(
      'bad-input',
      `${table.file} lacks ${lacks}. Add it, empty where the value is unknown.`,
    );
  }
  const others = names.filter(
    (name, index) =>
      !wanted.includes(name) &&
      table.columns[index] !== ids &&
      reader.columnsNamed(name).length > 0,
  );
  return table.lines.slice(0, table.rowCount).map((line, row) => {
    const place = `${table.file}, line ${line}`;
    if (idsAlone) return { place, id: cellAt(idsAlone, row) };
    const valuesOf = (some: readonly string[]) =>
      Object.fromEntries(
        some.map((name) => [name, ownValue(table.columns[names.indexOf(name)]!, row)]),
      );
    return {
      place,
      id: ids && cellAt(ids, row),
      values: valuesOf(wanted),
      spare: valuesOf(others),
    };
  });
}

/** A case in the form in which it is stored, for a test or a classification. */
export const readOneCase = defineTask({
  name: 'read-one-case',
  async run(view, input: CaseInput & { concept: string }) {
    const [concept, knowledge] = await Promise.all([
      conceptOf(view, input.concept),
      knowledgeOf(view),
    ]);
    return new CaseReader(knowledge, concept).read(input, `case_${view.position + 1}`);
  },
});

/** Decides a recorded case again on this view, and records nothing. */
export const redecide = defineTask({
  name: 'redecide',
  run: async (view, input: Case & { concept: string }) =>
    (await open(view, input.concept)).decide(input),
});

/** What a form has to ask in order to describe a case of the concept. */
export const decisionForm = defineTask({
  name: 'decision-form',
  async run(view, input: { concept: string }) {
    const { concept, knowledge, phrasebook } = await open(view, input.concept);
    const fields = fieldsOf(knowledge, concept).map((predicate) => {
      const [, ...variables] = phrasebook.template(predicate).variables;
      const slots = slotsOf(knowledge, predicate).map((slot, index) => ({
        name: variables[index] ?? '',
        kind: !slot.numeric
          ? ('text' as const)
          : namesDate(variables[index])
            ? ('date' as const)
            : ('number' as const),
        choices: choicesOf(slot),
      }));
      return {
        name: splitPredicate(predicate).name,
        label: fieldInWords(phrasebook, predicate),
        sentence: phrasebook.predicate(predicate),
        slots,
      };
    });
    const subjects = phrasebook.template(concept.id).variables.slice(0, subjectsOf(concept));
    return { sentence: phrasebook.predicate(concept.id), subjects, fields };
  },
});
