import { expect, it } from 'vitest';
import { matches, TopicFilter } from './topics';

it.each([
  ['a/+/c', 'a/b/c', true],
  ['a/+/c', 'a//c', true],
  ['a/+', 'a/b/c', false],
  ['a/+', 'a', false],
  ['a/#', 'a', true],
  ['a/#', 'ab', false],
  ['#', '$SYS/uptime', false],
  ['$SYS/#', '$SYS/uptime', true],
])('%s matches %s: %s', (filter, topic, expected) => {
  expect(matches(filter, topic)).toBe(expected);
});

it.each(['', 'a/#/b', 'a+', 'a/b#', '$share/group/a'])('refuses the filter "%s"', (filter) => {
  expect(TopicFilter.safeParse(filter).success).toBe(false);
});
