import { slugify, splitHeader } from '@/server/model/values/headers';

export { slugify, splitHeader };

const ID_WORDS = /^(id|uid|uuid|guid|identifier|identifiant|key|pk|kennung|编号)$/;
const NUMBER_WORDS = /^(no|nr|num|number|nummer|numéro|numero|ref|reference)$/;
const ROW_WORDS = /^(|row|row_number|index|case|item|record|serial|n|unnamed_0)$/;
const CODE_WORDS = /^(code|zip|zipcode|postcode|postal|plz|phone|tel|telephone|sku|isbn|account)$/;
const MEASURE_WORDS =
  /^([xyz]|age|amount|value|score|size|count|year|day|week|month|price|income|level|weight|height|length|hours|days|years|quantity|temperature)$/;

/** `id`, `Customer ID`, `id_client`. Not `key`, when other words go with it. */
export function namesAnId(header: string): boolean {
  const words = splitHeader(header);
  if (words.length === 1) return ID_WORDS.test(words[0]!);
  const last = words.at(-1) ?? '';
  return (ID_WORDS.test(last) && last !== 'key') || (words[0] === 'id' && words.length === 2);
}

/** `Invoice no.`, `#`, `row`: an id if the values never repeat. */
export function mayNameAnId(header: string): boolean {
  return ROW_WORDS.test(slugify(header)) || NUMBER_WORDS.test(splitHeader(header).at(-1) ?? '');
}

export const namesACode = (header: string) =>
  splitHeader(header).some((word) => CODE_WORDS.test(word));

export const namesAMeasure = (header: string) =>
  splitHeader(header).some((word) => MEASURE_WORDS.test(word));

/** English plurals only. Any other name stays as it is, which is harmless. */
export function singular(name: string): string {
  if (name === 'people') return 'person';
  if (/[^aeiou]ies$/.test(name) && !/(movies|series)$/.test(name)) return `${name.slice(0, -3)}y`;
  if (/(ss|x|ch|sh)es$/.test(name)) return name.slice(0, -2);
  return /..[^sui]s$/.test(name) ? name.slice(0, -1) : name;
}

/** The name, or the first numbered form of it that is free. It is then taken. */
export function claim(taken: Set<string>, name: string, numbered: (n: number) => string): string {
  let free = name;
  for (let number = 2; taken.has(free); number++) free = numbered(number);
  taken.add(free);
  return free;
}
