import type { Place, Problem } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { builtInPredicates, isBuiltIn, whyRefused } from '../builtins/catalogue';
import type { Template } from '../syntax/template';
import { writeAtom } from '../syntax/atoms';
import { writePredicate } from '../syntax/write';
import { getArguments, getPredicate, splitPredicate, type Clause, type Term } from '../term';
import { isConstant } from '../terms';
import { walkCalls } from './goals';
import { nearestPredicate } from './nearest';
import { variableFindings } from './variables';

/** Finds where a clause stands or, more exactly if it can, a part of it. */
type Locator = (part?: Term) => Place | undefined;

/**
 * Finds what is legal but probably not meant. Every finding is a warning, because what is unknown
 * now may arrive with the next source.
 */
export class Linter {
  /** Where each predicate is first defined. */
  readonly defined = new Map<string, Place | undefined>();
  private readonly firstCalls = new Map<string, Place | undefined>();
  private readonly findings: Problem[] = [];
  private latest: { name: string; arity: number } | undefined;

  /** `elsewhere` names the predicates that are known without being among the clauses added. */
  constructor(private readonly elsewhere: Iterable<string> = []) {}

  define(predicate: string, place: Place | undefined): void {
    if (!this.defined.has(predicate)) this.defined.set(predicate, place);
  }

  add(clause: Clause, locate: Locator): void {
    const { name } = clause.head;
    const args = getArguments(clause.head);
    if (this.latest?.name !== name || this.latest.arity !== args.length) {
      this.latest = { name, arity: args.length };
      this.define(getPredicate(clause.head), locate());
    }
    if (clause.body.length === 0 && args.every(isConstant)) return;
    if (this.findings.length < LIMITS.problems) {
      for (const { message, term } of variableFindings(clause)) this.warn(message, locate(term));
    }
    for (const { predicate, goal } of walkCalls(clause.body)) {
      if (!this.firstCalls.has(predicate)) this.firstCalls.set(predicate, locate(goal));
    }
  }

  /** Call once, after the last clause. */
  finish(declared: readonly string[], templates: readonly Template[]): Problem[] {
    const known = new Set([...this.elsewhere, ...this.defined.keys(), ...declared]);
    this.checkCalls(known);
    this.checkArities(known);
    this.checkTemplates(known, templates);
    return this.findings;
  }

  private warn(message: string, place: Place | undefined): void {
    this.findings.push({ severity: 'warning', message, place });
  }

  private checkCalls(known: ReadonlySet<string>): void {
    const unknown = [...this.firstCalls].filter(
      ([called]) => !known.has(called) && !isBuiltIn(called),
    );
    for (const [predicate, place] of unknown.slice(0, LIMITS.problems)) {
      const nearest = nearestPredicate(predicate, [...known, ...builtInPredicates()]);
      const mend = nearest
        ? `Did you mean ${writePredicate(nearest)}?`
        : 'Add facts or rules for it before you ask.';
      this.warn(
        whyRefused(predicate) ?? `Nothing is known about ${writePredicate(predicate)}. ${mend}`,
        place,
      );
    }
  }

  private checkArities(known: ReadonlySet<string>): void {
    const firstArity = new Map<string, number>();
    let room = LIMITS.problems;
    for (const predicate of known) {
      const { name, arity } = splitPredicate(predicate);
      const first = firstArity.get(name);
      if (first === undefined) firstArity.set(name, arity);
      else if (this.defined.has(predicate) && room-- > 0) {
        const message = `${writeAtom(name)} has ${arity} ${arity === 1 ? 'argument' : 'arguments'} here but ${first} elsewhere, so these are two unrelated predicates. Check for a missing or extra comma.`;
        this.warn(message, this.defined.get(predicate));
      }
    }
  }

  private checkTemplates(known: ReadonlySet<string>, templates: readonly Template[]): void {
    const unused = templates.filter(
      ({ predicate }) => !known.has(predicate) && !this.firstCalls.has(predicate),
    );
    // A template that resembles no known predicate is assumed to be for facts that are still to
    // come.
    for (const { predicate, place } of unused.slice(0, LIMITS.problems)) {
      const nearest = nearestPredicate(predicate, known);
      if (!nearest || templates.some((other) => other.predicate === nearest)) continue;
      this.warn(
        `This sentence is for ${writePredicate(predicate)}, which is not used. Did you mean ${writePredicate(nearest)}?`,
        place,
      );
    }
  }
}
