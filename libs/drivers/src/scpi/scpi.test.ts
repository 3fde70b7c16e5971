import type { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { checkConformance } from '@labwatch/plugin-sdk';
import { describe, expect, it } from 'vitest';
import { configProblems, connectDriver, describeWithSocat, useDevices } from '../../../../apps/e2e/src/support/devices';
import scpi from './driver';
import { parseReply } from './reply';

const devices = useDevices();

/** A power supply that takes up to 30 V. It answers SLOW? only when the next message comes. */
function supply() {
  const heard: string[] = [];
  let [volts, errors, owed] = [0, ['-113,"Undefined header"'], ''];
  const replies: Record<string, (() => string | undefined) | undefined> = {
    '*IDN?': () => 'Example,PSU-1,0,1.0',
    '*CLS': () => void (errors = []),
    'SYST:ERR?': () => errors.shift() ?? '+0,"No error"',
    'VOLT?': () => volts.toExponential(5).toUpperCase(),
    'READ?': () => '+1.5E-03ADC,+9.90000000E+37,ON',
    'SLOW?': () => void (owed = '666\r\n'),
    'JUNK?': () => '\u0000\u00ff12',
    'TWICE?': () => '1\n2',
    'FLOOD?': () => '1'.repeat(5000),
  };
  function serve(socket: Socket) {
    const lines = createInterface({ input: socket }).on('error', () => {});
    lines.on('line', (line) => {
      heard.push(line);
      socket.write(owed);
      owed = '';
      const wanted = Number(/^VOLT (.*)/.exec(line)?.[1]);
      if (wanted <= 30) volts = wanted;
      if (wanted > 30) errors.push('-222,"Data out of range"');
      const reply = replies[line]?.();
      if (reply) socket.write(`${reply}\r\n`);
    });
  }
  return { serve, heard };
}

const voltage = { name: 'Voltage', query: 'VOLT?', set: 'VOLT {value}', min: 0, max: 30, safe_value: 0 };

function behavesOver(attach: (serve: (socket: Socket) => void) => Promise<object>) {
  async function open(channels: object[], more = {}) {
    const { serve, heard } = supply();
    return { heard, ...(await connectDriver(scpi, { connection: await attach(serve), channels, ...more })) };
  }

  it('conforms', async () => {
    const settings = { connection: await attach(supply().serve), timeout_ms: 4000, channels: [voltage] };
    await expect.poll(() => checkConformance(scpi, settings, 60_000)).toEqual([]);
  });

  it('sends a shared query once, and gives no sample for an overflow', async () => {
    const channels = ['Current', 'Open', 'On'].map((name, at) => ({
      name,
      query: 'READ?',
      field: at + 1,
      scale: at ? 1 : 1000,
    }));
    const device = await open(channels, { setup: ['SYST:REM'], terminator: 'CRLF' });
    expect(await device.read()).toStrictEqual({ Current: 1.5, Open: undefined, On: 1 });
    expect(device.heard).toEqual(['*IDN?', '*CLS', 'SYST:REM', 'SYST:ERR?', 'READ?']);
  });

  it('fails a command that the instrument refuses, and carries on', async () => {
    const device = await open([{ ...voltage, max: 60 }]);
    await device.write('Voltage', 12.5);
    await expect(device.write('Voltage', 45)).rejects.toThrow('answered VOLT 45 with -222,"Data out of range"');
    expect(await device.read()).toEqual({ Voltage: 12.5 });
  });

  it.each([
    ['JUNK?', 'has no number in field 1'],
    ['FLOOD?', 'without ending the line'],
  ])('gives an error and no value for %s', async (query, problem) => {
    await expect((await open([{ name: 'Bad', query }])).read()).rejects.toThrow(problem);
  });

  it('ends the conversation when a line comes unasked', async () => {
    const device = await open([{ name: 'Bad', query: 'TWICE?' }]);
    await device.read();
    await expect.poll(() => device.faults).toEqual([expect.stringContaining('"2" unasked')]);
    await expect(device.read()).rejects.toThrow('unasked');
  });

  it('never takes a late reply for the next query, even on the next connection', async () => {
    const { serve, heard } = supply();
    const connection = await attach(serve);
    const impatient = {
      connection,
      timeout_ms: 20,
      identify: false,
      channels: [{ name: 'Slow', query: 'SLOW?' }, voltage],
    };
    let first!: Awaited<ReturnType<typeof connectDriver>>;
    await expect.poll(async () => (first = await connectDriver(scpi, impatient))).toBeDefined();
    await expect(first.read()).rejects.toThrow('No valid reply to SLOW? came within 20 ms');
    await expect(first.write('Voltage', 1)).rejects.toThrow('No valid reply');
    await expect.poll(() => heard).toEqual(['SLOW?']);
    await first.close();
    expect(await (await connectDriver(scpi, { connection, channels: [voltage] })).read()).toEqual({ Voltage: 0 });
  });
}

describe('over TCP', () => behavesOver(devices.tcp));
describeWithSocat('over a serial port', () => behavesOver(async (serve) => (await devices.serial(serve)).connection));

it.each([
  ['+1.25E+01', [12.5]],
  ['-.5 V;"7"', [-0.5, 7]],
  ['9.91E37,-9.9E+37,NAN,off', [NaN, NaN, NaN, 0]],
  ['1.2.3,0x1F,,1.5E,ERROR', Array(5).fill(undefined)],
])('reads the reply %s', (reply, values) => expect(parseReply(reply)).toEqual(values));

it.each<[object, string]>([
  [{ name: 'A' }, 'query: Needs a query'],
  [{ name: 'A', query: 'OUTP ON' }, 'query: A query has'],
  [{ name: 'A', query: 'VOLT?\nOUTP ON' }, 'query: Must be one line'],
  [{ ...voltage, set: 'VOLT 5' }, 'set: Must contain {value}'],
  [{ ...voltage, set: 'VOLT {value};VOLT?' }, 'set: Must not be a query'],
  [{ ...voltage, min: undefined }, 'min: An output needs'],
])('refuses the channel %j', (channel, problem) => {
  const settings = { connection: { type: 'serial', path: 'tty' }, channels: [channel] };
  expect(configProblems(scpi, settings)).toEqual([expect.stringContaining(`channels.0.${problem}`)]);
});
