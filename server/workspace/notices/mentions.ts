/**
 * A mention is an `@` and a member's name in ordinary text, so it can be typed anywhere that a
 * comment or a note can, the API included. Pages import this file, so it imports nothing.
 */

export interface Mentionable {
  readonly id: string;
  /** As the workspace shows it. Namesakes have a number after it, as in "Ann Lee (2)". */
  readonly name: string;
}

export const foldName = (text: string): string =>
  text.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ');

/** An `@` that follows a letter or a digit is part of a mail address, unless the script has no spaces. */
const MENTION_START = /(?<![\p{Script=Latin}\p{Script=Cyrillic}\p{Script=Greek}\p{N}_@])@/gu;
const WORD_GOES_ON = /^[\p{Script=Latin}\p{Script=Cyrillic}\p{Script=Greek}\p{N}\p{M}]/u;

/** A member answers to their whole name, to their name without its number, and to its first word. */
function listSpellings(name: string): string[] {
  const whole = foldName(name);
  return [whole, whole.replace(/ \(\d+\)$/, ''), whole.split(' ')[0]!];
}

/**
 * Returns the ids of those whom a text mentions. The longest spelling that fits is taken. If several
 * members answer to it, all are returned, because it is better to tell one too many than to tell nobody.
 */
export function findMentions(text: string, people: readonly Mentionable[]): string[] {
  if (!text.includes('@')) return [];
  const folded = foldName(text);
  const spellings = people.flatMap(({ id, name }) =>
    listSpellings(name).map((spelling) => ({ id, spelling })),
  );
  const found = new Set<string>();
  for (const { index } of folded.matchAll(MENTION_START)) {
    const fitting = spellings.filter(({ spelling }) => {
      const end = index + 1 + spelling.length;
      return (
        spelling !== '' &&
        folded.startsWith(spelling, index + 1) &&
        !WORD_GOES_ON.test(folded.slice(end, end + 2))
      );
    });
    const longest = Math.max(...fitting.map(({ spelling }) => spelling.length));
    for (const { id, spelling } of fitting) if (spelling.length === longest) found.add(id);
  }
  return [...found];
}

/** Finds the mention that is being typed at the end of a text, and the members whom it could become. */
export function suggestMentions<Person extends Mentionable>(
  typed: string,
  people: readonly Person[],
): { start: number; people: Person[] } | undefined {
  const start = [...typed.matchAll(MENTION_START)].at(-1)?.index;
  if (start === undefined) return undefined;
  const begun = foldName(typed.slice(start + 1));
  const fitting = people.filter(({ name }) => ` ${foldName(name)}`.includes(` ${begun}`));
  return fitting.length > 0 ? { start, people: fitting } : undefined;
}
