/**
 * Compiled knowledge, kept in each thread between tasks. A task names the sources that it needs by
 * reading its own view, so a thread catches up with the log by compiling only what it lacks.
 */
import { LRUCache } from 'lru-cache';
import { Knowledge } from '@/server/logic/knowledge';
import type { Source } from '@/server/logic/knowledge/source';
import { found, type View } from '@/server/workspace/core/view';
import { withRuleBase } from '../rule-base/in-force';
import { ruleBaseOf } from '../rule-base/releases';
import { LOADERS } from './loaders';
import { sourcesOf, type StoredSource } from '../sources/sources';

const WORKSPACES_KEPT = 8;
const VERSIONS_KEPT = 4;
/** Bytes of sources that a thread keeps compiled beyond those of the workspace in hand. */
const SPARE_BYTES = 100_000_000;

class Compiled {
  readonly empty = Knowledge.empty();
  readonly sources = new Map<string, Source>();
  /** The prover's code and indexes hang on a Knowledge, so the same one is handed out again. */
  readonly versions = new LRUCache<string, Knowledge>({ max: VERSIONS_KEPT });
  bytes = 0;
}

const workspaces = new LRUCache<string, Compiled>({ max: WORKSPACES_KEPT });
const ruleBases = new WeakMap<Knowledge, LRUCache<string, Knowledge>>();

const keyOf = ({ revision, name, content }: StoredSource) => `${revision} ${content} ${name}`;

function compiledFor(workspace: string, needed: readonly StoredSource[]): Compiled {
  const neededBytes = needed.reduce((sum, { bytes }) => sum + bytes, 0);
  let compiled = workspaces.get(workspace);
  // Constants are never forgotten, so once old revisions outweigh the present ones, start afresh.
  if (!compiled || compiled.bytes > 2 * neededBytes + SPARE_BYTES / WORKSPACES_KEPT) {
    workspaces.set(workspace, (compiled = new Compiled()));
  }
  let others = 0;
  for (const [id, { bytes }] of [...workspaces.entries()]) {
    if (id !== workspace && (others += bytes) > SPARE_BYTES) workspaces.delete(id);
  }
  return compiled;
}

/** The facts and basic rules, without promoted rules. For tasks: it may compile for seconds. */
export async function basicKnowledgeOf(view: View): Promise<Knowledge> {
  const stored = await sourcesOf(view);
  const compiled = compiledFor(view.workspace, stored);
  const version = stored.map(keyOf).join('\n');
  const known = compiled.versions.get(version);
  if (known) return known;

  let knowledge = compiled.empty;
  for (const one of stored) {
    let source = compiled.sources.get(keyOf(one));
    if (!source) {
      const load = found(LOADERS.get(one.format), `loader for the format ${one.format}`);
      source = load(compiled.empty, await view.content(one.content), one);
      compiled.sources.set(keyOf(one), source);
      compiled.bytes += one.bytes;
    }
    knowledge = knowledge.withSource(source);
  }
  compiled.versions.set(version, knowledge);
  return knowledge;
}

/** The knowledge with the rule base in force: today's, or as of a release. */
export async function knowledgeOf(view: View, release?: number): Promise<Knowledge> {
  const [basic, ruleBase] = await Promise.all([basicKnowledgeOf(view), ruleBaseOf(view, release)]);
  const versions = ruleBases.get(basic) ?? new LRUCache<string, Knowledge>({ max: VERSIONS_KEPT });
  ruleBases.set(basic, versions);
  const version = ruleBase.map(({ hash }) => hash).join();
  const knowledge = versions.get(version) ?? withRuleBase(basic, ruleBase);
  versions.set(version, knowledge);
  return knowledge;
}
