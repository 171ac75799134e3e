import { slugify, splitHeader } from '@/server/model/values/headers';

export { slugify, splitHeader };

const ID_WORDS = /^(id|uid|uuid|guid|identifier|identifiant|key|pk|kennung|编号)$/;
const NUMBER_WORDS = /^(no|num|number|numéro|numero|número|ref|reference|\p{L}*(nr|nummer))$/u;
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

const hasWord = (words: RegExp) => (header: string) =>
  splitHeader(header).some((word) => words.test(word));

export const namesABirth = hasWord(
  /^(born|dob|birth\p{L}*|geb|geboren|geburt\p{L}*|geboorte\p{L}*|naissance|né|née|nacimiento|nascita|nascimento|född|födelse\p{L}*|urodzenia)$/u,
);

export const namesADate = (header: string): boolean =>
  hasWord(
    /^(dob|born|deadline|timestamp|datetime|fecha|\p{L}*datum|(birth|start|end|due)?date|geburtstag|日期|日付)$/u,
  )(header) || /ed_(at|on)$|^data(_d[aei]_|$)/.test(slugify(header));

/** `filed` or `start` may head dates, but `received` may just as well head amounts. */
export const mayNameADate = hasWord(
  /^(\p{L}{3,}ed|day|when|start|end|due|since|until|sent|paid|tag|jour)$/u,
);

/** A date that usually lies in the future. */
export const namesAnEnd = hasWord(
  /^(expir\p{L}*|due|maturity|matures|end|ends|until|deadline|renewal|ablauf\p{L}*|fällig\p{L}*|ende|bis|échéance|vencimiento|scadenza)$/u,
);

export const namesADuration = hasWord(
  /^(duration|elapsed|length|spent|taken|handling|handle|wait|waiting|hold|talk|delay|runtime|lap|pace|worked|overtime|downtime|response|resolution|\p{L}*(dauer|duur)|(warte|lauf|bearbeitungs|arbeits)zeit|durée|duración|durata|duração)$/u,
);

const SYMBOL_WORDS: readonly (readonly [RegExp, string])[] = [
  [/<=|≤/g, 'at most'],
  [/>=|≥/g, 'at least'],
  [/!=|<>|≠/g, 'is not'],
  [/</g, 'under'],
  [/>/g, 'over'],
  [/=/g, 'is'],
  [/\+/g, 'plus'],
  [/[-−](?!\p{L})/gu, 'minus'],
  [/%/g, 'percent'],
  [/#/g, 'number'],
  [/\$/g, 'dollars'],
  [/€/g, 'euros'],
  [/£/g, 'pounds'],
  [/¥/g, 'yen'],
  [/&/g, 'and'],
  [/\//g, 'per'],
  [/[*×]/g, 'times'],
  [/±/g, 'plus or minus'],
];

/** As `slugify`, but with symbols as words, so that `age<40` and `age>40` differ. */
export const slugifyWithSymbols = (header: string): string =>
  slugify(SYMBOL_WORDS.reduce((text, [symbol, word]) => text.replace(symbol, ` ${word} `), header));

export const namesACode = hasWord(CODE_WORDS);

export const namesAMeasure = hasWord(MEASURE_WORDS);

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
