/** An inquiry by combined induction, in the sentences that its page shows. */
import { induce, type Induction } from '@/server/learn/combined-induction/induction';
import type { Levels } from '@/server/learn/combined-induction/ladder';
import { countRules } from '@/server/learn/combined-induction/odds';
import { buildRuleClause } from '@/server/learn/combined-induction/rules';
import { matchInstance } from '@/server/learn/combined-induction/space';
import {
  describeLesson,
  explainQuestion,
  restrictionInWords,
  type Spelling,
} from '@/server/learn/combined-induction/wording';
import { LIMITS } from '@/server/limits';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { plainSentence } from '@/server/model/wording/sentence';
import { readClause } from '@/server/logic/syntax/read';
import { equal } from '@/server/logic/terms';
import type { DataOf } from '@/server/workspace/core/event';
import type { Viewer } from '@/server/workspace/core/roles';
import { defineTask } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { findAnswer } from '@/server/workspace/labelling/labels/instance';
import { verdictsAbout } from '@/server/workspace/data/queries/queries';
import type { QuestionsEnded } from './events';
import {
  loadInductionEvidence,
  openQuestion,
  toTestimony,
  type InductionEvidence,
  type Testimony,
} from './evidence';
import { chosenRule } from './mode';

const GENERAL_RULES_SHOWN = 12;
/**
 * Working out what one answer taught means running the induction again, so it is done only for the
 * latest answers.
 */
const LESSONS_SHOWN = 40;

const spellingOf =
  (phrasebook: Phrasebook): Spelling =>
  (value) =>
    plainSentence(phrasebook.value(value));

type InductionStage =
  'searching' | 'question' | 'stopped' | 'unfounded' | DataOf<typeof QuestionsEnded>['ending'];

function stageOf(evidence: InductionEvidence): InductionStage {
  const { record, induction, founded, basis } = evidence;
  if (!founded) return 'unfounded';
  if (induction.conflicts.length > 0) return 'conflict';
  if (induction.converged) return 'converged';
  if (record.status !== 'asking') return 'stopped';
  if (openQuestion(evidence)) return 'question';
  return record.ended?.basis === basis ? record.ended.ending : 'searching';
}

function questionOf(evidence: InductionEvidence, phrasebook: Phrasebook, viewer: Viewer) {
  const question = openQuestion(evidence);
  if (!question) return null;
  const { induction, answers } = evidence;
  const clause = readClause(question.text);
  const values = matchInstance(induction.space, clause)!;
  const spell = spellingOf(phrasebook);
  return {
    id: question.id,
    number: answers.filter(({ kind }) => kind === 'label').length + 1,
    instance: phrasebook.rule(clause),
    reason: explainQuestion(induction, answers, values, spell),
    changes: induction.space.variables.flatMap(({ name, value }, i) =>
      equal(value, values[i]!) ? [] : [{ name, from: spell(value), to: spell(values[i]!) }],
    ),
    /** The viewer's answer, where it takes more than one to settle the question. */
    answered: findAnswer(question, viewer.id)?.answer ?? null,
  };
}

function inWords(
  testimony: Testimony,
  { record }: InductionEvidence,
  phrasebook: Phrasebook,
  viewer: Viewer,
) {
  const { id, accepted, instance } = testimony;
  const common = { id, accepted, instance: phrasebook.rule(instance) };
  if (testimony.kind === 'label') {
    const { answers, adjudication } = testimony.labelled;
    const by = adjudication ? [adjudication.by] : answers.map(({ member }) => member);
    return {
      ...common,
      by,
      kind: 'label',
      undoable: !adjudication && by.includes(viewer.id),
    } as const;
  }
  const { id: verdict, by, query, solution } = testimony.verdict;
  const start = accepted && query === record.query && solution === record.solution;
  return { ...common, by: [by], kind: start ? 'start' : 'verdict', verdict, query } as const;
}

