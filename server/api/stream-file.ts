import type { ComputeOptions } from '@/server/jobs/threads';

/**
 * Runs a file task, and gives its file as a stream as soon as the first part is written. A refusal
 * before that is thrown, so that it becomes the response. A failure after it breaks the download.
 *
 * The task is not slowed to the reader's pace, because a stalled download would then hold a thread.
 * At worst the finished file waits in memory.
 */
export function streamFile(
  run: (options: Pick<ComputeOptions, 'onBytes' | 'abandoned'>) => Promise<unknown>,
  request: Request,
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
        run({ onBytes, abandoned: AbortSignal.any([request.signal, cancelled.signal]) }).then(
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
