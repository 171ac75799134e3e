/**
 * Compiled sources, kept in each thread between tasks. A task names the sources that it needs by
 * reading its own view, so a thread catches up with the log by compiling only what it lacks.
 */
import { LRUCache } from 'lru-cache';
import { Knowledge } from '@/server/logic/knowledge';
import type { Source } from '@/server/logic/knowledge/source';
import type { WorkspaceSource } from '@/server/model/rule-sets/sources';
import { onErasure } from '@/server/workspace/core/caches';
import { requireFound, type View } from '@/server/workspace/core/view';
import { listCalculatedColumns } from '../sources/calculated-columns';
import { isBiasSource, type StoredSource } from '../sources/sources';
import { withCalculatedColumns } from './calculate';
import { LOADERS } from './loaders';

const VERSIONS_KEPT = 4;
/** The bytes of sources that a thread keeps compiled beside those of its largest workspace. */
const SPARE_BYTES = 100_000_000;
/** What a workspace is counted as before it has any source: its constants and compiled rules. */
const WORKSPACE_BYTES = 250_000;
/** The bytes of old revisions that even a small workspace may keep. */
const REVISION_BYTES = 10_000_000;

class CompiledWorkspace {
  readonly empty = Knowledge.empty();
  readonly revisions = new Map<string, Source>();
  readonly sources = new Map<string, WorkspaceSource>();
  /** The prover's code and indexes belong to one Knowledge, so the same one is handed out again. */
  readonly versions = new LRUCache<string, Knowledge>({ max: VERSIONS_KEPT });
  bytes = WORKSPACE_BYTES;
  /** The size of the largest list of sources that has been asked for at once. */
  mostNeeded = 0;
}

/** In the order of their last use, the most recent last. */
const workspaces = new Map<string, CompiledWorkspace>();
onErasure((workspace) => workspaces.delete(workspace));

function openWorkspace(workspace: string, needed: readonly StoredSource[]): CompiledWorkspace {
  const neededBytes = needed.reduce((sum, { bytes }) => sum + bytes, 0);
  let compiled = workspaces.get(workspace);
  // Constants are never forgotten, so once old revisions outweigh the present ones, start afresh.
  if (!compiled || compiled.bytes > 2 * Math.max(neededBytes, compiled.mostNeeded) + REVISION_BYTES)
    compiled = new CompiledWorkspace();
  compiled.mostNeeded = Math.max(compiled.mostNeeded, neededBytes);
  workspaces.delete(workspace);
  workspaces.set(workspace, compiled);
  return compiled;
}

/** The largest workspace is not counted, so that small ones never push out one that is slow to compile. */
function evictBeside(inHand: string): void {
  for (const id of workspaces.keys()) {
    const sizes = [...workspaces.values()].map(({ bytes }) => bytes);
    const spare = sizes.reduce((sum, bytes) => sum + bytes, 0) - Math.max(...sizes);
    if (spare <= SPARE_BYTES) return;
    if (id !== inHand) workspaces.delete(id);
  }
}

export const identifyRevision = ({ revision, name, content }: StoredSource): string =>
  `${revision} ${content} ${name}`;

/** The sources with the view's calculated columns. It may compile for seconds. */
export async function compileSources(
  view: View,
  stored: readonly StoredSource[],
  referenceData: readonly number[],
): Promise<Knowledge> {
  const hasTables = stored.some(({ format }) => format === 'table');
  const columns = hasTables ? await listCalculatedColumns(view) : [];
  return withCalculatedColumns(await compileStoredSources(view, stored, referenceData), columns);
}

/** `referenceData` holds the ids of the sources that are marked so. */
export async function compileStoredSources(
  view: View,
  stored: readonly StoredSource[],
  referenceData: readonly number[],
): Promise<Knowledge> {
  const compiled = openWorkspace(view.workspace, stored);
  const hasLiveFacts = (one: StoredSource) => !isBiasSource(one) && !referenceData.includes(one.id);
  const identify = (one: StoredSource) => `${hasLiveFacts(one)} ${identifyRevision(one)}`;
  const version = stored.map(identify).join('\n');
  const known = compiled.versions.get(version);
  if (known) return known;

  let knowledge = compiled.empty;
  for (const one of stored) {
    let revision = compiled.revisions.get(identifyRevision(one));
    if (!revision) {
      const load = requireFound(LOADERS.get(one.format), `loader for the format ${one.format}`);
      revision = await load(compiled.empty, view, one);
      compiled.revisions.set(identifyRevision(one), revision);
      compiled.bytes += one.bytes;
    }
    const source = compiled.sources.get(identify(one)) ?? {
      ...revision,
      id: one.id,
      hasLiveFacts: hasLiveFacts(one),
    };
    compiled.sources.set(identify(one), source);
    knowledge = knowledge.withSource(source);
  }
  compiled.versions.set(version, knowledge);
  evictBeside(view.workspace);
  return knowledge;
}
