import { stopIfAbandoned } from './abandonment';
import type { Lane, ThreadTask } from './task';
import type { View } from './view';

interface FileTask<Input> {
  readonly name: string;
  readonly lane?: Lane;
  /** Reads what the file needs. The parts are made one by one afterwards, without the view. */
  open(view: View, input: Input): Promise<Iterable<Uint8Array>>;
}

/**
 * A task that writes a file. If its caller takes the file part by part, the task holds only one
 * part at a time and returns no bytes. Otherwise it returns the whole file.
 */
export function defineFileTask<Input>(task: FileTask<Input>): ThreadTask<Input, Uint8Array> {
  return {
    name: task.name,
    lane: task.lane,
    async run(view, input, control) {
      const parts = await task.open(view, input);
      await control.doneReading();
      if (!control.sendBytes) return Buffer.concat([...parts]);
      for (const part of parts) {
        stopIfAbandoned();
        control.sendBytes(part);
      }
      return new Uint8Array();
    },
  };
}
