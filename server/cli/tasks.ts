import { readdirSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { PrecedentError } from '../errors';
import { matchColumnName } from '../formats/table/read';
import { readAlephFile, readAlephTask, readTaskFolder } from '../formats/task/read';
import type { Files, ReadTask } from '../formats/task/read';
import { taskOfTables } from '../formats/task/tables';
import { fileRefusal, readBytes } from './files';
import { readTableFiles, reportNotes, type TableFlags } from './tables';

export interface TaskFlags extends TableFlags {
  readonly target?: string;
  /** Nothing needs to be said or asked about these columns. */
  readonly ignore?: readonly string[];
}

function kindOf(path: string): 'file' | 'folder' | undefined {
  try {
    const found = statSync(path, { throwIfNoEntry: false });
    return found && (found.isDirectory() ? 'folder' : 'file');
  } catch (error) {
    throw fileRefusal(path, error);
  }
}

/** The files of this machine, each read once. */
function diskFiles(): Files {
  const read = new Map<string, Uint8Array>();
  return {
    get(path) {
      if (!read.has(path) && kindOf(path) === 'file') read.set(path, readBytes(path));
      return read.get(path);
    },
  };
}

/**
 * Reads a learning task written in Prolog. Returns undefined if the path is in none of the Prolog
 * formats.
 */
function readPrologTask(path: string): ReadTask | undefined {
  const kind = kindOf(path);
  if (kind === 'folder') {
    const names = readdirSync(path);
    const stems = names.filter((name) => name.endsWith('.b'));
    if (names.includes('exs.pl') || stems.length !== 1)
      return readTaskFolder(diskFiles(), join(path, sep));
    return readAlephTask(diskFiles(), join(path, stems[0]!.slice(0, -2)));
  }
  if (/\.[bfn]$/.test(path)) return readAlephTask(diskFiles(), path.slice(0, -2));
  if (!kind && (kindOf(`${path}.b`) ?? kindOf(`${path}.f`)))
    return readAlephTask(diskFiles(), path);
  const inFolder = /^(|.*[/\\])(exs|bk|bias|theory)\.pl$/s.exec(path);
  if (kind && inFolder) return readTaskFolder(diskFiles(), inFolder[1]);
  return kind && path.endsWith('.pl') ? readAlephFile(diskFiles(), path) : undefined;
}

/** The task that the user named: a folder, Aleph's files, or one or more tables. */
export async function readNamedTask(
  paths: readonly string[],
  flags: TaskFlags = {},
): Promise<ReadTask> {
  const read = readPrologTask(paths[0]!);
  if (!read) {
    const { notes, ...task } = taskOfTables(await readTableFiles(paths, flags), flags.target);
    const ignored = (flags.ignore ?? []).map((name) => ({ name }));
    reportNotes(notes.filter(({ column }) => !column || !matchColumnName(ignored, column)));
    return task;
  }
  if (paths.length > 1) {
    throw new PrecedentError(
      'bad-input',
      `${paths[0]} is a whole task. Only tables can be given several at a time.`,
    );
  }
  if (flags.target !== undefined) {
    throw new PrecedentError(
      'bad-input',
      `--target names a column of a table. In ${paths[0]}, the examples name the target.`,
    );
  }
  return read;
}
