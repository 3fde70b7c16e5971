import { statfs } from 'node:fs/promises';
import { freemem, loadavg, totalmem } from 'node:os';
import { type Channel, type Connection, defineDriver, pause, type Readings } from '@labwatch/plugin-sdk';
import { z } from 'zod';
import { cpuMeter, cpuThermometer } from './cpu';

const GB = 2 ** 30;
/** CPU use is a rate, so the first reading needs a short span to be measured over. */
const BASELINE_MS = 100;

const input = (id: string, name: string, unit: string, max: number, base: number, amplitude: number): Channel => ({
  id,
  name,
  direction: 'input',
  unit,
  min: 0,
  max,
  demo: { base, amplitude },
});

const CHANNELS = [
  input('cpu_percent', 'CPU', '%', 100, 30, 20),
  input('memory_percent', 'Memory', '%', 100, 50, 5),
  input('memory_used_gb', 'Memory used', 'GB', 128, 8, 0.8),
  input('disk_percent', 'Disk', '%', 100, 40, 0.1),
  input('disk_used_gb', 'Disk used', 'GB', 2000, 200, 0.5),
  input('load_avg_1m', 'Load average', '', 16, 1.2, 0.8),
  input('cpu_temp', 'CPU temperature', '°C', 110, 50, 10),
];

const round = (value: number | undefined): number | undefined => value && Math.round(value * 100) / 100;

async function diskUsage(path: string): Promise<{ used: number; available: number }> {
  try {
    const { blocks, bfree, bavail, bsize } = await statfs(path);
    return { used: (blocks - bfree) * bsize, available: bavail * bsize };
  } catch (cause) {
    throw new Error(`Cannot measure the disk at "${path}". Set disk_path to a folder that exists.`, { cause });
  }
}

export default defineDriver({
  id: 'system',
  name: 'System Monitor',
  version: '1.0.0',
  vendor: 'Labwatch',
  description: 'CPU, memory, disk, load and temperature of the machine that runs the agent.',
  config: z.object({
    disk_path: z.string().min(1).default('/').meta({ title: 'Disk', description: 'A folder on the disk to watch' }),
  }),
  channels: () => CHANNELS,
  async connect({ config, signal }): Promise<Connection> {
    const cpuPercent = cpuMeter();
    const [cpuTemperature] = await Promise.all([cpuThermometer(), pause(BASELINE_MS, signal)]);
    return {
      async read(): Promise<Readings> {
        const disk = await diskUsage(config.disk_path);
        const memoryUsed = totalmem() - freemem();
        return {
          cpu_percent: round(cpuPercent()),
          memory_percent: round((100 * memoryUsed) / totalmem()),
          memory_used_gb: round(memoryUsed / GB),
          // As df counts it: the blocks reserved for root are not available.
          disk_percent: round((100 * disk.used) / (disk.used + disk.available)),
          disk_used_gb: round(disk.used / GB),
          // Windows has no load average, and Node gives a constant 0 there.
          load_avg_1m: process.platform === 'win32' ? undefined : round(loadavg()[0]),
          cpu_temp: round(await cpuTemperature()),
        };
      },
    };
  },
});
