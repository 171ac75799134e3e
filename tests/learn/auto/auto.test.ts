import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readTables } from '@/server/formats/table/read';
import { taskOfTables } from '@/server/formats/task/tables';
import { seededRandom } from '@/server/learn/random';
import { accuracy, example, generated, learn, readAutoTask } from './support';

const COLOURS = ['red', 'green', 'blue'];

/** Holds where a red block and a round block stand at one height. */
const scenes = (count, seed, noise = 0) =>
  generated(count, seed, ({ below, pick, random }, scene) => {
    const blocks = Array.from({ length: 2 + below(4) }, (_, at) => ({
      id: `b${scene}_${at}`,
      colour: pick(COLOURS),
      shape: pick(['round', 'square', 'tall']),
      level: `l${below(6)}`,
    }));
    const holds = blocks.some(
      (a) => a.colour === 'red' && blocks.some((b) => b.shape === 'round' && a.level === b.level),
    );
    const facts = blocks.flatMap(({ id, colour, shape, level }) => [
      `block(s${scene}, ${id}).`,
      `${colour}(${id}).`,
      `${shape}(${id}).`,
      `level(${id}, ${level}).`,
    ]);
    return { facts, instance: `nice(s${scene})`, holds: holds !== random() < noise };
  });

const readings = (count, seed, isAlarm, spell = String) =>
  generated(count, seed, ({ below }, number) => {
    const [heat, load] = [below(1000) / 10, below(200)];
    return {
      facts: [`heat(r${number}, ${spell(heat, number)}).`, `load(r${number}, ${load}).`],
      instance: `alarm(r${number})`,
      holds: isAlarm(heat, load, number),
    };
  });

async function tableTask(rows) {
  const bytes = Buffer.from(rows.map((row) => row.join()).join('\n'));
  return taskOfTables(await readTables({ name: 'cases.csv', bytes })).task;
}

describe('relations', () => {
  test('finds a rule that ties two objects together, with no bias', () => {
    const { program } = learn(readAutoTask(scenes(150, 1)));
    expect(program).toHaveLength(1);
    expect(accuracy(program, readAutoTask(scenes(300, 2)))).toBe(1);
  });

  test('finds the same rule through wrong labels, and names them', () => {
    const { program, findings } = learn(readAutoTask(scenes(400, 3, 0.08)));
    expect(program).toHaveLength(1);
    expect(accuracy(program, readAutoTask(scenes(300, 2)))).toBe(1);
    expect(findings.find(({ kind }) => kind === 'exceptions').examples.length).toBeGreaterThan(15);
  });

  test('puts constants in the head', () => {
    const animals = {
      dog: 'milk',
      cat: 'milk',
      cow: 'milk',
      hen: 'feathers',
      owl: 'feathers',
      emu: 'feathers',
      cod: 'gills',
      eel: 'gills',
      ray: 'gills',
    };
    const kinds = { milk: 'mammal', feathers: 'bird', gills: 'fish' };
    const exs = Object.entries(animals).flatMap(([animal, trait]) =>
      Object.values(kinds).map((kind) =>
        example(kinds[trait] === kind, `kind(${animal}, ${kind})`),
      ),
    );
    const bk = Object.entries(animals).map(([animal, trait]) => `has(${animal}, ${trait}).`);
    expect(
      learn(readAutoTask({ bk: bk.join('\n'), exs: exs.join('\n') })).program.toSorted(),
    ).toEqual([
      'kind(A, bird) :- has(A, feathers).',
      'kind(A, fish) :- has(A, gills).',
      'kind(A, mammal) :- has(A, milk).',
    ]);
  });

  test.each([
    ['no bias', ''],
    ['Aleph’s modes', ':- modeh(1, flies(+a)). :- modeb(1, bird(+a)). :- modeb(1, heavy(+a)).'],
    ['Popper’s predicates', 'head_pred(flies, 1). body_pred(bird, 1). body_pred(heavy, 1).'],
  ])('negates a condition under %s, unless it is to keep to a bias', (_, bias) => {
    const texts = generated(60, 4, ({ below }, n) => {
      const [bird, heavy] = [below(3) > 0, below(3) === 0];
      return {
        facts: [`animal(a${n}).`, bird ? `bird(a${n}).` : '', heavy ? `heavy(a${n}).` : ''],
        instance: `flies(a${n})`,
        holds: bird && !heavy,
      };
    });
    const task = readAutoTask({ ...texts, bias });
    const negating = 'flies(A) :- bird(A), \\+ heavy(A).';
    expect(learn(task).program).toEqual([negating]);
    expect(learn(task, { keepToBias: true }).program).toEqual([
      bias ? 'flies(A) :- bird(A).' : negating,
    ]);
  });

  const baskets = (count, seed, holds) =>
    generated(count, seed, ({ below, pick }, n) => {
      const colours = Array.from({ length: 2 + below(3) }, () => pick(COLOURS));
      const facts = colours.flatMap((colour, at) => [
        `holds(b${n}, f${n}_${at}).`,
        `colour(f${n}_${at}, ${colour}).`,
      ]);
      return { facts, instance: `good(b${n})`, holds: holds(colours) };
    });

  test('denies that any part fits several conditions', () => {
    const { program } = learn(readAutoTask(baskets(120, 1, (colours) => !colours.includes('red'))));
    expect(program).toEqual(['good(A) :- \\+ (holds(A, B), colour(B, red)).']);
  });

  test('asks for two different parts of one kind', () => {
    const hasTwo = (colours) => colours.filter((colour) => colour === 'blue').length >= 2;
    const { program } = learn(readAutoTask(baskets(120, 2, hasTwo)));
    expect(program).toHaveLength(1);
    expect(accuracy(program, readAutoTask(baskets(200, 3, hasTwo)))).toBe(1);
  });

  test('climbs a declared hierarchy', () => {
    const sorts = ['oak', 'elm', 'ash', 'rose', 'fern', 'moss'];
    const texts = generated(60, 5, (_, n) => ({
      facts: [`species(p${n}, ${sorts[n % 6]}).`],
      instance: `tall(p${n})`,
      holds: n % 6 < 3,
    }));
    const bias = `type(species, (plant, sort)). ${sorts
      .slice(0, 3)
      .map((sort) => `is_a(sort, ${sort}, tree).`)
      .join(' ')}`;
    expect(learn(readAutoTask({ ...texts, bias })).program).toEqual([
      'tall(A) :- species(A, B), memberchk(B, [tree, oak, elm, ash]).',
    ]);
  });

  test('does not compare ids that happen to be numbers', () => {
    const texts = generated(60, 6, ({ pick }, n) => ({
      facts: [`colour(${n}, ${n < 28 ? 'red' : pick(['green', 'blue'])}).`],
      instance: `ripe(${n})`,
      holds: n < 30,
    }));
    expect(learn(readAutoTask(texts)).program).toEqual(['ripe(A) :- colour(A, red).']);
  });

  test('keeps to the limit on conditions', () => {
    const { rules } = learn(readAutoTask(scenes(150, 1)), { maxConditions: 3 });
    expect(rules.length).toBeGreaterThan(0);
    expect(Math.max(...rules.map(({ clause }) => clause.body.length))).toBeLessThanOrEqual(3);
  });
});

