import { z } from 'zod';

export const WriteQuery = z.object({
  precision: z
    .enum(['n', 'ns', 'u', 'us', 'ms', 's', 'm', 'h'])
    .or(z.literal('').transform(() => 'ns' as const))
    .default('ns'),
});
export type WriteQuery = z.infer<typeof WriteQuery>;

export const InfluxQuery = z.object({ q: z.string().optional() });
export type InfluxQuery = z.infer<typeof InfluxQuery>;
