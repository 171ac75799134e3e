import type { Knowledge } from '@/server/logic/knowledge';
import { isFactBlock, expandPart, type SourceRule } from '@/server/logic/knowledge/source';
import { lintKnowledge } from '@/server/logic/lint/lint';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { defineTask } from '@/server/workspace/core/task';
import { requireFound } from '@/server/workspace/core/view';
import { loadWorkspaceKnowledge } from './load';
import { loadPhrasebook } from './phrasebook';
import { editedSentences } from '../sources/sources';

export function predicateSummary(knowledge: Knowledge, phrasebook: Phrasebook, predicate: string) {
  const { variables, text } = phrasebook.template(predicate);
  return {
    predicate,
    template: { variables, text },
    sentence: phrasebook.predicate(predicate),
    guessed: !phrasebook.states(predicate),
    ...knowledge.count(predicate),
  };
}

/** Predicates whose name or sentence holds `search`, those with rules first. */
export const listPredicates = defineTask({
  name: 'list-predicates',
  async run(view, { search, offset, limit }: { search: string; offset: number; limit: number }) {
    const [knowledge, phrasebook] = await Promise.all([
      loadWorkspaceKnowledge(view),
      loadPhrasebook(view),
    ]);
    const wanted = search.toLowerCase();
    const matching = knowledge
      .predicates()
      .filter((predicate) =>
        `${predicate} ${phrasebook.template(predicate).text}`.toLowerCase().includes(wanted),
      )
      .sort(
        (a, b) => Number(knowledge.isDefinedByFacts(a)) - Number(knowledge.isDefinedByFacts(b)),
      );
    return {
      items: matching
        .slice(offset, offset + limit)
        .map((predicate) => predicateSummary(knowledge, phrasebook, predicate)),
      total: matching.length,
      nextCursor: offset + limit < matching.length ? offset + limit : null,
    };
  },
});

/** A page of a predicate's clauses. Whole blocks of facts before it are skipped unread. */
function clausesFrom(
  knowledge: Knowledge,
  predicate: string,
  offset: number,
  limit: number,
): SourceRule[] {
  const clauses: SourceRule[] = [];
  let skip = offset;
  for (const part of knowledge.definition(predicate)?.parts ?? []) {
    const size = isFactBlock(part) ? part.facts.size : 1;
    if (skip >= size) {
      skip -= size;
      continue;
    }
    for (const clause of expandPart(knowledge.constants, predicate, part)) {
      if (skip > 0) skip--;
      else if (clauses.push(clause) === limit) return clauses;
    }
  }
  return clauses;
}

export const describePredicate = defineTask({
  name: 'describe-predicate',
  async run(
    view,
    { predicate, offset, limit }: { predicate: string; offset: number; limit: number },
  ) {
    const [knowledge, phrasebook, edited] = await Promise.all([
      loadWorkspaceKnowledge(view),
      loadPhrasebook(view),
      view.get(editedSentences, predicate),
    ]);
    requireFound(knowledge.definition(predicate), `predicate ${predicate}`);
    const about = predicateSummary(knowledge, phrasebook, predicate);
    const clauses = clausesFrom(knowledge, predicate, offset, limit);
    return {
      ...about,
      edited: edited !== undefined,
      items: clauses.map((clause) => ({
        rule: phrasebook.rule(clause),
        place: clause.place,
        promoted: clause.promoted,
      })),
      nextCursor: offset + limit < about.facts + about.rules ? offset + limit : null,
    };
  },
});

export const listFindings = defineTask({
  name: 'list-findings',
  async run(view) {
    // The copies that releases keep stand in no text that anyone could correct.
    const knowledge = (await loadWorkspaceKnowledge(view)).mapSources((source) =>
      source.name === undefined ? { constants: source.constants, parts: new Map() } : source,
    );
    return lintKnowledge(knowledge);
  },
});
