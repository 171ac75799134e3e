import type { Content, DestroyedContent } from './content';
import type { NewEvent } from './event';
import type { Key } from './key';
import type { Projection } from './projection';
import type { Permission } from './roles';
import type { View } from './view';

export interface DecideContext {
  /** The member who gives the command, or null for a job. */
  readonly actor: string | null;
  readonly time: string;
  /** The position that the first of the new events will take. */
  readonly position: number;
}

/**
 * A decider. Both steps run under the workspace's lock, so `load` reads only the entries that the
 * command concerns, and anything that needs the prover or a learner arrives in the input.
 */
export interface Command<Input = unknown, State = unknown> {
  readonly name: string;
  /** What the member must be allowed to do, or 'system' for a command that no member can give. */
  readonly permission: Permission | 'system';
  /** Bulk content to store together with the events that name it. */
  contents?(input: Input): readonly Content[];
  /** Only for an erasure: the stored content that it deletes or rewrites. */
  destroys?(input: Input): readonly DestroyedContent[];
  load(view: View, input: Input, actor: string | null): Promise<State>;
  /** Returns no events where there is nothing to do, and throws a PrecedentError to refuse. */
  decide(input: Input, state: State, moment: DecideContext): readonly NewEvent[];
}

export function defineCommand<Input, State>(command: Command<Input, State>): Command<Input, State> {
  return command;
}

/** The `load` of a command that needs no state. */
export const nothing = (): Promise<undefined> => Promise.resolve(undefined);

/** Returns the actor of a command that needs a permission. Such a command always has one. */
export function requireActor({ actor }: { readonly actor: string | null }): string {
  if (actor === null) throw new Error('A member was expected, but Precedent itself acted');
  return actor;
}

/**
 * Names entries that a frequent command, or a fold of its events, is going to read. The store asks
 * for them together with the lock, which saves round trips. It changes no result.
 */
export interface ReadAhead<Input = unknown> {
  readonly command: Command<Input>;
  entries(input: Input): readonly (readonly [Projection, Key])[];
}

export function readAhead<Input>(
  command: Command<Input>,
  entries: ReadAhead<Input>['entries'],
): ReadAhead<Input> {
  return { command, entries };
}
