/** Shortens a calculated number in a reason, such as the ratio 0.20051655318149803. */
import type { Constant } from '@/server/logic/term';
import type { Test } from '../conditions/condition';

type Values = readonly Constant[];

/** People write fewer decimals than this, so a number that they gave is shown as they gave it. */
const isLong = (one: Constant) => one.kind === 'float' && /\.\d{9}/.test(String(one.value));

const toNumber = (one: object) => Number((one as { value?: unknown }).value);

function round(one: Constant, places: number): Constant {
  if (!isLong(one)) return one;
  const value = toNumber(one);
  const text = Math.abs(value) < 10 ? value.toPrecision(places + 2) : value.toFixed(places);
  return { kind: 'float', value: Number(text) };
}

function listLimits(test: Test): readonly object[] {
  if (test.kind === 'between') return [test.least, test.most];
  return 'values' in test ? test.values : 'value' in test ? [test.value] : [];
}

/**
 * Rounds a case's value, and the `others` of the subject that the test compares it with. It keeps
 * as many digits as the comparison needs, so a reason never says "0.2, which is more than 0.2".
 */
export function roundForReason(test: Test, values: Values, others?: Values): [Values, Values?] {
  const [value] = values;
  if (values.length === 1 && (isLong(value!) || others?.some(isLong))) {
    const compare = (one: Constant, peers?: Values) =>
      (peers ?? listLimits(test)).map((limit) => Math.sign(toNumber(one) - toNumber(limit))).join();
    for (let places = 2; places < 15; places++) {
      const shown = round(value!, places);
      const peers = others?.map((one) => round(one, places));
      if (compare(shown, peers) === compare(value!, others)) return [[shown], peers];
    }
  }
  return [values, others];
}
