import type { RequestListener } from 'node:http';
import { bundledDrivers } from '@labwatch/drivers';
import { checkConformance } from '@labwatch/plugin-sdk';
import { describe, expect, onTestFinished, test } from 'vitest';
import { guarded, serveDevice } from '../support/json-device';
import { useServer } from '../support/server';

const driver = bundledDrivers.get('http-json')!;
const TOKEN = 'Bearer s3cret-91c4';
const inputs = [{ name: 'power', path: 'meters[0].power', unit: 'W', scale: 10 }];
const meter = guarded(TOKEN, () => ({ meters: [{ power: 4.2, volts: '229.01' }], name: 'Plug' }));

describe('the HTTP JSON driver', () => {
  /** The driver's own timeout is short enough for a stalled machine to reach it, hence the polling. */
  const problems = (settings: object) => expect.poll(() => checkConformance(driver, { inputs, ...settings }, 60_000));

  test('conforms', async () => {
    await problems({ url: await serveDevice(meter), auth: { value: TOKEN } }).toEqual([]);
  });

  test.each<[string, RequestListener, object?]>([
    ['status 401. Check the authentication header', meter],
    ['Redirects are not followed', (_request, reply) => reply.writeHead(302, { Location: '/other' }).end()],
    ['The reply is not JSON', (_request, reply) => reply.end('<html>')],
    ['holds no number for power', (_request, reply) => reply.end('{"meters":[{"power":""}]}')],
    ['larger than 1 KB', (_request, reply) => reply.write(' '.repeat(2000)), { max_reply_kb: 1 }],
    ['within 100 ms', () => {}, { timeout_ms: 100 }],
    ['within 150 ms', (_request, reply) => reply.write('12'), { timeout_ms: 150 }],
  ])('says "%s"', async (message, listener, settings) => {
    await problems({ url: await serveDevice(listener), ...settings }).toEqual([expect.stringContaining(message)]);
  });
});

describe('an instance', () => {
  const lab = useServer({ LOCAL_AGENT: 'true' });
  const draft = (config: object, more = {}) => ({
    plugin_id: 'http-json',
    config_json: JSON.stringify(config),
    ...more,
  });
  const tried = (body: object) => expect.poll(async () => (await lab.admin.call('POST', '/plugins/test', body)).body);

  async function create(instance_name: string, config: object, more = {}) {
    const { public_id: id } = await lab.admin.post('/plugins', draft(config, { instance_name, ...more }));
    onTestFinished(async () => void (await lab.admin.delete(`/plugins/${id}`)));
    const change = (next: object) => lab.admin.call('PUT', `/plugins/${id}`, { config_json: JSON.stringify(next) });
    return { id, change, read: () => lab.admin.get(`/plugins/${id}`) };
  }

  test('keeps its secret encrypted and unreadable, also through changes that leave it out', async () => {
    const url = await serveDevice(meter);
    const plug = await create('Secret', { url, inputs, auth: { value: TOKEN } });
    expect((await plug.change({ url, inputs, auth: {}, timeout_ms: 4000 })).status).toBe(200);
    await expect.poll(plug.read).toMatchObject({ status: 'connected', stored_secrets: ['auth.value'] });
    const visible = [await lab.admin.get('/plugins'), await lab.sql('SELECT * FROM plugin_instances'), lab.output()];
    expect(JSON.stringify(visible)).not.toContain('s3cret');

    const own = { instance_public_id: plug.id };
    await tried(draft({ url, inputs, auth: {} }, own)).toMatchObject({
      error: null,
      source: 'draft',
      channels: [{ value: 42 }],
    });
    await tried(draft({ url, inputs, auth: { value: 'other' } }, own)).toMatchObject({
      error: expect.stringContaining('401'),
    });

    expect((await plug.change({ url, inputs, auth: { value: null } })).body.errors).toMatchObject([
      { path: 'config_json.auth.value' },
    ]);
    await plug.change({ url, inputs });
    await expect.poll(plug.read).toMatchObject({ status: 'error', stored_secrets: [] });
  });

  test('lends its readings to a test of the same config', async () => {
    const config = { url: await serveDevice(meter), inputs, auth: { value: TOKEN } };
    await create('Held', config);
    await tried(draft(config)).toMatchObject({
      error: null,
      source: 'running',
      channels: [{ name: 'power', value: 42 }],
    });
  });

  test('records nothing from garbage', async () => {
    const broken = await create('Broken', { url: await serveDevice((_request, reply) => reply.end('\0\xff')), inputs });
    await expect.poll(broken.read).toMatchObject({ status: 'error', error_message: 'The reply is not JSON.' });
    const [{ event_public_id }] = (await broken.read()).channel_mappings;
    expect((await lab.admin.get(`/datapoints?event_public_id=${event_public_id}`)).data).toEqual([]);
  });

  test("maps new channels as it did the first, and keeps the user's own edits", async () => {
    const url = await serveDevice(meter);
    const plug = await create('Manual', { url, inputs }, { enabled: false, auto_create_events: false });
    const [first] = (await plug.read()).channel_mappings;
    await lab.admin.delete(`/plugins/${plug.id}/channels/${first.public_id}`);
    await plug.change({ url, inputs: [...inputs, { name: 'volts' }] });
    expect((await plug.read()).channel_mappings).toMatchObject([{ channel_id: 'volts', event_public_id: null }]);
  });

  test('only an admin may try a config, and a bad one is refused at its field', async () => {
    const url = await serveDevice(meter);
    const operator = await lab.userWithRole('operator');
    for (const route of ['/plugins/test', '/plugins/discover']) {
      const faults = async (body: object) => (await lab.admin.call('POST', route, body)).body.errors;
      expect((await operator.call('POST', route, draft({ url }))).status).toBe(403);
      expect(await faults(draft({ url: url.replace('//', '//me:pw@') }))).toMatchObject([{ path: 'config_json.url' }]);
      expect(await faults(draft({ url, inputs: [...inputs, ...inputs] }))).toMatchObject([
        { path: 'config_json.inputs.1.name' },
      ]);
      expect(await faults({ plugin_id: 'push' })).toMatchObject([{ path: 'plugin_id' }]);
    }
  });
});
