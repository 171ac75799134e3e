import { Disclosure } from '@/components/ui/disclosure';
import { count } from '@/components/ui/format';
import { RuleLine, SentenceText } from '@/components/ui/sentence';
import type { DetailOf, HypothesesState } from './types';

type Detail = DetailOf<'space'>;
type Step = Detail['steps'][number];

interface EliminationsProps {
  step: Step;
  rules: Detail['rules'];
  answers: HypothesesState['answers'];
}

function Why({
  elimination,
  step,
  answers,
}: Omit<EliminationsProps, 'rules'> & { elimination: Step['eliminations'][number] }) {
  const { reason, boundary, answer } = elimination;
  if (reason === 'redundant')
    return <>A {boundary === 'general' ? 'broader' : 'narrower'} rule fits as well.</>;
  const [fault, said] =
    reason === 'covers-negative'
      ? ['Too broad: it covers', 'no']
      : ['Too narrow: it misses', 'yes'];
  const other = answer === undefined ? null : answers[answer];
  const which =
    answer === step.answer ? (
      'this case'
    ) : other ? (
      <>
        “<SentenceText sentence={other.sentence} />”
      </>
    ) : (
      'a case'
    );
  return (
    <>
      {fault} {which}, which was answered {said}.
    </>
  );
}

/** What one answer ruled out, and why. */
export function Eliminations({ step, rules, answers }: EliminationsProps) {
  const list = (wasMember: boolean) => (
    <ul className="space-y-2">
      {step.eliminations
        .filter((each) => each.wasMember === wasMember)
        .map((elimination, at) => (
          <li key={at} className="border-l-2 border-bad/40 pl-3 leading-relaxed">
            <RuleLine rule={rules[elimination.rule]!} />
            <p className="text-xs text-muted">
              <Why elimination={elimination} step={step} answers={answers} />
            </p>
          </li>
        ))}
    </ul>
  );
  const members = step.eliminations.filter(({ wasMember }) => wasMember).length;
  const unlisted = step.eliminated - step.eliminations.length;
  return (
    <div role="group" aria-label="Ruled out by this answer" className="space-y-2 border-t pt-4">
      <h3 className="font-medium">Ruled out by this answer</h3>
      {members > 0 ? list(true) : <p className="text-muted">No rule of either boundary.</p>}
      {step.eliminations.length > members && (
        <Disclosure
          summary={`${count(step.eliminations.length - members, 'replacement')} tried and turned down`}
        >
          {list(false)}
        </Disclosure>
      )}
      {unlisted > 0 && (
        <p className="text-xs text-muted">{count(unlisted, 'more is', 'more are')} not listed.</p>
      )}
    </div>
  );
}
