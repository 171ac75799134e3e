import type { Mode, ModeArgument } from '../bias';
import type { Coverage } from '../coverage/coverage';
import { allowsTest, type Language } from '../coverage/language';
import type { CallableRelation } from '../coverage/relation';
import type { FoilSettings } from './settings';

/** Up to this many arguments of one literal may be constants. */
const MOST_CONSTANTS = 2;
const MOSTLY_DISTINCT = 0.75;

/** One way to form literals: a relation, and how each of its arguments is filled. */
export interface LiteralTemplate {
  readonly relation: CallableRelation;
  readonly args: readonly ModeArgument[];
  readonly types: readonly string[];
  readonly signs: 'plain' | 'negated' | 'both';
  /** A relation that says the negation more plainly, as `\=` does for `=`. */
  readonly opposite?: CallableRelation;
  /** Whether swapping the two arguments changes nothing. */
  readonly symmetric?: boolean;
  /**
   * Whether the two arguments must be different variables, because the literal would otherwise be
   * trivial.
   */
  readonly distinct?: boolean;
}

const input = (type: string): ModeArgument => ({ role: 'input', type });

/** The literals that a run may try, from the task's language and the settings. */
export class FoilVocabulary {
  readonly forms: readonly LiteralTemplate[];
  /** Calls of the target, if a clause may have them. */
  readonly recursion: LiteralTemplate | undefined;
  /** The number of predicates to choose from, which is `r` in Quinlan's encoding length. */
  readonly predicateCount: number;
  private readonly comparisons = new Map<string, CallableRelation[]>();
  /**
   * Whether constants and comparisons may be added. Aleph's modes leave no room: they say exactly
   * which are wanted.
   */
  private readonly isOpen: boolean;

  constructor(
    private readonly coverage: Coverage,
    private readonly language: Language,
    private readonly settings: FoilSettings,
  ) {
    this.isOpen = language.declared !== 'modes';
    const modes =
      this.isOpen && language.isSingleTable
        ? this.columnModes()
        : language.modes.filter((mode) => !this.isCoincidence(mode));
    this.forms = [...modes.flatMap((mode) => this.formsOf(mode)), ...this.builtInForms(modes)];
    this.recursion = language.recursion ? this.recursiveForm() : undefined;
    this.predicateCount = new Set(this.forms.map(({ relation }) => relation)).size;

    const declared = modes.filter((mode) => this.isThreshold(mode));
    for (const type of settings.thresholds ? language.numeric : []) {
      const own = declared.filter(({ args }) => args[0]!.type === type);
      const relations = own.map(({ predicate }) => coverage.relation(predicate));
      if (own.length === 0 && this.isOpen && this.isQuantity(type))
        relations.push(coverage.comparison('at-least'), coverage.comparison('at-most'));
      this.comparisons.set(type, relations);
    }
  }

  /** The relations that may compare a variable of this type with a threshold. */
  comparisonsFor(type: string | undefined): readonly CallableRelation[] {
    return this.comparisons.get(type ?? '') ?? [];
  }

  /** The mode itself, and where the language leaves that open, the same with constants. */
  formsOf(mode: Mode): LiteralTemplate[] {
    if (this.isThreshold(mode)) return [];
    const { coverage, language, settings } = this;
    let fillings = [mode.args];
    mode.args.forEach(({ role, type }, position) => {
      if (role !== 'output' || !this.isOpen || !this.isNameable(type)) return;
      // A value that occurs about once names one thing, and a rule with it would only remember.
      const { facts } = coverage.relation(mode.predicate);
      if (facts && facts.index(position).distinct > MOSTLY_DISTINCT * facts.size) return;
      const roomy = fillings.filter((args) => countConstants(args) < MOST_CONSTANTS);
      fillings.push(...roomy.map((args) => args.with(position, { role: 'constant', type })));
    });
    if (!settings.constants) fillings = fillings.filter((args) => countConstants(args) === 0);
    return fillings.map((args) => ({
      relation: coverage.relation(mode.predicate),
      args,
      types: args.map(({ type }) => type),
      signs: mode.negated ? 'negated' : settings.negation ? 'both' : 'plain',
      symmetric: language.symmetric.has(mode.predicate) && countConstants(args) === 0,
    }));
  }

