import type { ComputeOptions } from '@/server/jobs/threads';
import type { View } from '@/server/workspace/core/view';
import { loadProgress } from '@/server/workspace/labelling/labels/tallies';

const FEW_CASES = 5000;

/** The export of a large concept takes turns with other large work, and leaves a thread for small work. */
export async function isLargeConcept(view: View, concept: string): Promise<boolean> {
  return (await loadProgress(view, { concept, inquiry: null })).cases > FEW_CASES;
}

/**
 * Runs a file task, and gives its file as a stream as soon as the first part is written. A refusal
 * before that is thrown, so that it becomes the response. A failure after it breaks the download.
 *
 * The task is not slowed to the reader's pace, because a stalled download would then hold a thread.
 * At worst the finished file waits in memory.
 */
export function streamFile(
  run: (options: Pick<ComputeOptions, 'onBytes' | 'abandoned'>) => Promise<unknown>,
  callerHasGone?: AbortSignal,
): Promise<ReadableStream<Uint8Array>> {
  const cancelled = new AbortController();
  return new Promise((resolve, reject) => {
    const stream: ReadableStream<Uint8Array> = new ReadableStream({
      start(file) {
        const whileRead = (act: () => void) => cancelled.signal.aborted || act();
        function onBytes(bytes: Uint8Array) {
          whileRead(() => file.enqueue(bytes));
          resolve(stream);
        }
        run({
          onBytes,
          abandoned: AbortSignal.any([cancelled.signal, ...(callerHasGone ? [callerHasGone] : [])]),
        }).then(
          () => {
            whileRead(() => file.close());
            resolve(stream);
          },
          (error: Error) => {
            file.error(error);
            reject(error);
          },
        );
      },
      cancel: () => cancelled.abort(),
    });
  });
}

/** A file's parts as text, for a procedure to send. */
export async function* encodeParts(file: ReadableStream<Uint8Array>): AsyncGenerator<string> {
  for await (const bytes of file as unknown as AsyncIterable<Uint8Array>)
    yield Buffer.from(bytes).toString('base64');
}
