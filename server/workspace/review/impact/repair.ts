/** Examines one rule of a change: which cases it covers, and how each edit would change that. */
import { isPrecedentError } from '@/server/errors';
import { howCasesDiffer } from '@/server/learn/relational-version-space/compare';
import { LIMITS } from '@/server/limits';
import { solve } from '@/server/logic/solve';
import { writeTerm } from '@/server/logic/syntax/write';
import { getArguments, callable, type Clause, isCallable, getPredicate } from '@/server/logic/term';
import { isGround } from '@/server/logic/terms';
import { listCalls } from '@/server/model/conditions/goals';
import { describeArgument } from '@/server/model/schema/get-schema';
import type { RuleLine } from '@/server/model/wording/rule-lines';
import { REFER } from '@/server/runtime/outcome';
import { dropReferral, keepReferral } from '@/server/runtime/refer';
import { withCopies } from '@/server/runtime/single-rules';
import { defineTask } from '@/server/workspace/core/task';
import { stillToBeAnswered, visibleTo } from '@/server/workspace/decisions/deciding/decisions';
import { readCase } from '@/server/workspace/decisions/deciding/judge';
import { caseInWords } from '@/server/workspace/decisions/deciding/wording';
import { maySeeLabel } from '@/server/workspace/labelling/labels/blindness';
import { type Instance, instanceId } from '@/server/workspace/labelling/labels/instances';
import type { CoverageFigures } from './coverage';
import { ConditionEditor } from './editor/change-condition';
import { dropCondition, sayAddedConditions } from './editor/edit-rule';
import { describeValues } from './editor/typed-test';
import { type RuleFocus, openFocus, ruleText } from './focus';
import type { Situation } from './situation';

const CASES_SHOWN = 8;
const DIFFERENCES_TRIED = 30;
const DIFFERENCES_SHOWN = 8;

export const examineRule = defineTask({
  name: 'examine-rule',
  async run(view, focus: RuleFocus) {
    const { situation, clause, isNo, instances, tryOut, untried } = await openFocus(view, focus);
    const { concept, phrasebook } = situation;
    const editor = new ConditionEditor(phrasebook, clause);
    const { lines } = editor.wording;
    const shorter = lines.map((_, at) => dropCondition(clause, lines, at));
    const { sample, taken, figures } = tryOut([clause, ...shorter]);

    const covered = sample.flatMap((instance, at) => {
      const outcome = taken[0]![at];
      return outcome == null
        ? []
        : [{ instance, case: instance.text, label: instance.label, outcome }];
    });
    const visible = covered.filter(({ instance }) => maySeeLabel(focus.viewer, concept, instance));
    const unlabelled = [
      ...visible.filter(({ label }) => label === null),
      ...(untried > 0 ? [] : findUnaskedCases(situation, dropReferral(clause), instances)),
    ];
    const known = new Set(sample.map(({ text }) => text));
    const inWords = (cases: readonly { case: string; label: string | null }[]) =>
      cases.slice(0, CASES_SHOWN).map((one) => ({
        case: one.case,
        instance: known.has(one.case) ? instanceId(one.case) : null,
        label: one.label,
        sentence: caseInWords(phrasebook, concept.id, one.case),
      }));
    return {
      rule: phrasebook.rule(clause, { keepNames: true }),
      figures: figures[0]!,
      concludes: concept.classes
        ? writeTerm(getArguments(clause.head).at(-1)!)
        : isNo
          ? 'no'
          : 'yes',
      conditions: lines.map((line, at) => {
        const found = editor.findTest(at);
        const test = found && {
          ...found.typed,
          tests: found.tests,
          ...describeValues(found.column),
        };
        return {
          constants: editor.listValues(at).map(({ text }) => text),
          choices: test?.choices ?? listChoices(situation, line),
          /** Where the condition is one test, what the form for changing it needs. */
          test: test ? { ...test, peer: found.peer ?? null } : null,
          without: { rule: ruleText(shorter[at]!), figures: figures[at + 1]! },
        };
      }),
      wrong: inWords(
        visible.filter(
          ({ label, outcome }) => label !== null && label !== outcome && outcome !== REFER,
        ),
      ),
      right: inWords(visible.filter(({ label, outcome }) => label === outcome)),
      unlabelled: inWords(unlabelled),
      hidden: covered.length - visible.length,
      untried,
    };
  },
});

