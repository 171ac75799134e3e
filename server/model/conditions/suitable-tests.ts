import type { ColumnType } from '../schema/schema';
import type { Test } from './condition';

type TestKind = Test['kind'];

const BY_SIZE = ['at-most', 'below', 'at-least', 'above', 'between', 'is', 'is-not'] as const;
const BY_NAME = ['is', 'is-not', 'one-of', 'none-of'] as const;
const BY_PRESENCE = ['present', 'missing'] as const;

/** The tests that make sense for each type of value, the most usual first. */
export const SUITABLE_TESTS: Readonly<Record<ColumnType, readonly TestKind[]>> = {
  id: [...BY_NAME, ...BY_PRESENCE],
  category: [...BY_NAME, ...BY_PRESENCE],
  ordered: [...BY_SIZE, 'one-of', 'none-of', ...BY_PRESENCE],
  set: ['includes', ...BY_PRESENCE],
  number: [...BY_SIZE, 'one-of', 'none-of', ...BY_PRESENCE],
  date: [...BY_SIZE, ...BY_PRESENCE],
  time: [...BY_SIZE, ...BY_PRESENCE],
  duration: [...BY_SIZE, ...BY_PRESENCE],
  text: ['mentions', ...BY_PRESENCE],
};
