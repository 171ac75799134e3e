import { decodeText } from '@/server/formats/text';
import { LIMITS } from '@/server/limits';
import { decodeContent } from '@/server/workspace/core/content';
import { defineTask } from '@/server/workspace/core/task';
import { loadStoredSource } from '../sources/sources';

const LINES_SHOWN = 200;
const CHARACTERS_SHOWN = 100_000;

function linesAround(text: string, line: number): { text: string; firstLine: number } {
  const wanted = Math.max(1, line - LINES_SHOWN / 10);
  const lineEnd = /\r\n?|\n/g;
  let [firstLine, start] = [1, 0];
  for (; firstLine < wanted && lineEnd.test(text); firstLine++) start = lineEnd.lastIndex;
  const lines = text.slice(start, start + CHARACTERS_SHOWN).split(/\r\n?|\n/, LINES_SHOWN);
  return { text: lines.join('\n'), firstLine };
}

/** A source's whole text or, if it is too large to edit, the part around a line. */
export const readSource = defineTask({
  name: 'read-source',
  async run(view, input: { source: number; revision: number; line?: number }) {
    const { format, content, bytes } = await loadStoredSource(view, input.source, input.revision);
    if (format !== 'prolog') return null;
    const text = decodeContent(await view.content(content));
    if (bytes <= LIMITS.editedSourceBytes) return { text, firstLine: 1, whole: true };
    return { ...linesAround(text, input.line ?? 1), whole: false };
  },
});

/** The text of a file that was refused, so that it can be mended in the editor. */
export const decodeFile = defineTask({
  name: 'decode-file',
  run: (_, { name, bytes }: { name: string; bytes: Uint8Array }) =>
    Promise.resolve(decodeText(bytes, { file: name }).text),
});
