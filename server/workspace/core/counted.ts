/** A count with its noun, as in "1 case" or "1,200 cases". The plural is made by adding an s. */
export const formatCount = (count: number, noun: string): string =>
  `${count.toLocaleString('en-GB')} ${noun}${count === 1 ? '' : 's'}`;
