import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import type { Knowledge } from '@/server/logic/knowledge';
import { generalise } from '@/server/logic/proofs/generalise';
import type { Proof } from '@/server/logic/proofs/proof';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { writeTerm } from '@/server/logic/syntax/write';
import { variable, type Clause, type Term } from '@/server/logic/term';
import {
  clauseVariables,
  compare,
  isGround,
  letterName,
  listItems,
  substitute,
  substituteClause,
  type Substitution,
} from '@/server/logic/terms';
import { Meter } from '../meter';
import { findAbbreviations } from './abbreviations';
import { ValueDeclarations } from './declarations';
import { searchInstances } from './instances';
import { isAmount, type VariableScale, type Space, type SpaceVariable } from './space';

export interface AnalysisOptions {
  /** Lets every number be held to a range. Otherwise only those of a type declared `linear` can. */
  readonly ranges?: boolean;
  /** Names the variables after the arguments that they fill. */
  readonly phrasebook?: Phrasebook;
}

const KINDS = {
  atom: 'name',
  integer: 'whole number',
  float: 'number',
  string: 'text',
  compound: 'structure',
  variable: 'anything',
} as const;

const FLAT: VariableScale = { kind: 'flat' };

/** The numbers that a variable takes in the facts, if it takes nothing else. */
function rangeOf(knowledge: Knowledge, space: Space, index: number, steps: number): VariableScale {
  const { value } = space.variables[index]!;
  const seen = new Map([[writeTerm(value), value]]);
  searchInstances(knowledge, space, new Meter(steps), {
    kept: () => false,
    urgent: (other) => other === index,
    classify: (values) => (values[index] ? writeTerm(values[index]) : ''),
    visit(values) {
      seen.set(writeTerm(values[index]!), values[index]!);
      return true;
    },
  });
  const amounts = [...seen.values()].filter(isAmount).sort(compare);
  // 1 and 1.0 are two values to a pin and one to a range.
  const ordered = new Set(amounts.map((amount) => amount.value)).size === seen.size;
  if (!ordered || amounts.length < 3) return FLAT;
  const stride = Math.ceil(amounts.length / LIMITS.scaleValues);
  const kept = amounts.filter(
    (amount, i) => i % stride === 0 || i === amounts.length - 1 || amount === value,
  );
  return { kind: 'range', steps: kept };
}

function renamingOf(names: ReadonlyMap<string, string>): Substitution {
  return new Map(Array.from(names, ([old, name]) => [old, variable(name)]));
}

/** New names for variables. One that was written `_` or `_Time` needs a proper name, now that it will be spoken of. */
function namesFor(
  clause: Clause,
  bindings: Substitution,
  phrasebook?: Phrasebook,
): Map<string, string> {
  const old = clauseVariables(clause);
  const letters = Array.from({ length: 2 * old.length }, (_, i) => letterName(i)).filter(
    (name) => !old.includes(name),
  );
  const taken = new Set([...old, ...letters]);
  function rename(name: string): string {
    if (!name.startsWith('_') || !bindings.has(name)) return name;
    const bare = name.replace(/^_+(.?)/, (_, first: string) => first.toUpperCase());
    if (!/^\p{Lu}/u.test(bare) || taken.has(bare)) return letters.shift()!;
    taken.add(bare);
    return bare;
  }
  const lettered = new Map(old.map((name) => [name, rename(name)]));
  const readable = phrasebook?.variableNames(substituteClause(clause, renamingOf(lettered)));
  return new Map(Array.from(lettered, ([name, letter]) => [name, readable?.get(letter) ?? letter]));
}

/** A solution as the expert sees it: the conclusion, and the facts and tests that it rests on. */
export function instanceOfProof(knowledge: Knowledge, proof: Proof, query?: Term): Clause {
  const { clause, bindings } = generalise(knowledge, proof, { query });
  return substituteClause(clause, bindings);
}

/** Only a proof whose first step is a rule has anything to generalise. */
export function refuseUnfit(proof: Proof): void {
  if (proof.kind === 'rule') return;
  const reason =
    proof.kind === 'fact'
      ? 'This solution is a plain fact'
      : 'This solution does not come from one rule of the knowledge';
  throw new PrecedentError(
    'bad-input',
    `${reason}, so there is no reasoning to learn from. Ask about one predicate that has rules.`,
  );
}

/**
 * Ling's analytical stage (1987, section 3.4): generalises an accepted proof along the clauses that
 * it used, and records what the empirical stage needs to know about each variable.
 */
export function analyse(
  knowledge: Knowledge,
  proof: Proof,
  query: Term,
  { ranges = false, phrasebook }: AnalysisOptions = {},
): Space {
  refuseUnfit(proof);
  const generalisation = generalise(knowledge, proof, { query });
  const { clause, bindings } = generalisation;
  const size = Math.max(clause.body.length, bindings.size);
  if (size > LIMITS.inductionSize) {
    const message = `A rule from this proof would have ${size} conditions or variables, and the limit is ${LIMITS.inductionSize}. Start from a smaller case.`;
    throw new PrecedentError('too-large', message);
  }

  const names = namesFor(clause, bindings, phrasebook);
  const renaming = renamingOf(names);
  const general = substituteClause(clause, renaming);
  const declarations = new ValueDeclarations(knowledge);
  const describe = (name: string, value: Term): SpaceVariable => {
    const declared = declarations.typeOf(general, name);
    const { type = declared, classes } = declarations.hierarchyAbove(name, value, declared);
    const scale: VariableScale = classes.length > 0 ? { kind: 'hierarchy', classes } : FLAT;
    return { name, value, type: type ?? (listItems(value) ? 'list' : KINDS[value.kind]), scale };
  };
  const variables = clauseVariables(clause).flatMap((name) => {
    const value = bindings.get(name);
    return value && isGround(value) ? [describe(names.get(name) ?? name, value)] : [];
  });
  const abbreviations = findAbbreviations(knowledge, generalisation).map((one) => ({
    ...one,
    goal: substitute(one.goal, renaming),
  }));
  const space = { general, variables, abbreviations };

  const isOrdered = ({ value, type, scale }: SpaceVariable) =>
    isAmount(value) && scale.kind === 'flat' && (ranges || declarations.isLinear(type));
  const steps = LIMITS.questionSteps / variables.filter(isOrdered).length;
  return {
    ...space,
    variables: variables.map((one, i) =>
      isOrdered(one) ? { ...one, scale: rangeOf(knowledge, space, i, steps) } : one,
    ),
  };
}
