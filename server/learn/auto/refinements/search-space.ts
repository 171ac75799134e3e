import { BitSet } from '../../coverage/bit-set';
import type { Coverage } from '../../coverage/coverage';
import { matches } from '../../coverage/join';
import { renumbered } from '../../coverage/literal';
import { Probe } from '../../coverage/probe';
import { gather } from '../../coverage/tuples';
import { TupleFrame, FIRST_LOCAL, type Branch, type RowTest } from './frame';
import type { PricedLiteral } from '../rule';
import { bind, RefinementFinder } from './refinement-finder';
import type { SearchVocabulary } from './vocabulary';

/** The cache of frames is emptied once it holds this many rows. */
const REMEMBERED_ROWS = 4_000_000;
const LARGEST_FRAME = 2_000_000;

/** A branch with more rows than this for each row before it is followed only if they are its own. */
const MOST_SHARED_ROWS = 100;
const REPEATS = 8;

/**
 * Whether a branch would give every row much the same long list, as "any move that the player may
 * make" does. Such a frame is huge and says little. A long list of each case's own parts is no larger
 * than its facts.
 */
function isCrossProduct({ size }: TupleFrame, { fanOut, condition }: Branch): boolean {
  const { facts } = condition.relation;
  return facts !== undefined && fanOut > MOST_SHARED_ROWS && size * fanOut > REPEATS * facts.size;
}

/** Finds the test that a repeated binder has found something new, as in "another car". */
function anotherOf({ binders, own }: TupleFrame, binder: number): RowTest | undefined {
  const { relation, args } = binders[binder]!;
  const differing = (other: PricedLiteral) =>
    [...args.keys()].filter((at) => args[at] !== other.args[at]);
  const earlier = binders
    .slice(0, binder)
    .findLast((other) => other.relation === relation && differing(other).length === 1);
  if (!earlier) return undefined;
  const position = differing(earlier)[0]!;
  return own.tests.find(
    ({ conditions: [only] }) =>
      only!.relation.predicate === '\\==/2' &&
      only!.args.includes(args[position]!) &&
      only!.args.includes(earlier.args[position]!),
  );
}

/** The frames in which rules are searched for. They do not depend on the labels, so all searches share them. */
export class SearchSpace {
  readonly root: TupleFrame;
  private ids = 0;
  private rememberedRows = 0;

  /**
   * `given` holds extra tests on the head's variables, whose local variables are numbered from
   * `FIRST_LOCAL`.
   */
  constructor(
    readonly coverage: Coverage,
    readonly vocabulary: SearchVocabulary,
    given: readonly (readonly PricedLiteral[])[] = [],
  ) {
    const { example, columns } = coverage.start();
    this.root = new TupleFrame(example);
    vocabulary.headTypes.forEach((type, at) =>
      this.root.addVariable({ type, needs: [], depth: 0 }, columns[at]!),
    );
    const survey = this.survey(this.root);
    for (const conditions of given)
      survey.addTest(
        conditions,
        this.rowsOf(coverage.coveredBy(renumbered(conditions, coverage.head.length))),
      );
    survey.run(0);
  }

  /**
   * Gives a new id for a test or a branch. Ids are scattered, so that their sum can serve as the
   * hash of a set of them.
   */
  readonly nextId = (): number => Math.imul(++this.ids ^ (this.ids << 11), 0x9e3779b1) >>> 4;

  /** For the root and each first branch, the prices of its tests with their determinate binders. */
  prices(): number[][] {
    const firsts = this.root.own.branches.filter(({ needs }) => needs.length === 0);
    const frames = [
      this.root,
      ...firsts.flatMap((branch) =>
        this.coverage.meter.stopped ? [] : (this.sharedChild(this.root, branch) ?? []),
      ),
    ];
    return frames.map((frame) => {
      const further = (needs: readonly number[]) =>
        frame.bitsOf(
          needs.filter((binder) => !frame.parent || binder !== this.root.binders.length),
        );
      return [
        ...frame.own.tests.map(({ bits, needs }) => bits + further(needs)),
        ...frame.own.scales.map(({ variable }) => further(frame.variables[variable]!.needs)),
      ];
    });
  }

  /** The rows of the root that stand for some examples. */
  rowsOf(examples: BitSet): BitSet {
    const { example, size } = this.root;
    const rows = new BitSet(size);
    for (let row = 0; row < size; row++) if (examples.has(example[row]!)) rows.add(row);
    return rows;
  }

  /** The frame that extends every row of another. Undefined if it would be too large. */
  sharedChild(frame: TupleFrame, branch: Branch): TupleFrame | undefined {
    if (frame.children.has(branch)) return frame.children.get(branch);
    if (this.rememberedRows > REMEMBERED_ROWS) {
      this.root.children.clear();
      this.rememberedRows = 0;
    }
    const child = this.child(frame, branch, BitSet.full(frame.size));
    this.rememberedRows += child?.size ?? 0;
    frame.children.set(branch, child);
    return child;
  }

  /** The frame that extends only the given rows. */
  child(frame: TupleFrame, branch: Branch, rows: BitSet): TupleFrame | undefined {
    if (isCrossProduct(frame, branch)) return undefined;
    const { condition, needs } = branch;
    const probe = new Probe(condition, (variable) => variable < FIRST_LOCAL);
    const { faults } = probe.index;
    const among = rows.and(frame.rowsWith(condition.args)).members();
    const found = matches(
      frame.columnsFor(condition.args),
      among,
      probe,
      this.coverage.meter,
      LARGEST_FRAME,
    );
    if (!found || probe.index.faults > faults) return undefined;
    const child = new TupleFrame(gather(frame.example, found.rows), { frame, origin: found.rows });
    bind(
      child,
      { ...condition, branches: true },
      branch.variables.map((variable) => ({ ...variable, needs, depth: 0 })),
      found.values,
    );
    this.survey(child).run(frame.variables.length);
    child.another = anotherOf(child, frame.binders.length);
    return child;
  }

  private survey(frame: TupleFrame): RefinementFinder {
    return new RefinementFinder(frame, this.coverage, this.vocabulary, this.nextId);
  }
}
