import { chess } from './chess';
import { cup } from './cup';
import type { ExampleWorkspace } from './example';
import { family } from './family';
import { grammar } from './grammar';
import { expenses } from './expenses';
import { lateBills } from './late-bills';
import { loan } from './loan';
import { arches, balls, explanations, houses } from './one-by-one';
import { refunds } from './refunds';
import { triage } from './triage';

/**
 * The examples, by the name that `precedent example` takes, in the order in which newcomers see
 * them.
 */
export const EXAMPLES: ReadonlyMap<string, ExampleWorkspace> = new Map<string, ExampleWorkspace>([
  // One line for each example.
  ['family', family],
  ['grammar', grammar],
  ['cup', cup],
  ['expenses', expenses],
  ['triage', triage],
  ['late-bills', lateBills],
  ['refunds', refunds],
  ['loan', loan],
  ['chess', chess],
  ['balls', balls],
  ['arches', arches],
  ['houses', houses],
  ['explanations', explanations],
]);
