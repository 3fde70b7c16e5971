import { afterEach, expect, it, vi } from 'vitest';
import { Clock } from './clock';

afterEach(() => vi.useRealTimers());

it('rises strictly through a small step back, and follows the correction of a clock that was far ahead', () => {
  vi.useFakeTimers({ now: Date.UTC(2099, 0, 1), toFake: ['Date', 'performance'] });
  const clock = new Clock();
  const first = clock.now();
  vi.setSystemTime(Date.now() - 1000);
  expect(clock.now()).toBe(first + 1);
  vi.setSystemTime(Date.UTC(2030, 0, 1));
  expect(clock.now()).toBe(Date.UTC(2030, 0, 1) * 1000);
});
