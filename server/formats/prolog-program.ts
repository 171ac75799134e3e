/** A rule base as one Prolog program that means the same in SWI-Prolog as it does here. */
import { calledPredicates, mentionedPredicates } from '@/server/learn/dependencies';
import type { Knowledge } from '@/server/logic/knowledge';
import { analyseDependencies } from '@/server/logic/knowledge/dependencies';
import type { SourceRule } from '@/server/logic/knowledge/source';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { writeTemplateComment } from '@/server/logic/syntax/template';
import { writeTerm } from '@/server/logic/syntax/write';
import { callable, splitPredicate, variable } from '@/server/logic/term';
import { NO_RULE, REFER } from '@/server/runtime/outcome';
import { refersToPerson } from '@/server/runtime/refer';
import { writePortableBuiltIns } from './portable-built-ins';
import { PortableNames } from './portable-names';
import { describeRule } from './release/row-table';
import { clauseText, committed } from './task/program';

interface ProgramRequest {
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
  const names = new PortableNames(knowledge, predicates);
  const sections = [
    `${comment([heading, ...names.notes].join('\n'))}\n:- encoding(utf8).`,
    ...predicates.map((predicate) => writeDefinition(predicate, names, request)),
    rules.some(refersToPerson) ? writeOutcomes(names, request) : '',
    writePortableBuiltIns(rules).join('\n'),
  ];
  return `${sections.filter(Boolean).join('\n\n')}\n`;
}

function writeDefinition(
  predicate: string,
  names: PortableNames,
  { knowledge, phrasebook, withFacts, whollyFixed }: ProgramRequest,
): string {
  const { shortcuts = [], ordered = false } = knowledge.definition(predicate) ?? {};
  const onlyFacts = knowledge.relation(predicate) !== undefined && shortcuts.length === 0;
  const clauses =
    onlyFacts && !withFacts && !whollyFixed?.has(predicate)
      ? []
      : [...shortcuts, ...knowledge.clauses(predicate)];
  const written = (rule: SourceRule) => {
    const text = clauseText(names.renameClause(ordered ? committed(rule) : rule));
    return rule.promoted === undefined
      ? text
      : `${comment(describeRule(phrasebook, rule))}\n${text}`;
  };
  const template = { ...phrasebook.template(predicate), predicate: names.rename(predicate) };
  return [
    ...(phrasebook.states(predicate) ? [writeTemplateComment(template)] : []),
    // So that calling it fails, rather than raises an error, until its facts are loaded.
    ...(clauses.length === 0 ? [`:- dynamic ${names.writeIndicator(predicate)}.`] : []),
    ...(analyseDependencies(knowledge).isTabled(predicate)
      ? [`:- table ${names.writeIndicator(predicate)}.`]
      : []),
    ...clauses.map(written),
  ].join('\n');
}

/** A rule refers a case by throwing an exception, which this predicate turns into an outcome. */
function writeOutcomes(names: PortableNames, { knowledge, concepts }: ProgramRequest): string {
  const clauses = concepts.map((concept) => {
    const { name, arity } = splitPredicate(names.rename(concept));
    const hasClasses = knowledge.definition(concept)?.ordered === true;
    const subjects = Array.from({ length: arity - Number(hasClasses) }, (_, at) =>
      variable(`Id${at + 1}`),
    );
    const given = writeTerm(callable(name, subjects));
    const goal = hasClasses ? writeTerm(callable(name, [...subjects, variable('Class')])) : given;
    const [found, otherwise] = hasClasses ? ['Class', `'${NO_RULE}'`] : ['yes', 'no'];
    return `precedent_outcome(${given}, Outcome) :-
  catch(( ${goal} -> Outcome = ${found} ; Outcome = ${otherwise} ), refer, Outcome = '${REFER}').`;
  });
  return [
    comment(`The outcome of a case. It is '${REFER}' where a person must decide.`),
    ...clauses,
  ].join('\n');
}
