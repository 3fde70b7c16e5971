import { isDeepStrictEqual } from 'node:util';
import {
  type ConnectionTest,
  type Discovery,
  DISCOVERY_MS,
  type DraftConfig,
  DRIVER_TIMEOUT_MS,
} from '@labwatch/contracts';
import {
  type Channel,
  type Driver,
  type DriverConfig,
  isOutput,
  parseConfig,
  pause,
  withTimeout,
} from '@labwatch/plugin-sdk';
import { z } from 'zod';
import { explain } from './messages';
import { Session } from './session';

/** How long a test waits for values that the device sends by itself. An Arduino takes 2 s to start. */
const LISTEN_MS = 4000;
const MAX_AT_ONCE = 4;

interface Target {
  driver: Driver;
  config: DriverConfig;
}

/** The connection of a running instance. */
export interface HeldDevice {
  plan: Target & { demoMode: boolean };
  session: Session;
}

const settingsOf = (config: DriverConfig): object => ({
  ...config,
  poll_interval_ms: null,
  safe_after_link_loss_seconds: null,
});
/** Lists describe channels, and the other settings say which device it is. */
const addressOf = (config: DriverConfig): object =>
  Object.entries(settingsOf(config)).filter(([, value]) => !Array.isArray(value));

/** Tries configs that are not saved. It records nothing and never writes an output, not even a safe value. */
export class Prober {
  private running = 0;

  constructor(
    private readonly driverOf: (draft: DraftConfig) => Promise<Driver | undefined>,
    private readonly held: () => HeldDevice[],
  ) {}

  test(draft: DraftConfig): Promise<ConnectionTest> {
    return this.with(draft, async (target) => {
      const holder = (part: (config: DriverConfig) => object): HeldDevice | undefined =>
        this.held().find(
          ({ plan }) =>
            !plan.demoMode &&
            plan.driver.id === target.driver.id &&
            isDeepStrictEqual(part(plan.config), part(target.config)),
        );

      const twin = holder(settingsOf);
      if (twin) return preview(twin.session, twin.plan, 'running');
      const result = await tryOut(target);
      // A serial port, and many an instrument, takes one connection at a time.
      const rival = result.error && result.channels.every(({ value }) => value === null) && holder(addressOf);
      if (!rival) return result;
      return { ...(await preview(rival.session, rival.plan, 'running')), error: result.error };
    });
  }

  discover(draft: DraftConfig): Promise<Discovery> {
    return this.with(draft, async ({ driver, config }) => {
      const session = newSession({ driver, config });
      const timer = setTimeout(() => session.fail('The time for discovery is over.'), DISCOVERY_MS);
      try {
        const search = session.own(async () => (await driver.discover?.(config, session.signal)) ?? []);
        return {
          error: null,
          candidates: await withTimeout(search, DISCOVERY_MS + DRIVER_TIMEOUT_MS, 'The search did not finish.'),
        };
      } catch (error) {
        return { error: explain(error), candidates: [] };
      } finally {
        clearTimeout(timer);
        await session.close();
      }
    });
  }

  private async with<Result>(draft: DraftConfig, work: (target: Target) => Promise<Result>): Promise<Result> {
    const { plugin_id, config_json } = draft;
    const driver = await this.driverOf(draft);
    if (!driver) throw new Error(`This agent has no driver "${plugin_id}".`);
    const config = parseConfig(driver, config_json);
    if (!config.success) throw new Error(`The config is not valid. ${z.prettifyError(config.error)}`);
    if (this.running === MAX_AT_ONCE) throw new Error('The agent is busy with other tests. Try again shortly.');
    this.running++;
    try {
      return await work({ driver, config: config.data });
    } finally {
      this.running--;
    }
  }
}

const newSession = (target: Target): Session =>
  new Session({ ...target, demoMode: false, timeoutMs: DRIVER_TIMEOUT_MS, onReadings: () => undefined });

async function tryOut(target: Target): Promise<ConnectionTest> {
  const session = newSession(target);
  const inputs = target.driver.channels(target.config).filter((channel) => !isOutput(channel));
  const isWaiting = (): boolean =>
    !session.signal.aborted && !session.problem && inputs.some(({ id }) => !session.latest.has(id));
  try {
    await session.connect();
    await session.poll();
    const end = performance.now() + LISTEN_MS;
    while (isWaiting() && performance.now() < end) await pause(50, session.signal);
    // Some drivers hand over what they heard, or complain of it, only when they are read.
    if (isWaiting()) await session.poll();
  } catch (error) {
    session.fail(error);
  }
  try {
    return await preview(session, target, 'draft');
  } finally {
    await session.close();
  }
}

async function preview(
  session: Session,
  { driver, config }: Target,
  source: ConnectionTest['source'],
): Promise<ConnectionTest> {
  const error = session.signal.aborted ? explain(session.signal.reason) : (session.problem ?? null);
  const alternatives = new Map(Object.entries(await session.alternatives()));
  const describe = ({ id, name, unit }: Channel): ConnectionTest['channels'][number] => ({
    id,
    name,
    unit,
    value: session.latest.get(id) ?? null,
    alternatives: alternatives.get(id)?.filter(({ value }) => Number.isFinite(value)) ?? [],
  });
  return { error, source, channels: driver.channels(config).map(describe) };
}
