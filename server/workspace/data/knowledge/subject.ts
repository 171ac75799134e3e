import type { Subject } from '@/server/workspace/core/subject';
import { describePredicate, listFindings, listPredicates } from './browse';
import { SentenceChanged, SourceRemoved, SourceSaved } from '../sources/events';
import { checkDraft, prepareSource } from './prepare';
import { decodeFile, readSource } from './read-source';
import { editedSentences, lastChange, sourceRevisions, sources } from '../sources/sources';

export const knowledgeSubject: Subject = {
  events: [SourceSaved, SourceRemoved, SentenceChanged],
  projections: [sources, sourceRevisions, editedSentences, lastChange],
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
