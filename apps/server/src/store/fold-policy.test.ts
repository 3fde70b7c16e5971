import { expect, it } from 'vitest';
import { isFoldDue } from './fold-policy';

const after = (seconds, samplesPerSecond, entriesPerSecond) => ({
  samples: seconds * samplesPerSecond,
  entries: seconds * entriesPerSecond,
  sinceFoldMs: seconds * 1000,
  sinceWriteMs: 500,
});

it.each([
  ['a slow lab after 14 minutes', after(840, 50, 1), false],
  ['a slow lab after 15 minutes', after(900, 50, 1), true],
  ['a slow lab that pauses between readings', { ...after(60, 5, 0.1), sinceWriteMs: 9000 }, false],
  ['a busy lab after a second', after(1, 1e6, 200), true],
  ['very many tiny entries', after(100, 100, 100), true],
  ['a burst that has ended', { ...after(5, 10_000, 2), sinceWriteMs: 4000 }, true],
  ['an empty log', { ...after(9000, 0, 0), sinceWriteMs: 9e6 }, false],
])('judges %s', (_, state, due) => {
  expect(isFoldDue(state)).toBe(due);
});
