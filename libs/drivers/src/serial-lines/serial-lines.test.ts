import type { Socket } from 'node:net';
import { checkConformance } from '@labwatch/plugin-sdk';
import { expect, it } from 'vitest';
import {
  configProblems,
  connectDriver,
  describeWithSocat,
  patientConfig,
  useDevices,
} from '../../../../apps/e2e/src/support/devices';
import { lineSplitter } from '../wire/text';
import lines from './driver';
import { type FormatName, FORMATS } from './formats';

const devices = useDevices();

const printing = (text: string | Buffer) => (socket: Socket) => {
  const timer = setInterval(() => socket.writableLength === 0 && socket.write(text), 20);
  socket.on('close', () => clearInterval(timer));
};
const channels = [{ name: 'A' }, { name: 'B', key: '2', scale: 0.1 }];
const patient = { channels, silence_seconds: 600 };

it.each<[FormatName, string, string[], (number | undefined)[]]>([
  ['columns', '-21.5', ['1'], [-21.5]],
  ['columns', '1, 2e3,nan,,ovf', ['2', '3', '4', '5'], [2000, NaN, NaN, NaN]],
  ['columns', '12:00:01;4;5', ['3'], [5]],
  ['columns', '1  2 3', ['3', '1'], [3, 1]],
  ['columns', '1,2', ['1', '3'], []],
  ['columns', 'time,temp', ['2'], []],
  ['columns', 'Found 2 sensors', ['2'], []],
  ['columns', '21,5;22,5', ['1'], []],
  ['pairs', 'temp:21.5,hum=40', ['hum', 'temp', 'emp'], [40, 21.5, undefined]],
  [
    'pairs',
    'Humidity: 45.00%  Temp (C): -3.5°C  Soil moisture = nan',
    ['humidity', 'Temp (C)', 'Soil moisture'],
    [45, -3.5, NaN],
  ],
  ['pairs', 'a:12:30 b:1.2.3 c=0x1F d: 21,5 e: info', [...'abcde'], Array(5).fill(undefined)],
  [
    'json',
    '{"bme":{"t":21.5},"adc":[1,"2"],"on":true,"x":null,"s":""}',
    ['bme.t', 'adc[1]', 'on', 'x', 's'],
    [21.5, 2, 1, NaN, undefined],
  ],
  ['json', '{"t":21.', ['t'], [undefined]],
])('reads the %s line %s', (format, line, keys, values) => {
  expect(FORMATS[format].reader(keys)(line)).toEqual(values);
});

it('joins lines across chunks, and skips one that is too long to its very end', () => {
  const seen: string[] = [];
  const split = lineSplitter(
    (line) => seen.push(line),
    () => seen.push('too long'),
  );
  for (const byte of Buffer.from(`21 °C\n${'1'.repeat(9000)}\n7\r8`)) split(Buffer.of(byte));
  expect(seen).toEqual(['21 °C', 'too long', '7']);
});

it('drops the first line, which may be partial, and records every whole one after it', async () => {
  const text = Buffer.from('3.4,5\r\nBooting\r\n123.4,5\r\n9,9,\xff\r\n6,nan\r\n7,7', 'latin1');
  const device = await connectDriver(lines, {
    connection: await devices.tcp((socket) => socket.end(text)),
    ...patient,
  });
  await expect.poll(() => device.faults).toEqual([expect.stringContaining('was lost')]);
  expect(device.emitted).toEqual([{ A: 123.4, B: 0.5 }, { A: 6 }]);
});

it('refuses a name as the key of a column', () => {
  const settings = { connection: { type: 'serial', path: 'tty' }, channels: [{ name: 'A', key: 'temp' }] };
  expect(configProblems(lines, settings)).toEqual([expect.stringContaining('channels.0.key: Must be a column number')]);
});

describeWithSocat('on a serial port', () => {
  it('conforms', async () => {
    const { connection } = await devices.serial(printing('1,2\n'));
    expect(await checkConformance(lines, { connection, ...patient }, 60_000)).toEqual([]);
  });

  it.each([
    ['', 'was silent for 0.3 s'],
    [Buffer.from('\xfe\x00,12\n', 'latin1'), 'It sent bytes that are not text'],
    ['temp:5\n', 'It sent "temp:5"'],
    ['1'.repeat(1000), 'without a line ending'],
  ])('gives an error and no sample for garbage or silence (%#)', async (text, problem) => {
    const { connection } = await devices.serial(printing(text));
    const samples: object[] = [];
    async function attempt() {
      const device = await connectDriver(lines, { connection, channels, silence_seconds: 0.3 });
      const error = await device.read().catch(String);
      await device.close();
      samples.push(...device.emitted);
      return error;
    }
    await expect.poll(attempt).toContain(problem);
    expect(samples).toEqual([]);
  });

  it('notices that it is unplugged, and opens it again once it is back', async () => {
    const { connection, unplug } = await devices.serial(printing('1,2\n'));
    const before = await connectDriver(lines, { connection, ...patient });
    await expect(connectDriver(lines, { connection, ...patient })).rejects.toThrow('Another instance or program');
    await unplug();
    await expect.poll(() => before.faults).toEqual([expect.stringContaining('was lost')]);
    await before.close();
    await devices.serial(printing('3,4\n'), connection.path);
    const after = await connectDriver(lines, { connection, ...patient });
    await expect.poll(() => after.emitted[0]).toEqual({ A: 3, B: 0.4 });
  });

  it.each([
    ['1,2,3', 'columns', ['3']],
    ['t:21.5C hum=40, soil moisture: 3', 'pairs', ['t', 'hum', 'soil moisture']],
    ['{"bme":{"t":21.5}}', 'json', ['bme.t']],
  ])('discovers the values in %s that have no channel yet', async (line, format, keys) => {
    const { connection } = await devices.serial(printing(`${line}\n`.repeat(10)));
    const found = await lines.discover!(patientConfig(lines, { connection, ...patient }), new AbortController().signal);
    expect(found.map(({ patch }) => patch)).toMatchObject(keys.map((key) => ({ format, channels: [{ key }] })));
  });
});
