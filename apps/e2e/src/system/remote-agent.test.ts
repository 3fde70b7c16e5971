import { once } from 'node:events';
import { statSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { Spool } from '../../../agent/src/spool';
import { enrol } from '../support/agents';
import { DAY, MINUTE } from '../support/samples';
import { useServer } from '../support/server';
import { addWebhook } from '../support/webhooks';

const lab = useServer({ STATUS_SETTLE_SECONDS: '0.1' });
const REBOOTED = { NODE_OPTIONS: `--import=${new URL('../support/rebooted.preload.mjs', import.meta.url).href}` };

async function addInstance(instance_name: string, agent_public_id: string, plugin_id = 'simulated', config = {}) {
  const config_json = JSON.stringify({ poll_interval_ms: 50, ...config });
  const { public_id: id } = await lab.admin.post('/plugins', {
    plugin_id,
    instance_name,
    agent_public_id,
    config_json,
  });
  const read = () => lab.admin.get(`/plugins/${id}`);
  return { id, read, event: (await read()).channel_mappings[0].event_public_id as string };
}

/** Oldest first. */
async function samplesOf(event: string): Promise<{ value: number; timestamp: string }[]> {
  const body = { event_public_ids: [event], minutes: 60, max_points: 2000 };
  return (await lab.admin.post('/datapoints/series', body))[event];
}

/** An instrument whose reading is the number of times it was read before. */
async function startCounter() {
  const readAt: number[] = [];
  const server = createServer((_, response) => response.end(JSON.stringify({ n: readAt.push(Date.now()) - 1 })));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  async function more(count: number) {
    const goal = readAt.length + count;
    await expect.poll(() => readAt.length).toBeGreaterThanOrEqual(goal);
  }
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { readAt, more, config: { url, inputs: [{ id: 'n', name: 'Count', path: 'n' }] } };
}

/** Speaks the protocol in place of an agent. */
async function dial(token: string) {
  const ws = new WebSocket(`${lab.url.replace('http', 'ws')}/ws/agent`, {
    headers: { authorization: `Bearer ${token}` },
  });
  onTestFinished(() => ws.terminate());
  const frames: any[] = [];
  const send = (frame: object) => ws.send(JSON.stringify(frame));
  ws.on('message', (data) => {
    const frame = JSON.parse(String(data));
    frames.push(frame);
    if (frame.type === 'request') send({ type: 'result', id: frame.id, result: null });
  });
  const closed = once(ws, 'close').then(([code]) => code);
  await once(ws, 'open');
  let lastSeq = 0;
  return {
    closed,
    instances: () => frames.findLast(({ type }) => type === 'configure')?.configuration.instances.map(({ id }) => id),
    report(instances: object[]) {
      const body = { instances, version: '1.0.0', spooled_samples: 0, lost_samples: 0, clock_offset_ms: 0 };
      send({ type: 'report', kind: 'status', body });
    },
    async write(event_id: string, ms: number, value: number) {
      const seq = ++lastSeq;
      send({ type: 'samples', seq, series: [{ event_id, times: [ms * 1000], values: [value] }] });
      await expect.poll(() => frames).toContainEqual({ type: 'ack', seq });
    },
  };
}

const logged = async () => (await lab.admin.get('/logging')).data.map(({ content }) => content).join('\n');

it('delivers each spooled sample once and with its own time, after an outage with a reboot into 1970', async () => {
  const [pi, counter] = [await enrol(lab, 'Pi'), await startCounter()];
  const { event } = await addInstance('Counter', pi.id, 'http-json', counter.config);
  const first = pi.run();
  await expect.poll(async () => (await samplesOf(event)).length).toBeGreaterThan(2);
  expect(statSync(join(pi.dataDir, 'configuration.json')).mode & 0o777).toBe(0o600);

  await lab.stop();
  await counter.more(20);
  await first.signal('SIGKILL');
  const spool = await Spool.open(join(pi.dataDir, 'spool'));
  const spooled = (await spool.peek('live'))!.entries.flatMap(({ batch }) => batch.series[0].values);
  await spool.close();

  const second = pi.run(REBOOTED);
  await counter.more(5);
  const afterReboot = counter.readAt.length;
  second.child.kill('SIGUSR2');
  await counter.more(5);
  await lab.start();
  const serverBack = Date.now();
  await counter.more(5);
  const last = counter.readAt.length;
  await expect.poll(async () => (await samplesOf(event)).at(-1)!.value).toBeGreaterThanOrEqual(last);

  const samples = await samplesOf(event);
  const values = samples.map(({ value }) => value);
  expect(values).toEqual([...new Set(values)].sort((a, b) => a - b));
  expect(values).toEqual(expect.arrayContaining([...spooled, afterReboot - 3, afterReboot + 3]));
  for (const { value, timestamp } of samples) {
    expect(Math.abs(Date.parse(timestamp) - counter.readAt[value])).toBeLessThan(MINUTE);
    if (value <= afterReboot) expect(Date.parse(timestamp)).toBeLessThan(serverBack);
  }
  await expect.poll(async () => (await pi.read()).clock_offset_ms).toBeLessThan(-50 * 365 * DAY);
  expect(await pi.read()).toMatchObject({ online: true, lost_samples: 0, instance_count: 1 });
  await lab.admin.delete(pi.path);
});

it('reports an agent that goes away and comes back, with what its full spool lost', async () => {
  const hook = await addWebhook(lab, { events: ['device.down', 'device.recovered'] });
  const stream = await lab.admin.socket('/ws/datapoints/stream');
  stream.send({ type: 'subscribe', topics: ['devices'] });
  const [pi, counter] = [await enrol(lab, 'Furnace'), await startCounter()];
  const instance = await addInstance('Oven', pi.id, 'http-json', counter.config);
  const first = pi.run({ LABWATCH_SPOOL_MB: '0.0001' });
  await expect.poll(instance.read).toMatchObject({ status: 'connected' });

  const { token } = await lab.admin.post(`${pi.path}/token`);
  await expect.poll(() => first.output).toContain('The token does not belong to an agent');
  await expect.poll(instance.read).toMatchObject({ status: 'inactive', error_message: 'Its agent is not connected.' });
  const told = () => hook.requests.flatMap(({ json }) => (json.device === 'Furnace' ? json.type : []));
  await expect.poll(told).toContain('device.down');
  await counter.more(5);
  await first.signal('SIGTERM');

  pi.run({ LABWATCH_TOKEN: token });
  await expect.poll(() => told().slice(0, 2)).toEqual(['device.down', 'device.recovered']);
  expect((await pi.read()).lost_samples).toBeGreaterThan(0);
  expect(await logged()).toMatch(/The agent "Furnace" lost \d+ samples/);
  await expect
    .poll(() => stream.frames.map(({ message }) => message))
    .toEqual(expect.arrayContaining(['The agent "Furnace" is offline.', '"Oven" is connected.']));
});

it('serves a token only its own instances, and still takes what was recorded before a change', async () => {
  const [mine, other] = [await enrol(lab, 'Mine'), await enrol(lab, 'Other')];
  const [own, foreign] = [await addInstance('Own', mine.id), await addInstance('Foreign', other.id)];
  const agent = await dial(mine.token);
  await expect.poll(agent.instances).toEqual([own.id]);
  agent.report([own, foreign].map(({ id }) => ({ id, status: 'connected', error_message: null })));
  await expect.poll(own.read).toMatchObject({ status: 'connected' });
  expect((await foreign.read()).status).toBe('inactive');

  const earlier = Date.now() - MINUTE;
  await agent.write(foreign.event, earlier, 1);
  await lab.admin.delete(`/plugins/${own.id}`);
  await expect
    .poll(() => lab.sql('TABLE agent_grants').then((rows) => rows.find((row) => row.event_id === own.event).ended_at))
    .not.toBeNull();
  await agent.write(own.event, earlier, 2);
  await agent.write(own.event, Date.now() + 2 * MINUTE, 3);
  const values = async (event: string) =>
    (await lab.admin.get(`/datapoints?event_public_id=${event}`)).data.map(({ value }) => value);
  expect([await values(foreign.event), await values(own.event)]).toEqual([[], [2]]);
  await expect.poll(logged).toMatch(/"Mine" sent \d samples that were refused/);

  expect((await lab.api(mine.token).call('GET', '/plugins')).status).toBe(401);
  expect(await (await dial(lab.admin.token!)).closed).toBe(1008);
  expect(JSON.stringify([await lab.sql('TABLE agents'), await mine.read()])).not.toContain(mine.token);
});

it('stops a deleted agent, and disables its instances rather than run them on the server', async () => {
  const pi = await enrol(lab, 'Retired');
  const instance = await addInstance('Orphan', pi.id);
  const agent = await dial(pi.token);
  await expect.poll(agent.instances).toEqual([instance.id]);
  await lab.admin.delete(pi.path);
  expect([await agent.closed, agent.instances()]).toEqual([1008, []]);
  expect(await instance.read()).toMatchObject({ enabled: false, error_message: expect.stringContaining('deleted') });
  expect(await (await dial(pi.token)).closed).toBe(1008);
});

it("lists the server's own agent, and refuses what cannot be done", async () => {
  const [local] = (await lab.admin.get('/agents')).data;
  expect(local).toMatchObject({ local: true, online: false });
  const { id, read } = await addInstance('Here', local.public_id);
  expect((await read()).agent_public_id).toBeNull();
  const operator = await lab.userWithRole('operator');
  const replies = await Promise.all([
    lab.admin.call('DELETE', `/agents/${local.public_id}`),
    lab.admin.call('POST', `/agents/${local.public_id}/token`),
    lab.admin.call('POST', '/agents', { name: local.name }),
    lab.admin.call('PUT', `/plugins/${id}`, { agent_public_id: 'nobody' }),
    lab.admin.call('GET', '/agents/nobody'),
    operator.call('POST', '/agents', { name: 'Mine too' }),
  ]);
  expect(replies.map(({ status }) => status)).toEqual([409, 409, 409, 422, 404, 403]);
});
