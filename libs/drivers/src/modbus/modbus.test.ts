import { symlinkSync } from 'node:fs';
import { checkConformance } from '@labwatch/plugin-sdk';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import {
  configProblems,
  connectDriver,
  describeWithPymodbus,
  describeWithSocat,
  patientConfig,
  useDevices,
} from '../../../../apps/e2e/src/support/devices';
import { freePort } from '../../../../apps/e2e/src/support/ports';
import { planBlocks } from './blocks';
import { type DataType, TYPES } from './codec';
import modbus from './driver';
import { frameRtu } from './framing';
import { Register, sizeOf, wordsFor } from './register';

const devices = useDevices();
const open = (connection: object, registers: object[], more = {}) =>
  connectDriver(modbus, { connection, registers, ...more });

const ORDERS = ['ABCD', 'CDAB', 'BADC', 'DCBA'];
const SAMPLES: [type: DataType, address: number, value: number][] = [
  ['float32', 0, 229.01],
  ['uint16', 2, 0x8102],
  ['int16', 3, -1234],
  ['uint32', 4, 4_000_000_001],
  ['int32', 6, -123_456_789],
  ['uint64', 8, 2 ** 52 + 5],
  ['int64', 12, -(2 ** 40) - 3],
  ['float64', 16, -1.23456789e-7],
];
const level = { name: 'Level', table: 'input', address: 7 };
const setpoint = {
  name: 'Setpoint',
  address: 90,
  type: 'int16',
  scale: 0.1,
  offset: 5,
  output: true,
  min: -50,
  max: 50,
};
const relay = { name: 'Relay', table: 'coil', address: 9, output: true, safe_value: 0 };

function behavesOver(type: 'tcp' | 'rtu' | 'rtu_over_tcp') {
  let connection: any;
  beforeAll(async () => void (connection = await devices.pymodbus(type)));

  it('conforms', async () => {
    const settings = { connection, timeout_ms: 4000, registers: [level, setpoint, relay] };
    await expect.poll(() => checkConformance(modbus, settings, 60_000)).toEqual([]);
  });

  it('reads every type in every byte order as pymodbus wrote it', async () => {
    const rows = ORDERS.flatMap((order, at) =>
      SAMPLES.map(([type, address, value]) => ({
        name: `${type} ${order}`,
        type,
        order,
        address: 20 * at + address,
        value,
      })),
    );
    expect(await (await open(connection, rows)).read()).toEqual(
      Object.fromEntries(rows.map((row) => [row.name, row.value])),
    );
  });

  it('reads bits, scaled values and more registers than fit in one reply', async () => {
    const many = Array.from({ length: 300 }, (_, address) => ({ name: `r${address}`, table: 'input', address }));
    const device = await open(connection, [
      ...many,
      ...[8, 9, 10].map((address) => ({ name: `d${address}`, table: 'discrete', address })),
      ...[14, 15].map((bit) => ({ name: `b${bit}`, address: 2, bit })),
      { ...level, scale: 0.1, offset: -40 },
    ]);
    expect(await device.read()).toEqual({
      ...Object.fromEntries(many.map(({ name, address }) => [name, 1000 + address])),
      ...{ d8: 0, d9: 1, d10: 0, b14: 0, b15: 1, Level: 60.7 },
    });
  });

  it.each([false, true])('writes and reads back, with always_write_multiple %s', async (always_write_multiple) => {
    const flow = { name: 'Flow', address: 92, type: 'float32', order: 'CDAB', output: true, min: 0, max: 9 };
    const device = await open(connection, [setpoint, relay, flow, { name: 'Raw', address: 90, type: 'int16' }], {
      always_write_multiple,
    });
    for (const values of [
      { Setpoint: -7.3, Relay: 1, Flow: 1.1 },
      { Setpoint: 5, Relay: 0, Flow: 0 },
    ]) {
      for (const [name, value] of Object.entries(values)) await device.write(name, value);
      expect(await device.read()).toEqual({ ...values, Raw: values.Relay ? -123 : 0 });
    }
    await expect(device.write('Relay', 0.5)).rejects.toThrow('either on or off');
    await expect(device.write('Raw', 1)).rejects.toThrow('no output "Raw"');
  });

  it('puts an exception into plain words, and still reads the other registers', async () => {
    const device = await open(connection, [{ name: 'Volts', address: 40_001 }, level]);
    expect(await device.read()).toEqual({ Level: 1007 });
    expect(device.problem!()).toContain(
      'Cannot read holding register 40001 (Volts) of unit 1: the device has no such address.',
    );
  });

  it('never sends a write that was still waiting when its instance stopped', async () => {
    const [watcher, leaver] = [await open(connection, [relay]), await open(connection, [relay])];
    const write = expect(leaver.write('Relay', 1)).rejects.toThrow('aborted');
    await leaver.close();
    await write;
    expect(await watcher.read()).toEqual({ Relay: 0 });
  });

  // From here on, requests go unanswered. A stalled pymodbus drops the one after such a request, so these try again.
  it('lets units share the line, also when one is missing or leaves', async () => {
    const unit = (unit_id: number, timeout_ms = 2000) => open(connection, [level], { unit_id, timeout_ms });
    const [one, missing, three] = [await unit(1), await unit(2, 50), await unit(3)];
    await expect
      .poll(() => Promise.allSettled([one, missing, three].map((device) => device.read())))
      .toMatchObject([{ value: { Level: 1007 } }, { status: 'rejected' }, { value: { Level: 3007 } }]);
    await one.close();
    await expect.poll(three.read).toEqual({ Level: 3007 });
  });

  it('discovers the unit ids', async () => {
    const config = patientConfig(modbus, { connection, timeout_ms: 500, registers: [level] });
    let limitMs = 250;
    await expect
      .poll(() => modbus.discover!(config, AbortSignal.timeout((limitMs = Math.min(2 * limitMs, 4000)))))
      .toEqual(
        [1, 3].map((unit_id) => ({
          label: `Unit ${unit_id}`,
          detail: expect.stringContaining(`${unit_id}007`),
          patch: { unit_id },
        })),
      );
  });

  return () => connection;
}

