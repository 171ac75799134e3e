import { expect, test } from 'vitest';
import { advise, profileLabels } from '@/server/learn/evaluate/recommend';
import { loadMethods } from '@/server/learn/registry';
import { chessFiles, exampleFile, loanFiles, readFoilTask } from '../foil/support';

const methods = await loadMethods();
const adviceOn = (files) => advise(profileLabels(readFoilTask(files)), methods);
const folder = (name, ...files) =>
  Object.fromEntries(files.map((file) => [file, exampleFile(`${name}/${file}.pl`)]));

test.each([
  ['a flawed theory', loanFiles(1, 200), 'focl', /right on 8\d% of your 200 labelled cases/],
  ['a right theory', chessFiles(1, 100), 'ebl', /100 labelled cases/],
  ['a useless theory', chessFiles(1, 100, 'illegal(_, _, _, _, _, _).'), 'auto', /only 50%/],
  ['many cases and no theory', chessFiles(1, 100, ''), 'auto', /100 labelled cases/],
  ['a few lists of features', folder('balls', 'exs', 'bias'), 'version-space', /list of features/],
  [
    'a few structures with hierarchies',
    folder('houses', 'exs', 'bias', 'bk'),
    'structure',
    /kinds or ranges/,
  ],
])('%s', (_name, files, method, reason) => {
  const advice = adviceOn(files);
  expect(advice[0]).toEqual({ method, fit: 'recommended', reason: expect.stringMatching(reason) });
  expect(advice.filter(({ fit }) => fit === 'recommended')).toHaveLength(1);
  expect(advice).toHaveLength(methods.length);
});

test('with no case labelled no, only methods that need none are possible', () => {
  const advice = adviceOn({
    bk: 'part(a, x). part(a, y). part(b, z). red(x).',
    exs: 'pos(p(a)). pos(p(b)).',
  });
  expect(advice[0].method).toBe('structure');
  expect(advice.find(({ method }) => method === 'foil')).toMatchObject({ fit: 'impossible' });
});

test('a method that it has never heard of is judged by what it says of itself', () => {
  const profile = profileLabels(readFoilTask(chessFiles(1, 100, '')));
  const saying = (suitability) => ({ name: 'new', suitability: () => suitability });
  expect(advise(profile, [saying({})])).toEqual([{ method: 'new', fit: 'possible' }]);
  const recommendation = { ground: 'shape', reason: 'It knows chess.' };
  expect(advise(profile, [...methods, saying({ recommendation })])[0]).toEqual({
    method: 'new',
    fit: 'recommended',
    reason: 'It knows chess.',
  });
  expect(advise(profile, [saying({ recommendation, obstacle: 'No board.' })])).toEqual([
    { method: 'new', fit: 'impossible', reason: 'No board.' },
  ]);
});
