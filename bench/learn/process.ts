/** Runs another program and measures it from outside, start-up included. */
import { spawnSync } from 'node:child_process';
import { benchPath } from '../support/peers';

interface Measured {
  readonly output: string;
  readonly cpuSeconds: number;
  /** It was stopped at the limit, or failed. */
  readonly unfinished: boolean;
}

export const PEER_SECONDS = 60;

/** The shell limits the CPU time, and afterwards reports that of its child on descriptor 3. */
const TIMED =
  'limit=$1; shift; (ulimit -t "$limit"; exec "$@"); status=$?; times >&3; exit $status';

export function measure(
  command: readonly string[],
  options: { input?: string; cwd?: string; seconds?: number } = {},
): Measured & { errors: string } {
  const { input = '', cwd, seconds = PEER_SECONDS } = options;
  const { status, output } = spawnSync('bash', ['-c', TIMED, 'bash', String(seconds), ...command], {
    input,
    cwd,
    encoding: 'utf8',
    stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
    env: { ...process.env, LC_NUMERIC: 'C' },
    maxBuffer: 1 << 28,
  });
  const ofChild = [...(output[3] ?? '').matchAll(/(\d+)m([\d.]+)s/g)].slice(-2);
  const cpuSeconds = ofChild.reduce(
    (sum, [, minutes, rest]) => sum + 60 * Number(minutes) + Number(rest),
    0,
  );
  return { output: output[1] ?? '', errors: output[2] ?? '', cpuSeconds, unfinished: status !== 0 };
}

const REPORT_MEMORY = `data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))`;
const OWN_SECONDS = 1800;

/** The `precedent` command as it is installed, which must succeed. */
export function precedent(args: readonly string[]): Measured & { megabytes: number } {
  const command = [
    process.execPath,
    '--import',
    REPORT_MEMORY,
    benchPath('..', 'bin', 'precedent.js'),
    ...args,
  ];
  const { errors, ...measured } = measure(command, { seconds: OWN_SECONDS });
  if (measured.unfinished) throw new Error(`precedent ${args.join(' ')} failed:\n${errors}`);
  return { ...measured, megabytes: Number(/peak (\d+)\s*$/.exec(errors)?.[1]) / 1024 };
}

/** Bundles the command again if its sources have changed. */
export function ensureCommand(): void {
  const script = `await (await import('./scripts/steps.js')).ensureCommand()`;
  spawnSync(process.execPath, ['--input-type=module', '-e', script], {
    cwd: benchPath('..'),
    stdio: 'inherit',
  });
}
