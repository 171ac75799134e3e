import { part, type Description } from '../descriptions/description';
import type { Matcher } from '../descriptions/matcher';
import { unlessStopped } from '../descriptions/steps';
import { characteristic, sharedPart } from './characteristic';
import {
  completed,
  discriminants,
  listPlausibleConditions,
  measureDescription,
  type Bounds,
} from './discriminant';
import { withoutNeedless } from './operators';
import { Training, type ClassDescription } from './training';

interface DescriptionKind extends Bounds {
  readonly description: 'discriminant' | 'characteristic';
  /** How many discriminant descriptions to generate and choose the smallest from. */
  readonly candidates: number;
  /** The predicates that users' generalisation rules bring in. */
  readonly derived: ReadonlySet<string>;
}

/** Holds the patterns so far and a description of them, in the paper's batch or incremental mode. */
export class StructureLearner {
  readonly training: Training;
  /** The first positive pattern, of which every description is a generalised part. */
  seed: ClassDescription | undefined;
  /**
   * The current description. It is undefined before the first positive pattern, and when no
   * description fits.
   */
  description: ClassDescription | undefined;

  constructor(
    matcher: Matcher,
    private readonly aim: DescriptionKind,
  ) {
    this.training = new Training(matcher);
  }

  /** Takes a pattern without acting on it. */
  store(pattern: Description, positive: boolean): void {
    this.training.add(pattern, positive);
    if (positive) this.seed ??= listPlausibleConditions(pattern, this.aim.derived);
  }

  /** Describes the stored patterns afresh. */
  describe(): void {
    const { seed, training, aim } = this;
    this.description = undefined;
    if (!seed) return;
    this.description =
      aim.description === 'characteristic'
        ? characteristic(seed, training, aim.depth)
        : this.smallest(seed, []);
  }

  /**
   * Takes a pattern and changes the description as little as it can: not at all, else by
   * generalising it, else by dropping and adding conditions, and only then by starting again.
   */
  update(pattern: Description, positive: boolean): void {
    const hadSeed = this.seed !== undefined;
    this.store(pattern, positive);
    const { seed, training, aim, description: current } = this;
    if (!hadSeed) return this.describe();
    // More patterns cannot make a description possible where none was.
    if (!seed || !current || training.matcher.covers(current, pattern) === positive) return;
    if (aim.description === 'characteristic') return positive ? this.describe() : undefined;

    this.description = undefined;
    const kept = sharedPart(current, training, aim.depth);
    const widened = completed(kept, training);
    const root = kept.conditions.map(({ source }) => source).sort((a, b) => a - b);
    this.description =
      (widened && withoutNeedless(widened, training, aim.depth)) ??
      this.smallest(seed, root) ??
      (root.length > 0 ? this.smallest(seed, []) : undefined);
  }

  /** The part of the seed that the description was generalised from. */
  origin(description: ClassDescription): ClassDescription {
    return part(
      this.seed!,
      description.conditions.map(({ source }) => source),
    );
  }

  private smallest(seed: ClassDescription, root: readonly number[]): ClassDescription | undefined {
    const found: ClassDescription[] = [];
    unlessStopped(() => {
      for (const description of discriminants(seed, this.training, this.aim, root)) {
        if (found.push(description) >= this.aim.candidates) break;
      }
    });
    return found.toSorted((a, b) => measureDescription(a) - measureDescription(b))[0];
  }
}
