/** The parts that all sheets of a workbook share: the list of sheets, the texts and the number formats. */
import { posix } from 'node:path';
import { findBuiltInCode, parseNumberFormat, type NumberFormat } from './number-formats';
import { decodeEntities, isTrue, unescapeText, visitXml, type Attributes } from './xml';

/** Unpacks the part that has this path, if there is one. */
export type GetPart = (path: string) => Uint8Array | undefined;

export interface Workbook {
  /** Charts and macros are not among these. */
  readonly sheets: readonly { name: string; path: string; isHidden: boolean }[];
  readonly texts: readonly string[];
  /** By the index that a cell gives as its style. */
  readonly formats: readonly NumberFormat[];
  readonly countsFrom1904: boolean;
}

/** The parts that one part refers to. They may lie anywhere in the archive (ECMA-376, part 2). */
function readRelationships(getPart: GetPart, source: string) {
  const folder = posix.dirname(source);
  const part = getPart(posix.join(folder, '_rels', `${posix.basename(source)}.rels`));
  const found: { id?: string; type: string; path: string }[] = [];
  if (!part) return found;
  visitXml(part, {
    open(name, getAttributes) {
      if (name !== 'Relationship') return;
      const { Id: id, Type: type = '', Target: written } = getAttributes();
      const target = decodeEntities(written).replaceAll('\\', '/');
      const path = target.startsWith('/') ? target.slice(1) : posix.join(folder, target);
      found.push({ id, type: posix.basename(type), path });
    },
  });
  return found;
}

function readSharedTexts(part: Uint8Array): string[] {
  const texts: string[] = [];
  let [current, inText, inPronunciation] = ['', false, false];
  visitXml(part, {
    open(name) {
      if (name === 'si') current = '';
      else if (name === 'rPh') inPronunciation = true;
      else if (name === 't') inText = !inPronunciation;
    },
    text(text) {
      if (inText) current += text;
    },
    close(name) {
      if (name === 'si') texts.push(unescapeText(current));
      else if (name === 'rPh') inPronunciation = false;
      inText = false;
    },
  });
  return texts;
}

function readFormats(part: Uint8Array): NumberFormat[] {
  const codes = new Map<number, string>();
  const ids: number[] = [];
  let section = '';
  visitXml(part, {
    open(name, getAttributes) {
      if (name === 'numFmts' || name === 'cellXfs') section = name;
      else if (section === 'cellXfs' && name === 'xf') ids.push(Number(getAttributes().numFmtId));
      else if (section === 'numFmts' && name === 'numFmt') {
        const { numFmtId, formatCode } = getAttributes();
        codes.set(Number(numFmtId), decodeEntities(formatCode));
      }
    },
    close(name) {
      if (name === section) section = '';
    },
  });
  const formats = new Map(
    [...new Set(ids)].map((id) => [id, parseNumberFormat(codes.get(id) ?? findBuiltInCode(id))]),
  );
  return ids.map((id) => formats.get(id)!);
}

/** Throws if the archive holds no workbook. */
export function readWorkbook(getPart: GetPart): Workbook {
  const main = readRelationships(getPart, '').find(({ type }) => type === 'officeDocument');
  const path = main?.path ?? 'xl/workbook.xml';
  const related = readRelationships(getPart, path);
  const listed: Attributes[] = [];
  let [isWorkbook, countsFrom1904] = [false, false];
  visitXml(getPart(path) ?? new Uint8Array(), {
    open(name, getAttributes) {
      isWorkbook ||= name === 'workbook';
      if (name === 'workbookPr') countsFrom1904 ||= isTrue(getAttributes().date1904);
      else if (name === 'sheet') listed.push(getAttributes());
    },
  });
  if (!isWorkbook) throw new Error('The archive has no workbook part.');

  // Each part is taken once, so that no archive is unpacked to more than its declared size.
  const free = new Map(
    related.filter(({ type }) => type === 'worksheet').map((one) => [one.id, one]),
  );
  const taken = new Set<string>();
  const sheets = listed.flatMap((attributes) => {
    const id = Object.entries(attributes).find(([name]) => name.endsWith(':id'))?.[1];
    const sheet = free.get(id);
    if (!sheet || taken.has(sheet.path.toLowerCase())) return [];
    taken.add(sheet.path.toLowerCase());
    const { name, state = 'visible' } = attributes;
    return {
      name: unescapeText(decodeEntities(name)),
      path: sheet.path,
      isHidden: state !== 'visible',
    };
  });
  const findPart = (kind: string) =>
    getPart(related.find(({ type }) => type === kind)?.path ?? `xl/${kind}.xml`);
  const [texts, styles] = [findPart('sharedStrings'), findPart('styles')];
  return {
    sheets,
    texts: texts ? readSharedTexts(texts) : [],
    formats: styles ? readFormats(styles) : [],
    countsFrom1904,
  };
}
