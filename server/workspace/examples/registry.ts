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

/** These start from a spreadsheet, and need no Prolog. */
export const BUSINESS_EXAMPLES: ReadonlyMap<string, ExampleWorkspace> = new Map([
  ['expenses', expenses],
  ['triage', triage],
  ['late-bills', lateBills],
  ['refunds', refunds],
]);

/**
 * The examples, by the name that `precedent example` takes, in the order in which newcomers see
 * them. Those of the research papers follow the business examples.
 */
export const EXAMPLES: ReadonlyMap<string, ExampleWorkspace> = new Map<string, ExampleWorkspace>([
  ...BUSINESS_EXAMPLES,
  ['family', family],
  ['grammar', grammar],
  ['cup', cup],
  ['loan', loan],
  ['chess', chess],
  ['balls', balls],
  ['arches', arches],
  ['houses', houses],
  ['explanations', explanations],
]);
