import { IntList } from '../facts/int-list';
import type { SourceRule } from '../knowledge/source';
import { restoreLog } from '../prover/derivations';
import { isSmall } from '../prover/heap';
import type { Machine } from '../prover/machine';
import { CodeRole } from '../prover/procedure';

/**
 * The outermost clause in the machine's log, without reading the proof beneath it. A row of the
 * fact store is no clause. After an exception, a tabled call has no answer to look into.
 */
export function readFirstRule(machine: Machine, isSolved: boolean): SourceRule | undefined {
  for (const entry of machine.log.view()) {
    if (isSmall(entry)) continue;
    const code = machine.codeOf(entry >> 2);
    if (code.role === CodeRole.Chooser || (code.role === CodeRole.Table && !isSolved)) continue;
    if (code.role !== CodeRole.Table) return code.role === CodeRole.Rule ? code.rule : undefined;
    const answer = machine.argumentAt(entry >> 2, code.arity) >> 2;
    const derivation = new IntList();
    machine.reader.begin(machine.tables.logs.items, machine.tables.firstLog.at(answer));
    restoreLog(machine, derivation);
    return machine.codeOf(derivation.at(0) >> 2).rule;
  }
  return undefined;
}
