import { z } from 'zod';

export const MAX_PACKAGE_BYTES = 50 * 2 ** 20;

/** Followed by a package's SHA-256. */
export const AGENT_PACKAGES_PATH = 'api/v1/agent-packages';

/** Tells an agent which tarball holds a driver that it needs. */
export const PackageRef = z.object({
  name: z.string(),
  version: z.string(),
  sha256: z.string().regex(/^[0-9a-f]{64}$/),
  plugin_ids: z.array(z.string()),
});
export type PackageRef = z.infer<typeof PackageRef>;
