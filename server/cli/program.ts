import { Command } from 'commander';
import { version } from '../../package.json';

/** What a file in commands/ exports: it gives the command its arguments, options and action. */
interface CommandModule {
  define: (command: Command) => void;
}

type Entry = readonly [name: string, summary: string, load: () => Promise<CommandModule>];

/** Registry. Only the command that is asked for is loaded, so `query` never loads Next or Prisma. */
const COMMANDS: readonly Entry[] = [
  // These commands need no database.
  ['query', 'Answer a query from facts and rules', () => import('./commands/query')],
  [
    'teach',
    'Find the rule behind a solution, by answering yes or no',
    () => import('./commands/teach'),
  ],
  ['learn', 'Learn rules from examples', () => import('./commands/learn')],
  ['predict', 'Classify the rows of a table by learned rules', () => import('./commands/predict')],
  ['decide', 'Decide the rows of a table by a release', () => import('./commands/decide')],
  ['agreement', 'Measure how well annotators agree', () => import('./commands/agreement')],
  ['verify', 'Check an audit file', () => import('./commands/verify')],

  // These commands use the database.
  ['serve', 'Run the app', () => import('./commands/serve')],
  ['worker', 'Run background jobs, on any machine', () => import('./commands/worker')],
  ['example', 'Create an example workspace', () => import('./commands/example')],
  ['export', "Write a workspace's audit file", () => import('./commands/export')],
  ['import', 'Restore a workspace from its audit file', () => import('./commands/import')],
  ['backup', 'Back up the whole installation', () => import('./commands/backup')],
  ['restore', 'Restore an installation from its backup', () => import('./commands/restore')],
  ['checkpoint', "Print a workspace's checkpoint", () => import('./commands/checkpoint')],
  ['rebuild', 'Rebuild the projections from the log', () => import('./commands/rebuild')],
  ['reset-password', 'Print a link for a new password', () => import('./commands/reset-password')],
];

export async function createProgram(args: readonly string[]): Promise<Command> {
  const program = new Command('precedent')
    .description("Turns a team's judgements on cases into rules that people can read and audit.")
    .version(version)
    .showHelpAfterError('Add --help for usage.')
    .exitOverride();
  const wanted = args[0] === 'help' ? args[1] : args[0];
  for (const [name, summary, load] of COMMANDS) {
    const command = program.command(name).description(summary);
    if (name === wanted) (await load()).define(command);
  }
  return program;
}
