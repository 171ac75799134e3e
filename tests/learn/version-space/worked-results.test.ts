import { describe, expect, it } from 'vitest';
import { Meter } from '@/server/learn/meter';
import { runMethod } from '@/server/learn/run';
import { spellBoundary } from '@/server/learn/version-space/learn';
import { versionSpace } from '@/server/learn/version-space/method';
import { VersionSpace } from '@/server/learn/version-space/space';
import { vectorProblem } from '@/server/learn/version-space/vectors';
import { readTerm } from '@/server/logic/syntax/read';
import { createFolder, precedent } from '../../support/command';
import { exampleTexts, fits, ruleTexts, readTestTask, writeTestClause } from '../tasks';

const balls = exampleTexts('balls');
const short = (clause) => writeTestClause(clause).replace(/^obj|[ .]/g, '');

function boundariesAfterEach(texts, search?) {
  const { language, answers } = vectorProblem(readTestTask(texts), new Meter());
  const space = new VersionSpace(language, search);
  return answers.map((answer) => {
    space.add(answer);
    const [general, specific] = [space.general ?? [], space.specific].map((each) =>
      spellBoundary(language, each).map(short).sort(),
    );
    return { general, specific, converged: space.converged };
  });
}

const LUGER = [
  { general: ['(_,_,_)'], specific: ['(small,red,ball)'], converged: false },
  {
    general: ['(_,_,ball)', '(_,red,_)', '(small,_,_)'],
    specific: ['(small,red,ball)'],
    converged: false,
  },
  { general: ['(_,_,ball)', '(_,red,_)'], specific: ['(small,red,ball)'], converged: false },
  { general: ['(_,_,ball)'], specific: ['(small,_,ball)'], converged: false },
  { general: ['(_,_,ball)'], specific: ['(_,_,ball)'], converged: true },
];

describe('the balls of Luger, section 7.1', () => {
  it('by candidate elimination', () => {
    expect(boundariesAfterEach(balls)).toEqual(LUGER);
  });

  it('from specific to general', () => {
    expect(boundariesAfterEach(balls, 'specific-to-general')).toEqual(
      LUGER.map(({ specific }) => ({ specific, general: [], converged: false })),
    );
  });

  it('from general to specific', () => {
    expect(boundariesAfterEach(balls, 'general-to-specific').map(({ general }) => general)).toEqual(
      LUGER.map(({ general }) => general),
    );
  });

  it('with what each answer eliminates, and why', () => {
    const { language, answers } = vectorProblem(readTestTask(balls), new Meter());
    const space = new VersionSpace(language);
    space.addAll(answers.slice(0, 2));
    const told = [];
    space.onElimination = ({ hypothesis, reason, answer, wasMember }) =>
      told.push([short(language.clause(hypothesis)), reason, answer, wasMember]);
    space.add(answers[2]);
    expect(told).toContainEqual(['(small,_,_)', 'covers-negative', 2, true]);
    expect(told).toContainEqual(['(small,red,_)', 'redundant', undefined, false]);
    expect(told).toContainEqual(['(small,green,_)', 'misses-positive', 0, false]);
  });

  it('with unseen cases', () => {
    const { language, answers, read } = vectorProblem(readTestTask(balls), new Meter());
    const space = new VersionSpace(language);
    space.addAll(answers.slice(0, 4));
    const verdicts = ['small, blue, ball', 'large, blue, ball', 'small, red, cube'].map((args) =>
      space.classify(read(readTerm(`obj(${args})`))),
    );
    expect(verdicts).toEqual(['yes', 'disagree', 'no']);
  });

  it('through the command', () => {
    const { status, stdout } = precedent([
      'learn',
      'examples/balls',
      '--method',
      'version-space',
      '--json',
    ]);
    const ball = ['obj(_, _, ball).'];
    expect([status, JSON.parse(stdout)]).toEqual([
      0,
      { rules: ball, specific: ball, general: ball },
    ]);
  });
});

