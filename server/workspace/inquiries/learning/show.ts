/**
 * A run's result as pages and scripts get it: in sentences, and with no label that is not theirs to
 * see.
 */
import { readClause, readTerm } from '@/server/logic/syntax/read';
import { writeTerm } from '@/server/logic/syntax/write';
import { getArguments, compound, isCallable, variable } from '@/server/logic/term';
import { findColumn } from '@/server/model/schema/schema';
import { refersToPerson } from '@/server/runtime/refer';
import { loadCalculatedTables } from '@/server/workspace/data/calculated-columns/draft';
import { listKeepableFormulas } from '@/server/workspace/data/calculated-columns/keep';
import { describeWishes, NO_WISHES } from '@/server/workspace/data/concepts/wishes';
import { className } from '@/server/workspace/data/concepts/classes';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import type { Viewer } from '@/server/workspace/core/roles';
import { defineTask } from '@/server/workspace/core/task';
import { requireFound, type View } from '@/server/workspace/core/view';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { maySeeLabel } from '@/server/workspace/labelling/labels/blindness';
import { instanceId, instancesNamed } from '@/server/workspace/labelling/labels/instances';
import { questionText } from '@/server/workspace/labelling/labels/wording';
import { readStored, type CaseLists, type StoredResult } from './result';
import { loadLearningRun, type Finished } from './runs';
import { showRevision } from './starting-point';

export async function showResult(view: View, finished: Finished) {
  const [stored, phrasebook, tables] = await Promise.all([
    readStored<StoredResult>(view, finished.result),
    loadPhrasebook(view),
    loadCalculatedTables(view),
  ]);
  const nameColumn = (predicate: string) =>
    findColumn(tables.schema, predicate)?.column.header ?? predicate;
  const say = (clause: string) => phrasebook.rule(readClause(clause), { keepNames: true });
  // A result counts a rule's goals, and a page counts its conditions. These are the goals of each.
  const listGoals = (clause: string) =>
    phrasebook.wordRule(readClause(clause)).lines.map(({ goals }) => goals);
  const { rules, helpers, findings, boundaries, classes, ...figures } = stored;
  return {
    ...figures,
    quality: stored.quality ?? null,
    wishes: describeWishes(stored.wishes ?? NO_WISHES, nameColumn),
    referBelow: stored.wishes?.referBelow ?? null,
    ruleCountCurve: stored.ruleCountCurve ?? [],
    referralCurve: stored.referralCurve ?? [],
    position: finished.position,
    methodVersion: finished.methodVersion,
    cases: finished.cases,
    classes: classes?.map(className) ?? null,
    rules: rules.map(({ clause, origins, ...counts }) => ({
      ...counts,
      rule: say(clause),
      heldOutPrecision: counts.heldOutPrecision ?? null,
      refers: refersToPerson(readClause(clause)),
      formulas: listKeepableFormulas(tables, phrasebook, readClause(clause)),
      // A condition's last goal is its test, which may have been learned for a value that was there.
      origins: listGoals(clause).map((goals) => {
        const origin = origins[Math.max(...goals)];
        return origin ? say(origin) : null;
      }),
    })),
    revision: stored.revision
      ? showRevision(
          phrasebook,
          stored.revision,
          rules.map(({ clause }) => clause),
        )
      : null,
    helpers: helpers.map(say),
    findings: findings.map(({ clause, ...finding }) => ({
      ...finding,
      ...(clause !== undefined &&
        finding.conditions && {
          conditions: listGoals(clause).flatMap((goals, at) =>
            goals.some((goal) => finding.conditions!.includes(goal)) ? at : [],
          ),
        }),
      rule: clause === undefined ? null : say(clause),
    })),
    boundaries: boundaries
      ? { specific: boundaries.specific.map(say), general: boundaries.general.map(say) }
      : null,
  };
}

/** Turns a case into a query that asks for its class. */
function withOpenClass(text: string): string {
  const instance = readTerm(text);
  return isCallable(instance)
    ? writeTerm(compound(instance.name, [...getArguments(instance), variable('Class')]))
    : text;
}

export const CASE_LISTS = ['covered', 'wrong', 'missed', 'finding'] as const;

interface CaseQuery {
  readonly viewer: Viewer;
  readonly inquiry: number;
  readonly list: (typeof CASE_LISTS)[number];
  /** Which rule or finding, from 0. */
  readonly index: number;
  readonly offset: number;
  readonly limit: number;
}

/** One page of the cases behind a figure. Those that the viewer may not see are only counted. */
export const listCases = defineTask({
  name: 'list-learned-cases',
  async run(view, { viewer, inquiry, list, index, offset, limit }: CaseQuery) {
    const run = await loadLearningRun(view, inquiry);
    const [lists, concept, phrasebook] = await Promise.all([
      readStored<CaseLists>(view, requireFound(run.finished, 'result yet').caseLists),
      loadConcept(view, run.concept),
      loadPhrasebook(view),
    ]);
    const all = requireFound(
      list === 'missed' ? lists.missed : lists[list][index],
      'such rule or finding',
    );
    const cases = all.slice(offset, offset + limit).map((at) => lists.cases[at]!);
    const ids = cases.map(([text]) => instanceId(text));
    const scope = { concept: concept.id, inquiry: null };
    const instances = await instancesNamed(view, scope, ids);
    const visible = new Set(
      instances.filter((each) => maySeeLabel(viewer, concept, each)).map(({ text }) => text),
    );
    const items = cases
      .filter(([text]) => visible.has(text))
      .map(([text, label]) => ({
        text,
        label: className(label),
        sentence: phrasebook.goal(readTerm(questionText({ ...scope, text }))),
        goal: concept.classes ? withOpenClass(text) : text,
      }));
    return {
      items,
      hidden: cases.length - items.length,
      nextCursor: offset + limit < all.length ? offset + limit : null,
    };
  },
});
