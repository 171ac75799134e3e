import { describe, expect, test } from 'vitest';
import { writeTerm } from '@/server/logic/syntax/write';
import { formatValue } from '@/server/model/values/format-value';
import { readFactValues, readValue, toConstant } from '@/server/model/values/read-value';

const read = (column, typed) =>
  readFactValues({ header: 'It', ...column }, typed).map((term) => writeTerm(term));

describe('reading a value', () => {
  test.each([
    [{ type: 'number' }, '1,234.50', ['1234.5']],
    [{ type: 'number' }, 12, ['12']],
    [{ type: 'number', decimalMark: ',' }, '1.500', ['1500']],
    [{ type: 'number', decimalMark: ',' }, '12.5', ['12.5']],
    [{ type: 'number', decimalMark: ',' }, 1.125, ['1.125']],
    [{ type: 'number', unit: 'kg' }, '12 KG', ['12']],
    [{ type: 'number', unit: '%' }, '12%', ['12']],
    [{ type: 'number' }, 'n/a', []],
    [{ type: 'number' }, '-', []],
    [{ type: 'date', dateOrder: 'month-first' }, '03/04/2021', ['20210304']],
    [{ type: 'date', dateOrder: 'month-first' }, '25/04/2021', ['20210425']],
    [{ type: 'date' }, '2025-08-31 10:00', ['20250831.1']],
    [{ type: 'date' }, 20250831, ['20250831']],
    [{ type: 'time' }, '5:30 pm', ['17.5']],
    [{ type: 'time' }, '12 am', ['0']],
    [{ type: 'duration' }, '36:15', ['36.25']],
    [{ type: 'duration' }, '1 day, 2 hours and 30 min', ['26.5']],
    [{ type: 'duration' }, 'P1DT30M', ['24.5']],
    [{ type: 'category', values: ['North'] }, ' NORTH ', ["'North'"]],
    [{ type: 'category', values: ['North'] }, 'east', ['east']],
    [{ type: 'category', values: ['Aa'], keepsSpellings: true }, 'AA', ["'AA'"]],
    [{ type: 'category', values: ['Yes', 'No'] }, 'y', ["'Yes'"]],
    [{ type: 'category', values: ['1', '0'] }, false, ["'0'"]],
    [{ type: 'category', values: ['1', 'more'] }, 1, ["'1'"]],
    [{ type: 'category', values: ['EU', 'NA'] }, 'NA', ["'NA'"]],
    [{ type: 'category', values: ['EU'] }, 'NA', []],
    [{ type: 'id', idPrefix: 'customer ' }, 7, ["'customer 7'"]],
    [{ type: 'id', idPrefix: 'customer ' }, 'Customer 7', ["'customer 7'"]],
    [{ type: 'set', values: ['red', 'a, b'] }, 'RED; blue;red', ['red', 'blue']],
    [{ type: 'set', values: ['red', 'a, b'] }, 'a, b', ["'a, b'"]],
    [{ type: 'set' }, ['a', null, 'b'], ['a', 'b']],
    [{ type: 'text' }, 'It  broke', ["'It broke'"]],
    [{ type: 'text' }, null, []],
  ])('%j reads %j', (column, typed, expected) => {
    expect(read(column, typed)).toEqual(expected);
  });

  test.each([
    [{ type: 'number' }, '15OO', 'It is a number such as 12.5, not “15OO”.'],
    [{ type: 'number' }, '2024-03-31', 'It is a number such as 12.5, not “2024-03-31”.'],
    [{ type: 'number' }, true, 'It is a number such as 12.5, not “true”.'],
    [{ type: 'number' }, [1, 2], 'It is a single value, not “[1,2]”.'],
    [{ type: 'date' }, '03/04/2021', 'It is a date such as 2024-03-31, not “03/04/2021”.'],
    [{ type: 'date' }, 45000, 'It is a date such as 2024-03-31, not “45000”.'],
    [{ type: 'time' }, '25:00', 'It is a time of day such as 17:30, not “25:00”.'],
    [{ type: 'duration' }, 'P1M', 'It is a duration such as 1:30 or 90 min, not “P1M”.'],
    [{ type: 'ordered', values: ['low', 'high'] }, 'mid', 'It is one of low, high, not “mid”.'],
  ])('%j refuses %j', (column, typed, reason) => {
    expect(readValue({ header: 'It', ...column }, typed)).toEqual({ kind: 'refused', reason });
  });
});

test.each([
  [{ type: 'date' }, 20250831, '2025-08-31'],
  [{ type: 'date' }, 20250831.1, '2025-08-31 10:00:00'],
  [{ type: 'number', unit: 'kg' }, 2.5, '2.5 kg'],
  [{ type: 'number', unit: '€' }, -3, '-€3'],
  [{ type: 'number', unit: '%' }, 12, '12%'],
  [{ type: 'time' }, 9.25, '09:15'],
  [{ type: 'duration' }, 70 / 60, '1 h 10 min'],
  [{ type: 'id', idPrefix: 'customer ' }, 'customer 7', '7'],
])('%j shows %j as %s, and reads that back', (column, stored, shown) => {
  const constant = toConstant(stored);
  expect(formatValue(column, constant)).toBe(shown);
  expect(readValue({ header: 'It', ...column }, shown)).toEqual({ kind: 'value', constant });
});
