/**
 * Saves parts of the machine's proof log off the heap: the proofs of tabled answers and of
 * suspended calls.
 */
import type { IntList } from '../facts/int-list';
import { small } from '../facts/value';
import { isSmall, toStructureCell } from './heap';
import { Frame, Structure } from './layout';
import type { Machine } from './machine';
import { CodeRole, type Code } from './procedure';
import type { Derivation } from './tables';

/** Adds the entries `from..to` to the snapshot that the machine's writer has begun. */
export function writeLog(machine: Machine, from: number, to: number): void {
  const { writer, log } = machine;
  writer.add(small(to - from));
  for (let i = from; i < to; i++) {
    const entry = log.items[i]!;
    if (isSmall(entry)) writer.add(entry);
    else writeFrame(machine, entry >> 2);
  }
}

/** Counts the slots of a frame, from its first argument on, that are needed to read a proof. */
function slotsInProof({ role, arity, extent }: Code): number {
  if (role === CodeRole.System) return arity;
  return role === CodeRole.Table ? arity + 1 : extent - Frame.Arguments;
}

/**
 * Writes a frame as the complement of its code's id, which cannot be mistaken for a branch, and
 * then its slots.
 */
export function writeFrame(machine: Machine, frame: number): void {
  const { writer, cells } = machine;
  const code = machine.codeOf(frame);
  writer.out.push(small(~code.id));
  const first = frame + Frame.Arguments;
  for (let at = first, end = first + slotsInProof(code); at < end; at++) writer.add(cells[at]!);
}

/**
 * Rebuilds on the heap the entries that `writeLog` wrote, from where the machine's reader stands.
 * Their frames have no continuation: they can be read, but not run.
 */
export function restoreLog(machine: Machine, into: IntList): void {
  const { reader } = machine;
  for (let count = reader.next() >> 2; count > 0; count--) {
    const entry = reader.next();
    into.push(entry >= 0 ? entry : toStructureCell(restoreFrame(machine, ~(entry >> 2))));
  }
}

function restoreFrame(machine: Machine, id: number): number {
  const extent = Frame.Arguments + slotsInProof(machine.program.codes[id]!);
  const size = extent - Structure.Arguments;
  const frame = machine.openStructure(small(id), size) - Structure.Arguments;
  for (let slot: number = Frame.Parent; slot < extent; slot++) {
    const cell = slot < (Frame.Arguments as number) ? small(0) : machine.reader.next();
    machine.cells[frame + slot] = cell;
  }
  return frame;
}

/**
 * Saves the log from `base` upwards as one of an answer's derivations, with the query if one is
 * given.
 */
export function recordDerivation(machine: Machine, base: number, query?: number): Derivation {
  const { writer, log, tables } = machine;
  const premises: number[] = [];
  const path: number[] = [];
  let weight = 1;
  for (let i = base; i < log.length; i++) {
    const entry = log.items[i]!;
    if (isSmall(entry)) {
      weight += entry >> 3;
      path.push((entry >> 2) & 1);
      continue;
    }
    const { id, role, arity, weight: added } = machine.codeOf(entry >> 2);
    weight += added;
    path.push(id);
    if (role !== CodeRole.Rows && role !== CodeRole.Table) continue;
    const rowOrAnswer = machine.argumentAt(entry >> 2, arity) >> 2;
    path.push(rowOrAnswer);
    if (role === CodeRole.Table) premises.push(rowOrAnswer);
  }
  // The step of a tabled call is subtracted here, because it is counted again as the root of its
  // answer's proof.
  weight -= premises.length;
  const start = tables.logs.length;
  writer.begin(tables.logs);
  writeLog(machine, base, log.length);
  if (query !== undefined) writer.add(query);
  writer.end();
  tables.derivationCount++;
  return { start, weight, premises, path };
}
