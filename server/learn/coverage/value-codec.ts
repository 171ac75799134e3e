import type { Constants } from '@/server/logic/facts/constants';
import { Tag, getTag, type Value } from '@/server/logic/facts/value';
import type { Term } from '@/server/logic/term';
import { subterms } from '@/server/logic/terms';

/** Ground terms and the integers that stand for them in tuples. Equal terms have equal ids. */
export class ValueCodec {
  private readonly sizes = new Map<Value, number>();

  constructor(private readonly constants: Constants) {}

  /** `NO_VALUE` if the term is not ground. */
  id(term: Term): Value {
    return this.constants.intern(term);
  }

  term(id: Value): Term {
    return this.constants.termOf(id);
  }

  /** How many parts a compound term has, at any depth. A constant has none. */
  size(id: Value): number {
    if (getTag(id) !== Tag.Compound) return 0;
    if (!this.sizes.has(id)) this.sizes.set(id, [...subterms(this.term(id))].length - 1);
    return this.sizes.get(id)!;
  }

  /** NaN for anything but a number, so that no comparison holds. */
  number(id: Value): number {
    return this.constants.numberOf(id);
  }
}