describe('a version space', () => {
  it('climbs hierarchies and widens intervals', () => {
    const task = readTestTask({
      bias: 'type(fits, (sort, length)). linear(length, 1, 9). is_a(sort, door, aperture). is_a(sort, window, aperture).',
      exs: 'pos(fits(door, 2)). pos(fits(window, 4)). neg(fits(plaque, 3)). neg(fits(door, 7)).',
    });
    const { specific, general } = runMethod(versionSpace, task).boundaries;
    expect(specific.map(writeTestClause)).toEqual([
      'fits(A, B) :- member(A, [aperture, door, window]), B >= 2, B =< 4.',
    ]);
    expect(general.map(writeTestClause)).toEqual([
      'fits(A, B) :- member(A, [aperture, door, window]), B >= 1, B =< 6.',
    ]);
  });

  it('reads features from facts: single values, flags, several values and missing ones', () => {
    const task = readTestTask({
      bk: `weight(a, 1.5). weight(b, 2.5). weight(c, 3.5). tag(a, x). tag(a, y). tag(b, x). tag(c, x). tag(d, x).
           tag(e, y). weight(e, 2.0). worn(f). tag(f, x). weight(f, 2.0).`,
      exs: 'pos(good(a)). pos(good(b)). neg(good(c)). neg(good(d)). neg(good(e)). neg(good(f)).',
    });
    const { specific, general } = runMethod(versionSpace, task).boundaries;
    expect(general.map(writeTestClause)).toEqual([
      'good(A) :- weight(A, B), B < 3.5, tag(A, x), \\+ worn(A).',
    ]);
    expect([fits(task, specific), fits(task, general)]).toEqual([true, true]);
  });

  it('learns from a table', () => {
    const folder = createFolder({
      't.csv': 'sky,temp,class\nsunny,20,yes\nsunny,25,yes\nrainy,22,no\nsunny,5,no\n',
    });
    const { status, stdout } = precedent(['learn', `${folder}/t.csv`, '--method', 'version-space']);
    expect(status).toBe(0);
    expect(stdout.replace(/\s+/g, ' ')).toContain('sky(A, sunny), temp(A, B), B >= 20, B =< 25');
  });

  it('names a smallest set of answers that conflict', () => {
    const learned = runMethod(
      versionSpace,
      readTestTask({ ...balls, exs: `${balls.exs} neg(obj(large, green, ball)).` }),
    );
    expect(learned.rules).toEqual([]);
    expect(learned.findings).toMatchObject([{ kind: 'collapse', examples: [3, 4, 5] }]);
  });

  it('stops at a stated limit when the general boundary explodes, where one boundary alone does not', () => {
    const row = (zeros) =>
      `v(${Array.from({ length: 24 }, (_, at) => (zeros.includes(at) ? 'f' : 't'))})`;
    const negatives = Array.from(
      { length: 12 },
      (_, pair) => `neg(${row([2 * pair, 2 * pair + 1])}).`,
    );
    const task = readTestTask({ exs: `pos(${row([])}).\n${negatives.join('\n')}` });
    expect(() => runMethod(versionSpace, task)).toThrow(
      /limit of 1,000 rules.*specific-to-general/,
    );
    expect(
      ruleTexts(runMethod(versionSpace, task, { search: 'specific-to-general' })),
    ).toHaveLength(1);
  });

  it('warns of a value that the declarations leave out, and refuses a circular hierarchy', () => {
    const stray = runMethod(
      versionSpace,
      readTestTask({ ...balls, exs: `${balls.exs} neg(obj(small, gren, cube)).` }),
    );
    expect(stray.findings[0].message).toMatch(/colour leaves out gren/);
    const circular = {
      ...balls,
      bias: `${balls.bias} is_a(shape, cube, brick). is_a(shape, brick, cube).`,
    };
    expect(() => runMethod(versionSpace, readTestTask(circular))).toThrow(/circle/);
  });

  it('gives the specific boundary when it is cancelled or out of steps after that', () => {
    const full = runMethod(versionSpace, readTestTask(balls));
    const cut = runMethod(
      versionSpace,
      readTestTask(balls),
      {},
      { seed: 1, budget: full.steps - 2 },
    );
    expect([cut.stopped, ruleTexts(cut)]).toEqual(['budget', ['obj(_, _, ball).']]);
  });
});
