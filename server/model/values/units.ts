/** The units and currencies that are known by name, and how those of one dimension convert. */

interface Unit {
  /** Units convert only within a dimension. Each currency is one, since rates change. */
  readonly dimension: string;
  /** A value in this unit is `(value + offset) * factor` in the dimension's base unit. */
  readonly factor: number;
  readonly offset: number;
  readonly isCurrency: boolean;
}

/** For each dimension, entries of a factor and the spellings of one unit. A plural in -s needs no entry. */
const MEASURES = {
  mass: '1e-6 µg μg ug mcg, 1e-3 mg, 1 g gr gram gramm gramme г, 1e3 kg kilo kilogram kilogramm кг 公斤, 1e6 t tonne, 28.349523125 oz ounce, 453.59237 lb pound, 6350.29318 stone',
  length:
    '1e-6 µm μm, 1e-3 mm, 0.01 cm см, 1 m metre meter м, 1e3 km kilometre kilometer км, 0.0254 in inch inches " ″, 0.3048 ft foot feet \' ′, 0.9144 yd yard, 1609.344 mi mile',
  area: '1e-4 cm² cm2, 1 m² m2 sqm qm, 1e4 ha, 1e6 km² km2, 0.09290304 ft² ft2 sqft, 4046.8564224 acre',
  volume: '1e-3 ml cc cm³ cm3, 0.01 cl, 0.1 dl, 1 l L litre liter ltr, 100 hl, 1e3 m³ m3',
  time: '1e-3 ms, 1 s sec second sek sekunde sekunden seconde segundo secondi 秒, 60 min mn minute minuten minuto minuti minuut 分 分钟, 3600 h hr hour std stunde stunden heure hora ore uur 時間 小时, 86400 d day tag tage tagen j jour día dia giorno giorni dag dagen 天, 604800 w wk week woche wochen semaine semana',
  months:
    '1 mo month monat monate mois mes meses, 12 y yr year jahr jahre an año ano anni jaar 歳 岁',
  speed: '1 km/h kmh kph, 3.6 m/s, 1.609344 mph, 1.852 kn knot',
  data: '1 byte, 1e3 kb, 1e6 mb, 1e9 gb, 1e12 tb, 1024 kib, 1048576 mib, 1073741824 gib',
  power: '1e-3 mW, 1 W watt, 1e3 kw, 1e6 MW',
  energy: '1 wh, 1e3 kwh, 1e6 MWh, 1.1622222222222222 kcal, 0.2777777777777778 kj',
  pressure: '1 pa, 100 hpa mbar, 1e3 kpa, 1e5 bar, 6894.757293168 psi, 133.322387415 mmhg',
  frequency: '1 hz, 1e3 khz, 1e6 mhz, 1e9 ghz',
  voltage: '1e-3 mV, 1 V volt, 1e3 kv',
  concentration: '1 µg/l μg/l ug/l ng/ml, 1e3 mg/l, 1e4 mg/dl, 1e6 g/l mg/ml, 1e7 g/dl',
  angle: '1 °',
  share: '1 % percent pct, 0.1 ‰',
};
const CURRENCIES =
  'EUR € euro, USD $ US$ dollar, GBP £, JPY ¥ ￥ 円 yen, CNY RMB 元, CHF Fr SFr, INR ₹ Rs, BRL R$, CAD C$ CA$, AUD A$ AU$, NZD NZ$, HKD HK$, SGD S$, MXN MX$, PLN zł, CZK Kč, HUF Ft, RUB ₽ руб, TRY ₺ TL, KRW ₩ 원, ILS ₪, UAH ₴ грн, NGN ₦, THB ฿, VND ₫, PHP ₱, IDR Rp, MYR RM, RON lei, kr, SEK, NOK, DKK, ISK, ZAR, AED, SAR, QAR, EGP, KES KSh, MAD, PKR, BDT, TWD NT$, ARS, CLP, COP, PEN, BGN, RSD, BTC';

const UNITS = new Map<string, Unit>();

function define(names: readonly string[], dimension: string, more: Partial<Unit>): void {
  const unit = { dimension, factor: 1, offset: 0, isCurrency: false, ...more };
  for (const name of names) UNITS.set(name, unit);
}

for (const [dimension, entries] of Object.entries(MEASURES)) {
  for (const [factor, ...names] of entries.split(', ').map((entry) => entry.split(' ')))
    define(names, dimension, { factor: Number(factor) });
}
for (const names of CURRENCIES.split(', ').map((entry) => entry.split(' ')))
  define(names, names[0]!, { isCurrency: true });
define(['°C', '℃', 'ºC', 'celsius'], 'temperature', {});
define(['°F', '℉', 'ºF', 'fahrenheit'], 'temperature', { factor: 5 / 9, offset: -32 });

/** A single letter must have the right case, so that 5G is not five grams. */
export function findUnit(name: string): Unit | undefined {
  const exact = UNITS.get(name);
  if (exact) return exact;
  if (/^\p{Sc}$/u.test(name)) return { dimension: name, factor: 1, offset: 0, isCurrency: true };
  const lower = name.toLowerCase().replace(/[. ]/g, '');
  if (name.length < 2) return undefined;
  const singular = lower.length > 2 ? lower.replace(/s$/, '') : lower;
  const capitalised = lower.replace(/^./, (first) => first.toUpperCase());
  const spellings = [lower, singular, lower.toUpperCase(), capitalised];
  return spellings.map((spelling) => UNITS.get(spelling)).find((unit) => unit !== undefined);
}

/** Two names with one key are one unit. An unknown name is the same as its plural. */
export function getUnitKey(name: string): string {
  const unit = findUnit(name);
  return unit ? `${unit.factor} ${unit.dimension}` : name.toLowerCase().replace(/s?\.?$/, '');
}

/** Rounding to twelve digits removes the noise of binary fractions, so that 1100 g is 1.1 kg. */
export function convertUnit(value: number, from: string, to: string): number | null {
  if (from === to || getUnitKey(from) === getUnitKey(to)) return value;
  const [source, target] = [findUnit(from), findUnit(to)];
  if (!source || source.dimension !== target?.dimension) return null;
  const converted = ((value + source.offset) * source.factor) / target.factor - target.offset;
  return Number(converted.toPrecision(12)) + 0;
}
