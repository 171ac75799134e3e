import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { readTextGrid } from '@/server/formats/table/grids';
import { predict } from '@/server/formats/task/predict';
import { classifyCases } from '@/server/learn/evaluate/classify';
import { REFERRED, UNDECIDED } from '@/server/learn/evaluate/score';
import { Knowledge } from '@/server/logic/knowledge';
import { readProgram, readTerm } from '@/server/logic/syntax/read';
import { atom } from '@/server/logic/term';
import { LinkedRuleBase } from '@/server/model/rule-sets/rule-base';
import { decide } from '@/server/runtime/decide';
import { writeOutcome } from '@/server/runtime/decision';
import { Judge } from '@/server/workspace/decisions/deciding/judge';
import { findFits } from '@/server/workspace/review/impact/coverage';

// A small budget keeps the loops short. A caller with a budget of its own would finish down(9000).
vi.mock('@/server/limits', async (load) => ({
  LIMITS: { ...(await load()).LIMITS, decisionSteps: 3000 },
}));

const CLASSES = ['low', 'high'];
const HELPERS = `
  up(N) :- M is N + 1, up(M).
  down(0) :- !.
  down(N) :- M is N - 1, down(M).
`;

const condition = fc.oneof(
  {
    weight: 8,
    arbitrary: fc.constantFrom('colour(R, red)', 'colour(R, blue)', '\\+ colour(R, _)'),
  },
  { weight: 8, arbitrary: fc.nat(9).map((limit) => `size(R, S), S > ${limit}`) },
  // These loop, just fit the budget, exceed it, are faulty, and refer.
  {
    weight: 4,
    arbitrary: fc.constantFrom('up(0)', 'down(500)', 'down(9000)', '_ > 1', 'throw(refer)'),
  },
);
const rule = fc.record({
  conclusion: fc.constantFrom(...CLASSES),
  body: fc.array(condition, { minLength: 1, maxLength: 2 }),
});
const row = fc.record({ colour: fc.constantFrom('red', 'blue', ''), size: fc.nat(9) });

const writeFacts = (id, { colour, size }) =>
  `${colour ? `colour(${id}, ${colour}).` : ''} size(${id}, ${size}).`;

function predictRow(text, { colour, size }) {
  const csv = `id,colour,size\nr,${colour},${size}\n`;
  const grid = readTextGrid({ name: 'rows.csv', bytes: Buffer.from(csv) }, {});
  try {
    return predict(text, 'rules.pl', [grid]).classes[0] ?? '(no rule)';
  } catch (error) {
    if (!error.message.includes('The row is on line 2')) throw error;
    return { 'gave-up': '(gave up)', 'bad-input': '(error)' }[error.code];
  }
}

test('scoring, impact, predict and live decisions agree, however the rules fail', () => {
  const seen = new Set();
  const property = fc.property(
    fc.boolean(),
    fc.array(rule, { minLength: 1, maxLength: 3 }),
    fc.array(row, { minLength: 2, maxLength: 2 }),
    (hasClasses, rules, rows) => {
      const concept = hasClasses ? 'p/2' : 'p/1';
      const text = rules
        .map(({ conclusion, body }) => `p(R${hasClasses ? `, ${conclusion}` : ''}) :- ${body}.`)
        .join('\n');
      const { clauses } = readProgram(text);
      const compile = (facts) =>
        Knowledge.fromText(HELPERS + facts)
          .withDeclared(['colour/2', 'size/2'])
          .withPromoted(concept, { kind: 'definition', ordered: hasClasses, rules: clauses });
      const knowledge = compile(rows.map((one, at) => writeFacts(`r${at}`, one)).join('\n'));
      const withoutFacts = new Judge(new LinkedRuleBase(compile(''), []));
      const cases = rows.map((_, at) => ({ text: `p(r${at})` }));
      const labels = classifyCases(knowledge, {
        target: 'p/1',
        classes: hasClasses ? CLASSES.map(atom) : undefined,
        examples: cases.map((one) => ({ instance: readTerm(one.text), label: 0 })),
      });
      const fits = findFits(knowledge, clauses, cases);

      rows.forEach((one, at) => {
        const live = decide(
          { concept, knowledge },
          { subjects: [atom(`r${at}`)] },
          { reasons: true },
        );
        const outcome = writeOutcome(live);
        seen.add(outcome);
        expect(live.reasons.length).toBeGreaterThan(0);
        expect(
          withoutFacts.outcomeOf(concept, { case: 'p(new)', facts: writeFacts('new', one) }),
        ).toBe(outcome);
        const label = (hasClasses ? CLASSES : ['no', 'yes']).indexOf(outcome);
        const withoutLabel = outcome === '(refer)' ? REFERRED : UNDECIDED;
        expect(labels[at]).toBe(label < 0 ? withoutLabel : label);
        if (hasClasses) expect(predictRow(text + HELPERS, one)).toBe(outcome);
        if (live.kind === 'gave-up') return;
        const first = fits.findIndex((ofRule) => ofRule[at] !== null);
        expect(first + 1).toBe(Number(live.rule?.promoted ?? 0));
        if (first >= 0) expect(fits[first][at]).toBe(outcome);
      });
    },
  );
  fc.assert(property, { seed: 12, numRuns: 150 });
  expect([...seen].sort()).toEqual(
    ['(error)', '(gave up)', '(no rule)', '(refer)', 'high', 'low', 'no', 'yes'].sort(),
  );
});
