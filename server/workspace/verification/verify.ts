import { isPrecedentError, PrecedentError } from '@/server/errors';
import type { Checkpoint } from '@/server/formats/audit-file';
import { noticeErasure } from '@/server/workspace/core/caches';
import {
  CasesErased,
  ContentErased,
  DecisionsExpired,
} from '@/server/workspace/core/erasure-events';
import type { RecordedEvent } from '@/server/workspace/core/event';
import type { LearnerRun } from '@/server/workspace/core/subject';
import { MemoryWorkspace } from '@/server/workspace/memory';
import { ProposalOpened } from '@/server/workspace/review/proposals/events';
import { catalogue } from '@/server/workspace/registry';
import { ReleaseMade } from '@/server/workspace/data/rule-base/events';
import { RetentionSet } from '@/server/workspace/erasure/retention';
import { findLearner, sameRule } from './learners';
import { type AuditFile, AuditReader, Tampering } from './read';
import { ReviewReplay } from './reviews';

export interface Rerun {
  readonly proposal: number;
  readonly method: string;
  readonly result: 'reproduced' | 'differs' | 'made by another version' | 'rests on erased cases';
}

export interface ErasureSummary {
  readonly event: number;
  readonly time: string;
  readonly by: string | null;
  readonly cases: number;
  readonly reason: string;
}

export interface Verification {
  readonly verified: boolean;
  readonly workspace: string;
  /** How many events of the log are sound, and the hash of the last of them. */
  readonly events: number;
  readonly hash: string;
  readonly contents: number;
  readonly releases: number;
  /** The positions of the saved checkpoints that the log agrees with. */
  readonly checkpoints: readonly number[];
  readonly learners: readonly Rerun[];
  readonly erasures: readonly ErasureSummary[];
  /** How many decisions have lost their values to a retention period. */
  readonly expiredDecisions: number;
  /**
   * The workspace of a checkpoint that is not this log's. The log is then not checked, and
   * `firstBad` only repeats why.
   */
  readonly foreignCheckpoint: string | null;
  readonly firstBad: {
    readonly event: number;
    readonly line: number | null;
    readonly finding: string;
  } | null;
}

export interface VerifyOptions {
  readonly checkpoints?: readonly Checkpoint[];
  readonly relearn?: boolean;
}

const ERASING = new Set([
  CasesErased.type,
  DecisionsExpired.type,
  ContentErased.type,
  RetentionSet.type,
]);

interface Induced {
  readonly proposal: number;
  readonly run: LearnerRun;
  readonly clauses: readonly string[];
}

/**
 * The first pass of verifying, which checks hashes, the chain, checkpoints and review. It streams
 * the file, and keeps no ordinary event.
 */
export class Inspection {
  readonly reader: AuditReader;
  readonly induced: Induced[] = [];
  readonly agreed: number[] = [];
  readonly erasures: ErasureSummary[] = [];
  expiredDecisions = 0;
  /** The position of the last event that names erased content, or 0. */
  lastErased = 0;
  releases = 0;
  foreignCheckpoint: string | null = null;
  private erasingCommand?: string;
  private retentionDays: number | null = null;
  private readonly reviews = new ReviewReplay();

  constructor(
    file: AuditFile,
    private readonly checkpoints: readonly Checkpoint[] = [],
  ) {
    this.reader = new AuditReader(file);
  }

  /** Yields each part of the file once it has passed the checks. */
  async *parts(): ReturnType<AuditReader['read']> {
    const saved = new Set(this.checkpoints.map(({ position }) => position));
    for await (const part of this.reader.read()) {
      this.requireSameWorkspace();
      if ('hash' in part) this.reviews.foundations.notice(part);
      for (const { event } of 'hash' in part ? [] : part) {
        if (saved.has(event.position)) this.compare(event);
        if (ReviewReplay.concerns(event)) await this.review(event);
        if (ERASING.has(event.type)) await this.checkErasure(event);
      }
      yield part;
    }
    const { position: end } = this.reader.head;
    const beyond = this.checkpoints.find(({ position }) => position > end);
    if (beyond)
      throw new Tampering(
        end + 1,
        null,
        `it is missing. The checkpoint is at event ${beyond.position}, so the end has been cut off.`,
      );
  }

  private requireSameWorkspace(): void {
    const { claimed } = this.reader;
    const other =
      claimed && this.checkpoints.find(({ workspace }) => workspace !== claimed.workspace);
    if (!other) return;
    this.foreignCheckpoint = other.workspace;
    throw new Tampering(
      1,
      null,
      `this is the log of ${claimed.workspace}, but the checkpoint is of the workspace ${other.workspace}.`,
    );
  }

  private compare({ position, hash }: RecordedEvent): void {
    if (this.checkpoints.every((one) => one.position !== position || one.hash === hash))
      return void this.agreed.push(position);
    const from = (this.agreed.at(-1) ?? 0) + 1;
    throw new Tampering(
      position,
      null,
      `its hash is not the checkpoint's, so the log has been rewritten somewhere from event ${from} to here.`,
    );
  }

