import { describe, expect, it } from 'vitest';
import { howCasesDiffer } from '@/server/learn/relational-version-space/compare';
import { Knowledge } from '@/server/logic/knowledge';
import { readClause, readTerm } from '@/server/logic/syntax/read';
import { writeTerm } from '@/server/logic/syntax/write';
import { exampleTexts, readTestTask } from '../tasks';

function compare(knowledge, rule, keep, exclude, bias?) {
  const result = howCasesDiffer(knowledge, {
    rule: readClause(rule),
    keep: readTerm(keep),
    exclude: readTerm(exclude),
    bias,
  });
  return {
    ...result,
    texts: result.differences.map(({ conditions }) =>
      conditions.map((goal) => writeTerm(goal)).join(', '),
    ),
  };
}

const people = Knowledge.fromText(`age(ann, 40). age(bob, 19). age(cy, 40). age(di, 40). age(ed, 5).
  job(ann, nurse). job(bob, cook). job(cy, nurse). job(di, nurse). bankrupt(cy).`);
const adult = 'lend(P) :- age(P, Age), Age >= 18';

describe('how one case differs from another', () => {
  it('is said of the rule’s own variables, with numbers as thresholds', () => {
    expect(compare(people, adult, 'lend(ann)', 'lend(bob)').texts.sort()).toEqual(
      ['Age>=40', 'Age>19', '\\+job(P,cook)', 'job(P,nurse)'].sort(),
    );
  });

  it('may be something that only the other case has', () => {
    expect(compare(people, adult, 'lend(ann)', 'lend(cy)')).toMatchObject({
      texts: ['\\+bankrupt(P)'],
      complete: true,
    });
  });

  it('is nothing for twins, and nothing is needed for a case that is already left out', () => {
    expect(compare(people, adult, 'lend(ann)', 'lend(di)')).toMatchObject({
      texts: [],
      alreadyExcluded: false,
    });
    expect(compare(people, adult, 'lend(ann)', 'lend(ed)')).toMatchObject({
      texts: [],
      alreadyExcluded: true,
    });
    expect(() => compare(people, adult, 'lend(ed)', 'lend(ann)')).toThrow(
      /does not cover lend\(ed\)/,
    );
  });

  it('works on a rule that concludes a class', () => {
    expect(compare(people, 'risk(P, low) :- job(P, nurse)', 'risk(ann)', 'risk(cy)').texts).toEqual(
      ['\\+bankrupt(P)'],
    );
  });

  it('holds against every way in which the rule covers the other case', () => {
    const { knowledge, bias } = readTestTask(exampleTexts('houses'));
    const rule = 'would_buy(H) :- part(H, P), inside(P, X), size(X, S), S >= 2, S =< 3';
    const { texts } = compare(knowledge, rule, 'would_buy(h1)', 'would_buy(h8)', bias);
    expect(texts[0]).toBe('kind(X,door)');
    // In h8 it is a plaque that lies in the wall, so that alone would not do.
    expect(texts).not.toContain('kind(P,wall)');
    expect(compare(knowledge, rule, 'would_buy(h1)', 'would_buy(h7)', bias).texts).toContain(
      'kind(P,wall)',
    );
  });
});
