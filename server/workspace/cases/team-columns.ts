/** The columns that say what the team has made of each case. They are built anew for each viewer. */
import { claim } from '@/server/formats/table/names';
import type { RowCell } from '@/server/model/conditions/row-reader';
import type { ValueSchema } from '@/server/model/schema/schema';
import { may, type Viewer } from '@/server/workspace/core/roles';
import { UNSURE, YES_OR_NO } from '@/server/workspace/data/concepts/classes';
import type { Concept } from '@/server/workspace/data/concepts/concepts';
import { maySeeLabel, maySeeOutcome } from '@/server/workspace/labelling/labels/blindness';
import { type Instance, isOverruled, isQueued } from '@/server/workspace/labelling/labels/instance';
import { findAnswer, listVotes } from '@/server/workspace/labelling/labels/instance';
import { answerInWords } from '@/server/workspace/labelling/labels/wording';
import { nameImportedAnnotator } from '@/server/workspace/team/members/imported-annotators';
import { findClass, resolveClass } from '@/server/workspace/data/concepts/class-changes';
import { COLUMN, writeAnswerPair } from './address';
import type { CaseIndex } from './case-index';
import type { CaseColumn } from './column';

export interface Reader {
  readonly viewer: Viewer;
  /** Every member's id and name, in order of joining. */
  readonly people: readonly { readonly id: string; readonly name: string }[];
}

const STANDINGS = ['open', 'disputed', 'agreed', 'imported', 'adjudicated', 'gold', 'hidden'];

const CLASS_COLUMNS: readonly string[] = [
  COLUMN.label,
  COLUMN.answers,
  COLUMN.outcome,
  COLUMN.before,
  COLUMN.labelThen,
  COLUMN.outcomeThen,
  COLUMN.heldOutOutcome,
];

function findStanding({ label, disputed, adjudication, imported }: Instance): string {
  if (label === null) return disputed ? 'disputed' : 'open';
  if (adjudication) return adjudication.gold ? 'gold' : 'adjudicated';
  return imported ? 'imported' : 'agreed';
}

/** What one viewer may see of a concept's cases. Every column that blindness applies to is made here. */
export class Sight {
  private readonly names = new Map<string, string>();

  constructor(
    readonly concept: Concept,
    readonly index: CaseIndex,
    readonly viewer: Viewer,
  ) {}

  readonly hidesLabel = (slot: number) =>
    !maySeeLabel(this.viewer, this.concept, this.index.cases[slot]!);

  readonly hidesOutcome = (slot: number) =>
    !maySeeOutcome(this.viewer, this.concept, this.index.cases[slot]!);

  /** A class, an answer or an outcome as people spell it today. */
  readonly spell = (constant: string): string => {
    let name = this.names.get(constant);
    if (name === undefined)
      this.names.set(constant, (name = answerInWords(resolveClass(this.concept, constant))));
    return name;
  };

  /** A saved view or a bookmark may ask for a class, or for a kind of change, by an earlier name. */
  respell({ id }: CaseColumn, value: string): string {
    if (id === COLUMN.change && value === 'mended') return 'fixed';
    const found = CLASS_COLUMNS.includes(id) ? findClass(this.concept, value) : undefined;
    return found === undefined ? value : this.spell(found);
  }

  listClasses(): string[] {
    return (this.concept.classes ?? YES_OR_NO).map(this.spell);
  }

  buildColumn(
    described: Pick<CaseColumn, 'id' | 'group'> & ValueSchema & { isUsual?: boolean },
    read: (instance: Instance, slot: number) => RowCell,
    isHidden = this.hidesLabel,
  ): CaseColumn {
    const { id, group, isUsual = false, ...schema } = described;
    const { cases } = this.index;
    return {
      ...{ id, group, isUsual, schema, isHidden },
      read: (slot) => (isHidden(slot) ? undefined : read(cases[slot]!, slot)),
    };
  }
}

