/** Calls to the fact store. */
import type { FactRelation } from '../facts/relation';
import { isAtomic, NO_VALUE, small } from '../facts/value';
import { follow, isCompound, isVariable } from './heap';
import { ChoicePoint, ChoiceKind, Frame, Op } from './layout';
import type { Machine } from './machine';
import { findValue, putValue } from './transfer';

/** This many rows or fewer are simply scanned, without building or consulting another index. */
const FEW_ROWS = 4;

/** Looks the call up by whichever of its bound arguments leaves the fewest rows. */
export function callRows(machine: Machine, facts: FactRelation, frame: number): number {
  const { cells } = machine;
  const { arity } = facts;
  let [column, from, to] = [-1, 0, facts.size];
  cells[frame + Frame.Arguments + arity] = small(0);
  for (let position = 0; position < arity && to - from > FEW_ROWS; position++) {
    const argument = follow(cells, cells[frame + Frame.Arguments + position]!);
    if (isVariable(argument)) continue;
    const value = isCompound(argument) ? findValue(machine, argument) : argument;
    if (value === undefined) continue;
    const index = facts.index(position);
    const group = value === NO_VALUE ? -1 : index.groupOf(value);
    if (group < 0) return Op.Fail;
    const start = index.starts[group]!;
    const end = index.starts[group + 1]!;
    if (end - start < to - from) {
      column = position;
      from = start;
      to = end;
    }
  }
  const rows = column < 0 ? undefined : facts.index(column).rows;
  const first = nextFit(machine, facts, frame, rows, from, to);
  if (first === to) return Op.Fail;
  if (first + 1 < to) machine.pushChoice(ChoiceKind.Rows, frame, first + 1, to, column);
  return unifyRow(machine, facts, frame, rows === undefined ? first : rows[first]!);
}

export function retryRows(machine: Machine, frame: number): number {
  const { choices, choice } = machine;
  const facts = machine.rowsOf(machine.codeOf(frame).block!);
  const to = choices[choice + ChoicePoint.B]!;
  const column = choices[choice + ChoicePoint.C]!;
  const rows = column < 0 ? undefined : facts.index(column).rows;
  const next = nextFit(machine, facts, frame, rows, choices[choice + ChoicePoint.A]!, to);
  if (next + 1 < to) choices[choice + ChoicePoint.A] = next + 1;
  else machine.popChoice();
  if (next === to) return Op.Fail;
  return unifyRow(machine, facts, frame, rows === undefined ? next : rows[next]!);
}

/** The first position whose row has the call's constants, or `to`. */
function nextFit(
  machine: Machine,
  { columns }: FactRelation,
  frame: number,
  rows: Int32Array | undefined,
  from: number,
  to: number,
): number {
  const { cells } = machine;
  candidates: for (let at = from; at < to; at++) {
    const row = rows === undefined ? at : rows[at]!;
    for (let position = 0; position < columns.length; position++) {
      const argument = follow(cells, cells[frame + Frame.Arguments + position]!);
      if (isAtomic(argument) && argument !== columns[position]![row]) {
        machine.tick();
        continue candidates;
      }
    }
    return at;
  }
  return to;
}

function unifyRow(machine: Machine, { columns }: FactRelation, frame: number, row: number): number {
  machine.cells[frame + Frame.Arguments + columns.length] = small(row);
  for (let position = 0; position < columns.length; position++) {
    const argument = machine.argumentAt(frame, position);
    const value = columns[position]![row]!;
    if (!isAtomic(value)) {
      if (!machine.unify(argument, putValue(machine, value))) return Op.Fail;
    } else if (isVariable(argument)) machine.bind(argument, value);
    else if (argument !== value) return Op.Fail;
  }
  return Op.Proceed;
}