/** The values that the facts have, for a plain goal such as "Claim is of the kind travel". */
function listChoices({ basic }: Situation, { conditions }: RuleLine): string[] {
  const [call] = listCalls(conditions.flatMap((one) => (one.kind === 'goal' ? one.goal : [])));
  if (!call || getArguments(call).length !== 2 || !basic.relation(getPredicate(call))) return [];
  const argument = { predicate: getPredicate(call), position: 1 };
  return describeValues(describeArgument(basic, argument)).choices;
}

/** Cases that the rule finds among the facts by itself, and that nobody has been asked about. */
function findUnaskedCases(
  { after, concept }: Situation,
  clause: Clause,
  asked: readonly Instance[],
) {
  if (concept.classes) return [];
  const { knowledge, heads } = withCopies(after.forConcept(concept.id), [clause]);
  const known = new Set(asked.map(({ text }) => text));
  const texts = new Set<string>();
  try {
    for (const { goal } of solve(knowledge, heads[0]!, { budget: LIMITS.scoringSteps })) {
      const text =
        isCallable(goal) &&
        isGround(goal) &&
        writeTerm(callable(clause.head.name, getArguments(goal)));
      if (text && !known.has(text) && texts.add(text).size === CASES_SHOWN) break;
    }
  } catch (error) {
    // A rule that only tests its arguments cannot list them.
    if (!isPrecedentError(error)) throw error;
  }
  return [...texts].map((text) => ({ case: text, label: null }));
}

/** FOIL's measure, smoothed: the right cases kept, times the bits that they gain in precision. */
function gain(before: CoverageFigures, after: CoverageFigures): number {
  const bits = ({ support, counterexamples }: CoverageFigures) =>
    Math.log2((support + 1) / (support + counterexamples + 2));
  return after.support * (bits(after) - bits(before));
}

/** The smallest additions that keep one case and exclude another, best first. */
export const findDifferences = defineTask({
  name: 'find-differences',
  async run(view, focus: RuleFocus & { keep: string; exclude: string }) {
    const { situation, clause, tryNarrowed } = await openFocus(view, focus);
    const compared = [focus.keep, focus.exclude].map((text) => ({
      concept: focus.concept,
      case: writeTerm(readCase(text)),
    }));
    if ((await visibleTo(view, focus.viewer, compared)).length < compared.length)
      throw stillToBeAnswered();
    const knowledge = situation.after.forConcept(focus.concept);
    const { differences, alreadyExcluded } = howCasesDiffer(knowledge, {
      rule: dropReferral(clause),
      keep: readCase(focus.keep),
      exclude: readCase(focus.exclude),
      limit: DIFFERENCES_TRIED,
    });
    const figures = await tryNarrowed([
      ...differences.map(({ rule }) => keepReferral(clause, rule)),
      clause,
    ]);
    const was = figures.at(-1);
    const { phrasebook } = situation;
    const options = differences.map(({ rule, conditions }, index) => {
      const readable = phrasebook.withReadableNames(rule);
      const before = { ...readable, body: readable.body.slice(0, -conditions.length) };
      return {
        rule: ruleText(keepReferral(clause, readable)),
        conditions: sayAddedConditions(phrasebook, before, readable),
        figures: figures[index]!,
      };
    });
    const worth = (option: { figures: CoverageFigures }) => gain(was!, option.figures);
    return {
      alreadyExcluded,
      options: options.sort((a, b) => worth(b) - worth(a)).slice(0, DIFFERENCES_SHOWN),
    };
  },
});
