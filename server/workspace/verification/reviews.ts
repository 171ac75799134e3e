/** Replays review by itself, and holds each recorded approval and release to what the deciders allow. */
import { isDeepStrictEqual } from 'node:util';
import { isPrecedentError } from '@/server/errors';
import { listDefinitions } from '@/server/model/rule-sets/rule-set';
import type { Command } from '@/server/workspace/core/command';
import type { RecordedEvent } from '@/server/workspace/core/event';
import { requirePermission } from '@/server/workspace/core/roles';
import { concepts } from '@/server/workspace/data/concepts/concepts';
import { members, findRole } from '@/server/workspace/team/members/members';
import { MemoryWorkspace } from '@/server/workspace/memory';
import { ProposalApproved } from '@/server/workspace/review/proposals/events';
import { loadProposal, proposals } from '@/server/workspace/review/proposals/proposals';
import { approveProposal } from '@/server/workspace/review/proposals/reviewing';
import { catalogue } from '@/server/workspace/registry';
import { ReleaseMade } from '@/server/workspace/data/rule-base/events';
import { ruleLocks } from '@/server/workspace/data/rule-base/locks';
import { promoteProposal } from '@/server/workspace/review/releases/promote';
import {
  inForce,
  listConceptReleases,
  releases,
  rules,
} from '@/server/workspace/data/rule-base/releases';
import { settings } from '@/server/workspace/team/settings/settings';
import { StoredFoundations } from './foundations';
import { Tampering } from './read';

/** Review reads nothing else, so the bulk of a log is neither folded nor kept. */
const CONCERNED = new Set(
  [members, settings, concepts, proposals, releases, inForce, rules, ruleLocks].flatMap(
    ({ folds }) => folds.map(({ type }) => type),
  ),
);

export class ReviewReplay {
  readonly foundations = new StoredFoundations();
  private readonly state = new MemoryWorkspace(catalogue, '', () => '');

  static concerns({ type }: RecordedEvent): boolean {
    return CONCERNED.has(type);
  }

  async isOwner(member: string | null): Promise<boolean> {
    return (await findRole(this.state, member)) === 'owner';
  }

  async follow(event: RecordedEvent): Promise<void> {
    const isReview = ProposalApproved.is(event) || ReleaseMade.is(event);
    if (isReview && event.data.foundation === null && event.storedVersion !== 1)
      throw new Tampering(event.position, null, 'it does not say which helpers it is bound to.');
    try {
      if (ProposalApproved.is(event)) await this.redecide(event, approveProposal, event.data);
      if (ReleaseMade.is(event)) {
        const { proposal, revision, release, replaces, approvals, foundation } = event.data;
        // Whether another concept's release changed the impact took the prover, and is on record.
        // A release of the same concept voids an approval in any case.
        const undisturbed = (await loadProposal(this.state, proposal)).reviews.flatMap((review) =>
          review.kind === 'approval' &&
          approvals.includes(review.position) &&
          review.release >= replaces
            ? [review.release]
            : [],
        );
        await this.redecide(event, promoteProposal, {
          proposal,
          revision,
          release: release - 1,
          undisturbed,
          foundation: foundation?.digest ?? null,
          content: foundation && { hash: foundation.content },
          isAsBeforeUpgrade: true,
          blockers: [],
          impact: event.data.impact,
          givesUp: event.data.overridden,
          allowGivingUp: true,
        });
      }
    } catch (error) {
      if (error instanceof Tampering || !isPrecedentError(error)) throw error;
      throw new Tampering(
        event.position,
        null,
        `review would not have allowed this ${ReleaseMade.is(event) ? 'release' : 'approval'}. ${error.message}`,
      );
    }
    this.state.replay(event);
    if (ReleaseMade.is(event) && event.data.foundation) {
      const { content, digest } = event.data.foundation;
      const definitions = listDefinitions(await listConceptReleases(this.state));
      if (this.foundations.computeDigest(content, definitions) !== digest)
        throw new Tampering(
          event.position,
          null,
          'the helpers that it holds are not those that were approved.',
        );
    }
  }

  private async redecide<Input>(
    event: RecordedEvent,
    command: Command<Input>,
    input: NoInfer<Input>,
  ): Promise<void> {
    const { actor, time, position } = event;
    requirePermission((await findRole(this.state, actor)) ?? 'auditor', 'review');
    const [decided] = command.decide(input, await command.load(this.state, input, actor), {
      actor,
      time,
      position,
    });
    if (isDeepStrictEqual(decided?.data, event.data)) return;
    throw new Tampering(position, null, 'it is not what the proposal and its review lead to.');
  }
}
