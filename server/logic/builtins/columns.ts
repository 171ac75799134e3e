/** The output of `format/3`, laid out in columns. Positions count code points. */
import type { Heap } from '../prover/heap';
import { affordText, splitCharacters, joinTexts } from './text';

export class Columns {
  private readonly pieces: string[] = [];
  /** On the current line: the position reached, and that of the latest column stop. */
  position = 0;
  stop = 0;
  /** The places since that stop where padding goes, each an empty piece for now. */
  private fills: { piece: number; character: string }[] = [];

  constructor(private readonly heap: Heap) {}

  write(text: string): void {
    this.pieces.push(text);
    const lineStart = text.lastIndexOf('\n') + 1;
    if (lineStart > 0) [this.position, this.stop, this.fills] = [0, 0, []];
    this.position += splitCharacters(text.slice(lineStart)).length;
  }

  fill(character: string): void {
    this.fills.push({ piece: this.pieces.push('') - 1, character });
  }

  /** The fills share the padding. What does not divide is dealt out from the middle one. */
  stopAt(column: number): void {
    const padding = Math.max(0, column - this.position);
    affordText(this.heap, padding);
    if (this.fills.length === 0) this.fill(' ');
    const { fills } = this;
    const middle = fills.length >> 1;
    fills.forEach(({ piece, character }, at) => {
      const turn = (at - middle + fills.length) % fills.length;
      const extra = turn < padding % fills.length ? 1 : 0;
      this.pieces[piece] = character.repeat(Math.floor(padding / fills.length) + extra);
    });
    this.stop = this.position += padding;
    this.fills = [];
  }

  text(): string {
    return joinTexts(this.heap, this.pieces);
  }
}