export function listTeamColumns(sight: Sight, people: Reader['people']): CaseColumn[] {
  const { concept, viewer, spell, index } = sight;
  const taken = new Set<string>();
  const names = new Map(
    people.map(({ id, name }) => [id, claim(taken, name, (n) => `${name} (${n})`)]),
  );
  const nameMembers = (members: readonly string[]) =>
    members.flatMap((id) => names.get(id) ?? nameImportedAnnotator(id) ?? []);
  const nameAnswerers = (answers: Instance['answers']) =>
    nameMembers(
      answers
        .map(({ member }) => member)
        .filter((member) => !concept.workflow.hideNames || member === viewer.id),
    ).sort();
  const group = 'team';
  const ofMembers = { group, type: 'set', values: [...names.values()] } as const;
  const classes = sight.listClasses();

  return [
    sight.buildColumn(
      {
        id: COLUMN.label,
        header: 'Label',
        group,
        type: 'category',
        values: classes,
        isUsual: true,
      },
      ({ label }) => (label === null ? undefined : spell(label)),
    ),
    sight.buildColumn(
      {
        ...{ id: COLUMN.answers, header: 'Answers', group, type: 'set' },
        ...{ values: [...classes, 'unsure'], isUsual: true },
      },
      // The answers are sorted, because their order in time would give away who answered.
      ({ answers }) =>
        answers.length === 0 ? undefined : answers.map(({ answer }) => spell(answer)).sort(),
    ),
    {
      id: COLUMN.standing,
      schema: { header: 'Standing', type: 'category', values: STANDINGS },
      group,
      isUsual: false,
      read: (slot) => (sight.hidesLabel(slot) ? 'hidden' : findStanding(index.cases[slot]!)),
    },
    sight.buildColumn({ id: COLUMN.answeredBy, header: 'Answered by', ...ofMembers }, (instance) =>
      nameAnswerers(instance.answers),
    ),
    sight.buildColumn({ id: COLUMN.votedBy, header: 'Sure answer by', ...ofMembers }, (instance) =>
      nameAnswerers(listVotes(instance)),
    ),
    sight.buildColumn(
      { id: COLUMN.unsureBy, header: 'Unsure answer by', ...ofMembers },
      ({ answers }) => nameAnswerers(answers.filter(({ answer }) => answer === UNSURE)),
    ),
    sight.buildColumn(
      { id: COLUMN.answerPairs, header: 'Pairs of answers', group, type: 'set' },
      (instance) => {
        const names = listVotes(instance).map(({ answer }) => spell(answer));
        const pairs = names.flatMap((one, at) =>
          names.slice(0, at).map((other) => writeAnswerPair(one, other)),
        );
        return pairs.length > 0 ? [...new Set(pairs)].sort() : undefined;
      },
    ),
    sight.buildColumn({ id: COLUMN.overruled, header: 'Overruled', ...ofMembers }, (instance) =>
      nameAnswerers(instance.answers.filter((given) => isOverruled(instance, given))),
    ),
    sight.buildColumn(
      { id: COLUMN.assignedTo, header: 'Assigned to', ...ofMembers },
      (instance) =>
        nameMembers(
          (instance.assignees ?? []).filter(
            (id) => isQueued(instance) && !findAnswer(instance, id),
          ),
        ),
      // An annotator could tell a gold case by its being assigned to nobody.
      may(viewer.role, 'audit') ? () => false : sight.hidesLabel,
    ),
    sight.buildColumn(
      { id: COLUMN.bulk, header: 'Bulk answer', group, type: 'set' },
      (instance) => {
        const ids = instance.answers.flatMap(({ bulk }) =>
          bulk === undefined ? [] : String(bulk),
        );
        return ids.length > 0 ? ids : undefined;
      },
    ),
    sight.buildColumn(
      { id: COLUMN.notes, header: 'Notes', group, type: 'text' },
      ({ answers, adjudication }) =>
        answers.length === 0
          ? adjudication?.note
          : [...answers, adjudication].flatMap((one) => one?.note ?? []).sort(),
    ),
    sight.buildColumn(
      {
        ...{ id: COLUMN.changedSince, header: 'Changed since answered', group },
        ...{ type: 'category', values: YES_OR_NO },
      },
      ({ flagged }) => (flagged ? 'yes' : 'no'),
    ),
  ];
}
