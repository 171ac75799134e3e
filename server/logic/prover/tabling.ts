/**
 * SLG resolution with local scheduling (Chen and Warren 1996): a table gives its answers once it is
 * complete. A call to an incomplete table is suspended, by copying its continuation off the heap.
 */
import { small } from '../facts/value';
import { writePredicate } from '../syntax/write';
import { recordDerivation, restoreLog, writeLog } from './derivations';
import { toStructureCell } from './heap';
import { ChoicePoint, ChoiceKind, CallFlag, Frame, Op, Structure } from './layout';
import { Recording, type Machine } from './machine';
import { CodeRole, type Procedure } from './procedure';
import { ProgramFault } from './stops';
import { NONE, Status, type Consumer, type AnswerTable } from './tables';

/** The arguments of the frame that ends the continuation of a table's clauses. */
const enum End {
  Table,
  /** The height of the log at which this derivation starts. */
  LogBase,
  /** The call's variables. */
  Variables,
}

/**
 * Calls a tabled procedure. Returns the address at which to continue, or undefined if its clauses
 * are to be called in the current frame.
 */
export function callTabled(
  machine: Machine,
  procedure: Procedure,
  frame: number,
): number | undefined {
  const { tables, writer, scratch } = machine;
  const { arity } = procedure;
  machine.enter(procedure.code!, frame);
  scratch.length = 0;
  scratch.push(procedure.id);
  writer.begin(scratch);
  for (let i = 0; i < arity; i++) writer.add(machine.cells[frame + Frame.Arguments + i]!);
  writer.end();
  machine.chargeSize(scratch.length);

  const count = writer.variables.length;
  const first = machine.openStructure(small(0), count);
  const { cells } = machine;
  for (let i = 0; i < count; i++) cells[first + i] = writer.variables.items[i]! << 2;
  const variables = toStructureCell(first - Structure.Arguments);
  cells[frame + Frame.Arguments + arity] = small(0);
  cells[frame + Frame.Arguments + arity + 1] = variables;

  const table = tables.tableFor(scratch);
  if (table.status !== Status.Fresh) return consume(machine, table, frame);
  machine.pushChoice(ChoiceKind.Completion, frame, table.id, 0, 0);
  tables.startFilling(table, machine.choice);
  const flags = CallFlag.Tabled | machine.flagsOf(machine.root);
  const endArguments = [small(table.id), small(machine.log.length), variables];
  const end = machine.pushFrame(endArguments, small(0), Op.Fail, flags);
  machine.frame = machine.pushFrame(
    machine.argumentsAt(frame, arity),
    toStructureCell(end),
    Op.Answer,
    flags,
  );
  machine.note(machine.frame);
  return undefined;
}

function consume(machine: Machine, table: AnswerTable, frame: number): number {
  if (table.status !== Status.Complete) return suspend(machine, table, frame);
  if (table.first === NONE) return Op.Fail;
  machine.pushChoice(ChoiceKind.Answers, frame, table.first, 0, 0);
  return retryAnswers(machine, frame);
}

export function retryAnswers(machine: Machine, frame: number): number {
  const { choices, choice } = machine;
  const answer = choices[choice + ChoicePoint.A]!;
  const next = machine.tables.nextAnswer.items[answer]!;
  if (next === NONE) machine.popChoice();
  else choices[choice + ChoicePoint.A] = next;
  return bindAnswer(machine, frame, answer);
}

function bindAnswer(machine: Machine, frame: number, answer: number): number {
  const { answers } = machine.tables;
  const slot = frame + Frame.Arguments + machine.codeOf(frame).arity;
  const variables = machine.cells[slot + 1]!;
  const reader = machine.reader.begin(answers.items, answers.startOf(answer) + 1);
  machine.cells[slot] = small(answer);
  for (let i = 0, count = machine.arityOf(variables); i < count; i++) {
    machine.bind(machine.argumentOf(variables, i), reader.next());
  }
  machine.chargeSize(answers.lengthOf(answer));
  return Op.Proceed;
}

function endOf(machine: Machine, start: number): number {
  let frame = start;
  while (machine.codeOf(frame).role !== CodeRole.End)
    frame = machine.cells[frame + Frame.Parent]! >> 2;
  return frame;
}

