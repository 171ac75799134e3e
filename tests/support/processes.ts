import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from './paths';

const BUILT_COMMAND = join(ROOT, 'bin/precedent.js');

/** Starts the built `precedent`, and waits until its output matches `ready`. */
async function launch(args: string[], env: object, ready: RegExp, command = BUILT_COMMAND) {
  const child = spawn(process.execPath, [command, ...args], {
    // Away from the checkout, so that nothing is found only by being run from there.
    cwd: tmpdir(),
    env: { ...process.env, DATABASE_URL: '', PORT: '0', HOST: '', PRECEDENT_URL: '', ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  const exited = once(child, 'exit').then(([status]) => status as number | null);
  // So that a test which fails half-way leaves nothing running.
  const end = () => child.kill();
  process.once('exit', end);
  void exited.then(() => process.off('exit', end));
  child.stderr.on('data', (text) => (output.stderr += text));
  await new Promise((resolve, reject) => {
    child.stdout.on('data', (text) => ready.test((output.stdout += text)) && resolve(undefined));
    void exited.then(() => reject(new Error(`precedent ${args[0]} ended:\n${output.stderr}`)));
  });
  return {
    pid: child.pid!,
    output,
    /** Resolves to the exit status. */
    stop(signal: NodeJS.Signals = 'SIGTERM') {
      child.kill(signal);
      return exited;
    },
  };
}

/** `precedent serve` on the production build, on a free port unless `env` names one. */
export async function startApp(env: object, args: string[] = [], command?: string) {
  const app = await launch(['serve', ...args], env, /running at \S+\n/, command);
  return {
    ...app,
    url: /running at (\S+)/.exec(app.output.stdout)![1]!,
    setupLink: /\S+\/join\/\S+/.exec(app.output.stdout)?.[0],
  };
}

export function startWorker(env: object) {
  return launch(['worker'], env, /waiting for jobs/);
}
