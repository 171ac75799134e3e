import { formatNumber } from '@/server/counts';
import { PrecedentError } from '@/server/errors';
import { isBuiltIn } from '@/server/logic/builtins/catalogue';
import { Prover } from '@/server/logic/solve';
import { writeTerm } from '@/server/logic/syntax/write';
import { getArguments, callable, splitPredicate, variable, type Term } from '@/server/logic/term';
import { isGround, substitute } from '@/server/logic/terms';
import { Coverage } from '../coverage/coverage';
import { resolveDeclaredTypes } from '../coverage/declared-types';
import { inferLanguage, type Language } from '../coverage/language';
import type { LibraryGoals } from '../library-goals';
import type { LearnerFinding } from '../method';
import type { LearningProblem } from '../task';
import { Definitions } from './definitions';
import { IDENTITY, type TypedRelation } from './description';
import { assignRoles, type Roles } from './roles';
import { TypeScale } from './scale';

const STEPS_PER_CALL = 1_000_000;
const STRAYS_SHOWN = 5;

/** What may be said about the cases of one task, and the means to look it up. */
export class DescriptionVocabulary {
  readonly task: LearningProblem;
  readonly language: Language;
  readonly relations: readonly TypedRelation[];
  readonly definitions: Definitions;
  private readonly library: LibraryGoals;
  private readonly roles: Roles;
  private readonly prover: Prover;
  private readonly scales = new Map<string, TypeScale>();
  private readonly identities = new Map<string, TypedRelation>();

  constructor(given: LearningProblem) {
    const coverage = new Coverage(given);
    const { knowledge } = coverage;
    this.library = coverage.library;
    this.language = inferLanguage(given, coverage);
    const task = (this.task = { ...given, bias: resolveDeclaredTypes(given.bias, this.language) });
    this.roles = assignRoles(task, this.language);
    this.prover = new Prover(knowledge);
    this.definitions = new Definitions(
      task.bias,
      (predicate) => knowledge.has(predicate) || isBuiltIn(predicate),
    );
    const predicates = new Set(this.roles.modes.map(({ predicate }) => predicate));
    this.relations = [...predicates].map((predicate) => this.relationFor(predicate));
  }

  /** The condition that names or compares something of the type, if a rule may do so. */
  identity(type: string): TypedRelation | undefined {
    if (this.roles.objectTypes.has(type) && !this.roles.namedTypes.has(type)) return undefined;
    if (!this.identities.has(type)) {
      const scales = [undefined, this.scale(type)];
      this.identities.set(type, { name: IDENTITY, types: [type, type], scales, inputs: [[0]] });
    }
    return this.identities.get(type);
  }

  /** The scale of a type. One that is asked for with an `owner` is that owner's alone. */
  scale(type: string, owner = ''): TypeScale {
    const { numeric, dates } = this.language;
    const key = JSON.stringify([type, owner]);
    if (!this.scales.has(key)) {
      this.scales.set(
        key,
        new TypeScale(type, this.task.bias, numeric.has(type), dates.has(type), this.library),
      );
    }
    return this.scales.get(key)!;
  }

  /** The arguments of each distinct fact that fits those given, or nothing if they pass `most`. */
  lookUp(
    relation: TypedRelation,
    known: readonly (Term | undefined)[],
    most: number,
  ): (readonly Term[])[] | undefined {
    const goal = callable(
      relation.name,
      relation.types.map((_, at) => known[at] ?? variable(`V${at}`)),
    );
    const search = this.prover.solve(this.definitions.expand(goal), { budget: STEPS_PER_CALL });
    const facts = new Map<string, readonly Term[]>();
    for (const { bindings } of search) {
      const fact = substitute(goal, bindings);
      if (isGround(fact)) facts.set(writeTerm(fact), getArguments(fact));
      if (facts.size > most) return undefined;
    }
    if (search.status === 'gave-up') {
      const message = `Gave up looking up ${writeTerm(goal, { spaced: true })} after ${formatNumber(STEPS_PER_CALL)} steps. Fix its rules, or leave it out of the bias.`;
      throw new PrecedentError('gave-up', message);
    }
    return [...facts.values()];
  }

  /** Warns of values that were met and that the declarations leave out. */
  findings(): LearnerFinding[] {
    return [...this.scales.values()]
      .filter(({ strays }) => strays.size > 0)
      .map(({ type, strays }) => ({
        kind: 'undeclared-value',
        message: `The declaration of ${type} leaves out ${[...strays].slice(0, STRAYS_SHOWN).join(', ')}${strays.size > STRAYS_SHOWN ? ' and more' : ''}, which the cases have. It was widened to take them in.`,
      }));
  }

  private relationFor(predicate: string): TypedRelation {
    const modes = this.roles.modes.filter((mode) => mode.predicate === predicate);
    const types = modes[0]!.args.map(({ type }) => type);
    const inputs = modes
      .filter(({ args }) => args.every(({ type }, at) => type === types[at]))
      .map(({ args }) => args.flatMap(({ role }, at) => (role === 'input' ? at : [])));
    const isPair =
      types.length === 2 && types[0] === types[1] && this.roles.objectTypes.has(types[0]!);
    const symmetric = isPair && this.language.symmetric.has(predicate);
    if (symmetric) inputs.push(...inputs.map((positions) => positions.map((at) => 1 - at).sort()));
    return {
      name: splitPredicate(predicate).name,
      symmetric,
      types,
      scales: types.map((type) =>
        this.roles.objectTypes.has(type) ? undefined : this.scale(type),
      ),
      inputs: [...new Map(inputs.map((positions) => [positions.join(), positions])).values()],
    };
  }
}
