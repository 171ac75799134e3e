/** Tells the owner what an erasure destroys and what it has to leave. No sentence repeats a value. */
import { formatCount } from '@/server/counts';
import type { ErasureFinding } from '@/server/workspace/core/erasure-events';
import type { RecordedEvent } from '@/server/workspace/core/event';
import { ReleaseMade } from '@/server/workspace/data/rule-base/events';
import { SourceSaved } from '@/server/workspace/data/sources/events';
import { ImportRequested } from '@/server/workspace/data/tables/events';
import { groupBy } from '@/server/workspace/decisions/monitoring/figures';
import { FileDecided } from '@/server/workspace/decisions/outcomes/events';
import type { ContentChanges } from './contents';
import type { ErasedSource } from './rows';
import type { Loss, Sweep } from './sweep';

const MOST_EVENTS_NAMED = 2000;
const MOST_NAMES = 10;

function find(text: string, events: readonly { position: number }[] = []): ErasureFinding {
  const positions = [...new Set(events.map(({ position }) => position))].sort((a, b) => a - b);
  return { text, events: positions.slice(0, MOST_EVENTS_NAMED) };
}

function quoteNames(all: readonly string[]): string {
  const names = [...new Set(all)];
  const more = names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : '';
  return (
    names
      .slice(0, MOST_NAMES)
      .map((name) => `“${name}”`)
      .join(', ') + more
  );
}

/** What the erasable parts of each type of event are, with # for their count and its noun. */
const PARTS: Readonly<Record<string, readonly [noun: string, sentence: string]>> = {
  DecisionMade: ['decision', 'The values and reasons of #'],
  DecisionChallenged: ['challenge', 'The notes and values of #'],
  InstancesFlagged: ['challenge', 'The notes that went to a reviewer with #'],
  OutcomesReported: ['report', 'The protected values in # of true outcomes'],
  CaseFactsKept: ['record', 'The values that decisions sent to the team, in #'],
  TestCaseSaved: ['saved test', '#'],
  Classified: ['answer', 'The notes on #'],
  Adjudicated: ['decision', 'The notes on # by reviewers'],
  QueryAsked: ['question', '# under Ask'],
  SolutionJudged: ['verdict', '# under Ask, with the proofs that were shown'],
  CaseViewSaved: ['saved view', '#'],
  inquiry: ['event', 'The values in the questions of inquiries, in #'],
  ProposalCommented: ['comment', '# on proposals'],
};

function chooseKind({ type, data }: RecordedEvent): string {
  if (typeof (data as { inquiry?: unknown }).inquiry === 'number') return 'inquiry';
  return Object.hasOwn(PARTS, type) ? type : '';
}

function describeParts(events: readonly RecordedEvent[]): ErasureFinding[] {
  return groupBy(events, chooseKind).map(([type, some]) => {
    const [noun, sentence] = PARTS[type] ?? ['other event', 'What # said about these cases'];
    return find(`${sentence.replace('#', formatCount(some.length, noun))}.`, some);
  });
}

const holdsFile = ({ event }: Loss) => ImportRequested.is(event) || FileDecided.is(event);
const isAboutContent = (loss: Loss) => holdsFile(loss) || SourceSaved.is(loss.event);

function listFileNames({ event, parts }: Loss): string[] {
  if (FileDecided.is(event)) return [event.data.name];
  const files = ImportRequested.is(event) ? event.data.choices.files : [];
  return parts.map(({ key }) => files[Number(key.split('.').at(-1))]!.name);
}

export interface Findings {
  readonly sources: readonly ErasedSource[];
  readonly sweep: Sweep;
  readonly contents: ContentChanges;
  /** The names of uploads of other tables that hold an erased value, by the position of their import. */
  readonly strayFiles: ReadonlyMap<number, readonly string[]>;
  /** The names of tables with rows that are not erased, and that hold an erased value or id. */
  readonly strayTables: readonly string[];
  readonly endedInquiries: number;
}

