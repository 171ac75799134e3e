/** Suggests an order for a column's values: words of a known scale, numbered steps, or bands such as 18-24. */
import { parseNumber } from '@/server/model/values/numbers';
import { spellingKey } from '@/server/model/values/spellings';

/** Each scale runs from its lowest step to its highest. Words for one step are parted by a slash. */
const SCALES = [
  'none/no, lowest/minimal/negligible/trivial, very low/vlow, low/minor, medium low, medium/med/mid/middle/moderate/normal/average, medium high/elevated, high/major, very high/vhigh, severe/urgent, highest/critical/extreme, blocker',
  'none/absent, minimal/slight, mild, moderate, marked, severe, very severe/profound, critical',
  'tiny, very small, small, medium/med, large/big, very large/extra large, huge',
  'xxs, xs, s, m, l, xl, xxl/2xl, xxxl/3xl',
  'terrible/awful, very poor/very bad, poor/bad, below average, fair/average/ok/okay/acceptable/satisfactory/neutral, above average, good, very good/vgood/great, excellent, outstanding',
  'never, almost never/very rarely, rarely/seldom, occasionally, sometimes, often/frequently, very often/usually, almost always, always',
  'never, yearly/annually, quarterly, monthly, weekly, daily, hourly',
  'not at all, slightly/a little, somewhat, moderately, very/a lot, extremely',
  'beginner/novice/basic, intermediate, advanced, expert',
  'intern, junior, mid/intermediate, senior, lead, principal',
  'bronze, silver, gold, platinum, diamond',
  'freezing, cold, cool, mild, warm, hot',
  'very easy, easy, medium/moderate/normal, hard/difficult, very hard/very difficult',
  'very short, short, medium/average, long/tall, very long/very tall',
  'very slow, slow, medium/moderate/normal, fast, very fast',
  'very weak, weak/light, medium/moderate, strong/heavy, very strong',
  'very negative, negative, neutral, positive, very positive',
  'keine/kein, sehr niedrig/sehr gering, niedrig/gering, mittel/normal, hoch, sehr hoch, kritisch',
  'sehr klein, klein, mittel, gross/groot, sehr gross',
  'sehr schlecht/ungenugend, schlecht/mangelhaft, ausreichend, mittel/befriedigend, gut, sehr gut',
  'nie, selten, manchmal/gelegentlich, oft/haufig, sehr oft, immer',
  'stimme gar nicht zu/stimme uberhaupt nicht zu, stimme nicht zu, stimme eher nicht zu, neutral/teils teils/weder noch, stimme eher zu, stimme zu, stimme voll zu/stimme voll und ganz zu',
  'aucun/aucune, tres faible/tres bas, faible/bas/basse, moyen/moyenne/modere/moderee, eleve/elevee/haut/haute/fort/forte, tres eleve/tres elevee/tres fort, critique',
  'petit/petite/pequeno/pequena/piccolo, moyen/moyenne/mediano/mediana/medio, grand/grande',
  'tres mauvais, mauvais, moyen/passable, bon/bien, tres bon/tres bien, excellent',
  'jamais, rarement, parfois, souvent, toujours',
  'muy bajo/muy baja/muito baixo/molto basso, bajo/baja/baixo/baixa/basso/bassa, medio/media/moderado, alto/alta, muy alto/muy alta/muito alto/molto alto, critico/critica',
  'muy malo, malo/ruim, regular, bueno/bom, muy bueno/muito bom, excelente',
  'nunca/mai, raramente/rara vez, a veces/as vezes/a volte, a menudo/frequentemente/spesso, siempre/sempre',
  'zeer laag, laag, gemiddeld/midden/middel, hoog, zeer hoog',
  'lag/lav, medel/middels/mellem, hog/høy/høj',
  'niski/niska, sredni/srednia, wysoki/wysoka',
  'низкии, среднии, высокии',
  '低, 中, 高',
  '小, 中, 大',
  ...[
    ['disagree', 'agree'],
    ['dissatisfied', 'satisfied'],
    ['unsatisfied', 'satisfied'],
    ['unlikely', 'likely'],
    ['unimportant', 'important'],
    ['unhappy', 'happy'],
  ].map(([against, inFavour]) => {
    const strongly = (word = '') => `strongly ${word}/very ${word}/completely ${word}`;
    const somewhat = (word = '') => `somewhat ${word}/slightly ${word}`;
    const middle = `neutral/undecided/neither/neither ${inFavour} nor ${against}`;
    return `extremely ${against}, ${strongly(against)}, ${against}, ${somewhat(against)}, ${middle}, ${somewhat(inFavour)}, ${inFavour}, ${strongly(inFavour)}, extremely ${inFavour}`;
  }),
].map(
  (scale) =>
    new Map(
      scale
        .split(', ')
        .flatMap((step, rank) => step.split('/').map((word) => [word, rank] as const)),
    ),
);