describeWithPymodbus('against pymodbus', () => {
  describe('over TCP', () => {
    const connection = behavesOver('tcp');

    it('shows the value under each byte order when 229.01 V reads as nonsense', async () => {
      const device = await open(connection(), [relay, { name: 'Voltage', address: 20, type: 'float32' }]);
      expect(Math.abs((await device.read()).Voltage!)).toBeLessThan(1e-30);
      const { Voltage, ...others } = await device.alternatives!();
      expect(others).toEqual({});
      expect(Voltage.map(({ label }) => label.slice(0, 4))).toEqual(ORDERS);
      expect(Voltage[1]).toMatchObject({ value: 229.01, patch: { registers: { 1: { order: 'CDAB' } } } });
    });
  });

  describe('over RTU through a serial server', () => void behavesOver('rtu_over_tcp'));

  describeWithSocat('over RTU', () => {
    it('knows a port by its other name, and refuses to run it at two speeds', async () => {
      await (await open(connection(), [level])).read();
      const path = devices.newPath();
      symlinkSync(connection().path, path);
      expect(await (await open({ ...connection(), path }, [level])).read()).toEqual({ Level: 1007 });
      await expect(open({ ...connection(), path, baud_rate: 9600 }, [])).rejects.toThrow('other connection settings');
    });

    const connection = behavesOver('rtu');
  });
});

