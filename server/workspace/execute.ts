import { PrecedentError } from '@/server/errors';
import { type Head, saltRequest, seal, type SealedEvent } from './core/chain';
import type { Command } from './core/command';
import type { RecordedEvent } from './core/event';
import { requirePermission } from './core/roles';
import type { View } from './core/view';
import { findRole } from './team/members/members';
import { isStoppedByArchive, refuseIfArchived } from './team/settings/archive';

export interface CommandRequest<Input = unknown> {
  readonly command: Command<Input>;
  readonly input: Input;
  readonly actor: string | null;
  /** The client makes this id. A request whose id is already in the log is a retry. */
  readonly id: string;
  /** If a job makes this request, the position of the event that started the job. */
  readonly cause?: number;
  /** A digest of what a script sent. The same id with another digest is no retry, and is refused. */
  readonly digest?: string;
}

/**
 * A command whose state is loaded. Calling it decides, and chains the new events to the head. It
 * stores nothing.
 */
type PreparedCommand = (head: Head, now: string) => SealedEvent[];

/** Checks the actor's role, and reads what the command needs in order to decide. */
export async function prepareCommand<Input>(
  view: View,
  { command, input, actor, id, cause, digest }: CommandRequest<Input>,
): Promise<PreparedCommand> {
  // These reads share one query. If several fail, the missing permission is the error to report.
  const [role, open, state] = await Promise.allSettled([
    findRole(view, actor),
    isStoppedByArchive(command) && refuseIfArchived(view),
    (async () => command.load(view, input, actor))(),
  ]);
  if (role.status === 'rejected') throw role.reason;
  if (command.permission !== 'system') requirePermission(role.value, command.permission);
  if (open.status === 'rejected') throw open.reason;
  if (state.status === 'rejected') throw state.reason;

  return (head, now) => {
    // Clocks differ between machines, and time in a log never runs backwards.
    const time = now > head.time ? now : head.time;
    const events = command.decide(input, state.value, { actor, time, position: head.position + 1 });
    return seal(head, events, {
      workspace: view.workspace,
      actor,
      time,
      cause: { command: command.name, id, event: cause, request: digest },
    });
  };
}

/**
 * Returns the events that a retried request recorded the first time, unless its id was used for
 * something else.
 */
export function getRetriedEvents<Input>(
  earlier: RecordedEvent[],
  request: Pick<CommandRequest<Input>, 'actor' | 'command' | 'digest'>,
): RecordedEvent[] {
  const same = ({ actor, cause }: RecordedEvent) =>
    actor === request.actor && cause.command === request.command.name;
  if (!earlier.every(same)) {
    const message = 'That command id was used for something else. Make a new one.';
    throw new PrecedentError('conflict', message);
  }
  const first = earlier[0]?.cause.request;
  // The digest was salted like the values that the request sent, so after an erasure it cannot be compared.
  if (first === undefined || request.digest === undefined || earlier.some(({ erased }) => erased))
    return earlier;
  if (first !== saltRequest(request.digest, earlier.map(({ salts = '' }) => salts).join(''))) {
    const message =
      'That Idempotency-Key was used for a request with another body. Make a new key.';
    throw new PrecedentError('key-reused', message);
  }
  return earlier;
}
