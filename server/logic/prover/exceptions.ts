/** `catch/3`. A handler is a choice point, which is active until its goal exits. */
import { small } from '../facts/value';
import { isVariable } from './heap';
import { ChoicePoint, ChoiceKind, Op } from './layout';
import type { Machine } from './machine';
import type { Thrown } from './stops';

/** Raising and catching a JavaScript error takes as long as this many calls. */
const STEPS_PER_CATCH = 100;

export function enterCatch(machine: Machine, frame: number, handler: number, exited: number): void {
  machine.pushChoice(ChoiceKind.Catch, frame, handler, exited, machine.bagStarts.length);
}

export function leaveCatch(machine: Machine, frame: number, exited: number): void {
  const { choices, choice } = machine;
  const isLatest =
    machine.kindOfChoice(choice) === ChoiceKind.Catch &&
    choices[choice + ChoicePoint.Frame] === frame &&
    choices[choice + ChoicePoint.B] === exited;
  // Backtracking into the goal undoes the binding, and so makes the handler active again.
  if (isLatest) machine.popChoice();
  else machine.bind(machine.cells[frame + exited]!, small(0));
}

/** Sends the machine to the nearest active handler. False, with nothing changed, if there is none. */
export function unwind(machine: Machine, thrown: Thrown): boolean {
  const { choices, cells, bags, bagStarts } = machine;
  for (let choice = machine.choice; choice > 0; choice -= ChoicePoint.Size) {
    machine.tick();
    if (machine.kindOfChoice(choice) !== ChoiceKind.Catch) continue;
    if (
      !isVariable(cells[choices[choice + ChoicePoint.Frame]! + choices[choice + ChoicePoint.B]!]!)
    )
      continue;
    while (bagStarts.length > choices[choice + ChoicePoint.C]!) bags.length = bagStarts.pop();
    machine.tables.abandonAbove(choice);
    machine.cutTo(choice);
    machine.steps += STEPS_PER_CATCH;
    machine.thrown = thrown;
    machine.address = Op.Fail;
    return true;
  }
  return false;
}