function suspend(machine: Machine, table: AnswerTable, frame: number): number {
  if ((machine.flagsOf(frame) & CallFlag.Guarded) !== 0) throw unstratified(machine, frame);
  const { tables, writer } = machine;
  const start = tables.continuations.length;
  writer.begin(tables.continuations);
  writer.add(toStructureCell(frame));
  const size = tables.continuations.length - start;
  if (machine.recording !== Recording.Nothing) {
    // The call's own entry is left out: it will be the frame that is resumed.
    const own = (machine.flagsOf(frame) & CallFlag.Quiet) === 0 ? 1 : 0;
    const base = machine.argumentAt(endOf(machine, frame), End.LogBase) >> 2;
    writeLog(machine, base, machine.log.length - own);
  }
  writer.end();
  tables.suspend(table, start, size);
  machine.chargeSize(size);
  return Op.Fail;
}

function resume(machine: Machine, consumer: Consumer): number {
  const reader = machine.reader.begin(machine.tables.continuations.items, consumer.start);
  const frame = reader.next() >> 2;
  if (machine.recording !== Recording.Nothing) {
    machine.cells[endOf(machine, frame) + Frame.Arguments + End.LogBase] = small(
      machine.log.length,
    );
    restoreLog(machine, machine.log);
    machine.note(frame);
  }
  machine.chargeSize(consumer.size);
  machine.frame = frame;
  machine.pushChoice(ChoiceKind.Consumer, frame, consumer.id, 0, 0);
  return retryConsumer(machine, frame);
}

export function retryConsumer(machine: Machine, frame: number): number {
  const { tables } = machine;
  const consumer = tables.consumers[machine.choices[machine.choice + ChoicePoint.A]!]!;
  const { seen } = consumer;
  const answer = seen === NONE ? consumer.table.first : tables.nextAnswer.items[seen]!;
  if (answer !== NONE) return bindAnswer(machine, frame, (consumer.seen = answer));
  consumer.due = false;
  machine.popChoice();
  return Op.Fail;
}

/**
 * Runs when one of a table's clauses succeeds. It adds the answer if that is new, and looks for
 * more.
 */
export function addAnswer(machine: Machine, end: number): number {
  const { tables, writer, scratch, cells } = machine;
  const table = tables.tables[cells[end + Frame.Arguments + End.Table]! >> 2]!;
  const variables = cells[end + Frame.Arguments + End.Variables]!;
  const count = machine.arityOf(variables);
  scratch.length = 0;
  scratch.push(table.id);
  writer.begin(scratch);
  for (let i = 0; i < count; i++) writer.add(cells[(variables >> 2) + Structure.Arguments + i]!);
  writer.end();
  machine.chargeSize(scratch.length);

  const known = tables.answers.size;
  const answer = tables.answers.add(scratch.items, 0, scratch.length);
  const logBase = cells[end + Frame.Arguments + End.LogBase]! >> 2;
  if (machine.recording === Recording.All) {
    (tables.derivations[answer] ??= []).push(recordDerivation(machine, logBase));
  }
  if (answer < known) return Op.Fail;
  tables.append(table, answer);
  if (machine.recording === Recording.First) {
    tables.firstLog.push(tables.logs.length);
    writer.begin(tables.logs);
    writeLog(machine, logBase, machine.log.length);
    writer.end();
  }
  if (count === 0 && machine.recording !== Recording.All) completeEarly(machine, table);
  return Op.Fail;
}

/** A ground call can have no second answer. If nothing newer is filling, its search ends here. */
function completeEarly(machine: Machine, table: AnswerTable): void {
  const { filling, leaders, agenda } = machine.tables;
  table.status = Status.Complete;
  if (filling.at(-1) !== table || leaders.at(-1) !== table.depth) return;
  agenda.length = table.agendaBase;
  machine.cutTo(table.choice);
}

/**
 * Runs when a table's clauses are exhausted. The leader resumes consumers until none has a new
 * answer.
 */
export function complete(machine: Machine, frame: number): number {
  const { tables } = machine;
  const table = tables.tables[machine.choices[machine.choice + ChoicePoint.A]!]!;
  if (tables.leaders.at(-1) === table.depth) {
    if (tables.agenda.length > table.agendaBase) return resume(machine, tables.agenda.pop()!);
    tables.finish(table.depth, Status.Complete);
  }
  machine.popChoice();
  return consume(machine, table, frame);
}

function unstratified(machine: Machine, frame: number): ProgramFault {
  const { name, arity } = machine.codeOf(frame);
  return new ProgramFault(
    `${writePredicate(`${name}/${arity}`)} depends on itself through a negation, a cut or a ` +
      'findall, so it has no definite answer (the program is not stratified). Define what is ' +
      'negated without referring back to it.',
  );
}
