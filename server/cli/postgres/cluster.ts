import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { PrecedentError } from '../../errors';
import { getErrorCode } from '../../system-error';
import { findBinaries } from './binaries';
import { moveIntoPlace } from './move-into-place';
import { getMinimalEnvironment, IS_ROOT, NOBODY } from './process';

const PASSWORD_FILE = 'precedent-password';
const LOG_BYTES = 10_000_000;

// Without these options, an unset LANG gives SQL_ASCII, and sorting depends on the machine.
const LOCALE = [
  '--encoding=UTF8',
  '--locale=C',
  '--locale-provider=builtin',
  '--builtin-locale=C.UTF-8',
];

/** The files and the server process of the PostgreSQL that lives in one data folder. */
export class Cluster {
  private readonly files: string;
  private readonly logFile: string;

  constructor(private readonly dataFolder: string) {
    this.files = join(dataFolder, 'postgres');
    this.logFile = join(dataFolder, 'postgres.log');
  }

  /**
   * Creates the cluster under a temporary name first, so that an interrupted start leaves no
   * partial cluster.
   */
  async create(durable: boolean): Promise<void> {
    if (fs.existsSync(this.files)) return;
    fs.mkdirSync(this.dataFolder, { recursive: true, mode: 0o700 });
    const draft = fs.mkdtempSync(`${this.files}-draft-`);
    try {
      const passwordFile = join(draft, PASSWORD_FILE);
      fs.writeFileSync(passwordFile, randomBytes(24).toString('hex'), { mode: 0o600 });
      if (IS_ROOT) for (const path of [draft, passwordFile]) fs.chownSync(path, NOBODY, NOBODY);
      const initdb = this.run('initdb', draft, (folder) => [
        `--pgdata=${folder}/files`,
        `--pwfile=${folder}/${PASSWORD_FILE}`,
        '--username=precedent',
        '--auth=scram-sha-256',
        ...LOCALE,
        ...(durable ? [] : ['--no-sync']),
      ]);
      const [status] = (await once(initdb, 'exit')) as [number | null];
      if (status !== 0) throw this.failure('could not be created');
      fs.renameSync(passwordFile, join(draft, 'files', PASSWORD_FILE));
      moveIntoPlace(join(draft, 'files'), this.files);
    } finally {
      fs.rmSync(draft, { recursive: true, force: true });
    }
  }

  urlFor(port: number): string {
    const password = fs.readFileSync(join(this.files, PASSWORD_FILE), 'utf8');
    return `postgresql://precedent:${password}@127.0.0.1:${port}/postgres`;
  }

  /** The server that last ran here, unless it stopped cleanly. */
  lastServer(): { pid: number; port: number; running: boolean } | undefined {
    const lines = readIfPresent(join(this.files, 'postmaster.pid'))?.split('\n');
    if (!lines) return undefined;
    const pid = Number(lines[0]);
    return { pid, port: Number(lines[3]), running: this.isOurs(pid) };
  }

  /**
   * Starts the server, and returns a promise that settles when it exits. It throws at once if there
   * is no program to run. The server has its own session, so Ctrl-C reaches us first.
   */
  start(port: number, durable: boolean): Promise<unknown> {
    // PostgreSQL trusts a leftover pid file whenever any process, even a zombie, has that id.
    if (this.lastServer()?.running === false) {
      fs.rmSync(join(this.files, 'postmaster.pid'), { force: true });
    }
    const settings = {
      port,
      listen_addresses: '127.0.0.1',
      unix_socket_directories: '',
      cluster_name: this.name(),
      max_connections: 200,
      shared_buffers: '256MB',
      jit: 'off',
      // Statements and their details are kept out of the log, because they may quote what people
      // wrote.
      log_min_error_statement: 'panic',
      log_error_verbosity: 'terse',
      log_checkpoints: 'off',
      ...(durable ? {} : { fsync: 'off', full_page_writes: 'off' }),
    };
    const options = Object.entries(settings).map(([name, value]) => `--${name}=${value}`);
    const server = this.run('postgres', this.files, (folder) => ['-D', folder, ...options]);
    server.unref();
    return once(server, 'exit');
  }

  async stop(): Promise<void> {
    const server = this.lastServer();
    if (!server?.running) return;
    process.kill(server.pid, 'SIGINT');
    while (this.isOurs(server.pid)) await sleep(20);
  }

  failure(what: string): PrecedentError {
    const lastLines = readIfPresent(this.logFile)?.trimEnd().split('\n').slice(-6) ?? [];
    return new PrecedentError(
      'unavailable',
      [`The embedded PostgreSQL ${what}. The end of ${this.logFile}:`, ...lastLines].join('\n'),
    );
  }

  /**
   * A name for the server's command line that identifies this data folder, and differs for a copy
   * of it.
   */
  private name(): string {
    const { dev, ino } = fs.statSync(this.files, { bigint: true });
    return `precedent-${dev}-${ino}`;
  }

  private isOurs(pid: number): boolean {
    if (!(pid > 0)) return false;
    if (process.platform === 'linux') {
      return readIfPresent(`/proc/${pid}/cmdline`)?.includes(`=${this.name()}\0`) ?? false;
    }
    // After a restart of the machine, the id in a leftover pid file may belong to any program.
    const { stdout } = spawnSync('ps', ['-ww', '-o', 'args=', '-p', String(pid)], {
      ...getMinimalEnvironment(),
      encoding: 'utf8',
    });
    // Without `ps`, as on Windows, all that can be known is whether some process has that id.
    return stdout === null ? isAlive(pid) : `${stdout.trim()} `.includes(`=${this.name()} `);
  }

  /**
   * Root runs PostgreSQL as the owner of its folder. That user may be unable to reach the folder
   * by its path (under /root, say), so it inherits the open folder.
   */
  private run(program: string, folder: string, args: (folder: string) => string[]): ChildProcess {
    const binary = join(findBinaries(this.dataFolder), program);
    const overgrown = (fs.statSync(this.logFile, { throwIfNoEntry: false })?.size ?? 0) > LOG_BYTES;
    const log = fs.openSync(this.logFile, overgrown ? 'w' : 'a', 0o600);
    const inherited = IS_ROOT && process.platform === 'linux' ? [fs.openSync(folder, 'r')] : [];
    try {
      return spawn(binary, args(inherited.length > 0 ? '/proc/self/fd/3' : folder), {
        ...getMinimalEnvironment(),
        detached: true,
        stdio: ['ignore', log, log, ...inherited],
        ...(IS_ROOT ? ownerOf(folder) : {}),
      });
    } finally {
      for (const descriptor of [log, ...inherited]) fs.closeSync(descriptor);
    }
  }
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Files that root has copied, as from a backup, are first handed to an unprivileged user. */
function ownerOf(folder: string): { uid: number; gid: number } {
  if (fs.statSync(folder).uid === 0) {
    for (const name of [...fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }), '.']) {
      fs.lchownSync(join(folder, name), NOBODY, NOBODY);
    }
  }
  const { uid, gid } = fs.statSync(folder);
  return { uid, gid };
}

function readIfPresent(path: string): string | undefined {
  try {
    return fs.readFileSync(path, 'utf8');
  } catch (error) {
    if (getErrorCode(error) === 'ENOENT' || getErrorCode(error) === 'ESRCH') return undefined;
    throw error;
  }
}
