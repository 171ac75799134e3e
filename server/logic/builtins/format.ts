/** The text that `format/3` makes. */
import { small } from '../facts/value';
import type { Cell } from '../prover/heap';
import type { Machine } from '../prover/machine';
import { isoError } from '../prover/stops';
import { requireInteger, splitList } from './arguments';
import { evaluate } from './arithmetic';
import { ATOMS } from './atoms';
import type { Family } from './builtin';
import { Columns } from './columns';
import { writeCell } from './conversion';
import { fixed, withPoint } from './decimals';
import { toFloat } from './numbers';
import { affordText, anyText, asString, atomicText, getCharacter } from './text';

const MOST_DECIMALS = 100;
const COLUMN_WIDTH = 8;
const SPACE = 32;
/** A directive with its count and its letter, or plain text. */
const PIECES = /~(\d+|\*|`.)?(.?)|[^~]+/gsu;

const formatError = (message: string) => isoError('format', [message], message);

function digitsOf(machine: Machine, cell: Cell): string {
  requireInteger(machine, cell);
  return atomicText(machine, cell);
}

function directive(
  machine: Machine,
  letter: string,
  count: number | undefined,
  next: () => Cell,
): string {
  const places = Math.min(count ?? 6, MOST_DECIMALS);
  switch (letter) {
    case 'w':
      return writeCell(machine, next(), { quoted: false });
    case 'p':
    case 'q':
      return writeCell(machine, next(), {});
    case 'a':
      return atomicText(machine, next());
    case 's':
      return anyText(machine, next());
    case 'd':
    case 'D':
      return withPoint(digitsOf(machine, next()), count ?? 0, letter === 'D');
    case 'r':
    case 'R': {
      if (!count || count < 2 || count > 36)
        throw formatError(`~${letter} needs a base from 2 to 36, as in ~16${letter}`);
      const digits = BigInt(digitsOf(machine, next())).toString(count);
      return letter === 'R' ? digits.toUpperCase() : digits;
    }
    case 'f':
      return fixed(evaluate(machine, next()), places);
    case 'e':
      return toFloat(evaluate(machine, next()))
        .toExponential(places)
        .replace(/[+-](?=\d$)/, '$&0');
    case 'c':
    case 'n':
      return getCharacter(machine, letter === 'n' ? small(10) : next()).repeat(count ?? 1);
    case 'i':
      next();
      return '';
    case '~':
      return '~';
    default:
      throw formatError(`the directive ~${letter} is not supported`);
  }
}

export const FORMAT: Family = {
  '$format/3': (machine, template, list, result) => {
    const { items, tail } = splitList(machine, list);
    const values = (tail === ATOMS.nil ? items : [list]).reverse();
    const next = () => {
      if (values.length === 0) throw formatError('it has too few arguments');
      return values.pop()!;
    };
    const countOf = (written: string | undefined) => {
      if (written === '*') return Math.max(0, requireInteger(machine, next()));
      if (written === undefined) return undefined;
      return written.startsWith('`') ? written.codePointAt(1) : Number(written);
    };
    const output = new Columns(machine);
    for (const [text, written, letter] of anyText(machine, template).matchAll(PIECES)) {
      const count = countOf(written);
      if (letter === undefined) output.write(text);
      else if (letter === 't')
        output.fill(getCharacter(machine, machine.constants.integer(count ?? SPACE)));
      else if (letter === '|') output.stopAt(count ?? output.position);
      else if (letter === '+') output.stopAt(output.stop + (count ?? COLUMN_WIDTH));
      else {
        affordText(machine, count ?? 0);
        output.write(directive(machine, letter, count, next));
      }
    }
    if (values.length > 0) throw formatError('it has too many arguments');
    return machine.unify(result, asString(machine, output.text()));
  },
};
