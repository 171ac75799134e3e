/** Says in sentences what a change of classes would touch. */
import type { ReactNode } from 'react';
import { CasesLink } from '@/components/cases/links';
import { conceptName, count, number } from '@/components/ui/format';
import type { Outputs } from '@/server/api/root';
import { COLUMN, makeFilter } from '@/server/workspace/cases/address';
import { coefficient } from '../labels/agreement-tables';

export type ChangePreview = NonNullable<Outputs['classes']['preview']>;

const AND = new Intl.ListFormat('en-GB');
const quote = (names: readonly string[]) => AND.format(names.map((name) => `“${name}”`));
const agree = (amount: number, one: string, many: string) => (amount === 1 ? one : many);

function listRenameEffects(preview: ChangePreview, labelled: ReactNode): ReactNode[] {
  const { kind, into, answers, imported, gold, disputesEnded, tests, costs } = preview;
  const among = [
    imported > 0 && `${number(imported)} imported`,
    gold > 0 && `${number(gold)} gold`,
  ];
  const followers = [tests > 0 && count(tests, 'saved test'), costs > 0 && count(costs, 'cost')];
  const list = (parts: (string | false)[]) => AND.format(parts.filter((part) => part !== false));
  return [
    <>
      The label of {labelled}
      {among.some(Boolean) && ` (${list(among)})`} will be {quote(into)}.
    </>,
    answers > 0 && `${count(answers, 'answer')} will count for it. None is lost.`,
    disputesEnded > 0 &&
      `${count(disputesEnded, 'dispute')} will end, because the answers then agree.`,
    followers.some(Boolean) &&
      `${list(followers)} will follow.${kind === 'merge' && costs > 0 ? ' Where the two classes have different costs, the higher stays.' : ''}`,
    'Files, saved views and unsent answers may go on using the earlier name.',
    kind === 'merge' && 'A merge cannot be undone. A later split would ask the cases again.',
  ];
}

function listSplitEffects(preview: ChangePreview, labelled: ReactNode): ReactNode[] {
  const { from, into, cases, labels, answers, gold, isAssigned } = preview;
  return [
    <>
      {labelled} with this label
      {cases > labels &&
        `, and ${count(cases - labels, 'unsettled case')} for which it was named,`}{' '}
      will go to the front of the queue, without a label.
    </>,
    answers > 0 &&
      `${count(answers, 'answer')} to them will be set aside. They stay on record, but count no more towards labels or agreement.`,
    isAssigned && cases > 0 && 'You will need to assign them to people again, under Set-up.',
    gold > 0 && `${count(gold, 'gold case')} will be ordinary again.`,
    into.includes(from)
      ? `People will be offered ${quote(into)}.`
      : `“${from}” will be retired, and people will be offered ${quote(into)}.`,
  ];
}

function listRetireEffects({ from, gold }: ChangePreview, labelled: ReactNode): ReactNode[] {
  return [
    `People will no longer be offered “${from}”. You can offer it again at any time.`,
    <>
      The label stays on {labelled}, but new rules are not learned from those. To have them answered
      again, split the class instead.
    </>,
    gold > 0 && `${count(gold, 'gold case')} of this class will no longer be asked.`,
  ];
}

const LISTERS = {
  rename: listRenameEffects,
  merge: listRenameEffects,
  split: listSplitEffects,
  retire: listRetireEffects,
};

function listRuleEffects({ kind, from, into, rules, dependents, tests }: ChangePreview) {
  const isKept = kind === 'split' && into.includes(from);
  const next = isKept
    ? 'Learn again once the cases are answered.'
    : 'You will be offered a proposal that changes that.';
  return [
    rules > 0 &&
      `${count(rules, 'released rule')} will go on giving “${from}”, so no decision changes yet. ${next}`,
    dependents.length > 0 &&
      `The released rules for ${quote(dependents.map(conceptName))} ask for this class, and will need a proposal of their own.`,
    (kind === 'split' || kind === 'retire') &&
      tests > 0 &&
      `${count(tests, 'saved test')} still ${agree(tests, 'expects', 'expect')} “${from}”.`,
  ];
}

export function Effects({ concept, preview }: { concept: string; preview: ChangePreview }) {
  const { kind, from, into, labels, agreement } = preview;
  const query = { concept, where: [makeFilter(COLUMN.label, 'is', from)] };
  const labelled = (
    <CasesLink query={labels > 0 ? query : undefined} target="_blank">
      {count(labels, 'case')}
    </CasesLink>
  );
  const [before, after] = [agreement.before, agreement.after].map(coefficient);
  const effects = [
    ...LISTERS[kind](preview, labelled),
    before !== after && `Agreement (Krippendorff’s alpha) will go from ${before} to ${after}.`,
    ...listRuleEffects(preview),
  ];
  return (
    <div role="status" aria-label="What will change" className="rounded-lg bg-sunken p-3.5">
      <p className="font-medium wrap-anywhere">
        {kind === 'merge' ? `“${from}” and ${quote(into)} will be one class` : 'What will change'}
      </p>
      <ul className="mt-1 list-disc space-y-1 pl-5 wrap-anywhere">
        {effects.map((effect, at) => effect && <li key={at}>{effect}</li>)}
      </ul>
    </div>
  );
}
