import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { checkConformance, openConnection } from '@labwatch/plugin-sdk';
import { describe, expect, it } from 'vitest';
import { bundledDrivers } from '.';
import { advance, COLD_RIG, type Rig, sense } from './simulated/rig';
import { cpuThermometer } from './system/cpu';
import system from './system/driver';

// A driver that needs a device is checked against one in its own tests.
it.each([...bundledDrivers].filter(([, driver]) => driver.config.safeParse({}).success))(
  'the %s driver conforms',
  async (_id, driver) => {
    expect(await checkConformance(driver, {}, 60_000)).toEqual([]);
  },
);

describe('the simulated rig', () => {
  const settled = (outputs: Partial<Rig>) => sense(advance({ ...COLD_RIG, ...outputs }, 3600));

  it('warms gradually under its heater, and cools without it', () => {
    const warm = advance({ ...COLD_RIG, heater: 100 }, 10);
    expect(warm.temperature).toBeGreaterThan(COLD_RIG.temperature);
    expect(warm.temperature).toBeLessThan(settled({ heater: 100 }).temp_reactor / 2);
    expect(advance({ ...warm, heater: 0 }, 3600).temperature).toBeCloseTo(COLD_RIG.temperature);
  });

  it('is cooled by the flow through its valve', () => {
    const [closed, open] = [settled({ heater: 100 }), settled({ heater: 100, valve: 100 })];
    expect([closed.volume_flow, open.volume_flow]).toEqual([0, 12]);
    expect(open.temp_reactor).toBeLessThan(closed.temp_reactor);
    expect(open.pressure_diff).toBeGreaterThan(closed.pressure_diff);
  });
});

describe('the system driver', () => {
  const read = async (disk_path: string) => {
    const context = { config: { disk_path }, signal: new AbortController().signal, emit: () => {}, fail: () => {} };
    return (await (await openConnection(system, false, context)).read?.()) ?? {};
  };

  it("reads this machine's memory and disk", async () => {
    const { memory_used_gb = NaN, memory_percent = NaN, disk_percent } = await read(tmpdir());
    expect(memory_used_gb).toBeCloseTo((memory_percent / 100) * (totalmem() / 2 ** 30), 0);
    expect(disk_percent).toBeLessThanOrEqual(100);
  });

  it('names a disk path that does not exist', async () => {
    await expect(read('/no/such/folder')).rejects.toThrow('Cannot measure the disk at "/no/such/folder"');
  });

  it("takes the processor's temperature and no other, and is silent without one", async ({ onTestFinished }) => {
    const hwmon = await mkdtemp(join(tmpdir(), 'labwatch-hwmon-'));
    onTestFinished(() => rm(hwmon, { recursive: true }));
    const withChip = async (folder: string, name: string, millidegrees: number) => {
      await mkdir(join(hwmon, folder));
      await writeFile(join(hwmon, folder, 'name'), `${name}\n`);
      await writeFile(join(hwmon, folder, 'temp1_input'), `${millidegrees}\n`);
      return (await cpuThermometer(hwmon))();
    };
    expect(await withChip('hwmon0', 'nvme', 30_000)).toBeUndefined();
    expect(await withChip('hwmon1', 'cpu_thermal', 48_500)).toBe(48.5);
  });
});
