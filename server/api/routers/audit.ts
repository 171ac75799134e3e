import { z } from 'zod';
import { readCheckpoints } from '@/server/formats/audit-file';
import { computeStandalone } from '@/server/jobs/threads';
import { verifyStored } from '@/server/jobs/verify';
import { describeVerification } from '@/server/workspace/verification/report';
import { requireFound } from '@/server/workspace/core/view';
import { readProcedure } from '../procedures';
import { checkpoint } from '../rule-schemas';
import { rest } from '../schemas';
import { router } from '../trpc';

export const auditRouter = router({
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
    .output(z.object({ verified: z.boolean(), report: z.array(z.string()) }))
    .query(async ({ ctx: { database, view }, input: { checkpoints: text, relearn } }) => {
      const checkpoints =
        text.trim() === '' ? [] : readCheckpoints(Buffer.from(text), 'checkpoint');
      const request = { url: database.url, workspace: view.workspace, checkpoints, relearn };
      const verification = await computeStandalone(verifyStored, request, { lane: 'long' });
      return { verified: verification.verified, report: describeVerification(verification) };
    }),
});
