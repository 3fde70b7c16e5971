import { randomUUID } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { useServer } from '../support/server';

const lab = useServer();

async function create(fields: object = {}) {
  const body = { plugin_id: 'simulated', instance_name: randomUUID(), ...fields };
  const path = `/plugins/${(await lab.admin.post('/plugins', body)).public_id}`;
  const instance = await lab.admin.get(path);
  const eventOf = (id: string) => instance.channel_mappings.find((m: any) => m.channel_id === id).event_public_id;
  return { ...instance, path, eventOf };
}
const write = async (event_public_id: string, value = 1) =>
  (await lab.admin.call('POST', '/datapoints', { event_public_id, value })).status;
const channel = { channel_id: 'extra', channel_name: 'Extra', direction: 'input', unit: 'V' };

it('creates no instance by itself without a local agent', async () => {
  expect((await lab.admin.get('/plugins')).total).toBe(0);
});

it('lists the bundled drivers with their config schemas, and their package', async () => {
  const available = await lab.admin.get('/plugins/available');
  expect(available.map((plugin: any) => plugin.id)).toEqual(expect.arrayContaining(['system', 'simulated', 'push']));
  for (const plugin of available) expect(plugin.config_schema.properties.poll_interval_ms.default).toBe(1000);
  expect(await lab.admin.get('/plugins/packages')).toMatchObject([
    { source: 'bundled', removable: false, plugin_ids: available.map((plugin: any) => plugin.id) },
  ]);
});

it('lets viewers read and only admins change', async () => {
  const [{ path }, operator, viewer] = [
    await create(),
    await lab.userWithRole('operator'),
    await lab.userWithRole('viewer'),
  ];
  expect(await viewer.get(`${path}/channels`)).toHaveLength(9);
  for (const [method, route] of [
    ['POST', '/plugins'],
    ['POST', '/plugins/demo'],
    ['PUT', path],
    ['DELETE', path],
    ['POST', `${path}/channels`],
  ]) {
    expect((await operator.call(method, route, {})).status, `${method} ${route}`).toBe(403);
  }
});

describe('an instance', () => {
  it('comes with an event for each channel', async () => {
    const rig = await create({ instance_name: 'Rig A' });
    expect(rig).toMatchObject({ status: 'inactive', enabled: true, demo_mode: false, error_message: null });
    expect(await lab.admin.get(`/events/${rig.eventOf('heater_power')}`)).toMatchObject({
      name: 'Rig A – Heater power',
      type: 'actuator',
      unit: '%',
      min_value: 0,
      max_value: 100,
    });
    expect((await lab.admin.get('/plugins?q=rig a')).data).toMatchObject([{ channel_mappings: rig.channel_mappings }]);
    expect((await create({ auto_create_events: false })).eventOf('humidity')).toBeNull();
  });

  it('leaves its measurements behind, and a new one of the same name takes them up', async () => {
    const first = await create();
    const event = first.eventOf('humidity');
    expect(await write(event)).toBe(201);
    await lab.admin.delete(first.path);
    expect(await write(event)).toBe(409);
    expect((await lab.admin.get(`/datapoints?event_public_id=${event}`)).total).toBe(1);
    expect((await create({ instance_name: first.instance_name })).eventOf('humidity')).toBe(event);
  });

  it('has a unique name, also in a race', async () => {
    const body = { plugin_id: 'simulated', instance_name: 'Contested' };
    const replies = await Promise.all([1, 2, 3].map(() => lab.admin.call('POST', '/plugins', body)));
    expect(replies.map(({ status }) => status).sort()).toEqual([201, 409, 409]);
    expect((await lab.admin.call('PUT', (await create()).path, body)).status).toBe(409);
  });

  it.each([
    ['{"poll_interval_ms": 10}', 'config_json.poll_interval_ms'],
    ['[]', 'config_json'],
    ['{', 'config_json'],
  ])('refuses the config %s', async (config_json, path) => {
    const refusal = { status: 422, body: { detail: expect.stringContaining(path), errors: [{ path }] } };
    const body = { plugin_id: 'system', instance_name: 'Bad', config_json };
    expect(await lab.admin.call('POST', '/plugins', body)).toMatchObject(refusal);
    expect(await lab.admin.call('PUT', (await create()).path, { config_json })).toMatchObject(refusal);
  });

  it('may belong to an outside controller, whose outputs are only stored', async () => {
    expect(await create({ plugin_id: 'revpi', config_json: '{"poll_interval_ms": 1}' })).toMatchObject({
      status: 'inactive',
      channel_mappings: [],
    });
    expect(await write((await create()).eventOf('heater_power'), 500)).toBe(201);
  });

  it('takes samples only while it is enabled', async () => {
    const rig = await create();
    await lab.admin.put(rig.path, { enabled: false });
    expect(await write(rig.eventOf('humidity'))).toBe(409);
    await lab.admin.put(rig.path, { enabled: true });
    expect(await write(rig.eventOf('humidity'))).toBe(201);
  });

  it.each(['nonsense', randomUUID()])('is not found under an unknown id (%#)', async (id) => {
    for (const [method, path] of [
      ['GET', ''],
      ['PUT', ''],
      ['DELETE', ''],
      ['GET', '/channels'],
      ['DELETE', `/channels/${id}`],
    ]) {
      expect((await lab.admin.call(method, `/plugins/${id}${path}`, method === 'PUT' ? {} : undefined)).status).toBe(
        404,
      );
    }
  });
});

