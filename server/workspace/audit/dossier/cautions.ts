/** What a reader of a dossier should weigh before trusting its figures. Each follows from the log. */
import { formatCount, formatNumber } from '@/server/counts';
import { formatPercent } from '@/server/learn/evaluate/quality-wording';
import { FEW_CASES } from './quality';
import type { ReleaseDossier } from './release';

type Facts = Omit<ReleaseDossier, 'cautions'>;

/** Krippendorff's guide is to draw only tentative conclusions below 0.8, and none below 0.667. */
const RELIABLE_ALPHA = 0.8;
const LEAST_ALPHA = 0.667;

function cautionAboutQuality({ rules, measures, bestMeasure, use, learningRuns }: Facts) {
  if (rules.length === 0) return [];
  const own = measures.filter(({ isOfTheseRules }) => isOfTheseRules);
  const best = own.find(({ kind }) => kind === bestMeasure);
  const isCheckedInUse = own.some(({ kind }) => kind === 'spot-checks' || kind === 'reported');
  const isValidated = own.some(({ kind }) => kind === 'cross-validated');
  return [
    !best &&
      'These rules have not been measured on any case that was unknown to whoever made them, so nothing here says how they do on new cases.',
    own.length < measures.length &&
      'The rules were changed after they were learned, so the cross-validation below is of other rules.',
    best?.report.verdict === 'not-better' &&
      `By the best measure here (${best.title.toLowerCase()}), the rules do no better than always giving the same answer.`,
    best?.report.verdict === 'unclear' &&
      `By the best measure here (${best.title.toLowerCase()}), the rules are not clearly better than always giving the same answer.`,
    best &&
      best.report.cases < FEW_CASES &&
      `The best measure here rests on only ${formatCount(best.report.cases, 'case')}. Read its interval, and not its single figure.`,
    isValidated &&
      learningRuns > 1 &&
      `Rules were learned ${formatNumber(learningRuns)} times before this release. If the best-looking result was chosen, its cross-validation is somewhat too good.`,
    use &&
      use.decisions > 0 &&
      !isCheckedInUse &&
      `None of the ${formatCount(use.decisions, 'decision')} under this release has been checked by a spot check or a reported outcome.`,
    ...(use?.declines ?? []).map(
      ({ rule, cases, right, since, kind }) =>
        `${rule ? `Rule ${rule}` : rule === 0 ? 'The outcome where no rule fits' : 'The release'} has got worse in use: it was right in ${formatNumber(right)} of ${formatNumber(cases)} ${kind === 'report' ? 'reported outcomes' : 'spot checks'} since ${since}.`,
    ),
  ];
}

function cautionAboutLabels({ data, agreement, people }: Facts) {
  const { labelled, imported, byOneAnswer, disputed, notBlind, inBulk } = data;
  const alpha = agreement.krippendorffAlpha;
  const share = (part: number) =>
    part === labelled
      ? `All ${formatCount(labelled, 'label')}`
      : `${formatNumber(part)} of the ${formatCount(labelled, 'label')} (${formatPercent(part / labelled)})`;
  const rare = data.classes.filter(({ cases }) => cases < FEW_CASES);
  return [
    people.some(({ simulated }) => simulated) &&
      'Some of those behind these rules are simulated members of an example, and not people.',
    imported > 0 &&
      `${share(imported)} came in a file. The log does not show who first gave them, or how carefully.`,
    byOneAnswer > 0 && `${share(byOneAnswer)} had one person’s answer and no second opinion.`,
    alpha !== null &&
      alpha < RELIABLE_ALPHA &&
      `The people who answered ${alpha < LEAST_ALPHA ? 'often disagreed' : 'agreed only moderately'} (alpha ${alpha.toFixed(2)}), so the labels are themselves uncertain.`,
    disputed > 0 &&
      `The answers disagreed on ${formatCount(disputed, 'case')}, with each other or with an imported label, and no reviewer had decided. Such cases are left out of learning and of the figures for that time, and they tend to be the hard ones.`,
    data.erased > 0 &&
      `Since the release, ${formatCount(data.erased, 'case')} of that time ${data.erased === 1 ? 'has' : 'have'} been erased. The counts of labels include them and the fit leaves them out. Learning again may no longer give these rules.`,
    rare.length > 0 &&
      `There were few labelled cases of ${rare.map(({ name, cases }) => `“${name}” (${cases})`).join(', ')}, so figures for ${rare.length === 1 ? 'that class' : 'those classes'} are rough.`,
    !data.isBlind &&
      'Blind answering was off, so people could see each other’s answers and the rules’ outcomes.',
    notBlind > 0 &&
      `For ${formatCount(notBlind, 'answer')}, the person had already seen what the rules make of the case.`,
    inBulk > 0 &&
      `For ${formatCount(inBulk, 'answer')}, one answer was given to many cases at once.`,
  ];
}

export function listCautions(facts: Facts): string[] {
  const { rules, review, data, replacedBy, concept } = facts;
  const tested = data.columns.protected.filter((header) => data.columns.used.includes(header));
  const flagged = rules.filter(({ flag }) => flag !== null).map(({ id }) => id);
  return [
    replacedBy !== null &&
      `These rules are no longer in force. Release ${replacedBy} replaced them.`,
    flagged.length > 0 &&
      `The evidence behind ${flagged.length === 1 ? 'rule' : 'rules'} ${flagged.join(', ')} has changed, and no reviewer has looked at that yet.`,
    review.approvals.every(({ isInvolved }) => isInvolved) &&
      'Only people who proposed or edited this release approved it. It had no independent approval.',
    ...cautionAboutQuality(facts),
    ...cautionAboutLabels(facts),
    rules.length > 0 &&
      concept.kind === 'definition' &&
      (data.columns.protected.length === 0
        ? 'No column is marked as protected, so nothing here compares outcomes between groups of people.'
        : tested.length > 0
          ? `The rules use ${tested.join(', ')}, which the team has marked as protected.`
          : 'No rule uses a protected column, but other columns can stand in for one.'),
  ].filter((caution) => typeof caution === 'string');
}