/** The answers that bear on this rule, each with what it taught and how many rules it left. */
function storyOf(evidence: InductionEvidence, phrasebook: Phrasebook, viewer: Viewer) {
  const { space, unrelated } = evidence.induction;
  const related = evidence.answers.filter(({ id }) => !unrelated.includes(id));
  const told = related.map((testimony) => ({
    testimony,
    words: inWords(testimony, evidence, phrasebook, viewer),
  }));
  // The starting solution is listed first, because the method begins with it, even if rejections were given earlier.
  told.sort((a, b) => Number(b.words.kind === 'start') - Number(a.words.kind === 'start'));
  const after = (count: number) =>
    induce(
      space,
      told.slice(0, count).map(({ testimony }) => testimony),
    );
  let before: Induction | undefined;
  return told.map(({ words }, i) => {
    if (i < told.length - LESSONS_SHOWN) return { ...words, lesson: null, rules: null };
    const now = after(i + 1);
    const lesson = describeLesson(before ?? after(i), now, spellingOf(phrasebook));
    before = now;
    return { ...words, lesson, rules: now.conflicts.length > 0 ? null : countRules(now) };
  });
}

/**
 * Verdicts on solutions of the same shape that this inquiry does not count, but that a member could
 * add.
 */
async function otherVerdicts(
  view: View,
  { record, answers, induction }: InductionEvidence,
): Promise<Testimony[]> {
  const lists = await Promise.all(
    (['accepted', 'rejected'] as const).map((kind) =>
      verdictsAbout(view, record.concept, kind, LIMITS.pastVerdicts),
    ),
  );
  return lists
    .flat()
    .flatMap(toTestimony)
    .filter(
      ({ id, instance }) =>
        !answers.some((counted) => counted.id === id) && matchInstance(induction.space, instance),
    );
}

/** The different rules that can be proposed, each with its shorter form if it has one. */
function candidatesOf(evidence: InductionEvidence, phrasebook: Phrasebook) {
  const general = evidence.induction.general.slice(0, GENERAL_RULES_SHOWN).map((_, i) => i);
  const seen = new Set<string>();
  return (['best', ...general, 'specific'] as const).flatMap((rule) => {
    const [full, short] = (['full', 'short'] as const).map((form) => {
      const clause = chosenRule(evidence, { rule, form });
      return clause && phrasebook.rule(clause, { keepNames: true });
    });
    if (!full || !short || seen.has(full.clause)) return [];
    seen.add(full.clause);
    return [{ rule, full, short: short.clause === full.clause ? null : short }];
  });
}

export const inductionOverview = defineTask({
  name: 'induction-overview',
  async run(view, { inquiry, viewer }: { inquiry: number; viewer: Viewer }) {
    const [evidence, phrasebook] = await Promise.all([
      loadInductionEvidence(view, inquiry),
      loadPhrasebook(view),
    ]);
    const { record, induction, unsettled } = evidence;
    const spell = spellingOf(phrasebook);
    const rule = (levels: Levels) =>
      phrasebook.rule(buildRuleClause(induction, levels), { keepNames: true });
    const others = await otherVerdicts(view, evidence);
    return {
      concept: record.concept,
      query: record.query,
      stage: stageOf(evidence),
      question: questionOf(evidence, phrasebook, viewer),
      shape: phrasebook.rule(induction.space.general, { keepNames: true }),
      specific: rule(induction.specific),
      general: induction.general.slice(0, GENERAL_RULES_SHOWN).map(rule),
      moreGeneral: !induction.generalComplete || induction.general.length > GENERAL_RULES_SHOWN,
      rules: {
        ...countRules(induction),
        atFirst: countRules({
          ...induction,
          specific: induction.specific.map(() => 0),
          rejected: [],
        }).count,
      },
      variables: induction.variables.map(({ name, type, status, narrowest, widest }, i) => {
        const own = induction.ladders.flatMap((ladder, at) =>
          ladder.variable === i ? [{ top: ladder.top, at }] : [],
        );
        const height = (levels: Levels) =>
          own.reduce((sum, { at }) => sum + levels[at]!, 0) /
          own.reduce((sum, { top }) => sum + top, 0);
        return {
          name,
          type,
          status,
          narrowest: restrictionInWords(narrowest, spell),
          widest: restrictionInWords(widest, spell),
          value: spell(induction.space.variables[i]!.value),
          /** Where the two boundaries stand, from 0 at the accepted value to 1 at "anything". */
          span: [height(induction.specific), height(induction.widest)] as const,
        };
      }),
      answers: storyOf(evidence, phrasebook, viewer),
      conflicts: induction.conflicts,
      otherShapes: induction.unrelated.length,
      otherVerdicts: others.map((testimony) => inWords(testimony, evidence, phrasebook, viewer)),
      skipped: record.skipped.length,
      disputed: unsettled.filter(({ disputed }) => disputed).length,
      candidates: candidatesOf(evidence, phrasebook),
    };
  },
});
