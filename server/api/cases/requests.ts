import type { z } from 'zod';
import type { Database } from '@/server/store/database';
import { resolveSelection } from '@/server/workspace/cases/selection';
import type { Command } from '@/server/workspace/core/command';
import type { RecordedEvent } from '@/server/workspace/core/event';
import type { Viewer } from '@/server/workspace/core/roles';
import type { Compute } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { listPeople } from '@/server/auth/people';
import type { selection } from './schemas';

interface ReaderContext {
  readonly database: Database;
  readonly view: View;
  readonly viewer: Viewer;
}

/** A task's input: the request, with who asks and the members' names, which the log does not hold. */
export async function addReader<Input>({ database, view, viewer }: ReaderContext, input: Input) {
  const people = (await listPeople(database, view)).map(({ id, name }) => ({ id, name }));
  return { ...input, viewer, people };
}

type SelectionInput = z.infer<typeof selection>;

interface CommandContext extends ReaderContext {
  readonly compute: Compute;
  run<Input>(command: Command<Input>, input: Input): Promise<RecordedEvent[]>;
  earlier<Input>(command: Command<Input>): Promise<RecordedEvent[]>;
}

/** A retry is answered from the log, because the command may have taken its cases out of the filter. */
export async function runOnSelection<Input extends SelectionInput>(
  ctx: CommandContext,
  command: Command<NoInfer<Input> & { instances: readonly string[] }>,
  input: Input,
) {
  const retried = await ctx.earlier(command);
  if (retried.length > 0) return retried;
  const instances = await ctx.compute(resolveSelection, await addReader(ctx, input));
  return ctx.run(command, { ...input, instances });
}

export function countSent(
  { only, expected }: SelectionInput,
  events: readonly RecordedEvent<{ instances: readonly string[] }>[],
) {
  const sent = new Set(events.flatMap(({ data }) => data.instances)).size;
  return { sent, skipped: (only?.length ?? expected ?? sent) - sent };
}
