import type { Channel } from '@labwatch/plugin-sdk';
import { z } from 'zod';
import { toNumber } from './path';

export const MAX_CANDIDATES = 200;

const label = (max: number): z.ZodString =>
  z
    .string()
    .max(max)
    .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'Must be plain text');

export const naming = {
  id: z
    .string()
    .regex(/^[\w.-]{1,100}$/, 'Must be 1 to 100 letters, digits, "_", "." or "-"')
    .meta({ title: 'Id' }),
  name: label(200).trim().optional().meta({ description: 'The id, if empty' }),
};

export const quantity = {
  unit: label(50).default(''),
  scale: z
    .number()
    .refine((scale) => scale !== 0, 'Must not be 0')
    .default(1)
    .meta({ description: 'Value = raw × scale + offset' }),
  offset: z.number().default(0),
  min: z.number().default(0),
  max: z.number().default(100),
};

export type Point = z.output<z.ZodObject<typeof naming & typeof quantity>>;

export const nameOf = ({ id, name = '' }: Point): string => (name === '' ? id : name);

export function channelOf(point: Point, direction: Channel['direction']): Channel {
  const { id, unit, min, max } = point;
  return { id, name: nameOf(point), direction, unit, min, max };
}

/** Drops the noise of binary arithmetic, so that 3 × 0.1 is 0.3. */
export const tidy = (value: number): number => Number(value.toPrecision(15));

/** The point's value for what a device sent, or undefined if that is no number. */
export function valueOf({ scale, offset }: Point, sent: unknown): number | undefined {
  const raw = toNumber(sent);
  return raw === undefined || (scale === 1 && offset === 0) ? raw : toNumber(tidy(raw * scale + offset));
}

/** Refuses empty ranges, and ids or names that repeat anywhere in these lists of a config. */
export function checkPoints(lists: Record<string, Point[]>, context: z.RefinementCtx): void {
  const [ids, names] = [new Set<string>(), new Set<string>()];
  for (const [list, points] of Object.entries(lists)) {
    for (const [index, point] of points.entries()) {
      const refuse = (key: string, message: string): void =>
        context.addIssue({ code: 'custom', path: [list, index, key], message });
      if (ids.has(point.id)) refuse('id', 'Another channel has this id');
      else if (names.has(nameOf(point))) refuse('name', 'Another channel has this name');
      if (point.min >= point.max) refuse('max', 'Must be above min');
      ids.add(point.id);
      names.add(nameOf(point));
    }
  }
}

/** Gives a function that makes ids from any text, each unlike the points' and unlike the others. */
export function idMaker(points: Point[]): (text: string) => string {
  const taken = new Set(points.flatMap((point) => [point.id, nameOf(point)]));
  return (text) => {
    const base =
      text
        .toLowerCase()
        .match(/[a-z0-9]+/g)
        ?.join('_')
        .slice(-90) ?? 'value';
    let id = base;
    for (let n = 2; taken.has(id); n++) id = `${base}_${n}`;
    taken.add(id);
    return id;
  };
}
