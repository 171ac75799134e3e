/**
 * Works out which predicates depend on which, and what follows from that. Each is analysed when it
 * is first asked about.
 */
import type { Problem } from '@/server/errors';
import type { Knowledge } from '../knowledge';
import { writePredicate } from '../syntax/write';
import { recurse, type Recursion } from '../trampoline';
import { analyseTraits, type Traits } from './traits';

const INHERITED = ['functionFree', 'pure', 'safe', 'grounds'] as const;

/** Predicates that all depend on each other, with the traits of all that they depend on. */
interface Component extends Omit<Traits, 'calls'> {
  readonly predicates: readonly string[];
  recursive: boolean;
  /** Whether a predicate of the component depends on itself through a negation. */
  unstratified: boolean;
}

const analyses = new WeakMap<Knowledge, Dependencies>();

export function analyseDependencies(knowledge: Knowledge): Dependencies {
  let analysis = analyses.get(knowledge);
  if (!analysis) analyses.set(knowledge, (analysis = new Dependencies(knowledge)));
  return analysis;
}

class Dependencies {
  private readonly components = new Map<string, Component>();
  // The state of the path-based search for strong components (Gabow 2000).
  private readonly path: { predicate: string; traits: Traits }[] = [];
  private readonly depths = new Map<string, number>();
  private readonly roots: number[] = [];

  constructor(private readonly knowledge: Knowledge) {}

  isRecursive(predicate: string): boolean {
    return this.componentOf(predicate).recursive;
  }

  /**
   * A predicate is tabled if it is declared so, or if it is recursive and has finitely many answers
   * whose order nothing can observe.
   */
  isTabled(predicate: string): boolean {
    const { recursive, functionFree } = this.componentOf(predicate);
    return (recursive && functionFree) || (this.knowledge.definition(predicate)?.tabled ?? false);
  }

  /**
   * Whether a predicate's answers to a call are exactly the instances of the call for which it
   * holds.
   */
  isLogical(predicate: string): boolean {
    const { pure, tests, safe, grounds } = this.componentOf(predicate);
    return pure && (!tests || (safe && grounds));
  }

  /** Whether every answer is sure to be ground. */
  grounds(predicate: string): boolean {
    return this.componentOf(predicate).grounds;
  }

  /** A warning for each group of tabled predicates that depends on its own negation. */
  unstratified(): Problem[] {
    const components = new Set(this.knowledge.predicates().map((one) => this.componentOf(one)));
    return [...components]
      .filter(({ unstratified, predicates }) => unstratified && this.isTabled(predicates[0]!))
      .map(({ predicates }) => ({
        severity: 'warning',
        message:
          `${writePredicate(predicates[0]!)} depends on its own negation (it is not stratified). ` +
          'A query that goes round that circle has no definite answer, and stops with an error.',
        place: this.knowledge.rules(predicates[0]!)[0]?.place,
      }));
  }

  private componentOf(predicate: string): Component {
    if (!this.components.has(predicate)) recurse(this.visit(predicate));
    return this.components.get(predicate)!;
  }

  private *visit(predicate: string): Recursion {
    const { knowledge, path, depths, roots } = this;
    const traits = analyseTraits(
      knowledge,
      knowledge.definition(predicate) ?? { parts: [], ordered: false },
    );
    const depth = path.push({ predicate, traits }) - 1;
    depths.set(predicate, depth);
    roots.push(depth);
    for (const callee of traits.calls.keys()) {
      if (this.components.has(callee)) continue;
      const reached = depths.get(callee);
      if (reached === undefined) yield this.visit(callee);
      else while (roots.at(-1)! > reached) roots.pop();
    }
    if (roots.at(-1) !== depth) return;
    roots.pop();
    this.close(path.splice(depth));
  }

  private close(members: readonly { predicate: string; traits: Traits }[]): void {
    const component: Component = {
      predicates: members.map((member) => member.predicate),
      recursive: false,
      unstratified: false,
      functionFree: true,
      pure: true,
      safe: true,
      grounds: true,
      tests: false,
    };
    const inherit = (from: Omit<Traits, 'calls'>) => {
      for (const trait of INHERITED) component[trait] &&= from[trait];
      component.tests ||= from.tests;
    };
    for (const { predicate } of members) this.components.set(predicate, component);
    for (const { traits } of members) {
      inherit(traits);
      for (const [callee, { positive, negative }] of traits.calls) {
        const other = this.components.get(callee)!;
        component.recursive ||= other === component;
        component.unstratified ||= other === component && negative;
        // A predicate that is only called under a negation acts as a test, so its traits are not
        // inherited.
        if (positive) inherit(other);
      }
    }
  }
}
