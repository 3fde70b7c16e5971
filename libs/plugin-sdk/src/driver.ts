import { z } from 'zod';
import type { Channel } from './channel';

type Awaitable<Value> = Value | Promise<Value>;

/** Values by channel id. A channel that is absent, undefined or not finite gives no sample. */
export type Readings = Record<string, number | undefined>;

export interface DriverContext<Config> {
  config: Config;
  /** Aborted when the agent is done with this connection, also if `connect` never finished. */
  signal: AbortSignal;
  /** Records values that the device sent by itself. */
  emit: (readings: Readings) => void;
  /** Reports that the connection broke between calls. The agent closes it and connects again. */
  fail: (error: unknown) => void;
}

/** A change to a config. Objects are merged key by key, and arrays are appended to. */
export type ConfigPatch = Record<string, unknown>;

/** Something that `discover` found. The form merges its patch into the config if the user accepts it. */
export interface Candidate {
  label: string;
  detail?: string;
  patch: ConfigPatch;
}

/**
 * What a channel would read under other settings. To change an item of a list, give an object with the
 * item's index as key: `{ registers: { 2: { order: 'CDAB' } } }`.
 */
export interface Alternative {
  label: string;
  value: number;
  patch: ConfigPatch;
}

/** The agent never overlaps calls of `read` and `write`, so a driver on a shared line needs no lock. */
export interface Connection {
  read?(): Awaitable<Readings>;
  write?(channelId: string, value: number): Awaitable<void>;
  /** Asked after each `read`. Gives the instance an error status without reconnecting, so its other channels go on. */
  problem?(): string | undefined;
  /** By channel id. Called only by a connection test, after `read`. */
  alternatives?(): Awaitable<Record<string, Alternative[]>>;
  close?(): Awaitable<void>;
}

export interface DriverDefinition<Schema extends z.ZodObject> {
  id: string;
  name: string;
  version: string;
  vendor: string;
  description: string;
  url?: string;
  /** Validates an instance's config and draws its form. */
  config: Schema;
  /** The driver touches no hardware, so demo mode runs it as it is. */
  simulation?: boolean;
  /** Also runs on the server, and so must do no I/O. */
  channels(config: z.output<Schema>): Channel[];
  /** Left out by a driver that has nothing for an agent to run. */
  connect?(context: DriverContext<z.output<Schema>>): Awaitable<Connection>;
  /** Looks for what could be added to the config, and never writes. When `signal` aborts, it gives what it has so far. */
  discover?(config: z.output<Schema>, signal: AbortSignal): Awaitable<Candidate[]>;
}

/** A config field that is encrypted at rest and never read back. Keep it out of lists. */
export const secret = (): z.ZodString => z.string().max(16_384).meta({ format: 'password', writeOnly: true });

/** The settings that the agent acts on by itself, for every driver. */
const CommonConfig = z.object({
  poll_interval_ms: z
    .int()
    .min(50)
    .max(60_000)
    .default(1000)
    .meta({ title: 'Poll interval (ms)', description: 'How often the channels are read' }),
  safe_after_link_loss_seconds: z.number().min(0).max(604_800).optional().meta({
    title: 'Safe after link loss (s)',
    description: 'How long the server may be away before outputs go to their safe values. Without it they stay',
  }),
});

export type DriverConfig = z.output<typeof CommonConfig> & Record<string, unknown>;

export interface Driver extends Omit<DriverDefinition<z.ZodObject>, 'config'> {
  config: z.ZodType<DriverConfig>;
}

export function defineDriver<Schema extends z.ZodObject>(definition: DriverDefinition<Schema>): Driver {
  const config: z.ZodType = (definition.config as z.ZodObject).safeExtend(CommonConfig.shape);
  return { ...definition, config } as Driver;
}

/** Reads an instance's `config_json`, which holds JSON or nothing. */
export function parseConfig(driver: Driver, json: string | null): z.ZodSafeParseResult<DriverConfig> {
  return driver.config.safeParse(json ? (JSON.parse(json) ?? {}) : {});
}

/** `x-probes` tells the form which ways there are to try a config. */
export const configSchemaOf = (driver: Driver): Record<string, unknown> => ({
  ...z.toJSONSchema(driver.config, { io: 'input' }),
  'x-probes': [...(driver.connect ? ['test'] : []), ...(driver.discover ? ['discover'] : [])],
});
