import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { create } from 'tar';
import type { Bench } from './bench';

export const SOURCE_CHANNELS = 100;

/**
 * `beat` is the time of each poll. Writing to `send` emits that many samples at `rate` a second, and SIGUSR2
 * emits `backlog` samples fast, for when there is no server to ask. `switch` is an output that does nothing.
 */
const DRIVER = `import { setTimeout as sleep } from 'node:timers/promises';
export function connect({ config, emit }) {
  const outputs = { switch: 0, send: 0 };
  async function send(samples, perSecond) {
    const start = performance.now();
    for (let sent = 0; sent < samples; await sleep(5)) {
      const due = Math.min(samples, ((performance.now() - start) / 1000) * perSecond);
      for (; sent < due; sent += ${SOURCE_CHANNELS}) {
        const readings = {};
        for (let n = 0; n < ${SOURCE_CHANNELS}; n++) readings['in' + n] = Math.round(Math.random() * 1e4) / 100;
        emit(readings);
      }
    }
    console.log('Sent ' + samples);
  }
  process.on('SIGUSR2', () => send(config.backlog, 400000));
  return {
    read: () => ({ beat: Date.now(), ...outputs }),
    write(channel, value) {
      outputs[channel] = value;
      if (channel === 'send' && value > 0) send(value, config.rate);
    },
  };
}
`;

/** A plugin package with the driver `source`, which is faster than any instrument. */
export async function sourcePackage(bench: Bench): Promise<Buffer> {
  const channel = (id: string, direction: string): object => ({ id, name: id, direction, unit: '', min: 0, max: 1e15 });
  const driver = {
    id: 'source',
    name: 'Source',
    vendor: 'Labwatch',
    description: 'Makes samples for the benchmark.',
    main: 'driver.js',
    config: { type: 'object', properties: { rate: { type: 'number' }, backlog: { type: 'number' } } },
    channels: [
      ...['switch', 'send'].map((id) => ({ ...channel(id, 'output'), safeValue: 0 })),
      channel('beat', 'input'),
      ...Array.from({ length: SOURCE_CHANNELS }, (_, n) => channel(`in${n}`, 'input')),
    ],
  };
  const manifest = {
    name: 'labwatch-plugin-source',
    version: '1.0.0',
    type: 'module',
    labwatch: { drivers: [driver] },
  };
  const cwd = await bench.folder();
  await writeFile(join(cwd, 'package.json'), JSON.stringify(manifest));
  await writeFile(join(cwd, 'driver.js'), DRIVER);
  return buffer(create({ cwd, gzip: true, prefix: 'package' }, ['package.json', 'driver.js']));
}