  /** Content may go only by an owner's erasure, or by the retention period that an owner set. */
  private async checkErasure(event: RecordedEvent): Promise<void> {
    const { position, time, actor, cause } = event;
    const refuse = (finding: string) => new Tampering(position, null, finding);
    if (ContentErased.is(event)) {
      if (cause.id !== this.erasingCommand)
        throw refuse('it names erased content, but belongs to no erasure.');
      this.lastErased = position;
      return;
    }
    if (DecisionsExpired.is(event)) {
      if (event.data.days !== this.retentionDays)
        throw refuse('no owner had set this retention period.');
      this.expiredDecisions += event.data.decisions - event.data.hidden;
    } else if (!(await this.reviews.isOwner(actor))) throw refuse('only an owner may erase.');
    if (RetentionSet.is(event)) this.retentionDays = event.data.days;
    else this.erasingCommand = cause.id;
    if (CasesErased.is(event)) {
      const { ids, reason } = event.data;
      this.erasures.push({ event: position, time, by: actor, cases: ids.length, reason });
    }
  }

  private async review(event: RecordedEvent): Promise<void> {
    await this.reviews.follow(event);
    if (ReleaseMade.is(event)) this.releases++;
    if (!ProposalOpened.is(event)) return;
    const { origin, change } = event.data;
    if (origin.kind !== 'induced' || change.kind !== 'edit') return;
    if (origin.run.position >= event.position)
      throw new Tampering(event.position, null, 'it claims to have learned from events after it.');
    this.induced.push({ proposal: event.position, run: origin.run, clauses: change.add });
  }
}

/**
 * Checks an audit file, with no database. Tampering is reported in the result; it throws only for a
 * file that is not an audit file.
 */
export async function verify(
  file: AuditFile,
  { checkpoints, relearn = true }: VerifyOptions = {},
): Promise<Verification> {
  const inspection = new Inspection(file, checkpoints);
  let fault: Tampering | undefined;
  try {
    const parts = inspection.parts();
    while (!(await parts.next()).done);
  } catch (error) {
    if (!(error instanceof Tampering)) throw error;
    fault = error;
  }
  const learners = relearn && !fault ? await rerunLearners(file, inspection) : [];
  const differing = learners.find(({ result }) => result === 'differs');
  if (differing)
    fault = new Tampering(
      differing.proposal,
      null,
      `${differing.method} learns other rules from the log than this proposal holds.`,
    );
  const { claimed, head, contents } = inspection.reader;
  return {
    verified: !fault,
    workspace: claimed?.workspace ?? '',
    events: head.position,
    hash: head.hash,
    contents: contents.size,
    releases: inspection.releases,
    checkpoints: inspection.agreed,
    learners,
    erasures: inspection.erasures,
    expiredDecisions: inspection.expiredDecisions,
    foreignCheckpoint: inspection.foreignCheckpoint,
    firstBad: fault ? { event: fault.event, line: fault.line, finding: fault.finding } : null,
  };
}

/**
 * The second pass of verifying, which runs the learners again. It holds the workspace in memory, up
 * to the last position that was learned from.
 */
async function rerunLearners(
  file: AuditFile,
  { induced, reader: first, lastErased }: Inspection,
): Promise<Rerun[]> {
  const waiting = induced.toSorted((a, b) => a.run.position - b.run.position);
  const reruns: Rerun[] = [];
  if (waiting.length === 0) return reruns;
  const workspace = new MemoryWorkspace(catalogue, first.claimed?.workspace ?? '', () => '');
  noticeErasure(workspace.workspace, lastErased);
  for await (const part of new AuditReader(file).read()) {
    if ('hash' in part) workspace.store(part);
    for (const { event } of 'hash' in part ? [] : part) {
      workspace.replay(event);
      while (waiting[0] && waiting[0].run.position <= event.position)
        reruns.push(await rerun(workspace, waiting.shift()!, first));
      if (waiting.length === 0) return reruns.sort((a, b) => a.proposal - b.proposal);
    }
  }
  throw new PrecedentError('bad-input', `${file.name} changed while it was being read.`);
}

/** Whether an erasure after a run destroyed something that was in the log when it learned. */
const isUndermined = ({ missing }: AuditReader, { position }: LearnerRun) =>
  [...missing.firstAffected].some(([erasure, first]) => first <= position && position < erasure);

async function rerun(
  workspace: MemoryWorkspace,
  { proposal, run, clauses }: Induced,
  reader: AuditReader,
): Promise<Rerun> {
  const about = { proposal, method: run.method };
  const today = await findLearner(run.method);
  if (today?.version !== run.methodVersion) return { ...about, result: 'made by another version' };
  const otherwise = isUndermined(reader, run) ? 'rests on erased cases' : 'differs';
  try {
    const again = await today.learner.relearn(workspace, run);
    const same =
      again.length === clauses.length &&
      again.every((clause, at) => sameRule(clause, clauses[at]!));
    return { ...about, result: same ? 'reproduced' : otherwise };
  } catch (error) {
    if (isPrecedentError(error)) return { ...about, result: otherwise };
    throw error;
  }
}
