import { type Channel, type Connection, defineDriver, type Readings } from '@labwatch/plugin-sdk';
import { z } from 'zod';
import { advance, COLD_RIG, sense } from './rig';

const SENSORS: Channel[] = [
  { id: 'temp_reactor', name: 'Reactor temperature', direction: 'input', unit: '°C', min: 0, max: 200 },
  { id: 'temp_inlet', name: 'Inlet temperature', direction: 'input', unit: '°C', min: 0, max: 100 },
  { id: 'temp_outlet', name: 'Outlet temperature', direction: 'input', unit: '°C', min: 0, max: 150 },
  { id: 'pressure_chamber', name: 'Chamber pressure', direction: 'input', unit: 'bar', min: 0, max: 5 },
  { id: 'pressure_diff', name: 'Differential pressure', direction: 'input', unit: 'mbar', min: 0, max: 200 },
  { id: 'volume_flow', name: 'Volume flow', direction: 'input', unit: 'm³/h', min: 0, max: 15 },
  { id: 'humidity', name: 'Humidity', direction: 'input', unit: '%', min: 0, max: 100 },
];

const OUTPUTS: Channel[] = [
  { id: 'heater_power', name: 'Heater power', direction: 'output', unit: '%', min: 0, max: 100, safeValue: 0 },
  { id: 'valve_position', name: 'Valve position', direction: 'output', unit: '%', min: 0, max: 100, safeValue: 0 },
];

/** As a share of a sensor's range. */
const NOISE = 0.001;

function withNoise(value: number, { min, max }: Channel): number {
  const noisy = value + (max - min) * NOISE * (Math.random() - Math.random());
  return Math.max(min, Math.round(noisy * 1000) / 1000);
}

export default defineDriver({
  id: 'simulated',
  name: 'Simulated Rig',
  version: '1.0.0',
  vendor: 'Labwatch',
  description: 'A heated reactor with a flow valve, for trying Labwatch without hardware.',
  simulation: true,
  config: z.object({
    speed: z
      .number()
      .min(0.1)
      .max(1000)
      .default(1)
      .meta({ title: 'Speed', description: 'Simulated seconds per second' }),
  }),
  channels: () => [...SENSORS, ...OUTPUTS],
  connect({ config }): Connection {
    let rig = COLD_RIG;
    let updated = performance.now();
    const catchUp = (): void => {
      const now = performance.now();
      rig = advance(rig, ((now - updated) / 1000) * config.speed);
      updated = now;
    };
    return {
      read(): Readings {
        catchUp();
        const exact = sense(rig);
        const sensors = Object.fromEntries(SENSORS.map((sensor) => [sensor.id, withNoise(exact[sensor.id], sensor)]));
        return { ...sensors, heater_power: rig.heater, valve_position: rig.valve };
      },
      write(channelId, value): void {
        catchUp();
        rig = { ...rig, [channelId === 'heater_power' ? 'heater' : 'valve']: value };
      },
    };
  },
});
