/**
 * The machine's main loop. Every helper returns the address at which to continue, and leaves its
 * frame current.
 */
import { isAtomic, small } from '../facts/value';
import { backtrack, callProcedure } from './calls';
import { enterCatch, leaveCatch, unwind } from './exceptions';
import { follow, isCompound, isVariable, toStructureCell, type Cell } from './heap';
import { Address, ChoicePoint, ChoiceKind, CallFlag, Frame, Op } from './layout';
import type { Machine } from './machine';
import { runArithmetic, ArithmeticResult } from './quick-arithmetic';
import { Thrown } from './stops';
import { addAnswer } from './tabling';

/** Runs to the next solution. False when there is none. */
export function run(machine: Machine): boolean {
  for (;;) {
    try {
      return execute(machine);
    } catch (error) {
      if (!(error instanceof Thrown) || !unwind(machine, error)) throw error;
    }
  }
}

function execute(machine: Machine): boolean {
  const { program } = machine;
  let { address: at, frame, cells } = machine;
  let code = program.instructions.items;
  for (;;) {
    // A case that stays within the clause uses `continue`. One that calls out uses `break`, so that
    // the machine's state is reloaded.
    const op: Op = code[at]!;
    switch (op) {
      case Op.MatchAtomic: {
        const cell = follow(cells, cells[frame + code[at + 1]!]!);
        if (isVariable(cell)) machine.bind(cell, code[at + 2]!);
        at = isVariable(cell) || cell === code[at + 2] ? at + 3 : Op.Fail;
        continue;
      }
      case Op.MatchSlots: {
        const unified = machine.unify(cells[frame + code[at + 1]!]!, cells[frame + code[at + 2]!]!);
        at = unified ? at + 3 : Op.Fail;
        continue;
      }
      case Op.MatchStructure:
        at = matchStructure(machine, cells, code, at, frame);
        continue;
      case Op.Fresh:
        for (let slot = frame + code[at + 1]!, end = frame + code[at + 2]!; slot < end; slot++) {
          cells[slot] = slot << 2;
        }
        at += 3;
        continue;
      case Op.Proceed:
        at = cells[frame + Frame.Return]! >> 2;
        frame = cells[frame + Frame.Parent]! >> 2;
        continue;
      case Op.Arithmetic: {
        const verdict = runArithmetic(machine, code, at + 3, frame);
        if (verdict === ArithmeticResult.Unsure) at += 6 + code[at + 5]!;
        else {
          machine.steps++;
          at = code[verdict === ArithmeticResult.Holds ? at + 1 : at + 2]!;
        }
        continue;
      }
      case Op.Charge:
        machine.steps += code[at + 1]!;
        at += 2;
        continue;
      case Op.Jump:
        at = code[at + 1]!;
        continue;
      case Op.Try:
        machine.pushChoice(ChoiceKind.Branch, frame, code[at + 1]!, 0, 0);
        at += 2;
        continue;
      case Op.Branch:
        if ((cells[frame + Frame.Control]! & CallFlag.Quiet) === 0) {
          machine.log.push(small((code[at + 2]! << 1) | code[at + 1]!));
          machine.weight += code[at + 2]!;
        }
        at += 3;
        continue;
      case Op.Cut:
        machine.cutTo(
          (cells[frame + Frame.Control]! & ~CallFlag.Inherited) >> CallFlag.HeightShift,
        );
        at++;
        continue;
      case Op.Mark:
        cells[frame + code[at + 1]!] = small(machine.choice);
        at += 2;
        continue;
      case Op.CutTo:
        machine.cutTo(cells[frame + code[at + 1]!]! >> 2);
        at += 2;
        continue;
      case Op.SoftCut: {
        const choice = (cells[frame + code[at + 1]!]! >> 2) + ChoicePoint.Size;
        machine.choices[choice + ChoicePoint.Kind] = ChoiceKind.Spent;
        at += 2;
        continue;
      }
      case Op.Catch:
        enterCatch(machine, frame, code[at + 1]!, code[at + 2]!);
        at += 3;
        continue;
      case Op.LeaveCatch:
        leaveCatch(machine, frame, code[at + 1]!);
        at += 2;
        continue;
      case Op.Succeed:
        machine.address = Op.Fail;
        return true;

      case Op.Call:
        machine.address = at;
        machine.frame = frame;
        if (++machine.steps > machine.stepsChecked || machine.top >= machine.topChecked) {
          machine.checkpoint();
        }
        at = call(machine, code, at);
        break;
      case Op.Builtin:
        machine.address = at;
        machine.frame = frame;
        machine.steps++;
        at = callBuiltin(machine, code, at);
        break;
      case Op.Start:
        at = callProcedure(machine, program.procedure('call/1'), frame);
        break;
      case Op.Answer:
        machine.frame = frame;
        at = addAnswer(machine, frame);
        break;
      case Op.Fail:
        at = backtrack(machine);
        if (at !== (Address.Exhausted as number)) break;
        machine.address = Op.Fail;
        return false;
    }
    ({ frame, cells } = machine);
    code = program.instructions.items;
  }
}

