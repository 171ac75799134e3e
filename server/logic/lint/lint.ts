import type { Problem } from '@/server/errors';
import { isBuiltIn } from '../builtins/catalogue';
import type { Knowledge } from '../knowledge';
import { analyseDependencies } from '../knowledge/dependencies';
import { isReserved, reservedProblem } from '../knowledge/reserved';
import { isFactBlock, placeOfRow, type Source } from '../knowledge/source';
import { Places } from '../syntax/places';
import { streamProgram, type ProgramDeclarations, type ReadOptions } from '../syntax/read';
import { Linter } from './linter';

export interface CheckedText extends Pick<
  ProgramDeclarations,
  'templates' | 'directives' | 'operators'
> {
  /** Errors and warnings, in order of place. */
  readonly problems: readonly Problem[];
  readonly facts: number;
  readonly rules: number;
  /** The library predicates, such as `member/2`, to which the text gives a meaning of its own. */
  readonly redefines: readonly string[];
}

interface CheckOptions extends Pick<ReadOptions, 'file' | 'operators'> {
  /** The predicates of the other sources. */
  readonly known?: Iterable<string>;
}

function byPlace({ place: a }: Problem, { place: b }: Problem): number {
  return (a?.line ?? 0) - (b?.line ?? 0) || (a?.column ?? 0) - (b?.column ?? 0);
}

/** Reads and lints a text without keeping its clauses. */
export function checkText(
  text: string,
  { file, operators, known }: CheckOptions = {},
): CheckedText {
  const linter = new Linter(known);
  const places = new Places(text, file);
  const counts = { facts: 0, rules: 0 };
  const { problems, dynamic, tabled, ...declared } = streamProgram(
    text,
    (clause) => {
      counts[clause.body.length === 0 ? 'facts' : 'rules']++;
      linter.add(clause, (part) => places.at((part && clause.offsets?.get(part)) ?? clause.start));
    },
    { file, operators, locate: true },
  );
  const reserved = [...linter.defined].filter(([predicate]) => isReserved(predicate));
  const refused = [
    ...problems,
    ...reserved.map(([predicate, place]) => reservedProblem(predicate, place)),
  ];
  // A clause that could not be read would make lint report what it defines as unknown.
  const readable = refused.every(({ severity }) => severity !== 'error');
  const findings = readable ? linter.finish([...dynamic, ...tabled], declared.templates) : [];
  const redefines = [...linter.defined].map(([predicate]) => predicate).filter(isBuiltIn);
  return { problems: [...refused, ...findings].sort(byPlace), ...counts, redefines, ...declared };
}

function addSource(linter: Linter, source: Source): void {
  for (const [predicate, parts] of source.parts) {
    for (const part of parts) {
      if (isFactBlock(part)) linter.define(predicate, placeOfRow(part, 0));
      else linter.add(part, () => part.place);
    }
  }
}

/** The warnings about loaded knowledge: the reader's, and lint's across all the sources. */
export function lintKnowledge(knowledge: Knowledge): Problem[] {
  const linter = new Linter();
  for (const source of knowledge.sources) addSource(linter, source);
  const findings = [
    ...knowledge.warnings,
    ...analyseDependencies(knowledge).unstratified(),
    ...linter.finish(knowledge.predicates(), knowledge.templates),
  ];
  const order = new Map(knowledge.sources.map(({ name }, index) => [name, index]));
  const sourceOf = ({ place }: Problem) => order.get(place?.file) ?? 0;
  return findings.sort((a, b) => sourceOf(a) - sourceOf(b) || byPlace(a, b));
}
