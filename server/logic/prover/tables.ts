import { IntList } from '../facts/int-list';
import { TupleSet } from '../facts/tuple-set';

export const NONE = -1;

export const enum Status {
  Fresh,
  Filling,
  Complete,
}

/** The answers to one call, up to the names of its variables. */
export class AnswerTable {
  status = Status.Fresh;
  /** The first and last entries of the table's list of answers. */
  first = NONE;
  last = NONE;
  /**
   * While the table is filling: its place in `Tables.filling`, its choice point, and its consumers.
   */
  depth = 0;
  choice = 0;
  consumers: Consumer[] | undefined;
  /**
   * The height of the agenda when the table started filling. Work below that belongs to older
   * tables.
   */
  agendaBase = 0;

  constructor(readonly id: number) {}
}

/** A call that was suspended on an incomplete table, to be resumed with each of its answers. */
export interface Consumer {
  readonly id: number;
  readonly table: AnswerTable;
  /** Where the consumer's continuation starts in `Tables.continuations`, and its size in cells. */
  readonly start: number;
  readonly size: number;
  /** The last answer with which the consumer was resumed. */
  seen: number;
  /** Whether the consumer is on the agenda or running. */
  due: boolean;
}

/** One way to derive an answer, or a solution of the query. */
export interface Derivation {
  /** Where the derivation's log starts in `Tables.logs`. */
  readonly start: number;
  /** The number of proof steps in the derivation itself, without those of its premises. */
  readonly weight: number;
  /** The tabled answers that the derivation uses, in order. */
  readonly premises: readonly number[];
  /**
   * The clauses, rows and branches that the derivation takes. Prolog would find the least path
   * first.
   */
  readonly path: readonly number[];
}

/** What an object of each kind costs in the memory budget, in cells. */
const TABLE_CELLS = 24;
const CONSUMER_CELLS = 24;
const DERIVATION_CELLS = 64;

export class AnswerTables {
  /**
   * Numbers the tables. Each tuple is a procedure's id, then a snapshot of the call's arguments.
   */
  readonly calls = new TupleSet();
  readonly tables: AnswerTable[] = [];
  /** Numbers the answers. Each tuple is a table's id, then a snapshot of the call's variables. */
  readonly answers = new TupleSet();
  readonly nextAnswer = new IntList();
  /** By answer: where the log of its first derivation starts. */
  readonly firstLog = new IntList();
  readonly logs = new IntList();
  /** Each answer's derivations, if all derivations are being recorded. */
  readonly derivations: Derivation[][] = [];
  derivationCount = 0;

  /** The incomplete tables, oldest first. */
  readonly filling: AnswerTable[] = [];
  /**
   * The depths of the leaders. A leader is the oldest table of a group that depends on no older
   * table. This is the path-based search for strong components (Gabow 2000).
   */
  readonly leaders: number[] = [];
  readonly consumers: Consumer[] = [];
  readonly continuations = new IntList();
  readonly agenda: Consumer[] = [];

  /** The answers given so far by each call that must not repeat one: shortcuts and `distinct`. */
  readonly given = new TupleSet();
  numberedCalls = 0;

  get cells(): number {
    const sets = this.calls.cells + this.answers.cells + this.given.cells;
    const lists = this.nextAnswer.length + this.firstLog.length + this.logs.length;
    const suspended = this.continuations.length + this.consumers.length * CONSUMER_CELLS;
    const objects = this.tables.length * TABLE_CELLS + this.derivationCount * DERIVATION_CELLS;
    return sets + lists + suspended + objects;
  }

  /** Lists every array here that holds values, so that the constants in them are not freed. */
  views(): Int32Array[] {
    const stores = [this.calls, this.answers, this.given, this.logs, this.continuations];
    return stores.map((store) => store.view());
  }

  tableFor(call: IntList): AnswerTable {
    const id = this.calls.add(call.items, 0, call.length);
    return (this.tables[id] ??= new AnswerTable(id));
  }

  startFilling(table: AnswerTable, choice: number): void {
    table.status = Status.Filling;
    table.depth = this.filling.push(table) - 1;
    table.choice = choice;
    table.agendaBase = this.agenda.length;
    this.leaders.push(table.depth);
  }

  /** Links a new answer to its table, and wakes the consumers. */
  append(table: AnswerTable, answer: number): void {
    this.nextAnswer.push(NONE);
    if (table.last === NONE) table.first = answer;
    else this.nextAnswer.items[table.last] = answer;
    table.last = answer;
    if (table.consumers) for (const consumer of table.consumers) this.wake(consumer);
  }

  /** Registers a consumer. The tables between it and `table` can now only complete together. */
  suspend(table: AnswerTable, start: number, size: number): void {
    while (this.leaders.at(-1)! > table.depth) this.leaders.pop();
    const consumer = { id: this.consumers.length, table, start, size, seen: NONE, due: false };
    this.consumers.push(consumer);
    (table.consumers ??= []).push(consumer);
    if (table.first !== NONE) this.wake(consumer);
  }

  /** Ends the filling of the tables from `depth` up. */
  finish(depth: number, status: Status): void {
    while (this.filling.length > depth) {
      const table = this.filling.pop()!;
      if (table.status === Status.Filling) table.status = status;
      table.consumers = undefined;
    }
    while (this.leaders.length > 0 && this.leaders.at(-1)! >= depth) this.leaders.pop();
    if (depth === 0) this.consumers.length = this.continuations.length = 0;
  }

  /**
   * Abandons the tables that an exception interrupted. Their answers so far are sound and stay, but
   * the rest must be sought again.
   */
  abandonAbove(choice: number): void {
    // Only a leader is certain still to have its choice point.
    const depth = this.leaders.find((leader) => this.filling[leader]!.choice > choice);
    if (depth === undefined) return;
    this.agenda.length = this.filling[depth]!.agendaBase;
    this.finish(depth, Status.Fresh);
  }

  private wake(consumer: Consumer): void {
    if (consumer.due) return;
    consumer.due = true;
    this.agenda.push(consumer);
  }
}
