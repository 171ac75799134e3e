/** A change as one member sees it on the page: figures for everyone, cases for those who may see them. */
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { writeTerm } from '@/server/logic/syntax/write';
import { isCallable } from '@/server/logic/term';
import { REFER } from '@/server/runtime/outcome';
import type { Viewer } from '@/server/workspace/core/roles';
import { defineTask } from '@/server/workspace/core/task';
import { loadStakes } from '@/server/workspace/data/concepts/wishes';
import { visibleTo } from '@/server/workspace/decisions/deciding/decisions';
import type { StoredCase } from '@/server/workspace/decisions/deciding/stored-case';
import { caseInWords } from '@/server/workspace/decisions/deciding/wording';
import { maySeeLabel } from '@/server/workspace/labelling/labels/blindness';
import { checkGaps } from './by-group/checks';
import { reportGroups } from './by-group/report';
import type { RuleChange } from '../proposals/events';
import { loadProposal } from '../proposals/proposals';
import { loadCircumstances, assessStanding } from '../proposals/standing';
import { diffFoundations } from '../releases/foundation-diff';
import type { CaseChange, Shift } from './changes';
import { buildClearance, type Tried, tryProposal } from './clear';
import { breaksAdjudicated, type Consequences, assessConsequences } from './consequences';
import { computeRuleFigures, notSettledByReferral, notTakenBy } from './coverage';
import { countGroupedCases } from './groups';
import { checkOverlap } from './overlap';
import { stepsOver } from './queries';
import { withIdleRules } from './runs';
import { scoreChange } from './scores';
import { type Situation, compileBeforeAndAfter } from './situation';
import { surveyCases } from './survey';
import { countTableFigures } from './table-figures';

const SHOWN = 100;

const rankOf = (change: CaseChange) =>
  breaksAdjudicated(change) ? 0 : { breaks: 1, changes: 2, mends: 3 }[change.effect];

function shown(
  phrasebook: Phrasebook,
  one: Pick<StoredCase, 'case'> & Shift & { concept: string },
) {
  const { concept, before, after } = one;
  return {
    concept,
    case: one.case,
    sentence: caseInWords(phrasebook, concept, one.case),
    before,
    after,
  };
}

function casesFor({ situation: { phrasebook }, survey }: Tried, viewer: Viewer) {
  const { tried, untried, changed } = survey;
  const counts = { breaks: 0, changes: 0, mends: 0, hidden: 0, referred: 0 };
  const worstFirst: CaseChange[][] = [[], [], [], []];
  for (const change of changed) {
    counts[change.effect]++;
    if (change.after === REFER) counts.referred++;
    const ofRank = worstFirst[rankOf(change)]!;
    if (!maySeeLabel(viewer, change.concept, change.instance)) counts.hidden++;
    else if (ofRank.length < SHOWN) ofRank.push(change);
  }
  return {
    tried,
    untried,
    skipped: survey.shortfall.skipped,
    changed: changed.length,
    broken: counts.breaks,
    mended: counts.mends,
    referred: counts.referred,
    hidden: counts.hidden,
    items: worstFirst
      .flat()
      .slice(0, SHOWN)
      .map(({ concept, instance, effect, ...shift }) => ({
        ...shown(phrasebook, { ...shift, concept: concept.id, case: instance.text }),
        instance: instance.id,
        effect,
        label: instance.label,
        adjudicated: instance.adjudication !== undefined,
      })),
  };
}

async function logFor(
  { view, phrasebook, concept }: Situation,
  { queries, decisions, tests }: Consequences,
  viewer: Viewer,
) {
  const differing = queries.filter(({ gained, lost }) => gained + lost > 0);
  const asCases = differing.map((query) => ({
    ...query,
    concept: isCallable(query.goal) ? concept.id : '',
    case: writeTerm(query.goal),
  }));
  const failing = tests.filter(({ after, expected }) => after !== expected);
  const visible = async <Item extends { concept: string; case: string }>(items: readonly Item[]) =>
    (await visibleTo(view, viewer, items)).slice(0, SHOWN);
  return {
    queries: {
      tried: queries.length,
      changed: differing.length,
      steps: stepsOver(queries),
      items: (await visible(asCases)).map(({ id, goal, gained, lost }) => ({
        id,
        sentence: phrasebook.goal(goal),
        gained,
        lost,
      })),
    },
    decisions: {
      tried: decisions.tried,
      changed: decisions.changed.length,
      items: (await visible(decisions.changed)).map((one) => ({
        ...shown(phrasebook, one),
        id: one.id,
      })),
    },
    failingTests: (await visible(failing)).map((one) => ({
      ...shown(phrasebook, one),
      id: one.id,
      expected: one.expected,
    })),
  };
}

