import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { declarationProblems, defineDriver, type Driver } from '@labwatch/plugin-sdk';
import { z } from 'zod';
import type { DriverManifest, Manifest, ManifestIssue } from './manifest';

type DriverCode = Required<Pick<Driver, 'connect' | 'discover'>>;

/** Gives what a driver's `main` exports. */
export type CodeSource = (main: string) => Promise<Partial<DriverCode>>;

/** For the server, which describes drivers and never holds their files. */
export const noCode: CodeSource = () => Promise.reject(new Error("Only an agent runs a package's code."));

export const codeIn =
  (folder: string): CodeSource =>
  async (main) => {
    const exported = (await import(pathToFileURL(join(folder, main)).href)) as { default?: object };
    return { ...exported.default, ...exported } as Partial<DriverCode>;
  };

/** All but `connect` and `discover` comes from the manifest, and no code is loaded until one of them is called. */
export const driversOf = (manifest: Manifest, source: CodeSource): Driver[] =>
  manifest.labwatch.drivers.map((declared) => driverOf(manifest, declared, source));

/** Where the declared drivers break the SDK's contract. */
export function driverIssues(manifest: Manifest): ManifestIssue[] {
  return manifest.labwatch.drivers.flatMap((declared, index) => {
    const path = ['labwatch', 'drivers', index];
    try {
      const problems = declarationProblems(driverOf(manifest, declared, noCode), declared.channels);
      return problems.map((problem) => ({ path, message: problem.replace(/\.$/, '') }));
    } catch (error) {
      return [{ path: [...path, 'config'], message: `Is not a usable JSON Schema (${messageOf(error)})` }];
    }
  });
}

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

function driverOf(manifest: Manifest, declared: DriverManifest, source: CodeSource): Driver {
  const { main, config, channels, discover, ...description } = declared;
  const { name, version } = manifest;

  async function load<Name extends keyof DriverCode>(exported: Name): Promise<DriverCode[Name]> {
    try {
      const code = (await source(main))[exported];
      if (typeof code !== 'function') throw new Error(`${main} does not export a function "${exported}".`);
      return code as DriverCode[Name];
    } catch (cause) {
      throw new Error(`The package ${name} ${version} could not be loaded. ${messageOf(cause)}`, { cause });
    }
  }

  return defineDriver({
    ...description,
    version,
    config: configFrom(config),
    channels: () => channels,
    connect: async (context) => (await load('connect'))(context),
    ...(discover && { discover: async (settings, signal) => (await load('discover'))(settings, signal) }),
  });
}

function configFrom(jsonSchema: object): z.ZodObject {
  // zod keeps `writeOnly` and drops formats that it does not know, so a secret crosses over as the former.
  const marked = JSON.parse(JSON.stringify(jsonSchema), (_key, value: { format?: unknown } | null) =>
    value?.format === 'password' ? { ...value, writeOnly: true } : value,
  ) as Parameters<typeof z.fromJSONSchema>[0];
  const schema = z.fromJSONSchema(marked);
  if (!(schema instanceof z.ZodObject)) throw new Error('its top level must be a plain object with properties');
  z.toJSONSchema(schema, {
    io: 'input',
    override({ zodSchema }) {
      const meta = z.globalRegistry.get(zodSchema);
      if (meta?.writeOnly) z.globalRegistry.add(zodSchema, { ...meta, format: 'password' });
    },
  });
  return schema;
}
