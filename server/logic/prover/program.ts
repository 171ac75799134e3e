import type { Builtin } from '../builtins/builtin';
import { builtinNamed, isBuiltIn, libraryClauses } from '../builtins/catalogue';
import type { Constants } from '../facts/constants';
import { IntList } from '../facts/int-list';
import type { Definition, Knowledge } from '../knowledge';
import { parseClause, type CallGoal, type ParsedClause } from '../knowledge/body';
import { analyseDependencies } from '../knowledge/dependencies';
import { isFactBlock, type DefinitionPart } from '../knowledge/source';
import { isInLibraryScope, removePredicateScope } from '../scoped-names';
import { getArguments, getPredicate, splitPredicate, type Term } from '../term';
import { compileClause, type CallTarget } from './compiler';
import { CallFlag, Op } from './layout';
import { ANY_KEY, Code, keyOfStructure, Procedure, ProcedureKind, CodeRole } from './procedure';
import { linkShortcuts } from './shortcuts';

/** Past this many shapes of query, the next query starts on a fresh program. */
const MOST_QUERY_SHAPES = 10_000;

const programs = new WeakMap<Knowledge, CompiledProgram>();

export function getCompiledProgram(knowledge: Knowledge): CompiledProgram {
  let program = programs.get(knowledge);
  if (!program || program.queries.size > MOST_QUERY_SHAPES) {
    programs.set(knowledge, (program = new CompiledProgram(knowledge)));
  }
  return program;
}

/** The compiled form of some knowledge. A predicate is compiled when it is first called. */
export class CompiledProgram {
  readonly instructions = new IntList(256);
  readonly constants: Constants;
  readonly procedures: Procedure[] = [];
  readonly codes: Code[] = [];
  readonly builtins: Builtin[] = [];
  /** The compiled control constructs of queries and calls, by shape. */
  readonly queries = new Map<string, Procedure>();
  /** The most heap that compiled code uses between two checks. */
  margin = 64;
  /** Labels the frame at the end of a continuation. */
  readonly end: Code;
  private readonly userProcedures = new Map<string, Procedure>();
  private readonly systemProcedures = new Map<string, Procedure>();

  constructor(readonly knowledge: Knowledge) {
    this.constants = knowledge.constants;
    for (const op of [Op.Fail, Op.Succeed, Op.Proceed, Op.Answer, Op.Start])
      this.instructions.push(op);
    this.end = this.newCode(CodeRole.End, { name: '', arity: 0 });
  }

  /**
   * Finds the procedure that a user's goal calls. The program's own predicate is preferred to a
   * built-in.
   */
  procedure(predicate: string): Procedure {
    if (isInLibraryScope(splitPredicate(predicate).name)) {
      return this.named(this.systemProcedures, removePredicateScope(predicate));
    }
    return this.named(
      this.isUsers(predicate) ? this.userProcedures : this.systemProcedures,
      predicate,
    );
  }

  /** A procedure that no name refers to. */
  newProcedure(predicate: string): Procedure {
    const procedure = new Procedure(this.procedures.length, predicate);
    this.procedures.push(procedure);
    return procedure;
  }

  newCode(role: CodeRole, { name, arity }: { name: string; arity: number }): Code {
    const code = new Code(this.codes.length, role, name, arity);
    this.codes.push(code);
    this.margin = Math.max(this.margin, 2 * code.extent);
    return code;
  }

  link(procedure: Procedure): void {
    const { predicate } = procedure;
    if (this.userProcedures.get(predicate) === procedure) {
      const definition = this.knowledge.definition(predicate);
      if (definition) this.linkDefinition(procedure, definition);
      else procedure.kind = ProcedureKind.Unknown;
      return;
    }
    const clauses = libraryClauses(predicate);
    if (clauses) return this.linkParts(procedure, clauses, CodeRole.System);
    procedure.code = this.newCode(CodeRole.System, procedure);
    procedure.builtin = builtinNamed(predicate);
    if (procedure.builtin) procedure.kind = ProcedureKind.Builtin;
    else procedure.kind = predicate === '$between/3' ? ProcedureKind.Between : ProcedureKind.Meta;
  }

