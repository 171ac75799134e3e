import { z } from 'zod';
import { onlyDecides } from '@/server/auth/caller';
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { type RecordedEvent, requireEvent } from '@/server/workspace/core/event';
import { may } from '@/server/workspace/core/roles';
import { latestPage } from '@/server/workspace/core/view';
import {
  challengeDecision,
  prepareChallenge,
} from '@/server/workspace/decisions/deciding/commands';
import { recordDecisions } from '@/server/workspace/decisions/deciding/record';
import { decideCases, redecide, tryToRedecide } from '@/server/workspace/decisions/deciding/decide';
import {
  decisionFrom,
  loadDecision,
  loadVisibleDecision,
  refuseErased,
  listVisibleDecisions,
} from '@/server/workspace/decisions/deciding/decisions';
import { DecisionMade } from '@/server/workspace/decisions/deciding/events';
import { challengeForm, decisionForm } from '@/server/workspace/decisions/deciding/form';
import { previewFile } from '@/server/workspace/decisions/deciding/preview';
import { factsInWords } from '@/server/workspace/decisions/deciding/wording';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { showOutcomes } from '@/server/workspace/labelling/labels/outcomes-shown';
import { loadConceptVersion } from '@/server/workspace/decisions/deciding/open-concept';
import {
  describeDecidedFile,
  prepareDecidedFile,
  recordDecidedFile,
} from '@/server/workspace/decisions/outcomes/decided-files';
import { FileDecided } from '@/server/workspace/decisions/outcomes/events';
import {
  followDecision,
  followDecisions,
} from '@/server/workspace/decisions/outcomes/final-outcome';
import { finishDryRun } from '../decisions/dry-run';
import { decided, decision, toFile, upload } from '../decisions/schemas';
import { commandProcedure, readProcedure } from '../procedures';
import { caseInput } from '../rule-schemas';
import { concept, id, note, makePageSchema, paging, receipt, makeReceipt, rest } from '../schemas';
import { router } from '../trpc';

/** A larger batch leaves a thread free for single decisions, and stops if its caller goes. */
const FEW_CASES = 10;

const listDecisions = (events: readonly RecordedEvent[]) =>
  events.filter((event) => DecisionMade.is(event)).map(decisionFrom);

const release = z
  .int()
  .min(1)
  .optional()
  .describe('Decide by this release, and not by the latest.');