  private isThreshold({ predicate, args, negated }: Mode): boolean {
    const fits = !negated && args[0]?.role === 'input' && args[1]?.role === 'constant';
    return fits && this.coverage.relation(predicate).comparison !== undefined;
  }

  /** A rule should not name the things that the cases are about, nor numbers one by one. */
  private isNameable(type: string): boolean {
    const { language, coverage } = this;
    if (coverage.task.bias.values.has(type)) return true;
    return language.categorical.has(type) && !language.numeric.has(type) && !this.isSubject(type);
  }

  /** Whether the type is that of the things that the cases are about, and that facts describe. */
  private isSubject(type: string): boolean {
    const { headTypes, modes } = this.language;
    return (
      type === headTypes[0] && modes.some(({ args }) => args.some((each) => each.type === type))
    );
  }

  /** Numbers that only identify things have an order too, but it is an accident of the file. */
  private isQuantity(type: string): boolean {
    const { numeric, modes } = this.language;
    const isKeyOf = ({ predicate, args }: Mode) =>
      args[0]?.type === type &&
      args.some((each) => each.type !== type) &&
      this.coverage.relation(predicate).facts;
    return (
      numeric.has(type) &&
      allowsTest(this.language, type, 'at-least') &&
      !this.isSubject(type) &&
      !modes.some(isKeyOf)
    );
  }

  /** An inferred mode that leads from a number to whatever else happens to have the same one. */
  private isCoincidence({ predicate, args }: Mode): boolean {
    if (this.language.declared !== 'nothing' || !this.coverage.relation(predicate).facts)
      return false;
    const given = args.find(({ role }) => role === 'input');
    return given !== undefined && given.type !== args[0]!.type && this.isQuantity(given.type);
  }

  /** A table's rows are not joined to each other: each condition is about one cell of one row. */
  private columnModes(): Mode[] {
    const { modes, columns, headTypes } = this.language;
    return modes
      .filter(({ args }) => args[0]?.role === 'input' && args[0].type === headTypes[0])
      .map((mode) => {
        if (!columns.has(mode.predicate) || this.isQuantity(mode.args[1]!.type)) return mode;
        return { ...mode, args: mode.args.with(1, { role: 'constant', type: mode.args[1]!.type }) };
      });
  }

  private builtInForms(modes: readonly Mode[]): LiteralTemplate[] {
    const { coverage, language, settings } = this;
    if (language.isSingleTable) return [];
    const test = (
      predicate: string,
      opposite: string,
      left: string,
      right: ModeArgument,
    ): LiteralTemplate => ({
      relation: coverage.relation(predicate),
      opposite: coverage.relation(opposite),
      args: [input(left), right],
      types: [left, left],
      signs: settings.negation ? 'both' : 'plain',
      symmetric: predicate === '=/2' && right.role === 'input',
      distinct: true,
    });
    const outputs = modes.flatMap(({ args }) => args.filter(({ role }) => role === 'output'));
    const forms: LiteralTemplate[] = [];
    for (const type of new Set([...language.headTypes, ...outputs.map((each) => each.type)])) {
      if (settings.equality) forms.push(test('=/2', '\\=/2', type, input(type)));
      if (settings.thresholds && this.isOpen && this.isQuantity(type)) {
        forms.push(test('>/2', '=</2', type, input(type)));
      }
      const roles = language.headRoles.filter((_, at) => language.headTypes[at] === type);
      const isNamed = roles.includes('constant') || (this.isOpen && this.isNameable(type));
      if (settings.constants && roles.length > 0 && isNamed) {
        forms.push(test('=/2', '\\=/2', type, { role: 'constant', type }));
      }
    }
    return forms;
  }

  /**
   * The template for calls of the target. It is never negated, since a definition that denies
   * itself may have no meaning.
   */
  private recursiveForm(): LiteralTemplate {
    const { headTypes, headRoles } = this.language;
    return {
      relation: this.coverage.relation(this.coverage.task.target),
      args: headTypes.map((type, at) => ({
        role: headRoles[at] === 'output' ? 'output' : 'input',
        type,
      })),
      types: headTypes,
      signs: 'plain',
    };
  }
}

function countConstants(args: readonly ModeArgument[]): number {
  return args.filter(({ role }) => role === 'constant').length;
}
