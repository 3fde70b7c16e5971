import { z } from 'zod';
import { Id, name } from './common';
import { PackageRef } from './packages';
import { InstanceCreate } from './plugins';

/** The longest that an agent lets a driver's discovery run before it asks for the findings. */
export const DISCOVERY_MS = 30_000;

export const ProbeRequest = z
  .object({
    plugin_id: name(100),
    config_json: InstanceCreate.shape.config_json,
    instance_public_id: Id.optional().describe('The instance whose stored secrets stand in for those left out'),
    agent_public_id: Id.nullable()
      .optional()
      .describe("Null is the server's own. The default is the instance's agent, or else null"),
  })
  .meta({ id: 'ProbeRequest' });
export type ProbeRequest = z.infer<typeof ProbeRequest>;

/** A config as an agent gets it for a test or a discovery, with its secrets. */
export const DraftConfig = z.object({
  plugin_id: z.string(),
  config_json: z.string().nullable(),
  package: PackageRef.optional(),
});
export type DraftConfig = z.infer<typeof DraftConfig>;

const Patch = z.record(z.string(), z.unknown()).describe('To be merged into the config. Arrays are appended');

export const ConnectionTest = z
  .object({
    error: z.string().nullable(),
    source: z
      .enum(['draft', 'running'])
      .describe('"running" if the values come from an instance that holds the device'),
    channels: z.array(
      z.object({
        id: z.string(),
        name: z.string(),
        unit: z.string(),
        value: z.number().nullable(),
        alternatives: z.array(z.object({ label: z.string(), value: z.number(), patch: Patch })),
      }),
    ),
  })
  .meta({ id: 'ConnectionTest' });
export type ConnectionTest = z.infer<typeof ConnectionTest>;

export const Discovery = z
  .object({
    error: z.string().nullable(),
    candidates: z.array(z.object({ label: z.string(), detail: z.string().optional(), patch: Patch })),
  })
  .meta({ id: 'Discovery' });
export type Discovery = z.infer<typeof Discovery>;
