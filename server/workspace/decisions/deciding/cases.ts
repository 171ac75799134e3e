import { isPrecedentError, PrecedentError, refuseErrors } from '@/server/errors';
import { constantOf } from '@/server/formats/table/mapping';
import { slugOf } from '@/server/formats/table/names';
import { isMissing, spellingKey, tidy } from '@/server/formats/table/spellings';
import { LIMITS } from '@/server/limits';
import type { Knowledge } from '@/server/logic/knowledge';
import { nearestName } from '@/server/logic/lint/nearest';
import { solve } from '@/server/logic/solve';
import { readGoal, readProgram } from '@/server/logic/syntax/read';
import { writeClause, writeTerm } from '@/server/logic/syntax/write';
import {
  argsOf,
  atom,
  type Callable,
  callable,
  isCallable,
  predicateOf,
  splitPredicate,
  type Term,
  variable,
} from '@/server/logic/term';
import { isGround } from '@/server/logic/terms';
import type { Concept } from '@/server/workspace/data/concepts/concepts';
import { fieldsOf, holdsAny, type Slot, slotsOf, subjectsOf } from './fields';
import type { Case } from './outcome';
import { constantFor, type Scalar, spellingOf, TRUTHS } from './values';

/** A case as a caller gives it: by a goal or by the ids of what it is about, with facts or values. */
export interface CaseInput {
  readonly case?: string;
  readonly id?: string | readonly string[];
  readonly facts?: string;
  /** By the name of a predicate, or the header of a column. Null or absent is a missing value. */
  readonly values?: Readonly<Record<string, Scalar | readonly Scalar[]>>;
  /**
   * Values that no rule in force consults, by predicate name. A later rule may, so they are kept as
   * far as they can be read and there is room. They never refuse a case.
   */
  readonly spare?: Readonly<Record<string, Scalar>>;
  /** Where it came from, for messages. */
  readonly place?: string;
}

const refuse = (message: string) => new PrecedentError('bad-input', message);
const factText = (head: Callable) => writeClause({ head, body: [] });

/** Turns what callers give into Prolog that means the same beside this knowledge. */
export class CaseReader {
  private readonly slots = new Map<string, Slot[]>();
  private readonly columns = new Map<string, string[]>();
  readonly fields: readonly string[];

  constructor(
    private readonly knowledge: Knowledge,
    private readonly concept: Pick<Concept, 'id' | 'classes'>,
  ) {
    this.fields = fieldsOf(knowledge, concept);
  }

  /** `unnamed` is the id of a case that brings values and has none of its own. */
  read(input: CaseInput, unnamed: string): Case {
    try {
      const instance = this.instanceOf(input, unnamed);
      const facts = [
        ...this.factsOf(input.facts ?? ''),
        ...this.factsFromValues(instance, input.values),
      ];
      let text = facts.map(factText).join('\n');
      if (text.length > LIMITS.caseFactsLength) {
        throw new PrecedentError(
          'too-large',
          `A case brings at most ${LIMITS.caseFactsLength} characters of facts.`,
        );
      }
      for (const fact of this.spareFacts(instance, input.spare ?? {})) {
        const longer = text === '' ? factText(fact) : `${text}\n${factText(fact)}`;
        if (longer.length <= LIMITS.caseFactsLength) text = longer;
      }
      return { case: writeTerm(instance), facts: text };
    } catch (error) {
      if (!isPrecedentError(error) || !input.place) throw error;
      throw new PrecedentError(error.code, `${input.place}: ${error.message}`, error.problems);
    }
  }

  private instanceOf(input: CaseInput, unnamed: string): Callable {
    const { name } = splitPredicate(this.concept.id);
    const subjects = subjectsOf(this.concept);
    const ids = [input.id ?? (input.values ? unnamed : [])].flat();
    const instance =
      input.case === undefined
        ? callable(
            name,
            ids.map((id) => this.subjectNamed(tidy(id))),
          )
        : readGoal(input.case, { operators: this.knowledge.operators });
    if (
      isCallable(instance) &&
      predicateOf(instance) === `${name}/${subjects}` &&
      isGround(instance)
    )
      return instance;
    const example = callable(
      name,
      Array.from({ length: subjects }, (_, index) => atom(`a${index + 1}`)),
    );
    throw refuse(
      `A case names ${subjects === 1 ? 'one thing' : `${subjects} things`} and has no variables, as in ${writeTerm(example)}.`,
    );
  }

  /** A table's ids are atoms even where they are digits. A program's may be numbers. */
  private subjectNamed(id: string): Term {
    if (id === '') throw refuse('The id is empty.');
    const number = /^-?(0|[1-9]\d*)(\.\d+)?$/.test(id) ? constantOf(Number(id)) : undefined;
    if (!number) return atom(id);
    const isKnown = (subject: Term) =>
      this.fields.some((field) => this.knownFacts(field, subject).length > 0);
    return [atom(id), number].find(isKnown) ?? (this.idsAreAtoms() ? atom(id) : number);
  }

