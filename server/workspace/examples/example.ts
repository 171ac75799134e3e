import type { Role } from '../core/roles';
import type { MemoryWorkspace } from '../memory';

/** What an example is played on. */
export interface Stage {
  readonly workspace: MemoryWorkspace;
  /** A file of the examples/ folder, as in `family/bk.pl`. */
  readonly file: (path: string) => string;
  /** Adds a member who has no account and is shown as simulated, and gives their id. */
  simulate(role: Role): Promise<string>;
  /** Moves the clock on, in an example that has `days`. */
  passDays(days: number): void;
  /** Has a simulated reviewer approve a proposal and promote it. */
  release(proposal: number): Promise<void>;
}

export interface ExampleWorkspace {
  readonly title: string;
  /** One or two sentences for a newcomer: what it is about, and what it shows. */
  readonly summary: string;
  /** The page of the workspace on which a newcomer should begin, as in `/ask`. */
  readonly start: string;
  /** How many days each script lets pass. The example starts that long ago, so that it ends today. */
  readonly days?: { readonly setUp: number; readonly play: number };
  /** Brings the knowledge and cases, and leaves the learning to the user. */
  setUp(stage: Stage, owner: string): Promise<void>;
  /** Goes on from there with simulated members, up to a promoted rule. */
  play(stage: Stage, owner: string): Promise<void>;
}
