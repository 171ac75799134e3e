/** All that one case's page shows, apart from its values, which its card has. */
import { decide } from '@/server/runtime/decide';
import { writeOutcome } from '@/server/runtime/decision';
import type { EventType, RecordedEvent } from '@/server/workspace/core/event';
import { on, type Projection, put } from '@/server/workspace/core/projection';
import { defineTask } from '@/server/workspace/core/task';
import { list, requireFound, type View } from '@/server/workspace/core/view';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { loadConceptKnowledge } from '@/server/workspace/data/knowledge/load';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { DecisionMade } from '@/server/workspace/decisions/deciding/events';
import { parseCase } from '@/server/workspace/decisions/deciding/judge';
import {
  maySeeLabel,
  maySeeOutcome,
  namesOtherAnswerer,
} from '@/server/workspace/labelling/labels/blindness';
import * as events from '@/server/workspace/labelling/labels/events';
import { type Instance, isPresent, type Scope } from '@/server/workspace/labelling/labels/instance';
import { instanceKey, instances } from '@/server/workspace/labelling/labels/instances';
import type { Viewer } from '@/server/workspace/core/roles';
import { toStoredValue } from './fact-reader';
import { caseInWords } from '@/server/workspace/decisions/deciding/wording';
import { plainSentence } from '@/server/model/wording/sentence';

const EVENTS_SHOWN = 100;
/** Decisions have no index by case, so only this many of the concept's latest are looked through. */
const DECISIONS_SEARCHED = 1000;

const ABOUT_ONE_CASE = [
  events.Classified,
  events.ReasonsGiven,
  events.ClassificationRetracted,
  events.Adjudicated,
  events.DisputeChanged,
  events.LabelChanged,
] as readonly unknown[] as readonly EventType<Scope & { instance: string }>[];

/** For each case, the positions of the events that are about it alone. */
export const caseEvents: Projection<number> = {
  name: 'case-event',
  version: 2,
  folds: ABOUT_ONE_CASE.map((type) =>
    on(type, ({ data, position }) =>
      data.inquiry === null ? put<number>([data.concept, data.instance, position], position) : [],
    ),
  ),
};

interface CaseRequest {
  readonly concept: string;
  readonly instance: string;
  readonly viewer: Viewer;
}

async function loadCase(view: View, request: CaseRequest) {
  const scope = { concept: request.concept, inquiry: null };
  const [concept, found] = await Promise.all([
    loadConcept(view, request.concept),
    view.get(instances, instanceKey(scope, request.instance)),
  ]);
  const instance = requireFound(found, 'such case');
  return {
    concept,
    instance,
    seesLabel: maySeeLabel(request.viewer, concept, instance),
    seesOutcome: maySeeOutcome(request.viewer, concept, instance),
  };
}

async function listDecisions(view: View, { concept, text }: Instance) {
  const latest = await view.latest(DecisionMade, { concept, limit: DECISIONS_SEARCHED });
  return latest.filter(({ data }) => data.case === text).map(({ position }) => position);
}

/**
 * The case's latest events, newest first. Of a hidden case only its arrival is told, since even the
 * number of its events would say whether people disagree about it.
 */
export async function loadCaseHistory(view: View, request: CaseRequest): Promise<RecordedEvent[]> {
  const { concept, instance, seesLabel, seesOutcome } = await loadCase(view, request);
  const range = { prefix: [concept.id, instance.id], descending: true, limit: EVENTS_SHOWN };
  const [own, decisions] = await Promise.all([
    seesLabel ? list(view, caseEvents, range) : [],
    seesOutcome ? listDecisions(view, instance) : [],
  ]);
  const imported = seesLabel && instance.imported ? [instance.imported.position] : [];
  const positions = [instance.added, ...imported, ...own, ...decisions.slice(0, EVENTS_SHOWN)];
  const found = await view.events([...new Set(positions)]);
  // Where names are hidden from adjudicators, the history must not tell who gave which answer.
  const isHidden = (event: RecordedEvent) =>
    concept.workflow.hideNames && namesOtherAnswerer(request.viewer, event);
  return found.filter((one) => !isHidden(one)).reverse();
}

/** Needs no index of the concept's cases, so it costs the same however many there are. */
export const explainCase = defineTask({
  name: 'explain-case',
  async run(view, request: CaseRequest) {
    const { concept, instance, seesOutcome } = await loadCase(view, request);
    const [knowledge, phrasebook] = await Promise.all([
      loadConceptKnowledge(view, concept.id),
      loadPhrasebook(view),
    ]);
    const given = parseCase({ case: instance.text, facts: '' });
    const hasRules = knowledge.has(concept.id);
    const decision =
      hasRules && seesOutcome
        ? decide({ concept: concept.id, knowledge, phrasebook }, given, { reasons: true })
        : undefined;
    const promoted = decision?.rule?.promoted;
    return {
      name:
        given.subjects.length === 1
          ? String(toStoredValue(given.subjects[0]!))
          : plainSentence(caseInWords(phrasebook, concept.id, instance.text)),
      isPresent: isPresent(instance),
      hasRules,
      decision: decision
        ? {
            outcome: writeOutcome(decision),
            rule: promoted === undefined ? null : Number(promoted),
            conclusion: decision.conclusion,
            reasons: decision.reasons,
          }
        : null,
    };
  },
});
