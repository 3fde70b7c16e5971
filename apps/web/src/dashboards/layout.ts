import type { Widget } from '@labwatch/contracts';

export const COLUMNS = 12;
export const MAX_HEIGHT = 12;
export const LAST_ROW = 10_000;
export const ROW_PIXELS = 80;
export const GAP_PIXELS = 12;

export type Place = Pick<Widget, 'public_id' | 'x' | 'y' | 'w' | 'h'>;
export type Size = Pick<Place, 'w' | 'h'>;

/** Sorts a widget ahead of the others in its row, or behind them, without passing another row. */
const TIE = 0.5;

const clamp = (value: number, min: number, max: number): number => Math.min(Math.max(value, min), max);
const inReadingOrder = (a: Place, b: Place): number => a.y - b.y || a.x - b.x;
const shareColumns = (a: Place, b: Place): boolean => a.x < b.x + b.w && b.x < a.x + a.w;

/** Lets every widget rise until it meets another, so that none overlap. Gives them in reading order. */
export function settle<Item extends Place>(items: Item[]): Item[] {
  const filled = new Array<number>(COLUMNS).fill(0);
  return items
    .toSorted(inReadingOrder)
    .map((item) => {
      const x = clamp(item.x, 0, COLUMNS - item.w);
      const y = Math.max(...filled.slice(x, x + item.w));
      filled.fill(y + item.h, x, x + item.w);
      return { ...item, x, y };
    })
    .sort(inReadingOrder);
}

/** The highest place where a further widget fits, leaving the others where they are. */
export function freePlace(stored: Place[], size: Size): Omit<Place, 'public_id'> {
  const bottomOf = (places: Place[]): number => Math.max(0, ...places.map(({ y, h }) => y + h));
  const settled = settle(stored);
  const tops = Array.from({ length: COLUMNS - size.w + 1 }, (_, x) =>
    bottomOf(settled.filter((other) => shareColumns(other, { ...other, x, w: size.w }))),
  );
  // Stored below everything, from where it rises.
  return { x: tops.indexOf(Math.min(...tops)), y: Math.min(bottomOf(stored), LAST_ROW), w: size.w, h: size.h };
}

const change = (places: Place[], ...changed: Place[]): Place[] =>
  settle(places.map((place) => changed.find(({ public_id }) => public_id === place.public_id) ?? place));

/** Moves by a column, or past the next widget above or below. */
export function step(places: Place[], item: Place, right: number, down: number): Place[] {
  if (down === 0) return change(places, { ...item, x: item.x + right, y: item.y - TIE });
  const ahead = places.filter((other) => shareColumns(other, item) && Math.sign(other.y - item.y) === down);
  const next = ahead.at(down > 0 ? 0 : -1);
  return next ? change(places, { ...item, y: next.y + down * TIE }) : places;
}

export function grow(places: Place[], item: Place, wider: number, taller: number): Place[] {
  const size = { w: clamp(item.w + wider, 1, COLUMNS), h: clamp(item.h + taller, 1, MAX_HEIGHT) };
  return change(places, { ...item, ...size, y: item.y - TIE });
}

/** Exchanges two neighbours in reading order, which is how a phone stacks them. */
export const swap = (places: Place[], first: Place, second: Place): Place[] =>
  change(places, { ...second, x: first.x, y: first.y - TIE }, { ...first, x: second.x, y: second.y });
