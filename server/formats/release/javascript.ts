/** A release as one ES module: the bundled runtime, and the release as data. */
import type { ReleaseData, ReleaseIdentity } from '@/server/runtime/release-data';

export interface RunnableRelease extends ReleaseIdentity {
  readonly runnable: ReleaseData;
}

const DATA_START = 'const precedentRelease = JSON.parse(';
const DATA_END = ');';

/** Only ASCII, and no `<`, so the text means the same in any encoding and inside a script tag. */
export const writeStringLiteral = (text: string): string =>
  JSON.stringify(text).replace(
    /[^ -~]|</g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** JSON has many double quotes, so it is much shorter between single ones. */
function writeJsonLiteral(data: object): string {
  const escaped = writeStringLiteral(JSON.stringify(data)).slice(1, -1);
  return `'${escaped.replace(/\\.|'/g, (found) => ({ '\\"': '"', "'": '\\u0027' })[found] ?? found)}'`;
}

/**
 * `runtime` is the bundle of `server/runtime/open-release.ts`, which defines `precedentRuntime`.
 * Users' text stands in the one string that is given to `JSON.parse`, and nowhere else.
 */
export function writeJavaScript(runtime: string, release: RunnableRelease): string {
  return `// Release ${release.release} of a Precedent workspace. It is event ${release.checkpoint.position}, whose hash is ${release.checkpoint.hash}.
// This module has no imports, and runs in Node and in browsers. Export it again rather than editing it.
${DATA_START}${writeJsonLiteral(release)}${DATA_END}

${runtime.trim()}

/** Which release this is. */
export const release = {
  /** @type {string} */ name: precedentRelease.name,
  /** @type {number} */ number: precedentRelease.release,
  /** @type {string} */ time: precedentRelease.time,
  /** @type {{ workspace: string, position: number, hash: string }} */
  checkpoint: precedentRelease.checkpoint,
};

/** @type {readonly string[]} */
export const concepts = precedentRelease.runnable.concepts.map((concept) => concept.id);

/**
 * Decides one case. It throws an error that names the column if a value cannot be read.
 * @type {(
 *   concept: string,
 *   values?: object | null,
 *   given?: { id?: string | readonly string[], case?: string, facts?: string },
 * ) => { outcome: string, rule: number | null, reasons: string[] }}
 */
export const decide = precedentRuntime.openRelease(precedentRelease.runnable);
`;
}

/** The JSON in a module that `writeJavaScript` wrote. It is found as text, and no code is run. */
export function findEmbeddedJson(module: string): string | undefined {
  const line = module.split(/\r?\n/, 10).find((one) => one.startsWith(DATA_START));
  const literal = line?.slice(DATA_START.length + 1, -DATA_END.length - 1);
  return literal && (JSON.parse(`"${literal.replaceAll('"', '\\"')}"`) as string);
}
