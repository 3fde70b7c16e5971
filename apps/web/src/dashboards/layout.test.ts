import fc from 'fast-check';
import { expect, test } from 'vitest';
import { COLUMNS, freePlace, grow, settle, step, swap, type Place } from './layout';

const between = (min: number, max: number) => fc.integer({ min, max });
const size = { w: between(1, 12), h: between(1, 12) };
const stored = fc
  .array(fc.record({ x: between(0, 12), y: between(0, 30), ...size }), { minLength: 2, maxLength: 12 })
  .map((places) => places.map((place, index) => ({ ...place, public_id: String(index) })));
const overlap = (a: Place, b: Place) => a.x < b.x + b.w && b.x < a.x + a.w && a.y < b.y + b.h && b.y < a.y + a.h;

test('every move leaves all widgets inside the grid, apart and at rest', () => {
  const property = fc.property(stored, fc.nat(), fc.constantFrom(-1, 1), (widgets, pick, by) => {
    const places = settle(widgets);
    const index = pick % (places.length - 1);
    const item = places[index];
    const swapped = swap(places, item, places[index + 1]);
    for (const moved of [step(places, item, by, 0), step(places, item, 0, by), grow(places, item, by, by), swapped]) {
      expect(moved).toHaveLength(widgets.length);
      expect(moved.filter((a) => a.x < 0 || a.x + a.w > COLUMNS || a.w < 1 || a.h < 1)).toEqual([]);
      expect(moved.filter((a) => moved.some((b) => a !== b && overlap(a, b)))).toEqual([]);
      expect(settle(moved)).toEqual(moved);
    }
  });
  fc.assert(property, { seed: 1 });
});

test('a new widget moves no other', () => {
  const property = fc.property(stored, fc.record(size), (widgets, wanted) => {
    const after = settle([...widgets, { ...freePlace(widgets, wanted), public_id: 'new' }]);
    expect(after.filter(({ public_id }) => public_id !== 'new')).toEqual(settle(widgets));
  });
  fc.assert(property, { seed: 1 });
});

test('a step up or down passes the neighbour, however tall it is', () => {
  const [tall, low] = [
    { public_id: 'tall', x: 0, y: 0, w: 6, h: 8 },
    { public_id: 'low', x: 2, y: 8, w: 6, h: 1 },
  ];
  const passed = [
    { ...low, y: 0 },
    { ...tall, y: 1 },
  ];
  expect(step([tall, low], tall, 0, 1)).toEqual(passed);
  expect(step([tall, low], low, 0, -1)).toEqual(passed);
});
