import { z } from 'zod';
import { LIMITS } from '@/server/limits';
import { requireEvent } from '@/server/workspace/core/event';
import { list } from '@/server/workspace/core/view';
import {
  describePredicate,
  listFindings,
  listPredicates,
} from '@/server/workspace/data/knowledge/browse';
import {
  changeSentence,
  removeSource,
  restoreSource,
  saveSource,
  setSourcePurpose,
} from '@/server/workspace/data/knowledge/commands';
import { SourceSaved } from '@/server/workspace/data/sources/events';
import {
  checkDraft,
  prepareSource,
  refuseLargeSource,
} from '@/server/workspace/data/knowledge/prepare';
import { decodeFile, readSource } from '@/server/workspace/data/knowledge/read-source';
import {
  knowledgeVersion,
  loadStoredSource,
  sourceRevisions,
  sources,
  listStoredSources,
} from '@/server/workspace/data/sources/sources';
import {
  markReferenceData,
  referenceSources,
} from '@/server/workspace/data/sources/reference-data';
import { problems, sourcePurpose, sourceSummary } from '../knowledge-schemas';
import { commandProcedure, readProcedure } from '../procedures';
import { concept, id, name, paging, receipt, makeReceipt, rest } from '../schemas';
import { router } from '../trpc';

const offsets = { cursor: id.nullish(), limit: paging.limit };
const base64Of = (bytes: number) => Math.ceil(bytes / 3) * 4;

export const knowledgeRouter = router({
  /** Queries that compute from the knowledge are made `at` this position, and so are made once. */
  version: readProcedure().query(({ ctx }) => knowledgeVersion(ctx.view)),

  sources: readProcedure()
    .meta(rest('GET', '/sources', 'List the sources of knowledge'))
    .output(z.array(sourceSummary))
    .query(({ ctx }) => listStoredSources(ctx.view)),

  removedSources: readProcedure()
    .output(z.array(sourceSummary))
    .query(({ ctx }) =>
      list(ctx.view, sources, {
        indexed: true,
        prefix: 'removed',
        descending: true,
        limit: LIMITS.pageSize,
      }),
    ),

  source: readProcedure()
    .meta(rest('GET', '/sources/{source}', 'Read about a source and its revisions'))
    .input(z.object({ source: id, revision: id.optional() }))
    .output(
      z.object({
        latest: sourceSummary,
        shown: sourceSummary,
        revisions: z.array(sourceSummary),
        isReference: z.boolean().describe('Whether releases fix its facts.'),
      }),
    )
    .query(async ({ ctx: { view }, input: { source, revision } }) => {
      const [latest, shown, revisions, marked] = await Promise.all([
        loadStoredSource(view, source),
        loadStoredSource(view, source, revision),
        list(view, sourceRevisions, { prefix: source, descending: true, limit: 50 }),
        view.get(referenceSources, source),
      ]);
      return { latest, shown, revisions, isReference: marked !== undefined };
    }),

  text: readProcedure()
    .input(z.object({ source: id, revision: id, line: id.optional() }))
    .query(({ ctx, input }) => ctx.compute(readSource, input)),

  check: readProcedure()
    .input(z.object({ source: id.optional(), text: z.string().max(LIMITS.editedSourceBytes) }))
    .query(({ ctx, input }) => ctx.compute(checkDraft, input)),

  decode: readProcedure('curate')
    .input(z.object({ name, base64: z.string().max(base64Of(LIMITS.editedSourceBytes)) }))
    .query(({ ctx, input }) =>
      ctx.compute(decodeFile, { name: input.name, bytes: Buffer.from(input.base64, 'base64') }),
    ),

  /** Adds a source or, given `source`, changes one. Its body is `text`, or a file in `base64`. */
  save: commandProcedure('curate')
    .meta(rest('POST', '/sources', 'Add or change a Prolog source'))
    .input(
      z.object({
        source: id.optional(),
        basedOn: id.optional(),
        name,
        purpose: sourcePurpose.optional(),
        text: z.string().max(LIMITS.requestBytes).default(''),
        base64: z.string().max(LIMITS.requestBytes).optional(),
      }),
    )
    .output(
      z.object({
        source: z.int(),
        purpose: sourcePurpose,
        facts: z.int(),
        rules: z.int(),
        warnings: problems,
        guessedEncoding: z.string().nullable(),
      }),
    )
    .mutation(async ({ ctx, input: { source, basedOn, name, purpose, text, base64 } }) => {
      const body = base64 === undefined ? text : Buffer.from(base64, 'base64');
      refuseLargeSource(name, Buffer.byteLength(body));
      const prepared = await ctx.compute(prepareSource, { source, basedOn, name, purpose, body });
      const events = await ctx.run(saveSource, prepared);
      return {
        ...prepared,
        ...prepared.data,
        source: source ?? requireEvent(events, SourceSaved).position,
      };
    }),

  remove: commandProcedure('curate')
    .meta(rest('POST', '/sources/{source}/remove', 'Remove a source'))
    .input(z.object({ source: id }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(removeSource, input).then(makeReceipt)),

  restore: commandProcedure('curate')
    .meta(rest('POST', '/sources/{source}/restore', 'Restore a revision of a source'))
    .input(z.object({ source: id, revision: id }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(restoreSource, input).then(makeReceipt)),

  setPurpose: commandProcedure('curate')
    .meta(rest('POST', '/sources/{source}/purpose', 'Use a source as knowledge, or as a bias'))
    .input(z.object({ source: id, purpose: sourcePurpose }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(setSourcePurpose, input).then(makeReceipt)),

  markReference: commandProcedure('curate')
    .meta(
      rest(
        'POST',
        '/sources/{source}/reference',
        'Mark a source as reference data, or as live facts',
      ),
    )
    .input(z.object({ source: id, isReference: z.boolean() }))
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(markReferenceData, input).then(makeReceipt)),

  findings: readProcedure()
    .meta(rest('GET', '/findings', 'List lint findings'))
    .output(problems)
    .query(({ ctx }) => ctx.compute(listFindings, undefined)),

  predicates: readProcedure()
    .input(z.object({ search: z.string().max(200).default(''), ...offsets }))
    .query(({ ctx, input: { search, cursor, limit } }) =>
      ctx.compute(listPredicates, { search, offset: cursor ?? 0, limit }),
    ),

  predicate: readProcedure()
    .input(z.object({ predicate: concept, ...offsets }))
    .query(({ ctx, input: { predicate, cursor, limit } }) =>
      ctx.compute(describePredicate, { predicate, offset: cursor ?? 0, limit }),
    ),

  changeSentence: commandProcedure('curate')
    .meta(rest('POST', '/sentences', 'Reword a predicate'))
    .input(
      z.object({
        predicate: concept,
        template: z
          .object({
            variables: z.array(name).max(LIMITS.nameLength),
            text: z.string().max(LIMITS.templateLength),
          })
          .nullable(),
      }),
    )
    .output(receipt)
    .mutation(({ ctx, input }) => ctx.run(changeSentence, input).then(makeReceipt)),
});
