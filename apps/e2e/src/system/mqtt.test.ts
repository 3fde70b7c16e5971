import { bundledDrivers } from '@labwatch/drivers';
import { checkConformance } from '@labwatch/plugin-sdk';
import { expect, onTestFinished, test } from 'vitest';
import { connectDriver, useDevices } from '../support/devices';
import { describeWithMosquitto, LOGIN, useMosquitto } from '../support/mosquitto';
import { useServer } from '../support/server';

const driver = bundledDrivers.get('mqtt')!;

describeWithMosquitto('the MQTT driver', () => {
  const broker = useMosquitto();
  const devices = useDevices();
  const lab = useServer({ LOCAL_AGENT: 'true' });
  const settings = (more: object) => ({ host: '127.0.0.1', port: broker.port, login: LOGIN, ...more });
  const json = (more: object) => JSON.stringify(settings({ poll_interval_ms: 100, ...more }));

  const open = (more: object) => connectDriver(driver, settings(more));

  async function device(filter = 'unused', options = {}) {
    const client = await broker.client(options);
    const heard: string[] = [];
    client.on('message', (_topic, payload) => heard.push(String(payload)));
    await client.subscribeAsync(filter, { qos: 1 });
    const say = (topic: string, payload: string | Buffer, retain = false) =>
      client.publishAsync(topic, payload, { qos: 1, retain });
    return { client, heard, say };
  }

  async function instance(instance_name: string, more: object) {
    const { public_id: id } = await lab.admin.post('/plugins', {
      plugin_id: 'mqtt',
      instance_name,
      config_json: json(more),
    });
    onTestFinished(async () => void (await lab.admin.delete(`/plugins/${id}`)));
    const read = () => lab.admin.get(`/plugins/${id}`);
    const values = async (channel: string): Promise<number[]> => {
      const mapping = (await read()).channel_mappings.find(
        (each: { channel_id: string }) => each.channel_id === channel,
      );
      const { data } = await lab.admin.get(`/datapoints?page_size=100&event_public_id=${mapping.event_public_id}`);
      return data.map((point: { value: number }) => point.value);
    };
    return { id, read, values, status: async () => (await read()).status };
  }

  test.each(['3.1.1', '5'])('conforms over MQTT %s, with a device that reports its state', async (protocol) => {
    const relay = await device('relay/set');
    relay.client.on('message', (_topic, payload) => void relay.say('relay/state', `{"POWER":"${String(payload)}"}`));
    const output = {
      name: 'relay',
      topic: 'relay/set',
      payload: '{ON_OFF}',
      state_topic: 'relay/state',
      path: 'POWER',
      min: 0,
      max: 1,
    };
    expect(await checkConformance(driver, settings({ protocol, outputs: [output] }), 60_000)).toEqual([]);
    await expect.poll(() => relay.heard).toEqual(['ON', 'OFF']);
  });

  test('follows wildcards and JSON paths, scales, and skips what is retained or absent', async () => {
    const { say } = await device();
    await say('room/old/air', '{"t":[{"raw":1}]}', true);
    const { emitted } = await open({
      inputs: [
        { name: 't', topic: 'room/+/air', path: 't[0].raw', scale: 0.1, offset: -5 },
        { name: 'bare', topic: 'bare/#' },
      ],
    });
    await say('room/a/air', '{"t":[{"raw":253}]}');
    await say('room/a/air', '{"battery":80}');
    await say('bare/x/y', ' 1.5e3\n');
    await expect.poll(() => emitted).toEqual([{ t: 20.3 }, { bare: 1500 }]);
  });

  test('leaves no command at the broker for a device that is away', async () => {
    const session = { clientId: 'sleeper', clean: false };
    await (await device('heater/set', session)).client.endAsync();
    const connection = await open({
      outputs: [{ name: 'heater', topic: 'heater/set', payload: '{"p":{value}}', scale: 0.1, min: 0, max: 100 }],
    });
    await connection.write('heater', 80);
    const back = await device('heater/set', session);
    await connection.write('heater', 0.3);
    await expect.poll(() => back.heard).toEqual(['{"p":3}']);
  });

  test('uses TLS with a CA and a client certificate, and explains a refusal', async () => {
    const { cert, key } = broker.certificate;
    const secure = (tls: object) => open({ port: broker.tlsPort, tls });
    const connection = await secure({ ca: cert.replaceAll('\n', ''), cert, key: key.replaceAll('\n', ' ') });
    expect(await connection.read()).toEqual({});
    await expect(secure({ cert, key })).rejects.toThrow('The certificate is not trusted');
    await expect(open({ login: { ...LOGIN, password: 'wrong' } })).rejects.toThrow('refused the login');
  });

  test('subscribes as configured after the broker restarts and after the topics are edited', async () => {
    const kept = { name: 'kept', topic: 'edit/kept' };
    const rig = await instance('Edited', {
      inputs: [kept, { name: 'moved', topic: 'edit/old' }, { name: 'gone', topic: 'edit/gone' }],
    });
    await expect.poll(rig.status).toBe('connected');
    await broker.stop();
    await expect.poll(rig.status).toBe('error');
    await broker.start();
    const { say } = await device();
    const arrives = (topic: string, channel: string, value: number) =>
      expect.poll(() => say(topic, String(value)).then(() => rig.values(channel))).toContain(value);
    await arrives('edit/old', 'moved', 1);

    const inputs = [kept, { name: 'moved', topic: 'edit/new', unit: 'V' }, { name: 'added', topic: 'edit/added' }];
    await lab.admin.put(`/plugins/${rig.id}`, { config_json: json({ login: { username: LOGIN.username }, inputs }) });
    expect((await rig.read()).channel_mappings).toEqual(
      expect.arrayContaining([expect.objectContaining({ channel_id: 'moved', unit: 'V' })]),
    );
    expect((await rig.read()).channel_mappings).toHaveLength(3);
    await arrives('edit/added', 'added', 2);
    await say('edit/old', '3');
    await arrives('edit/new', 'moved', 4);
    expect(new Set(await rig.values('moved'))).toEqual(new Set([1, 4]));
  });

  test('notices a pulled cable that leaves its socket half open, and recovers', async () => {
    const cable = await devices.cable(broker.port);
    const rig = await instance('Cabled', { port: cable.connection.port });
    await expect.poll(rig.status).toBe('connected');
    cable.pull();
    await expect.poll(rig.status).toBe('error');
    cable.plugIn();
    await expect.poll(rig.status).toBe('connected');
  });

  test('garbage gives an error and no sample, and the other channels go on', async () => {
    const rig = await instance('Noisy', {
      inputs: [
        { name: 'bad', topic: 'noisy/bad' },
        { name: 'good', topic: 'noisy/good' },
      ],
    });
    const { say } = await device();
    await expect
      .poll(() => say('noisy/bad', Buffer.from([0, 255, 7])).then(rig.read))
      .toMatchObject({
        status: 'error',
        error_message: expect.stringContaining('"noisy/bad" holds no number'),
      });
    for (const garbage of ['NaN', '1e999', '12abc', '{"a":', '[]']) await say('noisy/bad', garbage);
    await expect.poll(() => say('noisy/good', '7').then(() => rig.values('good'))).toContain(7);
    expect(await rig.values('bad')).toEqual([]);
    await say('noisy/bad', '1');
    await expect.poll(rig.status).toBe('connected');
  });

  test('a connection test moves no output, not even to its safe value', async () => {
    const valve = await device('valve/set');
    await valve.say('valve/state', '40', true);
    await valve.say('valve/flow', '2', true);
    const config_json = json({
      record_retained: true,
      inputs: [{ name: 'flow', topic: 'valve/flow' }],
      outputs: [{ name: 'valve', topic: 'valve/set', state_topic: 'valve/state', min: 0, max: 100, safe_value: 0 }],
    });
    await expect
      .poll(() => lab.admin.post('/plugins/test', { plugin_id: 'mqtt', config_json }))
      .toMatchObject({ error: null, source: 'draft', channels: [{ value: 2 }, { value: 40 }] });
    await valve.say('valve/set', 'end');
    await expect.poll(() => valve.heard).toEqual(['end']);
  });

  test('discovers the numbers that the config does not read yet', async () => {
    const { say } = await device();
    await say('found/air', '{"PM2.5":12,"known":1,"name":"x","list":[true]}', true);
    await say('found/text', 'hello', true);
    const config = driver.config.parse(
      settings({
        discovery_filter: 'found/#',
        inputs: [{ name: 'found/air PM2.5', topic: 'found/air', path: 'known' }],
      }),
    );
    const patches = async () => (await driver.discover!(config, AbortSignal.timeout(1000))).map(({ patch }) => patch);
    await expect
      .poll(patches)
      .toEqual([
        { inputs: [{ name: 'found/air PM2.5 2', topic: 'found/air', path: '["PM2.5"]' }] },
        { inputs: [{ name: 'found/air list 0', topic: 'found/air', path: 'list[0]' }] },
      ]);
  });
});
