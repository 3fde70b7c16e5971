import type { Channel } from '@labwatch/plugin-sdk';
import { z } from 'zod';

// A point is one row of a driver's config: a channel, and where to find its value on the device.

export const pointName = z
  .string()
  .trim()
  .regex(/^[^\p{Cc}\p{Cs}]{1,100}$/u, 'Must be 1 to 100 characters on one line')
  .meta({ title: 'Name', description: 'Names the channel. A new name makes a new channel' });

const Measure = z.object({
  unit: z
    .string()
    .regex(/^[^\p{Cc}\p{Cs}]{0,30}$/u, 'Must be at most 30 characters on one line')
    .default('')
    .meta({ title: 'Unit', description: 'Such as V or °C' }),
  scale: z
    .number()
    .refine((scale) => scale !== 0, 'Must not be 0')
    .default(1)
    .meta({ title: 'Scale', description: 'Value = raw × scale + offset' }),
  offset: z.number().default(0).meta({ title: 'Offset', description: 'Added after scaling' }),
  min: z.number().optional().meta({ title: 'Min', description: 'Scales gauges, and limits an output' }),
  max: z.number().optional().meta({ title: 'Max', description: 'Scales gauges, and limits an output' }),
});
export const measureFields = Measure.shape;

export const safeValueField = z
  .number()
  .optional()
  .meta({ title: 'Safe value', description: 'Written to an output when the instance stops' });

export type Point = z.output<typeof Measure> & { name: string; safe_value?: number };

export type Problem = [field: string, message: string];

export function channelOf(point: Point, isOutput: boolean): Channel {
  const { name, unit, safe_value: safeValue } = point;
  const min = point.min ?? (point.max !== undefined && point.max <= 0 ? point.max - 100 : 0);
  const max = point.max ?? Math.max(0, min) + 100;
  return { id: name, name, direction: isOutput ? 'output' : 'input', unit, min, max, safeValue };
}

/** An output gets no default limits: only its owner knows what the equipment can take. */
export function* limitProblems({ min, max, safe_value }: Point, isOutput: boolean): Generator<Problem> {
  if (isOutput && min === undefined) yield ['min', 'An output needs a lower limit'];
  if (isOutput && max === undefined) yield ['max', 'An output needs an upper limit'];
  if (min !== undefined && max !== undefined && min >= max) yield ['max', 'Must be above Min'];
  if (safe_value === undefined) return;
  if (!isOutput) yield ['safe_value', 'Only an output has a safe value'];
  else if (safe_value < (min ?? -Infinity) || safe_value > (max ?? Infinity)) {
    yield ['safe_value', 'Must be between Min and Max'];
  }
}

/** A list of points with distinct names. Each problem is reported at its own field, where the form shows it. */
export function pointList<Item extends z.ZodType<Point>>(
  item: Item,
  problemsOf: (point: z.output<Item>) => Iterable<Problem>,
): z.ZodDefault<z.ZodArray<Item>> {
  return z
    .array(item)
    .max(1000)
    .superRefine((points, context) => {
      for (const [index, point] of points.entries()) {
        const problems = [...problemsOf(point)];
        if (points.findIndex(({ name }) => name === point.name) < index) problems.push(['name', 'Is already in use']);
        for (const [field, message] of problems) context.addIssue({ code: 'custom', path: [index, field], message });
      }
    })
    .default([]);
}

/** Rounds away the noise of binary arithmetic, so that 3 × 0.1 is 0.3. */
const tidy = (value: number): number => Number(value.toPrecision(15));

const isUnscaled = ({ scale, offset }: Point): boolean => scale === 1 && offset === 0;

/** Gives undefined, and so no sample, for a value that is not finite. */
export function fromRaw(point: Point, raw: number): number | undefined {
  const value = isUnscaled(point) ? raw : tidy(raw * point.scale + point.offset);
  return Number.isFinite(value) ? value : undefined;
}

export const toRaw = (point: Point, value: number): number =>
  isUnscaled(point) ? value : tidy((value - point.offset) / point.scale);
