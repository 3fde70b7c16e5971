import type { Point } from '../wire/point';

export const MAX_CANDIDATES = 200;

/** Gives a function that makes channel names from a device's text, each unlike the points' and unlike the others. */
export function nameMaker(points: Point[]): (text: string) => string {
  const taken = new Set(points.map(({ name }) => name));
  return (text) => {
    const base =
      text
        .slice(-90)
        .replace(/[\s\p{Cc}\p{Cs}"[\]]+/gu, ' ')
        .trim() || 'Value';
    let name = base;
    for (let n = 2; taken.has(name); n++) name = `${base} ${n}`;
    taken.add(name);
    return name;
  };
}