async function assess(tried: Tried, viewer: Viewer) {
  const { situation, survey, consequences } = tried;
  const { rules, plan, concept, foundation, phrasebook } = situation;
  const sample = survey.groups.filter(({ fits }) => fits !== null);
  const fits = rules.map((_, at) => sample.map((group) => group.fits![at] ?? null));
  const isSampled =
    survey.untried + survey.shortfall.skipped > 0 || sample.length < survey.groups.length;
  const labelled = survey.groups.filter(({ label }) => label !== null);
  const byGroup = reportGroups(situation, survey);
  const stakes = await loadStakes(situation.view, concept);
  return {
    release: situation.release,
    foundation: foundation.digest,
    helpers: diffFoundations(
      phrasebook,
      foundation.replaced,
      foundation.planned,
      foundation.definitions,
    ),
    rules: rules.map(({ id }, at) => ({
      id,
      ...computeRuleFigures(
        (plan.ordered ? notTakenBy : notSettledByReferral)(fits.slice(0, at), fits[at]!),
        sample,
      ),
    })),
    table: countTableFigures(situation, sample),
    /** Set where the figures of each rule come from only so many of the cases. */
    sampled: isSampled ? countGroupedCases(sample) : null,
    labelled: scoreChange(concept, labelled, { ...stakes, heldOut: false }),
    heldOut: scoreChange(
      concept,
      labelled.filter(({ heldOut }) => heldOut),
      { ...stakes, heldOut: true },
    ),
    byGroup,
    cases: casesFor(tried, viewer),
    ...(await logFor(situation, consequences, viewer)),
    checks: consequences.checks
      .map((check) =>
        check.kind === 'runs' && !isSampled ? withIdleRules(check, situation, fits) : check,
      )
      .toSpliced(-2, 0, checkOverlap(situation, fits, sample), ...checkGaps(byGroup)),
  };
}

type Assessment = Awaited<ReturnType<typeof assess>>;

interface Looking {
  readonly viewer: Viewer;
  /** For first figures, from a sample of a large concept's cases. */
  readonly sample?: boolean;
}

/** For a change that is still being written. */
export const assessChange = defineTask({
  name: 'assess-change',
  lane: 'trial',
  async run(view, input: Looking & { concept: string; change: RuleChange }): Promise<Assessment> {
    const situation = await compileBeforeAndAfter(view, input.concept, input.change);
    const survey = await surveyCases(situation, { learnedUpTo: Infinity, sample: input.sample });
    const consequences = await assessConsequences(situation, survey);
    return assess({ situation, survey, consequences }, input.viewer);
  },
});

export const assessProposal = defineTask({
  name: 'assess-proposal',
  lane: 'trial',
  async run(view, input: Looking & { proposal: number }) {
    const proposal = await loadProposal(view, input.proposal);
    const tried = await tryProposal(view, proposal, { sample: input.sample });
    const clearance = await buildClearance(proposal, tried);
    const { givesUp } = clearance;
    const { reviews, missing } = assessStanding(
      proposal,
      await loadCircumstances(view, proposal),
      clearance,
    );
    return {
      ...(await assess(tried, input.viewer)),
      revision: proposal.revision,
      reviews: reviews.map(({ by, kind, lapse, ...review }) => ({
        by,
        kind,
        lapse,
        own: 'own' in review && review.own,
      })),
      /** Why it cannot be promoted yet. */
      obstacles: [...missing, ...clearance.blockers, ...(givesUp ? [givesUp] : [])],
      /** The one of those that a reviewer may override. */
      overridable: givesUp ?? null,
    };
  },
});
