import { z } from 'zod';
import type { Database } from '@/server/store/database';
import { compileDecisionDossier } from '@/server/workspace/audit/dossier/decision';
import {
  agreementSchema,
  dataSchema,
  personSchema,
} from '@/server/workspace/audit/dossier/evidence';
import { measureSchema, useSchema } from '@/server/workspace/audit/dossier/quality';
import { compileReleaseDossier } from '@/server/workspace/audit/dossier/release';
import { reviewSchema } from '@/server/workspace/audit/dossier/review';
import type { View } from '@/server/workspace/core/view';
import { conceptKind } from '@/server/workspace/data/concepts/events';
import { ruleOrigins } from './schemas';
import { ruleNotesSchema } from '@/server/workspace/data/rule-base/table-rows';
import { releaseSummarySchema } from '@/server/workspace/review/releases/summary';
import { decision } from '../decisions/schemas';
import { listPeople } from '@/server/auth/people';
import { readProcedure } from '../procedures';
import { checkpoint, diffRows, helperDiffs } from '../rule-schemas';
import { id, rest, ruleSentence } from '../schemas';

const edition = z.object({
  workspaceName: z.string(),
  asOf: z.string().describe('The time of the last event that the dossier takes in.'),
  checkpoint: checkpoint.describe(
    'Of that event. Pass its position as `at` to get this dossier again.',
  ),
  names: z.record(z.string(), z.string()).describe('The members’ names, by id.'),
});

const ofRelease = z.object({
  release: z.object({
    release: z.int(),
    event: z.int(),
    hash: z.string(),
    time: z.string(),
    by: z.string().nullable(),
    replaces: z.int().describe('The release that had last changed the concept, or 0.'),
  }),
  replacedBy: z.int().nullable(),
  concept: z.object({ id: z.string(), kind: conceptKind, ordered: z.boolean() }),
  otherConcepts: z
    .array(z.object({ concept: z.string(), release: z.int() }))
    .describe('The other concepts with rules, each with the release whose dossier covers it.'),
  cautions: z.array(z.string()).describe('What to weigh before trusting the figures.'),
  rules: z.array(
    z.object({
      id: z.int(),
      rule: ruleSentence,
      ...ruleNotesSchema.shape,
      origins: ruleOrigins,
      flag: z.object({ count: z.int(), reasons: z.array(z.string()) }).nullable(),
      kept: z.object({ by: z.string().nullable(), time: z.string(), note: z.string() }).nullable(),
    }),
  ),
  helpers: helperDiffs,
  data: dataSchema.describe('As it stood at the release.'),
  learning: z.array(
    z.object({
      proposal: z.int(),
      inquiry: z.int(),
      method: z.string(),
      time: z.string(),
      labelled: z.int(),
      keptOut: z.int().describe('Cases that it was not given, because their answers disagreed.'),
    }),
  ),
  learningRuns: z.int().describe('All runs on the concept before the release, proposed or not.'),
  people: z.array(personSchema),
  agreement: agreementSchema,
  measures: z.array(measureSchema).describe('The most trustworthy comes first.'),
  bestMeasure: measureSchema.shape.kind.nullable().describe('The one to go by for new cases.'),
  use: useSchema.nullable(),
  review: reviewSchema,
  summary: releaseSummarySchema,
  changes: z.object({ rows: diffRows, helpers: helperDiffs }),
});

const rerun = z.object({
  outcome: z.string().nullable(),
  release: z.int().nullable(),
  problem: z.string().nullable().describe('Why the case could not be decided again.'),
});

async function loadNames({ database, view }: { database: Database; view: View }) {
  return Object.fromEntries((await listPeople(database, view)).map(({ id, name }) => [id, name]));
}

export const dossierProcedures = {
  releaseDossier: readProcedure('audit')
    .meta(
      rest('GET', '/releases/{release}/dossier', 'Read all that an auditor needs about a release'),
    )
    .input(z.object({ release: id }))
    .output(edition.extend(ofRelease.shape))
    .query(async ({ ctx, input: { release } }) => ({
      ...(await ctx.compute(compileReleaseDossier, { release }, { lane: 'files' })),
      names: await loadNames(ctx),
    })),

  decisionDossier: readProcedure('audit')
    .meta(
      rest(
        'GET',
        '/decisions/{decision}/dossier',
        'Read all that an auditor needs about a decision',
      ),
    )
    .input(z.object({ decision: id }))
    .output(
      edition.extend({
        decision,
        caseName: z.string(),
        isErased: z.boolean().describe('Whether its values and reasons have been erased.'),
        values: z.object({
          areOwn: z.boolean().describe('Whether they came with the request, or were stored.'),
          count: z.int(),
          sentences: z.array(z.string()),
        }),
        asItWas: rerun.describe('Decided again, as the workspace stood then.'),
        asItIs: rerun.describe('Decided again by the rules in force.'),
        release: ofRelease.nullable().describe('Null if no released rules decided the concept.'),
      }),
    )
    .query(async ({ ctx, input: { decision } }) => ({
      ...(await ctx.compute(
        compileDecisionDossier,
        { decision, viewer: ctx.viewer },
        { lane: 'files' },
      )),
      names: await loadNames(ctx),
    })),
};
