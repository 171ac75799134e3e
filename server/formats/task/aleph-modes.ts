import type { Mode, ModeArgument } from '@/server/learn/bias';
import { writeTerm } from '@/server/logic/syntax/write';
import {
  getArguments,
  callable,
  compound,
  isCallable,
  getPredicate,
  variable,
} from '@/server/logic/term';
import type { Clause, Term } from '@/server/logic/term';
import { subterms } from '@/server/logic/terms';
import { readNegation } from '@/server/model/conditions/goals';

const ROLES = new Map<string, 'input' | 'output' | 'constant'>([
  ['+', 'input'],
  ['-', 'output'],
  ['#', 'constant'],
]);

/** `+type`, `-type` or `#type`. */
function placeholder(term: Term): ModeArgument | undefined {
  if (term.kind !== 'compound' || term.args.length !== 1) return undefined;
  const role = ROLES.get(term.name);
  return role && { role, type: writeTerm(term.args[0]!, { quoted: false }) };
}

const isStructured = (term: Term) =>
  !placeholder(term) && [...subterms(term)].some((part) => placeholder(part));

function plainArgument(term: Term): ModeArgument {
  const type = writeTerm(term);
  if (term.kind === 'variable') return { role: 'output', type: 'any' };
  return placeholder(term) ?? { role: 'fixed', type, term };
}

export function headMode(template: Term): Mode | undefined {
  if (!isCallable(template)) return undefined;
  const args = getArguments(template).map((term): ModeArgument =>
    isStructured(term) ? { role: 'input', type: writeTerm(term) } : plainArgument(term),
  );
  return { predicate: getPredicate(template), args };
}

export interface BodyMode {
  readonly mode: Mode;
  /** The predicate that a determination names to allow it. */
  readonly calls: string;
  readonly shape?: Clause;
}

/** `shapeName` names the predicate that stands in for a template with structured arguments. */
export function bodyMode(written: Term, shapeName: string): BodyMode | undefined {
  const denied = readNegation(written);
  const template = denied ?? written;
  if (!isCallable(template)) return undefined;
  const calls = getPredicate(template);
  const negation = denied ? { negated: true } : {};
  if (!getArguments(template).some(isStructured)) {
    return {
      mode: { predicate: calls, args: getArguments(template).map(plainArgument), ...negation },
      calls,
    };
  }
  const args: ModeArgument[] = [];
  const withHoles = (term: Term): Term => {
    const hole = placeholder(term);
    if (hole) return variable(`Hole${args.push(hole)}`);
    return term.kind === 'compound' ? compound(term.name, term.args.map(withHoles)) : term;
  };
  const goal = callable(template.name, getArguments(template).map(withHoles));
  const head = callable(
    shapeName,
    args.map((_, at) => variable(`Hole${at + 1}`)),
  );
  return {
    mode: { predicate: getPredicate(head), args, ...negation },
    calls,
    shape: { head, body: [goal] },
  };
}
