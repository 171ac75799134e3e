import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { describePredicate, listFindings, listPredicates } from './browse';
import { referenceSources } from '../sources/reference-data';
import {
  ReferenceDataMarked,
  SentenceChanged,
  SourceRemoved,
  SourceSaved,
} from '../sources/events';
import { checkDraft, prepareSource } from './prepare';
import { CaseFactsKept, queuedFacts } from './queued-facts';
import { decodeFile, readSource } from './read-source';
import {
  editedSentences,
  lastChange,
  sourceRevisions,
  sources,
  sourcesBeforeUpgrade,
} from '../sources/sources';

export const knowledgeSubject: WorkspaceSubject = {
  events: [SourceSaved, SourceRemoved, SentenceChanged, ReferenceDataMarked, CaseFactsKept],
  projections: [
    sources,
    sourceRevisions,
    editedSentences,
    lastChange,
    referenceSources,
    sourcesBeforeUpgrade,
    queuedFacts,
  ],
  tasks: [
    checkDraft,
    prepareSource,
    listPredicates,
    describePredicate,
    listFindings,
    readSource,
    decodeFile,
  ],
};
