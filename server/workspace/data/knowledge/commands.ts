import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { templateMistake, type Template } from '@/server/logic/syntax/template';
import { defineCommand } from '@/server/workspace/core/command';
import type { Content } from '@/server/workspace/core/content';
import { SentenceChanged, SourceRemoved, SourceSaved } from '../sources/events';
import type { SourcePurpose } from '../sources/purpose';
import {
  editedSentences,
  loadStoredSource,
  listStoredSources,
  type SourceData,
  type StoredSource,
} from '../sources/sources';

/** A source that has been read and found free of errors. */
export interface PreparedSource {
  readonly data: SourceData;
  readonly content: Content;
  /** Only for tables: their schema, and the blocks of their new rows. */
  readonly schema?: Content;
  readonly rows?: readonly Content[];
  /** The revision that its author started from. Without one, any revision is replaced. */
  readonly basedOn?: number;
}

/** Names tell sources apart in proofs and messages, so no two share one. */
export function requireRoomForSource(
  { source, name }: Pick<SourceData, 'source' | 'name'>,
  present: readonly StoredSource[],
): void {
  const others = present.filter(({ id }) => id !== source);
  if (others.some((other) => other.name === name)) {
    throw new PrecedentError(
      'conflict',
      `There is already a source called “${name}”. Choose another name, or change that one.`,
    );
  }
  if (others.length >= LIMITS.sources) {
    throw new PrecedentError(
      'too-large',
      `A workspace holds at most ${LIMITS.sources} sources. Join some, or remove one.`,
    );
  }
}

export const saveSource = defineCommand({
  name: 'SaveSource',
  permission: 'curate',
  contents: ({ content }: PreparedSource) => [content],
  load: (view, { data: { source } }: PreparedSource) =>
    Promise.all([
      listStoredSources(view),
      source === null ? undefined : loadStoredSource(view, source),
    ]),
  decide({ data, basedOn }, [present, was]) {
    const fields = ['content', 'name', 'purpose'] as const;
    if (was && !was.removed && fields.every((field) => was[field] === data[field])) return [];
    if (was && was.format !== data.format) {
      throw new PrecedentError(
        'bad-input',
        `“${was.name}” is an imported table. Import it again to change it.`,
      );
    }
    if (was && basedOn !== undefined && was.revision !== basedOn) {
      throw new PrecedentError(
        'conflict',
        `“${was.name}” was changed while you were editing it. Nothing was saved.`,
      );
    }
    requireRoomForSource(data, present);
    return [SourceSaved.with(data)];
  },
});

export const removeSource = defineCommand({
  name: 'RemoveSource',
  permission: 'curate',
  load: (view, input: { source: number }) => loadStoredSource(view, input.source),
  decide: ({ source }, { name, removed }) =>
    removed ? [] : [SourceRemoved.with({ source, name })],
});

/** Brings back an earlier revision, or a removed source, as a new revision. */
export const restoreSource = defineCommand({
  name: 'RestoreSource',
  permission: 'curate',
  load: (view, { source, revision }: { source: number; revision: number }) =>
    Promise.all([listStoredSources(view), loadStoredSource(view, source, revision)]),
  decide({ source, revision }, [present, wanted]) {
    if (present.some((one) => one.revision === revision)) return [];
    const data = { ...wanted, source };
    requireRoomForSource(data, present);
    return [SourceSaved.with(data)];
  },
});

/** The change is a new revision, so it has a history and can be undone like any other. */
export const setSourcePurpose = defineCommand({
  name: 'SetSourcePurpose',
  permission: 'curate',
  load: (view, { source }: { source: number; purpose: SourcePurpose }) =>
    loadStoredSource(view, source),
  decide({ source, purpose }, was) {
    if (was.purpose === purpose) return [];
    if (was.format !== 'prolog')
      throw new PrecedentError('bad-input', `“${was.name}” is a table, so it cannot be a bias.`);
    if (was.removed)
      throw new PrecedentError('conflict', `“${was.name}” was removed. Restore it first.`);
    return [SourceSaved.with({ ...was, source, purpose })];
  },
});

interface SentenceChange {
  readonly predicate: string;
  readonly template: Pick<Template, 'variables' | 'text'> | null;
}

export const changeSentence = defineCommand({
  name: 'ChangeSentence',
  permission: 'curate',
  load: (view, { predicate }: SentenceChange) => view.get(editedSentences, predicate),
  decide({ predicate, template: given }, was) {
    const template = given && {
      variables: given.variables,
      text: given.text.trim().replace(/\.$/, ''),
    };
    const mistake = template && templateMistake({ predicate, ...template });
    if (mistake) throw new PrecedentError('bad-input', mistake);
    const same =
      was?.text === template?.text && was?.variables.join() === template?.variables.join();
    return same ? [] : [SentenceChanged.with({ predicate, template })];
  },
});
