import { bundledDrivers } from '@labwatch/drivers';
import { beforeAll, expect, it } from 'vitest';
import { connectDriver, describeWithPymodbus, useDevices } from '../support/devices';
import { useServer } from '../support/server';

const lab = useServer({ LOCAL_AGENT: 'true' });
const devices = useDevices();

const registers = [
  { name: 'Voltage', address: 20, type: 'float32', order: 'CDAB', unit: 'V' },
  { name: 'Heater', address: 90, scale: 0.1, output: true, min: 0, max: 100, safe_value: 5 },
];

async function create(instance_name: string, connection: object) {
  const config_json = JSON.stringify({ connection, registers, poll_interval_ms: 100, timeout_ms: 500 });
  const { public_id } = await lab.admin.post('/plugins', { plugin_id: 'modbus', instance_name, config_json });
  const path = `/plugins/${public_id}`;
  const mappings = await lab.admin.get(`${path}/channels`);
  const event = (name: string) => mappings.find((mapping: any) => mapping.channel_id === name).event_public_id;
  const samples = (name: string) => lab.admin.get(`/datapoints?event_public_id=${event(name)}`);
  return { path, event, samples, state: () => lab.admin.get(path) };
}

describeWithPymodbus('a Modbus meter behind the agent', () => {
  let direct: any;
  let cable: Awaited<ReturnType<typeof devices.cable>>;
  let meter: Awaited<ReturnType<typeof create>>;
  beforeAll(async () => {
    direct = await devices.pymodbus('tcp');
    cable = await devices.cable(direct.port);
  });

  it('is recorded', async () => {
    meter = await create('Meter', cable.connection);
    await expect.poll(async () => (await meter.samples('Voltage')).data[0]?.value).toBe(229.01);
  });

  it('is in error while a pulled cable leaves its socket half open, and recovers by itself', async () => {
    cable.pull();
    await expect
      .poll(meter.state)
      .toMatchObject({ status: 'error', error_message: expect.stringContaining('no reply within 500 ms') });
    const { total } = await meter.samples('Voltage');
    cable.plugIn();
    await expect.poll(meter.state).toMatchObject({ status: 'connected', error_message: null });
    await expect.poll(async () => (await meter.samples('Voltage')).total).toBeGreaterThan(total + 2);
  });

  it('takes a command, and goes to its safe value when it is disabled', async () => {
    const observer = await connectDriver(bundledDrivers.get('modbus')!, { connection: direct, registers });
    const body = { event_public_id: meter.event('Heater'), value: 42.5 };
    // A command expires if the machine stalls, and a user would then send it again.
    await expect.poll(async () => (await lab.admin.call('POST', '/datapoints', body)).status).toBe(201);
    expect(await observer.read()).toMatchObject({ Heater: 42.5 });
    await lab.admin.put(meter.path, { enabled: false });
    await expect.poll(observer.read).toMatchObject({ Heater: 5 });
  });

  it('gives an error status and no sample when it sends garbage', async () => {
    const babbler = await create(
      'Babbler',
      await devices.tcp((socket) => socket.on('data', () => socket.write('220 hello\r\n'))),
    );
    await expect
      .poll(babbler.state)
      .toMatchObject({ status: 'error', error_message: expect.stringContaining('not a valid Modbus reply') });
    expect((await babbler.samples('Voltage')).total).toBe(0);
  });
});