  private idsAreAtoms(): boolean {
    const { knowledge } = this;
    const [first] = this.fields.flatMap(
      (field) => knowledge.relation(field)?.columns[0]?.[0] ?? [],
    );
    return first !== undefined && knowledge.constants.termOf(first).kind === 'atom';
  }

  private factsOf(text: string): Callable[] {
    const { clauses, directives, problems } = readProgram(text, {
      file: 'facts',
      operators: this.knowledge.operators,
    });
    refuseErrors(problems);
    if (directives.length > 0) throw refuse('A case brings facts only, and no directives.');
    return clauses.map(({ head, body, place }) => {
      const where = `Line ${place.line} of the facts`;
      if (body.length > 0 || !isGround(head))
        throw refuse(`${where} is a rule or has a variable. A case brings plain facts only.`);
      if (predicateOf(head) === this.concept.id)
        throw refuse(`${where} states the very thing to be decided.`);
      this.requireKnown(predicateOf(head), `${where}: `);
      return head;
    });
  }

  /** A misspelt predicate would otherwise pass for a missing value, and change the outcome. */
  private requireKnown(predicate: string, where: string): void {
    if (this.knowledge.has(predicate)) return;
    const nearest = nearestName(predicate, this.knowledge.predicates());
    throw refuse(
      `${where}nothing here is called ${predicate}.${nearest ? ` Did you mean ${nearest}?` : ''}`,
    );
  }

  private factsFromValues(instance: Callable, values: CaseInput['values']): Callable[] {
    if (!values) return [];
    const [subject, ...more] = argsOf(instance);
    if (!subject || more.length > 0)
      throw refuse('Values describe a case about one thing. Give facts instead.');
    const facts = Object.entries(values).flatMap(([name, value]) =>
      this.factFor(subject, name, [value].flat()),
    );
    const known = this.fields.flatMap((field) => this.knownFacts(field, subject));
    if (known.length === 0) return facts;
    const written = (all: Callable[]) =>
      all
        .filter((fact) => this.fields.includes(predicateOf(fact)))
        .map((fact) => writeTerm(fact))
        .sort()
        .join();
    if (written(known) === written(facts)) return [];
    throw refuse(
      `The workspace has other facts about ${spellingOf(subject)}. Give this case a new id, or give no values.`,
    );
  }

  /** The facts of this name that describe the concept's cases, and not some other table's rows. */
  columnsNamed(name: string): string[] {
    const { knowledge, fields } = this;
    const describesCases = (predicate: string) => {
      const subjects = knowledge.relation(predicate)?.columns[0];
      return (
        subjects &&
        fields.some((field) => holdsAny(knowledge, { predicate: field, position: 0 }, subjects))
      );
    };
    const found = this.columns.get(name) ?? [`${name}/2`, `${name}/1`].filter(describesCases);
    this.columns.set(name, found);
    return found;
  }

  /** A case that the workspace knows keeps the facts that it has there. */
  private spareFacts(instance: Callable, spare: NonNullable<CaseInput['spare']>): Callable[] {
    const subject = argsOf(instance)[0]!;
    const columns = Object.keys(spare).flatMap((name) => this.columnsNamed(name));
    const isKnown = (predicate: string) => this.knownFacts(predicate, subject).length > 0;
    if (columns.length === 0 || [...this.fields, ...columns].some(isKnown)) return [];
    return Object.entries(spare).flatMap(([name, value]) => {
      try {
        return this.factFor(subject, name, [value]).filter((fact) =>
          columns.includes(predicateOf(fact)),
        );
      } catch (error) {
        if (isPrecedentError(error)) return [];
        throw error;
      }
    });
  }

  private factFor(subject: Term, given: string, values: readonly Scalar[]): Callable[] {
    const names = [given, slugOf(given)];
    const candidates = names.flatMap((name) => [`${name}/${values.length + 1}`, `${name}/1`]);
    const predicate = candidates.find((one) => this.knowledge.has(one)) ?? candidates[0]!;
    this.requireKnown(predicate, '');
    if (predicate === this.concept.id) throw refuse(`${given} is the very thing to be decided.`);
    if (values.some((value) => value === null || isMissing(tidy(String(value))))) return [];
    const { name, arity } = splitPredicate(predicate);
    if (arity === 1) {
      const holds = TRUTHS.get(spellingKey(values.join()));
      if (holds === undefined) throw refuse(`${given} is yes or no, not “${values.join()}”.`);
      return holds ? [callable(name, [subject])] : [];
    }
    const slots = this.slots.get(predicate) ?? slotsOf(this.knowledge, predicate);
    this.slots.set(predicate, slots);
    return [
      callable(name, [
        subject,
        ...slots.map((slot, index) => constantFor(slot, given, values[index]!)),
      ]),
    ];
  }

  private knownFacts(predicate: string, subject: Term): Callable[] {
    const { name, arity } = splitPredicate(predicate);
    const others = Array.from({ length: arity - 1 }, (_, index) => variable(`V${index}`));
    return [...solve(this.knowledge, callable(name, [subject, ...others]))]
      .map(({ goal }) => goal)
      .filter(isCallable);
  }
}
