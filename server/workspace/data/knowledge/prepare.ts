import { PrecedentError, refuseErrors, type Problem } from '@/server/errors';
import { decodeText } from '@/server/formats/text';
import { LIMITS } from '@/server/limits';
import { checkText, type CheckedText } from '@/server/logic/lint/lint';
import { STANDARD_OPERATORS, type OperatorDeclaration } from '@/server/logic/syntax/operators';
import { createContent, decodeContent } from '@/server/workspace/core/content';
import { defineTask } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import type { PreparedSource } from './commands';
import { loadWorkspaceKnowledge } from './load';
import { suggestPurpose, type SourcePurpose } from '../sources/purpose';
import { listDeclaredOperators, loadStoredSource, listStoredSources } from '../sources/sources';

interface Draft {
  /** The source that it would replace. */
  readonly source?: number;
  readonly name?: string;
  readonly text: string;
}

/** Checks a text as it would stand among the workspace's other sources. */
async function check(
  view: View,
  { source, name, text }: Draft,
): Promise<CheckedText & { inherited: OperatorDeclaration[] }> {
  const [stored, knowledge] = await Promise.all([
    listStoredSources(view),
    loadWorkspaceKnowledge(view),
  ]);
  const replaced = stored.find(({ id }) => id === source);
  const inherited = listDeclaredOperators(stored.filter(({ id }) => id < (source ?? Infinity)));
  const known = (replaced ? knowledge.withoutSource(replaced.name) : knowledge).predicates();
  return {
    ...checkText(text, { file: name, operators: STANDARD_OPERATORS.with(inherited), known }),
    inherited,
  };
}

/** What the editor shows while someone types. */
export const checkDraft = defineTask({
  name: 'check-draft',
  async run(view, draft: Draft) {
    const { problems, facts, rules } = await check(view, draft);
    return { problems, facts, rules };
  },
});

interface SourceSubmission extends Pick<PreparedSource, 'basedOn'> {
  readonly source?: number;
  readonly name: string;
  /** If none is given, a source keeps its purpose, and a new one gets that which its name suggests. */
  readonly purpose?: SourcePurpose;
  /** What was typed, or a file as it was saved. */
  readonly body: string | Uint8Array;
}

interface Prepared extends PreparedSource {
  readonly warnings: readonly Problem[];
  /** The code page that a file was taken to be in, where that was a guess. */
  readonly guessedEncoding: string | null;
}

export function refuseLargeSource(name: string, bytes: number): void {
  if (bytes <= LIMITS.sourceBytes) return;
  const limit = `${LIMITS.sourceBytes / 1e6} MB`;
  throw new PrecedentError(
    'too-large',
    `“${name}” is larger than ${limit}. Split it into several sources.`,
  );
}

/** Reads a whole source, and refuses it with all its errors if it has any. */
export const prepareSource = defineTask({
  name: 'prepare-source',
  async run(view, { source, name, purpose, body, basedOn }: SourceSubmission): Promise<Prepared> {
    refuseLargeSource(name, body.length);
    const decoded =
      typeof body === 'string'
        ? { text: body, guessed: false, encoding: '' }
        : decodeText(body, { file: name });
    const content = createContent(decoded.text);
    // Checked as it will be read back, in case encoding it replaced half a character.
    const text = decodeContent(content.bytes);
    const { problems, facts, rules, templates, directives, operators, inherited, redefines } =
      await check(view, { source, name, text });
    refuseErrors(problems);
    if (facts + rules + templates.length + directives.length === 0) {
      throw new PrecedentError(
        'bad-input',
        `“${name}” holds no facts or rules. A fact looks like this: parent(ann, bob).`,
      );
    }
    const was = source === undefined ? undefined : await loadStoredSource(view, source);
    const declared = operators.declared.slice(inherited.length);
    return {
      data: {
        source: source ?? null,
        name,
        format: 'prolog',
        purpose: purpose ?? was?.purpose ?? suggestPurpose(name),
        content: content.hash,
        bytes: content.bytes.length,
        facts,
        rules,
        templates,
        operators: { inherited, declared },
        ...(redefines.length > 0 && { redefines }),
      },
      content,
      basedOn,
      warnings: problems,
      guessedEncoding: decoded.guessed ? decoded.encoding : null,
    };
  },
});
