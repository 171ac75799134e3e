import { Parser } from 'saxen';

export type Attributes = Readonly<Record<string, string | undefined>>;

interface XmlVisitor {
  /** Names come without their prefix. Attributes are parsed only when they are asked for. */
  open?(name: string, getAttributes: () => Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

/** The parser's own decoding breaks characters above U+FFFF. No other entity is ever expanded. */
export function decodeEntities(text = ''): string {
  if (!text.includes('&')) return text;
  return text.replace(
    /&(?:#(x[\da-f]{1,5}|\d{1,6})|(\w+));/gi,
    (all, code?: string, name?: string) =>
      code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES.get(name!) ?? all),
  );
}

const dropPrefix = (name: string) => name.slice(name.indexOf(':') + 1);

/** Walks through one part of a workbook without building a tree. Throws if it is not well formed. */
export function visitXml(bytes: Uint8Array, visitor: XmlVisitor): void {
  const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
  const parser = new Parser();
  parser.on('openTag', (name, getAttributes) => visitor.open?.(dropPrefix(name), getAttributes));
  parser.on('closeTag', (name) => visitor.close?.(dropPrefix(name)));
  parser.on('text', (text) => visitor.text?.(decodeEntities(text)));
  parser.on('cdata', (text) => visitor.text?.(text));
  parser.parse(new TextDecoder(encoding).decode(bytes));
}

/** XML Schema spells true in two ways, and programs use both. */
export const isTrue = (attribute: string | undefined) => attribute === '1' || attribute === 'true';

/** A workbook writes a character that XML cannot hold as _x000D_ (ECMA-376, 22.9.2.19). */
export function unescapeText(text: string): string {
  const plain = text.includes('_x')
    ? text.replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    : text;
  return plain.includes('\r')
    ? plain.replace(/\r+\n?/g, '\n').replaceAll('\0', '')
    : plain.replaceAll('\0', '');
}