describe('a mapping', () => {
  it('links an event for as long as it names it', async () => {
    const { path } = await create({ plugin_id: 'revpi' });
    const event = await lab.admin.pushEvent('Mapped by hand', { push: false });
    const mapping = `${path}/channels/${(await lab.admin.post(`${path}/channels`, channel)).public_id}`;
    expect(await write(event)).toBe(409);
    await lab.admin.put(mapping, { event_public_id: event });
    await lab.admin.put(mapping, { unit: 'mV' });
    expect(await lab.admin.get(`${path}/channels`)).toMatchObject([{ ...channel, unit: 'mV', event_public_id: event }]);
    expect(await write(event)).toBe(201);
    await lab.admin.delete(mapping);
    expect(await write(event)).toBe(409);
  });

  it('needs a free channel id, a known event and its own instance', async () => {
    const [rig, other] = [await create(), await create()];
    const add = async (fields: object) =>
      (await lab.admin.call('POST', `${rig.path}/channels`, { ...channel, ...fields })).status;
    expect(await add({ channel_id: 'humidity' })).toBe(409);
    expect(await add({ event_public_id: 'nonsense' })).toBe(404);
    expect((await lab.admin.call('DELETE', `${other.path}/channels/${rig.channel_mappings[0].public_id}`)).status).toBe(
      404,
    );
  });
});

it('links pushed events to one push instance, even in a race and with its name taken', async () => {
  await create({ instance_name: 'Push' });
  const events = await Promise.all([1, 2, 3, 4].map((n) => lab.admin.pushEvent(`Pushed ${n}`)));
  const pushInstances = async () =>
    (await lab.admin.get('/plugins?page_size=100')).data.filter((i: any) => i.plugin_id === 'push');
  const [push, ...others] = await pushInstances();
  expect([push.status, push.channel_mappings.length, others]).toEqual(['connected', 4, []]);
  expect(await write(events[0])).toBe(201);
  await lab.admin.put(`/plugins/${push.public_id}`, { enabled: false });
  expect(await pushInstances()).toMatchObject([{ status: 'inactive' }]);
});

it('adds the demo rig and its dashboard on request, and not twice', async () => {
  const [first, second] = await Promise.all([lab.admin.post('/plugins/demo'), lab.admin.post('/plugins/demo')]);
  expect(second.public_id).toBe(first.public_id);
  const { widgets } = await lab.admin.get(`/dashboards/${first.public_id}`);
  expect(widgets.filter((widget: any) => widget.widget_type === 'setpoint')).toHaveLength(2);
  expect(widgets.filter((widget: any) => !widget.event_public_id)).toEqual([]);
});

it("closes the agents' socket on a user's token", async () => {
  const socket = await lab.admin.socket('/ws/agent');
  expect([await socket.closed, socket.frames]).toEqual([1008, []]);
});
