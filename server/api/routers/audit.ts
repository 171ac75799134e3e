import { z } from 'zod';
import { readCheckpoints } from '@/server/formats/audit-file';
import { computeStandalone } from '@/server/jobs/threads';
import { verifyStored } from '@/server/jobs/verify';
import {
  describeForeignCheckpoint,
  describeVerification,
} from '@/server/workspace/verification/report';
import { requireFound } from '@/server/workspace/core/view';
import { dossierProcedures } from '../audit/dossiers';
import { readProcedure } from '../procedures';
import { checkpoint } from '../rule-schemas';
import { rest } from '../schemas';
import { router } from '../trpc';

export const auditRouter = router({
  ...dossierProcedures,

  checkpoint: readProcedure()
    .meta(rest('GET', '/checkpoint', 'Get a checkpoint to keep'))
    .output(checkpoint)
    .query(async ({ ctx: { view } }) =>
      requireFound((await view.events([view.position]))[0], 'such event'),
    ),

  verify: readProcedure('audit')
    .meta(
      rest(
        'GET',
        '/verification',
        'Verify the stored log. For proof against the server itself, verify an export elsewhere',
      ),
    )
    .input(
      z.object({
        checkpoints: z.string().max(100_000).default(''),
        relearn: z.boolean().default(true),
      }),
    )
    .output(
      z.object({
        verified: z.boolean(),
        report: z.array(z.string()),
        checked: z
          .boolean()
          .describe(
            'False if the log was not looked at, because a checkpoint is of another workspace.',
          ),
      }),
    )
    .query(async ({ ctx: { database, view }, input: { checkpoints: text, relearn }, signal }) => {
      const checkpoints =
        text.trim() === '' ? [] : readCheckpoints(Buffer.from(text), 'checkpoint');
      const foreign = checkpoints.find(({ workspace }) => workspace !== view.workspace);
      if (foreign) {
        const report = describeForeignCheckpoint(foreign.workspace, view.workspace);
        return { verified: false, checked: false, report };
      }
      const request = { url: database.url, workspace: view.workspace, checkpoints, relearn };
      const verification = await computeStandalone(verifyStored, request, {
        // Checking the chain alone is no learning, so it does not wait for learners.
        lane: relearn ? 'long' : 'files',
        lengthy: !relearn,
        abandoned: signal,
      });
      return {
        verified: verification.verified,
        checked: true,
        report: describeVerification(verification),
      };
    }),
});
