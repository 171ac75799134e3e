/** The columns that say what the shown rules make of each case. */
import { FAULT, GAVE_UP, NO_RULE, type Outcome, REFER } from '@/server/runtime/outcome';
import { YES_OR_NO } from '@/server/workspace/data/concepts/classes';
import { classifyEffect } from '@/server/workspace/review/impact/changes';
import { resolveClass } from '@/server/workspace/data/concepts/class-changes';
import { COLUMN } from './address';
import type { CaseColumn } from './column';
import { prepareDecisions, prepareFits, type ShownRules } from './shown-rules';
import type { Sight } from './team-columns';

const group = 'rules';
const BASIC = 'basic rule';
const CHANGES = { breaks: 'broken', mends: 'fixed', changes: 'changed' };

export const describeOutcomes = (sight: Sight) =>
  ({
    group,
    type: 'category',
    values: [...sight.listClasses(), REFER, NO_RULE, GAVE_UP, FAULT],
  }) as const;

const nameRules = ({ rules, isLearned }: ShownRules): string[] =>
  rules.map(({ id }, at) => String(isLearned ? at + 1 : id));

export function listOutcomeColumns(sight: Sight, shown: ShownRules): CaseColumn[] {
  const { index, concept, spell, hidesOutcome } = sight;
  const decideCase = prepareDecisions(index, concept.id, shown.knowledge);
  const ruleNames = nameRules(shown);
  const namesById = new Map(shown.rules.map(({ id }, at) => [id, ruleNames[at]!]));
  return [
    sight.buildColumn(
      { id: COLUMN.outcome, header: 'Outcome', ...describeOutcomes(sight), isUsual: true },
      (_, slot) => spell(decideCase(slot).outcome),
      shown.before ? sight.hidesLabel : hidesOutcome,
    ),
    sight.buildColumn(
      {
        ...{ id: COLUMN.rule, header: 'Rule', group, type: 'category' },
        ...{ values: [...ruleNames, BASIC], isUsual: true },
      },
      (_, slot) => {
        const { rule } = decideCase(slot);
        return rule === undefined ? undefined : rule === 'basic' ? BASIC : namesById.get(rule);
      },
      shown.before ? sight.hidesLabel : hidesOutcome,
    ),
    sight.buildColumn(
      {
        ...{ id: COLUMN.result, header: 'Result', group, type: 'category' },
        values: ['right', 'wrong', 'referred'],
      },
      ({ label }, slot) => {
        if (label === null) return undefined;
        const { outcome } = decideCase(slot);
        return resolveClass(concept, outcome) === label
          ? 'right'
          : outcome === REFER
            ? 'referred'
            : 'wrong';
      },
    ),
  ];
}

/** The cases of each rule, counted as a proposal's figures count them. */
export function listCoverageColumns(sight: Sight, shown: ShownRules): CaseColumn[] {
  const ruleNames = nameRules(shown);
  const isOrdered = sight.concept.classes !== null;
  let findFits: ReturnType<typeof prepareFits> | undefined;
  const buildColumn = (
    id: string,
    header: string,
    counts: (fit: Outcome, label: string | null) => boolean,
  ) =>
    sight.buildColumn({ id, header, group, type: 'set', values: ruleNames }, ({ label }, slot) => {
      const fits = (findFits ??= prepareFits(sight.index, shown))(slot);
      const names: string[] = [];
      for (let at = 0; at < fits.length; at++) {
        if (fits[at] === null) continue;
        if (counts(resolveClass(sight.concept, fits[at]!), label)) names.push(ruleNames[at]!);
        if (isOrdered) break;
      }
      return names;
    });
  return [
    buildColumn(COLUMN.covered, 'Covered by rule', () => true),
    buildColumn(COLUMN.right, 'Right by rule', (fit, label) => fit === label),
    buildColumn(
      COLUMN.wrong,
      'Wrong by rule',
      (fit, label) => label !== null && fit !== label && fit !== REFER,
    ),
  ];
}

export function listChangeColumns(sight: Sight, shown: ShownRules): CaseColumn[] {
  const { index, concept, spell } = sight;
  const { before, knowledge, learnedUpTo, isLearned } = shown;
  if (!before) return [];
  const [decideBefore, decideAfter] = [before, knowledge].map((one) =>
    prepareDecisions(index, concept.id, one),
  );
  const isUsual = !isLearned;
  const columns = [
    sight.buildColumn(
      { id: COLUMN.before, header: 'Outcome today', ...describeOutcomes(sight), isUsual },
      (_, slot) => spell(decideBefore!(slot).outcome),
    ),
    sight.buildColumn(
      {
        ...{ id: COLUMN.change, header: 'Change', group, type: 'category' },
        ...{ values: Object.values(CHANGES), isUsual },
      },
      ({ label }, slot) => {
        const shift = { before: decideBefore!(slot).outcome, after: decideAfter!(slot).outcome };
        const effect = classifyEffect(concept, shift, label);
        return effect && CHANGES[effect];
      },
    ),
  ];
  if (learnedUpTo === undefined) return columns;
  return columns.concat(
    sight.buildColumn(
      { id: COLUMN.heldOut, header: 'Held out', group, type: 'category', values: YES_OR_NO },
      ({ label, settled }) => (label !== null && (settled ?? 0) > learnedUpTo ? 'yes' : 'no'),
    ),
  );
}