/** Two values need no order: testing for one of them says it all. */
const FEWEST_STEPS = 3;
const MOST_STEPS = 30;
const NUMBERED_STEP = /^\(?(\d\d?) ?[-–=.:)] ?\p{L}/u;
const AMOUNT = String.raw`\p{Sc}?(\d[\d.,]*) ?(k\b)?[\p{Sc}%]?`;
const WORDS = String.raw`(?: ?\p{L}+)?`;
const BAND = new RegExp(`^${AMOUNT} ?(?:-|–|to|bis|à|a) ?${AMOUNT}${WORDS}$`, 'u');
const LOWEST_BAND = new RegExp(
  `^(?:[<≤]=?|under|below|less than|up to|unter|bis|moins de|menos de) ?${AMOUNT}${WORDS}$`,
  'u',
);
const HIGHEST_BAND = new RegExp(
  `^(?:[>≥]=?|over|above|more than|über|ab|plus de|más de) ?${AMOUNT}${WORDS}$|^${AMOUNT} ?(?:\\+${WORDS}|(?:or|and) (?:more|older|over|above))$`,
  'u',
);

const simplify = (value: string) =>
  spellingKey(value)
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/ß/g, 'ss')
    .replace(/[-_/ ]+/g, ' ');

type Band = readonly [from: number, to: number];

function parseBand(value: string): Band | undefined {
  const text = spellingKey(value);
  const size = (digits = '', thousands?: string) =>
    (parseNumber(digits, '.') ?? parseNumber(digits, ',') ?? NaN) * (thousands ? 1000 : 1);
  let match = BAND.exec(text);
  if (match) return [size(match[1], match[2] ?? match[4]), size(match[3], match[4])];
  if ((match = LOWEST_BAND.exec(text))) return [-Infinity, size(match[1], match[2])];
  if ((match = HIGHEST_BAND.exec(text)))
    return [size(match[1] ?? match[3], match[2] ?? match[4]), Infinity];
  return /^\d+$/.test(text) ? [Number(text), Number(text)] : undefined;
}

/** Bands must not overlap, which tells them from scores such as 2-1 and from codes. */
function rankBands(values: readonly string[]): (number | undefined)[] {
  const bands = values.map(parseBand);
  if (!bands.every((band) => band !== undefined)) return [];
  const sorted = bands.toSorted((one, other) => one[0] - other[0] || one[1] - other[1]);
  const areApart = sorted.every(
    ([from, to], at) => from <= to && to <= (sorted[at + 1]?.[0] ?? Infinity),
  );
  const hasRange = bands.some(([from, to]) => from < to);
  return areApart && hasRange ? bands.map((band) => sorted.indexOf(band)) : [];
}

/** The different values, lowest first, if they are all steps of one scale. */
export function suggestOrder(values: readonly string[], fewest = FEWEST_STEPS) {
  if (values.length < fewest || values.length > MOST_STEPS) return undefined;
  const words = values.map(simplify);
  const steps = values.map((value) => NUMBERED_STEP.exec(value)?.[1]);
  const ranks = [
    ...SCALES.map((scale) => words.map((word) => scale.get(word))),
    rankBands(values),
    steps.map((step) => (step === undefined ? step : Number(step))),
  ].find((found) => !found.includes(undefined) && new Set(found).size === values.length);
  const rank = (value: string) => ranks![values.indexOf(value)]!;
  return ranks && values.toSorted((one, other) => rank(one) - rank(other));
}
