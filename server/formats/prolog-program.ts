/** A rule base as one Prolog program that means the same in SWI-Prolog as it does here. */
import { calledPredicates, mentionedPredicates } from '@/server/learn/dependencies';
import type { Knowledge } from '@/server/logic/knowledge';
import { analyseDependencies } from '@/server/logic/knowledge/dependencies';
import type { SourceRule } from '@/server/logic/knowledge/source';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { plainRule } from '@/server/model/wording/sentence';
import { writeTemplateComment } from '@/server/logic/syntax/template';
import { writePredicate } from '@/server/logic/syntax/write';
import { writePortableBuiltIns } from './portable-built-ins';
import { clauseText, committed } from './task/program';

export interface ProgramRequest {
  /** With the rule base in force. */
  readonly knowledge: Knowledge;
  readonly phrasebook: Phrasebook;
  readonly concepts: readonly string[];
  readonly heading: string;
  readonly withFacts: boolean;
  /** Predicates whose facts are part of the release, and are written even without `withFacts`. */
  readonly whollyFixed?: ReadonlySet<string>;
}

const comment = (text: string) =>
  text
    .split(/[\r\n]+/)
    .map((line) => `% ${line}`)
    .join('\n');

/** The concepts' rules, and every basic rule and fact that they call. */
export function prologProgram(request: ProgramRequest): string {
  const { knowledge, concepts, heading } = request;
  const shortcuts = concepts.flatMap((concept) => knowledge.definition(concept)?.shortcuts ?? []);
  const called = shortcuts
    .flatMap(mentionedPredicates)
    .filter((predicate) => knowledge.has(predicate));
  const predicates = [...calledPredicates(knowledge, [...concepts, ...called])];
  const rules = [...shortcuts, ...predicates.flatMap((predicate) => knowledge.rules(predicate))];
  const sections = [
    `${comment(heading)}\n:- encoding(utf8).`,
    ...predicates.map((predicate) => writeDefinition(predicate, request)),
    writePortableBuiltIns(rules).join('\n'),
  ];
  return `${sections.filter(Boolean).join('\n\n')}\n`;
}

function writeDefinition(
  predicate: string,
  { knowledge, phrasebook, withFacts, whollyFixed }: ProgramRequest,
): string {
  const { shortcuts = [], ordered = false } = knowledge.definition(predicate) ?? {};
  const onlyFacts = knowledge.relation(predicate) !== undefined && shortcuts.length === 0;
  const clauses =
    onlyFacts && !withFacts && !whollyFixed?.has(predicate)
      ? []
      : [...shortcuts, ...knowledge.clauses(predicate)];
  const written = (rule: SourceRule) => {
    const text = clauseText(ordered ? committed(rule) : rule);
    return rule.promoted === undefined
      ? text
      : `${comment(`Rule ${rule.promoted}: ${plainRule(phrasebook.rule(rule))}.`)}\n${text}`;
  };
  return [
    ...(phrasebook.states(predicate) ? [writeTemplateComment(phrasebook.template(predicate))] : []),
    // So that calling it fails, rather than raises an error, until its facts are loaded.
    ...(clauses.length === 0 ? [`:- dynamic ${writePredicate(predicate)}.`] : []),
    ...(analyseDependencies(knowledge).isTabled(predicate)
      ? [`:- table ${writePredicate(predicate)}.`]
      : []),
    ...clauses.map(written),
  ].join('\n');
}
