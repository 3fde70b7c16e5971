import { readdir, readFile } from 'node:fs/promises';
import { cpus } from 'node:os';
import { join } from 'node:path';

/** The Linux hwmon chips that measure a processor, as opposed to a disk, a battery or a graphics card. */
const CPU_CHIP = /^(coretemp|k10temp|k8temp|zenpower|(cpu|soc)[\w-]*thermal)$/;

function cpuTimes(): { idle: number; total: number } {
  const sum = { idle: 0, total: 0 };
  for (const { times } of cpus()) {
    sum.idle += times.idle;
    sum.total += times.idle + times.user + times.nice + times.sys + times.irq;
  }
  return sum;
}

/** Each call of the meter gives the busy share of all cores, in percent, since the call before. */
export function cpuMeter(): () => number | undefined {
  let before = cpuTimes();
  return () => {
    const now = cpuTimes();
    const [idle, total] = [now.idle - before.idle, now.total - before.total];
    before = now;
    return total > 0 ? Math.min(100, Math.max(0, 100 * (1 - idle / total))) : undefined;
  };
}

const readText = (path: string): Promise<string> =>
  readFile(path, 'utf8').then(
    (text) => text.trim(),
    () => '',
  );

/** The thermometer gives °C, or undefined where the machine has no sensor. */
export async function cpuThermometer(hwmon = '/sys/class/hwmon'): Promise<() => Promise<number | undefined>> {
  for (const chip of await readdir(hwmon).catch(() => [])) {
    if (!CPU_CHIP.test(await readText(join(hwmon, chip, 'name')))) continue;
    return async () => {
      const millidegrees = await readText(join(hwmon, chip, 'temp1_input'));
      return millidegrees ? Number(millidegrees) / 1000 : undefined;
    };
  }
  return () => Promise.resolve(undefined);
}
