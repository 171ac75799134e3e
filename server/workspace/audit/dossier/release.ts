/** All that an outside auditor needs to know about one release, from the log alone. */
import { calledPredicates, mentionedPredicates } from '@/server/learn/dependencies';
import { describeMethod } from '@/server/learn/registry';
import { readClause } from '@/server/logic/syntax/read';
import { defineTask, UNWATCHED } from '@/server/workspace/core/task';
import { list, requireFound, type View } from '@/server/workspace/core/view';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { loadConceptKnowledge } from '@/server/workspace/data/knowledge/load';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { ruleInWords } from '@/server/workspace/data/rule-base/diff';
import {
  listConceptReleases,
  loadRelease,
  type Release,
  releases,
} from '@/server/workspace/data/rule-base/releases';
import { findRuleNotes } from '@/server/workspace/data/rule-base/table-rows';
import { LearningFinished } from '@/server/workspace/inquiries/learning/events';
import { loadInstances } from '@/server/workspace/labelling/labels/instances';
import { loadProgress } from '@/server/workspace/labelling/labels/tallies';
import { loadProposal } from '@/server/workspace/review/proposals/proposals';
import { diffReleases } from '@/server/workspace/review/releases/compare';
import { summariseRelease } from '@/server/workspace/review/releases/summary';
import { loadSettings } from '@/server/workspace/team/settings/settings';
import { Ancestry } from '../provenance/ancestry';
import { findErasedCases } from '../provenance/erased';
import { flags } from '../provenance/flags';
import { buildGraph, type TraceGraph } from '../provenance/graph';
import { describeOrigins } from '../provenance/origins';
import { listCautions } from './cautions';
import { describeData, listPeopleBehind, measureAgreement } from './evidence';
import { chooseBestMeasure, measureQuality } from './quality';
import { describeReview } from './review';

/** What every dossier starts and ends with: when it was drawn up, and the checkpoint that covers it. */
export async function describeEdition(view: View) {
  const { workspace, position, hash, time } = requireFound(
    (await view.events([view.position]))[0],
    'such event',
  );
  const { name } = await loadSettings(view);
  return { workspaceName: name, asOf: time, checkpoint: { workspace, position, hash } };
}

async function listCalled(then: View, { concept, rules }: Release): Promise<Set<string>> {
  const knowledge = await loadConceptKnowledge(then, concept);
  const mentioned = rules.flatMap(({ clause }) => mentionedPredicates(readClause(clause)));
  return new Set(
    calledPredicates(
      knowledge,
      mentioned.filter((one) => knowledge.has(one)),
    ),
  );
}

async function compare(view: View, { concept, release }: Release, from: number) {
  const changes = await diffReleases.run(view, { from, to: release }, UNWATCHED);
  const { rows = [], helpers = [] } = changes.find((one) => one.concept === concept) ?? {};
  return { rows, helpers };
}

async function describeFlag(view: View, rule: number) {
  const flag = await view.get(flags, rule);
  const { by = null, time, note = '' } = flag?.accepted ?? {};
  return {
    flag: flag?.open ? { count: flag.count, reasons: flag.reasons } : null,
    kept: time === undefined ? null : { by, time, note },
  };
}

/** The runs of a learner that the rules came from, each with how many labels it had. */
async function listLearning(view: View, { grounds }: TraceGraph) {
  const runs = grounds.flatMap(({ proposal: { id, concept, origin }, then, keptOut }) =>
    origin.kind === 'induced' ? { id, concept, origin, then, keptOut } : [],
  );
  return Promise.all(
    runs.map(async ({ id, concept, origin: { run, labels }, then, keptOut }) => {
      const scope = { concept, inquiry: labels === 'inquiry' ? run.inquiry : null };
      return {
        proposal: id,
        inquiry: run.inquiry,
        method: (await describeMethod(run.method)).title,
        time: (await view.events([run.position]))[0]!.time,
        labelled: (await loadProgress(then, scope)).labelled,
        keptOut: keptOut.length,
      };
    }),
  );
}

async function gatherFacts(view: View, number: number) {
  const release = await loadRelease(view, number);
  const then = view.at(release.position);
  const scope = { concept: release.concept, inquiry: null };
  const [phrasebook, concept, cases, proposal, all, ruleBase] = await Promise.all([
    loadPhrasebook(view),
    loadConcept(then, release.concept),
    loadInstances(then, scope),
    loadProposal(view, release.proposal),
    list(view, releases),
    listConceptReleases(view, number),
  ]);
  const ancestry = new Ancestry(view, phrasebook);
  const lines = await Promise.all(release.rules.map(({ id }) => ancestry.listVersions(id)));
  const versions = lines.flat();
  const graph = await buildGraph(view, versions, [proposal]);
  const erased = await findErasedCases(view, cases, release.position);
  const evidence = { then, concept, cases, erased, graph };
  const rules = release.rules.map(async ({ id, clause }, at) => ({
    id,
    rule: ruleInWords(phrasebook, clause),
    ...findRuleNotes(release, id),
    origins: await describeOrigins(view, phrasebook, lines[at]!),
    ...(await describeFlag(view, id)),
  }));
  const quality = await measureQuality(view, phrasebook, evidence, release, versions);
  const runs = await then.latest(LearningFinished, { concept: concept.id, limit: then.position });
  const { position: event, hash, time, by, replaces, ordered } = release;

  return {
    release: { release: number, event, hash, time, by, replaces },
    replacedBy: all.find((one) => one.replaces === number)?.release ?? null,
    concept: { id: concept.id, kind: release.kind, ordered },
    otherConcepts: ruleBase
      .filter((one) => one.concept !== concept.id)
      .map((one) => ({ concept: one.concept, release: one.release })),
    rules: await Promise.all(rules),
    // Compared with no rules at all, a release lists every helper that it fixed.
    helpers: (await compare(view, release, 0)).helpers,
    data: await describeData(evidence, await listCalled(then, release)),
    learning: await listLearning(view, graph),
    learningRuns: runs.length,
    people: await listPeopleBehind(evidence),
    agreement: await measureAgreement(evidence),
    ...quality,
    bestMeasure: chooseBestMeasure(quality.measures),
    review: await describeReview(then, phrasebook, release, proposal),
    summary: await summariseRelease(view, number),
    changes: await compare(view, release, number - 1),
  };
}

export type ReleaseDossier = Awaited<ReturnType<typeof gatherFacts>> & { cautions: string[] };

export async function compileRelease(view: View, release: number): Promise<ReleaseDossier> {
  const facts = await gatherFacts(view, release);
  return { ...facts, cautions: listCautions(facts) };
}

export const compileReleaseDossier = defineTask({
  name: 'compile-release-dossier',
  run: async (view, { release }: { release: number }) => ({
    ...(await describeEdition(view)),
    ...(await compileRelease(view, release)),
  }),
});
