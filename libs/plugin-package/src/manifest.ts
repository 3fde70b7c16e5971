import { posix } from 'node:path';
import { Direction, name, text } from '@labwatch/contracts';
import { z } from 'zod';

export const DRIVER_ID = /^[a-z][a-z0-9_-]{0,99}$/;

const ChannelManifest = z.strictObject({
  id: name(),
  name: name(),
  direction: Direction,
  unit: text(0, 255).default(''),
  min: z.number(),
  max: z.number(),
  safeValue: z.number().optional(),
  demo: z
    .strictObject({
      shape: z.enum(['sine', 'sawtooth', 'square']),
      base: z.number(),
      amplitude: z.number(),
      periodSeconds: z.number().positive(),
      noise: z.number(),
    })
    .partial()
    .optional(),
});

// Strict, because a misspelt `safeValue` would otherwise leave an output without one.
const DriverManifest = z.strictObject({
  id: z.string().regex(DRIVER_ID, 'Must be lower-case letters, digits, "_" and "-", and begin with a letter'),
  name: name(),
  vendor: name(),
  description: name(2000),
  url: z.url({ protocol: /^https?$/ }).optional(),
  main: name()
    .transform((path) => posix.normalize(path))
    .refine((path) => !/^(\/|\.\.\/)|[\\:]/.test(path), 'Must be the relative path of a file in the package'),
  simulation: z.boolean().default(false),
  discover: z.boolean().default(false),
  config: z.looseObject({ type: z.literal('object') }).default({ type: 'object' }),
  channels: z.array(ChannelManifest).max(1000),
});
export type DriverManifest = z.infer<typeof DriverManifest>;

const NUMBER = String.raw`(0|[1-9]\d{0,8})`;
const LABEL = String.raw`(${NUMBER}|\d*[a-z-][\da-z-]*)`;

/** What Labwatch reads of a package.json. */
export const Manifest = z.object({
  name: name(214).regex(/^(@[\w.~-]+\/)?[\w.~-]+$/, 'Must be the name of an npm package'),
  version: name(100).regex(
    new RegExp(String.raw`^${NUMBER}(\.${NUMBER}){2}(-${LABEL}(\.${LABEL})*)?$`, 'i'),
    'Must be a version such as 1.2.3 or 1.2.3-rc.1',
  ),
  dependencies: z.record(z.string(), z.string()).default({}),
  labwatch: z.strictObject(
    {
      drivers: z
        .array(DriverManifest)
        .min(1)
        .max(100)
        .refine((all) => new Set(all.map(({ id }) => id)).size === all.length, 'Must not repeat an id'),
    },
    { error: ({ input }) => (input === undefined ? 'Is missing, so this is not a Labwatch plugin' : undefined) },
  ),
});
export type Manifest = z.infer<typeof Manifest>;

export interface ManifestIssue {
  path: readonly PropertyKey[];
  message: string;
}

/** A package whose package.json cannot be used, or does not fit its files. */
export class ManifestError extends Error {
  constructor(readonly issues: ManifestIssue[]) {
    super(issues.map(({ path, message }) => `${path.join('.') || 'package.json'}: ${message}`).join('; '));
  }
}

export function parseManifest(packageJson: string): Manifest {
  let json: unknown;
  try {
    json = JSON.parse(packageJson.replace(/^\uFEFF/, ''));
  } catch {
    throw new ManifestError([{ path: [], message: 'The package.json is not valid JSON' }]);
  }
  const manifest = Manifest.safeParse(json);
  if (!manifest.success) throw new ManifestError(manifest.error.issues);
  return manifest.data;
}
