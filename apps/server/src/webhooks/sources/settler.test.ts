import { expect, test } from 'vitest';
import { Settler } from './settler';

const STATUSES = { '.': 'ok', w: 'warning', e: 'error' };

test.each([
  ['a blip is not reported', '....ee.....', ['ok']],
  ['a lasting fault and its end are', 'eeeeee....', ['error', 'ok']],
  ['a fault that keeps coming back is reported once', '....e.e.e.e.e..e.e', ['ok', 'error']],
  ['wavering between two faults is one report', 'wwwwewewewew', ['warning']],
  ['a fault that grows worse is reported again', 'wwwweeee', ['warning', 'error']],
])('%s', (_, history, reports) => {
  const settler = new Settler(3);
  const statuses = [...history].map((mark) => STATUSES[mark]);
  expect(statuses.filter((status, time) => settler.observe(status, time))).toEqual(reports);
});
