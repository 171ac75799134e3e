import { compound, integer } from '@/server/logic/term';
import { randomBelow, type Random } from '../random';
import { NEGATIVE, POSITIVE, type Example } from '../task';

const SIDE = 8;
export const POSITION_COUNT = SIDE ** 6;

/** The rank and file of the white king, the white rook and the black king. */
type Position = readonly [number, number, number, number, number, number];

const isBetween = (middle: number, one: number, other: number): boolean =>
  Math.min(one, other) < middle && middle < Math.max(one, other);

/** Written apart from examples/chess/theory.pl, so that each checks the other. */
function isIllegal(position: Position): boolean {
  const [kingRank, kingFile, rookRank, rookFile, blackRank, blackFile] = position;
  const blocksRank = kingRank === rookRank && isBetween(kingFile, rookFile, blackFile);
  const blocksFile = kingFile === rookFile && isBetween(kingRank, rookRank, blackRank);
  return (
    (kingRank === rookRank && kingFile === rookFile) ||
    (Math.abs(kingRank - blackRank) <= 1 && Math.abs(kingFile - blackFile) <= 1) ||
    (rookRank === blackRank && !blocksRank) ||
    (rookFile === blackFile && !blocksFile)
  );
}

/** The position of this number, from 0 up to `POSITION_COUNT`, labelled by the laws of chess. */
export function positionExample(number: number): Example {
  const digit = (place: number) => (Math.floor(number / SIDE ** place) % SIDE) + 1;
  const position: Position = [digit(5), digit(4), digit(3), digit(2), digit(1), digit(0)];
  return {
    instance: compound('illegal', position.map(integer)),
    label: isIllegal(position) ? POSITIVE : NEGATIVE,
  };
}

/** Distinct random positions: so many that are illegal and so many that are legal, mixed. */
export function generatePositions(random: Random, illegal: number, legal: number): Example[] {
  const wanted = { [POSITIVE]: illegal, [NEGATIVE]: legal } as Record<number, number>;
  const drawn = new Set<number>();
  const examples: Example[] = [];
  while (examples.length < illegal + legal && drawn.size < POSITION_COUNT) {
    const number = randomBelow(random, POSITION_COUNT);
    if (drawn.has(number)) continue;
    drawn.add(number);
    const example = positionExample(number);
    if (wanted[example.label]!-- > 0) examples.push(example);
  }
  return examples;
}