export const decisionsRouter = router({
  decide: commandProcedure('contribute')
    .meta({
      ...rest('POST', '/decisions', 'Decide one case or a batch, and log the decisions'),
      forDecidingTokens: true,
    })
    .input(
      z.object({
        concept,
        cases: z.array(caseInput).min(1).max(LIMITS.decisionBatch),
        release,
        dryRun: z
          .boolean()
          .default(false)
          .describe('Log no decision, and send no case to the team.'),
      }),
    )
    .output(
      z.object({
        decisions: z.array(
          decision.extend({ id: z.int().nullable().describe('Null in a dry run.') }),
        ),
      }),
    )
    .mutation(async ({ ctx: { database, view, viewer, compute, run, earlier }, input, signal }) => {
      const { concept, cases, release, dryRun } = input;
      const [version, retried] = await Promise.all([
        loadConceptVersion(view, concept, release),
        earlier(recordDecisions),
      ]);
      const claim = cases.length > FEW_CASES ? { lengthy: true, abandoned: signal } : {};
      const decideNow = () =>
        compute(decideCases, { concept, cases, release, dryRun, viewer, version }, claim);
      if (!dryRun || retried.length > 0) {
        const events = retried.length > 0 ? retried : await run(recordDecisions, await decideNow());
        return { decisions: await followDecisions(view, viewer, listDecisions(events), true) };
      }
      return { decisions: await finishDryRun(database, view, viewer, await decideNow()) };
    }),

  /** Logs no decision. It does log that the member saw the outcomes of any cases that await answers. */
  previewTable: commandProcedure('contribute')
    .input(upload)
    .mutation(async ({ ctx, input }) => {
      const { concept } = input;
      const preview = await ctx.compute(previewFile, {
        concept,
        file: toFile(input),
        viewer: ctx.viewer,
      });
      await ctx.run(showOutcomes, { concept, texts: preview.rows.map((row) => row.case) });
      return preview;
    }),

  decideTable: commandProcedure('contribute')
    .meta(
      rest(
        'POST',
        '/decided-files',
        'Decide each row of a CSV or XLSX file, and log the decisions',
      ),
    )
    .input(upload.extend({ release, previewedRelease: z.int().optional() }))
    .output(z.object({ file: z.int(), decisions: z.array(decision) }))
    .mutation(async ({ ctx: { view, viewer, compute, run, earlier }, input }) => {
      const { concept, release, previewedRelease } = input;
      const request = { concept, release, previewedRelease, file: toFile(input), viewer };
      const retried = await earlier(recordDecidedFile);
      const events =
        retried.length > 0
          ? retried
          : await run(recordDecidedFile, await compute(prepareDecidedFile, request));
      return {
        file: requireEvent(events, FileDecided).position,
        decisions: await followDecisions(view, viewer, listDecisions(events), true),
      };
    }),

  file: readProcedure()
    .input(z.object({ file: id }))
    .query(({ ctx, input: { file } }) =>
      ctx.compute(describeDecidedFile, { file, viewer: ctx.viewer }),
    ),

  files: readProcedure().query(async ({ ctx: { view, viewer } }) => {
    const member = may(viewer.role, 'audit') ? undefined : viewer.id;
    const latest = await view.latest(FileDecided, { member, limit: 5 });
    return latest.map(({ position, time, data: { name, rows, concept } }) => ({
      id: position,
      time,
      name,
      rows,
      concept,
    }));
  }),

  form: readProcedure()
    .input(z.object({ concept }))
    .query(({ ctx, input }) => ctx.compute(decisionForm, input)),

  list: readProcedure()
    .meta(rest('GET', '/decisions', 'List decisions, newest first'))
    .input(z.object({ concept: concept.optional(), ...paging }))
    .output(makePageSchema(decision))
    .query(async ({ ctx: { view, viewer }, input }) => {
      const { items, nextCursor } = await latestPage(view, DecisionMade, input);
      return {
        items: await followDecisions(view, viewer, await listVisibleDecisions(view, viewer, items)),
        nextCursor,
      };
    }),

  get: readProcedure()
    .meta({
      ...rest('GET', '/decisions/{decision}', 'Read a decision, with its final outcome'),
      forDecidingTokens: true,
    })
    .input(z.object({ decision: id }))
    .output(decision)
    .query(async ({ ctx: { view, viewer, caller }, input }) => {
      if (onlyDecides(caller) && (await loadDecision(view, input.decision)).by !== viewer.id)
        throw new PrecedentError(
          'forbidden',
          'This token may only read the decisions that its owner asked for.',
        );
      return followDecision(view, viewer, await loadVisibleDecision(view, viewer, input.decision));
    }),

  facts: readProcedure()
    .input(z.object({ decision: id }))
    .query(async ({ ctx: { view, viewer }, input }) => {
      const { facts } = await loadVisibleDecision(view, viewer, input.decision);
      return factsInWords(await loadPhrasebook(view), facts);
    }),

  rerun: readProcedure()
    .meta(
      rest(
        'GET',
        '/decisions/{decision}/rerun',
        'Decide a past case again, as the workspace stood then and as it stands. Nothing is logged',
      ),
    )
    .input(z.object({ decision: id }))
    .output(
      z.object({
        asItWas: decided,
        asItIs: decided.nullable().describe('Null if the case cannot be decided today.'),
        problem: z.string().nullable().describe('Why not, as when its rules were rolled back.'),
      }),
    )
    .query(async ({ ctx, input }) => {
      const made = await loadVisibleDecision(ctx.view, ctx.viewer, input.decision);
      refuseErased(made, 'run again');
      const [asItWas, today] = await Promise.all([
        ctx.compute(redecide, { ...made, pinned: made.release || undefined }, { at: made.basis }),
        ctx.compute(tryToRedecide, made),
      ]);
      return { asItWas, asItIs: today.decided, problem: today.problem };
    }),

  challengeForm: readProcedure()
    .input(z.object({ decision: id }))
    .query(({ ctx, input: { decision } }) =>
      ctx.compute(challengeForm, { decision, viewer: ctx.viewer }),
    ),

  challenge: commandProcedure('contribute')
    .meta(
      rest(
        'POST',
        '/decisions/{decision}/challenge',
        'Say that a decision is wrong, which sends its case to the team',
      ),
    )
    .input(
      z.object({
        decision: id,
        note: note.default(''),
        values: caseInput.shape.values.describe(
          'For the columns that a new case was decided without.',
        ),
      }),
    )
    .output(receipt)
    .mutation(async ({ ctx, input: { decision, note, values } }) =>
      makeReceipt(
        await ctx.run(
          challengeDecision,
          await ctx.compute(prepareChallenge, { decision, note, values, viewer: ctx.viewer }),
        ),
      ),
    ),
});