export function listErased({
  sources,
  sweep,
  contents,
  endedInquiries,
}: Findings): ErasureFinding[] {
  const rows = sources.flatMap(({ erased }) =>
    groupBy(erased, ({ name }) => name).map(([name, tables]) => {
      const count = new Set(tables.flatMap(({ ids }) => ids)).size;
      return find(`${formatCount(count, 'row')} of the table “${name}”, in every version of it.`);
    }),
  );
  const files = sweep.losses.filter(holdsFile);
  const names = files.flatMap(listFileNames);
  const releases = contents.rewrittenFor.filter((event) => ReleaseMade.is(event));
  const others = contents.rewrittenFor.filter((event) => !ReleaseMade.is(event));
  const when = (count: number, text: string, events?: readonly RecordedEvent[]) =>
    count > 0 ? [find(text, events)] : [];
  return [
    ...rows,
    ...when(
      names.length,
      `${formatCount(names.length, 'uploaded file')}, which can only be erased whole: ${quoteNames(names)}. The rows of other cases stay in their tables.`,
      files.map(({ event }) => event),
    ),
    ...describeParts(
      sweep.losses.filter((loss) => !isAboutContent(loss)).map(({ event }) => event),
    ),
    ...when(
      releases.length,
      `Their values among the known values of ${formatCount(releases.length, 'release')}.`,
      releases,
    ),
    ...when(
      contents.changedReleases.length,
      `Their rows in the reference data that ${formatCount(contents.changedReleases.length, 'release')} fixed. Cases that depend on those rows may now be decided otherwise.`,
      contents.changedReleases,
    ),
    ...when(
      others.length,
      `Their values in ${formatCount(others.length, 'stored record')} of learning or of challenges.`,
      others,
    ),
    ...when(
      endedInquiries,
      `Learning that is under way and has seen these cases is ended (${endedInquiries}).`,
    ),
    find('Every file that is waiting in the preview of an import. It has to be chosen again.'),
  ];
}

/** Why an event that holds an erased value has to stay. */
function explainHolder(event: RecordedEvent): string {
  if (SourceSaved.is(event) && event.data.format === 'prolog')
    return `The source “${event.data.name}” is written in Prolog and mentions these cases or their values. Precedent cannot erase from such a text. You can edit it, but its earlier versions stay.`;
  if (ReleaseMade.is(event) || /^Proposal(Opened|Revised)$/.test(event.type))
    return 'A proposal or a release holds one of their values, in a rule or in its description. Rules that were reviewed stay as they are. You can replace such a rule, but the earlier one stays in History.';
  if (/^(Import|Column|Source)/.test(event.type))
    return 'One of their values is in the name or the settings of an import, or in a Prolog file that was uploaded.';
  if (/^(Guidelines|Class[A-Z])/.test(event.type))
    return 'The guidelines hold one of their values. You can edit them, but their earlier versions stay.';
  return 'One of their values also occurs in something that is not about these cases, such as a note or a decision on another case.';
}

export function listRemaining(findings: Findings): ErasureFinding[] {
  const { sources, sweep, contents, strayFiles, strayTables } = findings;
  const isOld = ({ event, parts }: Loss) => parts.some(({ key }) => !event.commitments?.[key]);
  const old = sweep.losses.filter(isOld);
  const oldTexts = old.filter((loss) => !isAboutContent(loss)).map(({ event }) => event);
  const hasOldContent =
    old.length > oldTexts.length || sources.some((one) => one.wholeRevisions.size > 0);
  return [
    find('The ids of the cases, the classes that people answered, and the outcomes of decisions.'),
    ...sources.flatMap(({ shared }) =>
      shared.map(({ table, ids }) =>
        find(
          `${formatCount(ids.length, 'row')} of the table “${table}”, which other cases refer to as well.`,
        ),
      ),
    ),
    ...strayTables.map((name) =>
      find(
        `Other rows, in “${name}”, mention one of their values or have the same id. Erase those cases too if they are about the same people.`,
      ),
    ),
    ...[...strayFiles].map(([position, names]) =>
      find(
        `${quoteNames(names)}, which was imported into another table, holds one of their values.`,
        [{ position }],
      ),
    ),
    ...groupBy([...sweep.holders, ...contents.holders], explainHolder).map(([text, events]) =>
      find(text, events),
    ),
    ...describeParts(oldTexts).map(({ text, events }) => ({
      text: `Stored by an earlier version, inside the chain of hashes: ${text[0]!.toLowerCase()}${text.slice(1)} No page or API call shows this any more, but it stays in the database and in audit files.`,
      events,
    })),
    ...(hasOldContent
      ? [
          find(
            'An earlier version recorded plain hashes of the erased files and tables. They hold no value, but someone who has such a file can tell that it was here.',
          ),
        ]
      : []),
    find('A limit in a rule, such as “at most 539”, which may be the value of an erased case.'),
    find('Backups, and audit files and exports that were made before.'),
  ];
}