describe('numbers', () => {
  const isAlarm = (heat, load) => heat > 70 && load >= 50 && load <= 150;

  test('finds thresholds and intervals', () => {
    const { program } = learn(readAutoTask(readings(500, 1, isAlarm)));
    expect(program).toHaveLength(1);
    expect(accuracy(program, readAutoTask(readings(500, 2, isAlarm)))).toBeGreaterThan(0.98);
  });

  test('guards a comparison where a value may be a word', () => {
    const task = readAutoTask(
      readings(
        200,
        3,
        (heat, _, n) => heat > 60 && n % 10 !== 0,
        (heat, n) => (n % 10 === 0 ? 'unknown' : heat),
      ),
    );
    const { program } = learn(task);
    expect(program.join()).toContain('number(');
    expect(accuracy(program, task)).toBe(1);
  });

  test('finds the rule of a class of one in a hundred, in many examples', () => {
    const isRare = (heat, load) => heat >= 90 && load < 20;
    const { program } = learn(readAutoTask(readings(3000, 4, isRare)));
    const test = readAutoTask(readings(3000, 5, isRare));
    expect(program).toHaveLength(1);
    expect(
      accuracy(program, { ...test, examples: test.examples.filter(({ label }) => label === 1) }),
    ).toBeGreaterThan(0.85);
  });
});

