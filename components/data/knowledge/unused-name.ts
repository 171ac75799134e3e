/** `facts.pl` or, if that is taken, `facts 2.pl`. */
export function unusedName(wanted: string, taken: readonly { name: string }[]): string {
  let name = wanted;
  for (let number = 2; taken.some((source) => source.name === name); number++) {
    name = wanted.replace(/(\.\w+)?$/, ` ${number}$1`);
  }
  return name;
}
