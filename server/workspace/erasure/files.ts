/** Decides which uploaded files hold an erased case. A file is kept as it came, so it can only go whole. */
import { isPrecedentError } from '@/server/errors';
import { readSheets } from '@/server/formats/table/read';
import type { GridCell } from '@/server/formats/table/table';
import { spellingKey, tidy } from '@/server/model/values/spellings';
import type { RecordedEvent } from '@/server/workspace/core/event';
import type { View } from '@/server/workspace/core/view';
import type { ImportFile } from '@/server/workspace/data/tables/choices';
import { ImportCompleted } from '@/server/workspace/data/tables/events';
import type { PhraseFinder } from './mentions';
import type { ErasedSource } from './rows';
import type { Target } from './target';

const ALL = 2 ** 31 - 1;

/** A spreadsheet drops the zeros of 00140 in one file and keeps them in another. */
const loosen = (text: string) => spellingKey(tidy(text)).replace(/^0+(?=\d+$)/, '');

const spellCell = (cell: GridCell) => String(typeof cell === 'object' ? cell.value : cell);

export class FileSearch {
  /** The names of the files that hold an erased value, although they were imported into another table. */
  readonly strays = new Map<number, string[]>();
  private readonly ids: ReadonlySet<string>;
  private readonly found = new Map<string, { hasId: boolean; hasValue: boolean }>();

  private constructor(
    private readonly view: View,
    target: Target,
    private readonly sources: readonly ErasedSource[],
    private readonly values: PhraseFinder,
    private readonly sourceOfImport: ReadonlyMap<number, number | undefined>,
  ) {
    const keys = sources
      .flatMap(({ erased }) => erased)
      .flatMap(({ columns, key }) => columns.find(({ name }) => name === key)?.spellings ?? []);
    this.ids = new Set([...target.ids, ...keys].map(loosen));
  }

  static async open(
    view: View,
    target: Target,
    sources: readonly ErasedSource[],
    values: PhraseFinder,
  ) {
    const completed = await view.latest(ImportCompleted, { limit: ALL });
    const sourceOfImport = new Map(completed.map(({ data }) => [data.request, data.table?.source]));
    return new FileSearch(view, target, sources, values, sourceOfImport);
  }

  /** An import that failed or has not finished belongs to no table, so its files may be of any. */
  async holdsCase({ position }: RecordedEvent, file: ImportFile): Promise<boolean> {
    const source = this.sourceOfImport.get(position);
    const own = this.sources.find(({ stored }) => stored.id === source);
    // Nothing in a file says which of its lines a numbered row was.
    if (own && own.erased.length > 0 && own.remaining.tables[0]!.key === null) return true;
    const { hasId, hasValue } = this.found.get(file.hash) ?? (await this.search(file));
    if (source === undefined || own) return hasId || hasValue;
    if (hasValue) this.strays.set(position, [...(this.strays.get(position) ?? []), file.name]);
    return false;
  }

  private async search(file: ImportFile) {
    const found = { hasId: false, hasValue: false };
    this.found.set(file.hash, found);
    try {
      const bytes = await this.view.content(file.hash);
      for (const { rows } of await readSheets({ name: file.name, bytes }, file)) {
        for (const text of new Set(rows.flatMap((row) => row.map(spellCell)))) {
          found.hasId ||= this.ids.has(loosen(text));
          found.hasValue ||= this.values.isIn(text);
        }
      }
    } catch (error) {
      // A file that can no longer be read cannot be shown to be free of the cases.
      if (!isPrecedentError(error)) throw error;
      found.hasId = true;
    }
    return found;
  }
}
