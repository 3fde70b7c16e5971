import { expect, test } from 'vitest';
import { numberSetting, parseNumber } from './numbers';

test.each([
  [' 42 ', 42],
  ['-0.5', -0.5],
  ['1,5', 1.5],
  ['0,125', 0.125],
  ['1e-6', 1e-6],
  ...['', ' ', '-', '1,500', '1,000.5', '1 000', '0x10', '5 %', '1e999', 'Infinity'].map(
    (text) => [text, NaN] as const,
  ),
])('%j is read as %d', (text, value) => {
  expect(parseNumber(text)).toBe(value);
});

test('only a missing setting takes the fallback', () => {
  expect([undefined, '', 0, '2', 'high', true].map((one) => numberSetting(one, 1))).toEqual([1, 1, 0, 2, NaN, NaN]);
});
