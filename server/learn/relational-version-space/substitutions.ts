import {
  listObjects,
  type DescriptionLiteral,
  type Description,
} from '../descriptions/description';
import type { Binding, Matcher } from '../descriptions/matcher';
import { charge } from '../descriptions/steps';

/**
 * Completes substitutions of one negative's objects for a concept's variables so that few
 * conditions fail. Any completion is a true bit; the fewer fail, the more covers it refutes.
 */
export class Substitutions {
  private readonly variables: readonly (readonly number[])[];
  private readonly images: readonly (readonly DescriptionLiteral[])[];
  /** For each variable, the object that most of its conditions point to. */
  private readonly likeliest = new Map<number, number>();

  constructor(
    private readonly concept: Description,
    negative: Description,
    private readonly matcher: Matcher,
  ) {
    this.variables = concept.conditions.map(listObjects);
    this.images = concept.conditions.map((condition) => matcher.imagesOf(condition, negative));
    const votes = new Map<string, number>();
    const votesFor = (variable: number, object?: number) => votes.get(`${variable} ${object}`) ?? 0;
    this.images.forEach((images, index) => {
      for (const image of images) {
        listObjects(image).forEach((object, at) => {
          const variable = this.variables[index]![at]!;
          votes.set(`${variable} ${object}`, votesFor(variable, object) + 1);
          if (votesFor(variable, object) > votesFor(variable, this.likeliest.get(variable)))
            this.likeliest.set(variable, object);
        });
      }
    });
  }

  /** The indexes of the conditions that fail under the better of two completions. */
  failing(start: Binding): number[] {
    let guessed = start;
    for (const [variable, object] of this.likeliest)
      guessed = this.matcher.bindAll(guessed, [variable], [object]) ?? guessed;
    const [one, other] = [this.spread(guessed), this.spread(start)];
    return one.length <= other.length ? one : other;
  }

  /** Matches outwards from what is bound, the conditions with the fewest open variables first. */
  private spread(start: Binding): number[] {
    const { concept, matcher } = this;
    let binding = start;
    const failed: number[] = [];
    const unbound = (index: number) =>
      this.variables[index]!.reduce(
        (count, each) => count + Number(binding[each] === undefined),
        0,
      );
    for (let waiting = [...concept.conditions.keys()]; waiting.length > 0;) {
      charge(matcher.meter, waiting.length * 3);
      const fewest = Math.min(...waiting.map(unbound));
      waiting = waiting.filter((index) => {
        if (unbound(index) > fewest) return true;
        let extended: Binding | undefined;
        for (const image of this.images[index]!)
          extended ??= matcher.extend(binding, concept.conditions[index]!, image);
        if (!extended) failed.push(index);
        binding = extended ?? binding;
        return false;
      });
    }
    return failed;
  }
}