  linkParts(
    procedure: Procedure,
    parts: readonly DefinitionPart[],
    role: CodeRole,
    ordered = false,
  ): void {
    const heads: (readonly Term[])[] = [];
    const codes = parts.map((part) => {
      const code = this.newCode(isFactBlock(part) ? CodeRole.Rows : role, procedure);
      if (isFactBlock(part)) {
        code.block = part;
        heads.push([]);
      } else {
        const clause = parseClause(part, ordered);
        code.rule = part;
        this.compile(code, clause);
        heads.push(getArguments(clause.head));
      }
      return code;
    });
    const isKey = (term: Term | undefined) => term !== undefined && term.kind !== 'variable';
    const positions = Array.from({ length: parts.length > 1 ? procedure.arity : 0 }, (_, i) => i);
    const keyArgument = positions.find((i) => heads.some((args) => isKey(args[i]))) ?? -1;
    const keys = keyArgument < 0 ? [] : heads.map((args) => this.keyOf(args[keyArgument]));
    procedure.setClauses(codes, keyArgument, keys);
  }

  compile(code: Code, clause: ParsedClause, special?: ReadonlyMap<CallGoal, CallTarget>): void {
    const resolve = (call: CallGoal) => special?.get(call) ?? this.resolve(call, code.role);
    this.margin = Math.max(this.margin, 2 * compileClause(code, clause, this, resolve));
  }

  private linkDefinition(procedure: Procedure, definition: Definition): void {
    const { predicate, parts, ordered, shortcuts } = definition;
    const basic = shortcuts.length > 0 ? this.newProcedure(predicate) : procedure;
    const tabled = analyseDependencies(this.knowledge).isTabled(predicate);
    const clauses = tabled ? this.newProcedure(predicate) : basic;
    this.linkParts(clauses, parts, CodeRole.Rule, ordered);
    if (tabled) {
      basic.kind = ProcedureKind.Tabled;
      basic.basic = clauses;
      basic.code = this.newCode(CodeRole.Table, procedure);
    }
    if (basic !== procedure) linkShortcuts(this, procedure, basic, shortcuts);
  }

  private resolve({ term, hidden, builtIn }: CallGoal, caller: CodeRole): CallTarget {
    const isOverridden = hidden && term.name === '$dif' && this.isUsers('dif/2');
    const predicate = isOverridden ? '$skip/2' : getPredicate(term);
    const own = caller === CodeRole.System || hidden;
    if (!own && !builtIn && this.isUsers(predicate)) {
      const procedure = this.named(this.userProcedures, predicate).id;
      return { procedure, flags: CallFlag.None, keepsCaller: !this.knowledge.has(predicate) };
    }
    const builtin = builtinNamed(predicate === 'dif/2' ? '$maybe_dif/2' : predicate);
    if (builtin) {
      if (!this.builtins.includes(builtin)) this.builtins.push(builtin);
      return { builtin: this.builtins.indexOf(builtin) };
    }
    const procedure = this.named(this.systemProcedures, predicate).id;
    return {
      procedure,
      flags: own ? CallFlag.Quiet | CallFlag.Basic : CallFlag.None,
      keepsCaller: !own,
    };
  }

  private isUsers(predicate: string): boolean {
    return !isBuiltIn(predicate) || this.knowledge.defines(predicate);
  }

  private named(procedures: Map<string, Procedure>, predicate: string): Procedure {
    let procedure = procedures.get(predicate);
    if (!procedure) procedures.set(predicate, (procedure = this.newProcedure(predicate)));
    return procedure;
  }

  private keyOf(argument: Term | undefined): number {
    if (!argument || argument.kind === 'variable') return ANY_KEY;
    if (argument.kind !== 'compound') return this.constants.intern(argument);
    return keyOfStructure(this.constants.atom(argument.name));
  }
}
