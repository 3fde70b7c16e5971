import fc from 'fast-check';
import { expect, it } from 'vitest';
import { JsonPath, numbersIn, picker, toNumber } from './path';

it('leads from every discovered path back to its number', () => {
  const roundTrips = fc.property(fc.jsonValue(), (document) => {
    for (const { path, value } of numbersIn(document)) expect(toNumber(picker(path)(document))).toBe(value);
  });
  fc.assert(roundTrips, { seed: 1, numRuns: 300 });
});

it.each(['a.b[1]', '$.a.b.1', '["a"]["b"][1]'])('reads %s', (path) => {
  expect(picker(path)({ a: { b: [1, 2] } })).toBe(2);
});

it.each(['a..b', 'a[', 'a[x]', 'a.', 'a["b]'])('refuses the path %s', (path) => {
  expect(JsonPath.safeParse(path).success).toBe(false);
});

it.each(['', ' ', null, [], [1], {}, '0x10', '1,5', 'Infinity', '1e999', '12 V'])('takes %j for no number', (value) => {
  expect(toNumber(value)).toBeUndefined();
});
