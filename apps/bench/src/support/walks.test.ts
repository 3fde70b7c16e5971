import { expect, it } from 'vitest';
import { load } from './load';
import { Body, FIRST_SECOND, LINE_PROTOCOL, Walks } from './walks';

it('gives the same samples whatever the size of a request', () => {
  const walks = new Walks(3);
  const expected = Array.from({ length: 60 }, (_, i) => {
    return `lab,channel=c${i % 3} value=${(walks.next() / 100).toFixed(2)} ${FIRST_SECOND + Math.floor(i / 3)}000000000\n`;
  });
  for (const perRequest of [3, 30]) {
    const [again, body] = [new Walks(3), new Body(LINE_PROTOCOL, 3, perRequest)];
    const bodies = Array.from({ length: 60 / perRequest }, () => String(again.fill(body)));
    expect(bodies.join('')).toBe(expected.join(''));
  }
});

it('gives no rate for a system that loses what it acknowledged', async () => {
  const sink = { format: LINE_PROTOCOL, write: async () => {}, count: async () => 9_999 };
  await expect(load(sink, new Walks(500), { samples: 10_000 })).rejects.toThrow('expected 10000, got 9999');
});