describe('tables', () => {
  const rows = (count, seed, noise) => {
    const random = seededRandom(seed);
    const pick = (items) => items[Math.floor(random() * items.length)];
    const data = Array.from({ length: count }, () => {
      const [colour, size, junk] = [pick(COLOURS), pick([1, 2, 3, 4, 5, 6, '']), pick(COLOURS)];
      const right = colour === 'red' ? 'stop' : size !== '' && size >= 5 ? 'slow' : 'go';
      return [colour, size, junk, random() < noise ? pick(['stop', 'slow', 'go']) : right];
    });
    return [['colour', 'size', 'junk', 'class'], ...data];
  };

  test('orders the rules of several classes and ends in a default, through noise and missing values', async () => {
    const { program } = learn(await tableTask(rows(400, 1, 0.1)));
    expect(program).toHaveLength(3);
    expect(program.at(-1)).toMatch(/^class\(_, \w+\)\.$/);
    expect(accuracy(program, await tableTask(rows(200, 2, 0)))).toBe(1);
  });

  const learnedFrom = async (header, make) => {
    const random = seededRandom(1);
    const data = Array.from({ length: 200 }, () => make((bound) => Math.floor(random() * bound)));
    const { program } = learn(await tableTask([[...header, 'class'], ...data]));
    return program.join(' ').replace(/\s+/g, ' ');
  };

  test('compares two columns of like numbers', async () => {
    const program = await learnedFrom(['spent', 'budget'], (below) => {
      const [spent, budget] = [below(500), below(500)];
      return [spent, budget, spent > budget ? 'over' : 'fine'];
    });
    expect(program).toMatch(
      /^[^.]*spent\(A, B\), budget\(A, C\), B (>|=<) C, ![^.]*\. class\(_, \w+\)\.$/,
    );
  });

  test('compares two columns of the same names', async () => {
    const program = await learnedFrom(['billed', 'shipped'], (below) => {
      const [billed, shipped] = [`town${below(6)}`, `town${below(6)}`];
      return [billed, shipped, billed === shipped ? 'home' : 'away'];
    });
    expect(program).toMatch(/^[^.]*B (=|\\=) C, ![^.]*\. class\(_, \w+\)\.$/);
  });

  test('names the 0 or 1 of a flag, and does not compare it', async () => {
    const program = await learnedFrom(['paid', 'late'], (below) => {
      const [paid, late] = [below(2), below(2)];
      return [paid, late, late && !paid ? 'chase' : 'wait'];
    });
    expect(program).toMatch(/paid\(A, (\w)\), \1 =:= 0/);
    expect(program).toMatch(/late\(A, (\w)\), \1 =:= 1/);
  });

  test('gives only the default, and says so, when the class is random', async () => {
    const { program, findings } = learn(await tableTask(rows(300, 3, 1)));
    expect(program).toHaveLength(1);
    expect(findings.map(({ kind }) => kind)).toContain('no-rule');
  });
});

describe('a theory', () => {
  const theory = readFileSync('examples/loan/flawed-theory.pl', 'utf8');
  const students = (count, seed) =>
    generated(count, seed, ({ below, pick }, n) => {
      const [units, months, service] = [
        below(15),
        below(11),
        pick(['army', 'navy', 'peace_corps', 'fire_service', ...Array(12)]),
      ];
      const flags = ['male', 'disabled', 'unemployed', 'filed_for_bankrupcy'].filter(
        (flag) => below(flag === 'male' ? 2 : 9) === 0,
      );
      const facts = [
        `enrolled(s${n}, ${pick(['uci', 'ucla', 'occ'])}, ${units}).`,
        `longest_absense_from_school(s${n}, ${months}).`,
        ...flags.map((flag) => `${flag}(s${n}).`),
        service ? `enlist(s${n}, ${service}).` : '',
      ];
      const holds =
        (units > 5 && months < 6) ||
        units > 11 ||
        flags.some((flag) => flag !== 'male') ||
        (service !== undefined && service !== 'fire_service');
      return { facts, instance: `no_payment_due(s${n})`, holds };
    });

  test('is repaired, and the helpers that the rules call are printed', () => {
    const { program, rules } = learn(readAutoTask({ ...students(300, 1), theory }));
    expect(accuracy(program, readAutoTask(students(500, 2)))).toBe(1);
    const sources = new Set(rules.flatMap(({ origins }) => origins.map(({ from }) => from)));
    expect(sources).toEqual(new Set(['theory', 'data']));
    // The correct theory has seven ways to the target.
    expect(rules.length).toBeLessThanOrEqual(7);
  });

  test('makes up for few examples', () => {
    const test = readAutoTask(students(500, 2));
    const mean = (extra) =>
      [3, 4, 5, 6, 7, 8].reduce(
        (sum, seed) =>
          sum +
          accuracy(learn(readAutoTask({ ...students(40, seed), ...extra })).program, test) / 6,
        0,
      );
    expect(mean({ theory })).toBeGreaterThan(mean({}));
  });
});

describe('the budget', () => {
  const task = readAutoTask(scenes(300, 7, 0.1));

  test('ends the search with the best rules so far', () => {
    const whole = learn(task);
    const part = learn(task, {}, { budget: Math.floor(whole.steps / 3) });
    expect(whole.stopped).toBeUndefined();
    expect(part.stopped).toBe('budget');
    expect(part.steps).toBeLessThan(whole.steps / 2);
    expect(accuracy(part.program, task)).toBeGreaterThan(0.7);
  });

  test('gives way to a cancellation', () => {
    expect(learn(task, {}, { cancelled: () => true }).stopped).toBe('cancelled');
  });
});
