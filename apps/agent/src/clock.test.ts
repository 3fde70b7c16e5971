import { expect, it } from 'vitest';
import { type Boot, Clock, type Stamp } from './clock';

const SECOND = 1e6;
const HOUR = 3600 * SECOND;
const START = Date.UTC(2030, 0, 1) * 1000;

/** A machine that booted at `bootedAt`, true time, with a wall clock that then said `wallAtBoot`. */
function boot(bootId: string, bootedAt: number, wallAtBoot: number, history: Boot[] = []) {
  const machine = { uptime: 20 * SECOND, wallAtBoot };
  const clock = new Clock({ bootId, read: () => machine.uptime }, () => machine.wallAtBoot + machine.uptime);
  clock.resume(JSON.parse(JSON.stringify(history)));
  const measure = (serverError = 0) =>
    clock.measure([
      { sent: machine.uptime, serverTime: bootedAt + machine.uptime + serverError, received: machine.uptime },
    ]);
  return Object.assign(machine, { clock, measure });
}

const timeOf = (clock: Clock, { time, boot }: Stamp) => time + clock.shiftFor(boot);

it('gives the right time to samples from a day at 1970, although the clock was stepped meanwhile', () => {
  const pi = boot('a', START, 0);
  const early = pi.clock.stamp();
  pi.uptime = 12 * HOUR;
  pi.wallAtBoot = START + HOUR;
  const late = pi.clock.stamp();
  pi.uptime = 24 * HOUR;
  pi.measure();
  expect([early, late, pi.clock.stamp()].map((stamp) => timeOf(pi.clock, stamp) - START)).toEqual([
    20 * SECOND,
    12 * HOUR,
    24 * HOUR,
  ]);
  expect(pi.clock.errorMs).toBe(3_600_000);
});

it('never moves a sample once it has a time, whatever is measured after a restart or a reboot', () => {
  const pi = boot('a', START, 0);
  const stamp = pi.clock.stamp();
  pi.measure();
  for (const bootId of ['a', 'b']) {
    const later = boot(bootId, START, 0, pi.clock.history());
    later.measure(5 * SECOND);
    expect(timeOf(later.clock, stamp)).toBe(START + 20 * SECOND);
    expect(later.clock.now()).toBe(START + 25 * SECOND);
  }
});

it.each([
  ['right', START + 2 * HOUR, START + 2 * HOUR],
  ['at 1970', 0, START + HOUR],
  ['years ahead', 2 * START, START + 4 * HOUR],
])('places a boot that never reached the server between its neighbours, with a clock %s', (_, wall, placed) => {
  const first = boot('a', START, 0);
  first.measure();
  first.uptime = HOUR;
  const second = boot('b', START + 2 * HOUR, wall, first.clock.history());
  const stamp = second.clock.stamp();
  second.uptime = HOUR;
  const third = boot('c', START + 5 * HOUR, 0, second.clock.history());
  third.measure();
  expect(timeOf(third.clock, stamp)).toBe(placed + 20 * SECOND);
});

it('is not misled by a slow reply', () => {
  const pi = boot('a', START, 0);
  const slow = { sent: 0, serverTime: START + SECOND, received: 10 * SECOND };
  pi.clock.measure([slow, { sent: 100, serverTime: START + 200, received: 300 }]);
  pi.clock.measure([slow]);
  expect(pi.clock.now()).toBe(START + pi.uptime);
});