function matchStructure(
  machine: Machine,
  cells: Int32Array,
  code: Int32Array,
  at: number,
  frame: number,
): number {
  const cell = follow(cells, cells[frame + code[at + 1]!]!);
  const arity = code[at + 3]!;
  const end = at + 4 + (arity >> 2);
  if (isCompound(cell)) {
    let address = cell >> 2;
    if (cells[address++] !== code[at + 2] || cells[address++] !== arity) return Op.Fail;
    for (let i = at + 4; i < end; i++, address++) {
      const operand = code[i]!;
      const argument = cells[address]!;
      if (isCompound(operand)) cells[frame + (operand >> 2)] = argument;
      else {
        const expected = isAtomic(operand) ? operand : cells[frame + (operand >> 2)]!;
        if (argument !== expected && !machine.unify(argument, expected)) return Op.Fail;
      }
    }
    return end;
  }
  if (!isVariable(cell)) return Op.Fail;
  let address = machine.top;
  machine.bind(cell, toStructureCell(address));
  cells[address++] = code[at + 2]!;
  cells[address++] = arity;
  for (let i = at + 4; i < end; i++, address++) {
    const operand = code[i]!;
    if (isCompound(operand)) cells[frame + (operand >> 2)] = cells[address] = address << 2;
    else cells[address] = isAtomic(operand) ? operand : cells[frame + (operand >> 2)]!;
  }
  machine.top = address;
  return end;
}

/** One cell of an image that is copied to `base`. */
function placed(cells: Int32Array, word: number, frame: number, base: number): Cell {
  if (isAtomic(word)) return word;
  return isVariable(word) ? cells[frame + (word >> 2)]! : word + (base << 2);
}

function call(machine: Machine, code: Int32Array, at: number): number {
  const { cells, frame, top: base } = machine;
  const site = code[at + 2]!;
  const flags = (cells[frame + Frame.Control]! | site) & CallFlag.Inherited;
  if (machine.weight > machine.bound && (flags & (CallFlag.Guarded | CallFlag.Tabled)) === 0) {
    machine.leastPruned = Math.min(machine.leastPruned, machine.weight);
    return Op.Fail;
  }
  const callee = base + code[at + 3]!;
  const end = callee + Frame.Arguments + code[at + 4]!;
  let next = at + 5;
  for (let to = base; to < callee; to++) cells[to] = placed(cells, code[next++]!, frame, base);
  for (let to = callee + Frame.Arguments; to < end; to++) {
    cells[to] = placed(cells, code[next++]!, frame, base);
  }
  if ((site & CallFlag.Last) === 0) {
    cells[callee + Frame.Parent] = toStructureCell(frame);
    cells[callee + Frame.Return] = small(next);
  } else {
    cells[callee + Frame.Parent] = cells[frame + Frame.Parent]!;
    cells[callee + Frame.Return] = cells[frame + Frame.Return]!;
  }
  cells[callee + Frame.Control] = (machine.choice << CallFlag.HeightShift) | flags;
  machine.top = end;
  if ((flags & CallFlag.Quiet) === 0) machine.log.push(toStructureCell(callee));
  return callProcedure(machine, machine.program.procedures[code[at + 1]!]!, callee);
}

function callBuiltin(machine: Machine, code: Int32Array, at: number): number {
  const size = code[at + 2]!;
  const base = size === 0 ? 0 : machine.allocate(size);
  const { cells, frame, args } = machine;
  let next = at + 4;
  for (let to = base; to < base + size; to++) cells[to] = placed(cells, code[next++]!, frame, base);
  for (let i = 0, arity = code[at + 3]!; i < arity; i++) {
    args[i] = follow(cells, placed(cells, code[next++]!, frame, base));
  }
  const builtin = machine.program.builtins[code[at + 1]!]!;
  return builtin(machine, args[0]!, args[1]!, args[2]!, args[3]!, args[4]!) ? next : Op.Fail;
}
