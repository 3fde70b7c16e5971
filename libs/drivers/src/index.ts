import type { Driver } from '@labwatch/plugin-sdk';
import httpJson from './http-json/driver';
import modbus from './modbus/driver';
import mqtt from './mqtt/driver';
import push from './push/driver';
import scpi from './scpi/driver';
import serialLines from './serial-lines/driver';
import simulated from './simulated/driver';
import system from './system/driver';

export const bundledDrivers: ReadonlyMap<string, Driver> = new Map(
  [system, simulated, modbus, scpi, serialLines, mqtt, httpJson, push].map((driver) => [driver.id, driver]),
);
