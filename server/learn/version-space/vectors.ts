/** Hypotheses as feature vectors, such as (small, _, ball), with hierarchies and intervals. */
import { callable, splitPredicate, variable, type Callable } from '@/server/logic/term';
import { admits, ANY, combinations, joins, type Constraint } from '../descriptions/constraint';
import { tidy, withoutEquations } from '../descriptions/spell';
import { charge } from '../descriptions/steps';
import { DescriptionVocabulary } from '../descriptions/vocabulary';
import type { Meter } from '../meter';
import { isPositive, type LearningProblem } from '../task';
import { listVectorFeatures, headVariable, type VectorFeature } from './features';
import type { HypothesisLanguage, VersionSpaceProblem } from './language';

type Vector = readonly Constraint[];

function vectorLanguage(
  target: string,
  features: readonly VectorFeature[],
  meter: Meter,
): HypothesisLanguage<Vector> {
  const { name, arity } = splitPredicate(target);
  const head = callable(
    name,
    Array.from({ length: arity }, (_, position) => headVariable(position)),
  );
  const widen = ({ scale, isTotal }: VectorFeature, a: Constraint, b: Constraint) =>
    joins(a, b).map((joined) => (isTotal && scale.isSpannedBy(joined) ? ANY : joined));
  return {
    covers(general, specific) {
      let at = 0;
      while (at < general.length && admits(general[at]!, specific[at]!)) at++;
      charge(meter, 1 + (at >> 2));
      return at === general.length;
    },
    generalise(hypothesis, positive) {
      charge(meter, features.length * 2);
      return combinations(
        features.map((feature, at) => widen(feature, hypothesis[at]!, positive[at]!)),
      );
    },
    broadest: () => [features.map(() => ANY)],
    *specialise(hypothesis, negative) {
      for (const [at, { scale }] of features.entries()) {
        for (const narrower of scale.excluding(hypothesis[at]!, negative[at]!)) {
          charge(meter, 1 + (features.length >> 2));
          yield hypothesis.with(at, narrower);
        }
      }
    },
    distance: (hypothesis, negative) =>
      hypothesis.filter((each, at) => !admits(each, negative[at]!)).length,
    size: (hypothesis) => hypothesis.filter((constraint) => constraint !== ANY).length,
    clause(hypothesis, inWords = false) {
      const body = hypothesis.flatMap((constraint, at) =>
        constraint === ANY ? [] : features[at]!.goals(constraint, variable(`V${at}`), inWords),
      );
      return tidy(withoutEquations({ head, body }));
    },
  };
}

export function vectorProblem(task: LearningProblem, meter: Meter): VersionSpaceProblem<Vector> {
  const vocabulary = new DescriptionVocabulary(task);
  const features = listVectorFeatures(vocabulary);
  const read = (instance: Callable) => features.map((feature) => feature.valueOf(instance));
  const answers = task.examples.map((example) => ({
    case: read(example.instance),
    positive: isPositive(example),
  }));
  const featureless = {
    kind: 'no-features',
    message:
      'The cases have no features of their own, only parts. The methods relational-version-space and structure compare parts.',
  };
  return {
    language: vectorLanguage(task.target, features, meter),
    answers,
    findings: [...vocabulary.findings(), ...(features.length === 0 ? [featureless] : [])],
    read,
  };
}
