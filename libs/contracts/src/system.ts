import { z } from 'zod';
import { Time } from './common';

export const Health = z
  .object({
    status: z.enum(['ok', 'degraded']),
    version: z.string(),
    database: z.enum(['ok', 'error']),
    last_datapoint: Time.nullable(),
    uptime_seconds: z.number(),
  })
  .meta({ id: 'Health' });
export type Health = z.infer<typeof Health>;

export const ComponentHealth = z.object({
  component: z.string(),
  status: z.enum(['ok', 'warning', 'error']),
  message: z.string(),
});
export type ComponentHealth = z.infer<typeof ComponentHealth>;

export const SystemHealth = z
  .object({ status: Health.shape.status, components: z.array(ComponentHealth) })
  .meta({ id: 'SystemHealth' });
export type SystemHealth = z.infer<typeof SystemHealth>;

export const SystemInfo = z
  .object({ version: z.string(), node: z.string(), postgres: z.string(), time: Time, uptime_seconds: z.number() })
  .meta({ id: 'SystemInfo' });
export type SystemInfo = z.infer<typeof SystemInfo>;

export const Storage = z
  .object({
    samples: z.int(),
    bytes: z.int().describe('Chunks and ingest log, with their indexes'),
    unfolded_samples: z.int().describe('Samples that are still in the ingest log'),
    oldest_sample: Time.nullable(),
    retention_days: z.number().describe('The global setting; 0 keeps all'),
    disk: z.object({ free_bytes: z.number(), total_bytes: z.number() }).nullable(),
  })
  .meta({ id: 'Storage' });
export type Storage = z.infer<typeof Storage>;

export const Retention = z
  .object({ retention_days: z.number().min(0).max(36_500).describe('0 keeps all') })
  .meta({ id: 'Retention' });
export type Retention = z.infer<typeof Retention>;