describe('a faulty device', () => {
  const replying = (reply: (request: Buffer) => Buffer) =>
    devices.tcp((socket) => socket.on('data', (request) => socket.write(reply(request))));
  const framed = (request: Buffer, ...bytes: number[]) => Buffer.of(...request.subarray(0, 5), bytes.length, ...bytes);

  it.each<[string, (request: Buffer) => Buffer]>([
    ['a flood of text', () => Buffer.from('HTTP/1.1 400 Bad Request\r\n'.repeat(100))],
    ['an empty frame', (request) => framed(request)],
    ["another unit's reply", (request) => framed(request, 9, 4, 2, 0, 1)],
    ['a wrong byte count', (request) => framed(request, 1, 4, 0, 0, 1)],
    ['a short reply', (request) => framed(request, 1, 4, 2, 0)],
  ])('gives an error and no value for %s', async (_what, reply) => {
    await expect((await open(await replying(reply), [level])).read()).rejects.toThrow('not a valid Modbus reply');
  });

  it('is not believed when it confirms another write than the one sent', async () => {
    const device = await open(await replying((request) => framed(request, 1, 5, 0, 9, 0, 0)), [relay]);
    await expect(device.write('Relay', 1)).rejects.toThrow('Cannot write coil 9 (Relay)');
  });

  it("has another request's reply passed over", async () => {
    const stale = Buffer.of(0xff, 0xff, 0, 0, 0, 5, 1, 4, 2, 0, 66);
    const device = await open(await replying((request) => Buffer.concat([stale, framed(request, 1, 4, 2, 0, 7)])), [
      level,
    ]);
    expect(await device.read()).toEqual({ Level: 7 });
  });

  it('is not shown as connected just because no register is configured', async () => {
    const device = await open(await devices.tcp(() => {}), [], { timeout_ms: 20 });
    await expect.poll(() => device.read().catch(String)).toContain('no reply within 20 ms');
  });

  it('has a gateway speak for a unit that is not there', async () => {
    const device = await open(await replying((request) => framed(request, 1, 0x83, 11)), []);
    await expect(device.read()).rejects.toThrow('the gateway got no reply from that unit id');
  });

  it('is named when it cannot be opened', async () => {
    const [port, path] = [await freePort(), devices.newPath()];
    await expect((await open({ type: 'tcp', host: '127.0.0.1', port }, [])).read()).rejects.toThrow(
      `Cannot open 127.0.0.1:${port}. The connection was refused.`,
    );
    await expect((await open({ type: 'rtu', path }, [])).read()).rejects.toThrow(
      `Cannot open ${path}. There is no such port.`,
    );
  });

  it('has its RTU reply found among noise, but not with a flipped bit', () => {
    const { findReply } = frameRtu(Buffer.from('010300000001840a', 'hex'));
    expect(findReply(Buffer.from('0001030103020000b844ff', 'hex'))?.toString('hex')).toBe('0103020000b844');
    expect(findReply(Buffer.from('0103020001b844', 'hex'))).toBeUndefined();
  });
});

it('groups reads within the limits, and covers each value whole', () => {
  const register = fc.record({
    name: fc.constant('r'),
    table: fc.constantFrom('holding', 'input', 'coil'),
    address: fc.nat(400),
    type: fc.constantFrom(...Object.keys(TYPES)),
  });
  const property = fc.property(
    fc.array(register, { size: 'medium' }),
    fc.nat(125),
    fc.integer({ min: 4, max: 125 }),
    (rows, gap, limit) => {
      const blocks = planBlocks(
        rows.map((row) => Register.parse(row)),
        gap,
        limit,
      );
      expect(blocks.flatMap(({ registers }) => registers)).toHaveLength(rows.length);
      return blocks.every(
        ({ table, address, count, registers }) =>
          (table === 'coil' || count <= limit) &&
          registers.every(
            (one) => one.table === table && one.address >= address && one.address + sizeOf(one) <= address + count,
          ),
      );
    },
  );
  fc.assert(property, { seed: 6, numRuns: 100 });
  const spread = [0, 1, 4].map((address) => Register.parse({ name: 'r', address }));
  expect([0, 1, 2].map((gap) => planBlocks(spread, gap, 125).length)).toEqual([2, 2, 1]);
});

it('never rounds a write across a limit', () => {
  const register = Register.parse({ name: 'r', address: 0, output: true, min: 0.4, max: 10.6 });
  expect([0.4, 5.5, 10.6].flatMap((value) => wordsFor(register, value))).toEqual([1, 6, 10]);
});

it.each<[object, string]>([
  [{ ...setpoint, max: undefined }, 'max: An output needs an upper limit'],
  [{ ...setpoint, max: 5000 }, 'max: Is 49950 before scaling'],
  [{ ...setpoint, safe_value: 51 }, 'safe_value: Must be between'],
  [{ ...setpoint, table: 'input' }, 'output: Modbus cannot write to input registers'],
  [{ ...setpoint, bit: 1 }, 'output: One bit'],
  [{ ...relay, safe_value: 0.5 }, 'safe_value: A coil'],
  [{ ...relay, output: false }, 'safe_value: Only an output'],
  [{ ...level, name: 'Other', address: 65_535, type: 'float32' }, 'address: A float32 here'],
  [{ ...level, name: 'Other', bit: 16 }, 'bit: A uint16 has no bit 16'],
  [level, 'name: Is already in use'],
])('refuses the register %j', (register, problem) => {
  const settings = { connection: { type: 'rtu', path: 'tty' }, registers: [level, register] };
  expect(configProblems(modbus, settings)).toEqual([expect.stringContaining(`registers.1.${problem}`)]);
});

it('refuses the broadcast address on RTU', () => {
  expect(configProblems(modbus, { connection: { type: 'rtu', path: 'tty' }, unit_id: 0 })).toEqual([
    expect.stringContaining('broadcast'),
  ]);
});
