import type { Driver } from '@labwatch/plugin-sdk';
import push from './push/driver';
import simulated from './simulated/driver';
import system from './system/driver';

export const bundledDrivers: ReadonlyMap<string, Driver> = new Map(
  [system, simulated, push].map((driver) => [driver.id, driver]),
);
