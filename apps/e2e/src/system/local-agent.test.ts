import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { startServer, useServer } from '../support/server';

const lab = useServer({ LOCAL_AGENT: 'true' }, ['--demo']);

const samples = async (event: string) => lab.admin.get(`/datapoints?event_public_id=${event}&page_size=100`);
const latest = async (event: string) => (await samples(event)).data[0]?.value;
const write = (event_public_id: string, value: number) =>
  lab.admin.call('POST', '/datapoints', { event_public_id, value });
const names = async (path: string) =>
  (await lab.admin.get(path)).data.map((item: any) => item.instance_name ?? item.name).sort();

/** A command expires if the machine stalls, and a user would then send it again. */
const command = (event: string, value: number) => expect.poll(async () => (await write(event, value)).status).toBe(201);

async function moreSamples(event: string, count = 3) {
  const { total } = await samples(event);
  await expect.poll(async () => (await samples(event)).total).toBeGreaterThanOrEqual(total + count);
}

async function instance(id: string) {
  const path = `/plugins/${id}`;
  const mappings = await lab.admin.get(`${path}/channels`);
  const events = Object.fromEntries(mappings.map((mapping: any) => [mapping.channel_id, mapping.event_public_id]));
  return { path, events, status: async () => (await lab.admin.get(path)).status };
}

async function create(plugin_id: string, instance_name: string, config: object) {
  const config_json = JSON.stringify({ poll_interval_ms: 50, ...config });
  return instance((await lab.admin.post('/plugins', { plugin_id, instance_name, config_json })).public_id);
}

function agents() {
  const rows = execFileSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,args='], { encoding: 'utf8' }).trim().split('\n');
  return rows.filter((row) => row.includes(`labwatch.js agent --server ${lab.url} `)).map((row) => parseInt(row));
}

let rig: Awaited<ReturnType<typeof instance>>;

it("records this machine's readings from the first start, for every widget of the Overview", async () => {
  expect(await names('/plugins')).toEqual(['Demo rig', 'System']);
  expect(await names('/dashboards')).toEqual(['Demo rig', 'Overview']);
  const [{ widgets }] = (await lab.admin.get('/dashboards?q=Overview')).data;
  expect(widgets.length).toBeGreaterThan(4);
  for (const widget of widgets) await expect.poll(() => latest(widget.event_public_id)).toBeGreaterThanOrEqual(0);
  await expect.poll(async () => (await lab.admin.get('/plugins?q=System')).data[0].status).toBe('connected');
});

it('heats the rig on command', async () => {
  rig = await create('simulated', 'Rig', { speed: 100 });
  await expect.poll(() => latest(rig.events.temp_reactor)).toBeLessThan(25);
  await command(rig.events.heater_power, 100);
  await expect.poll(() => latest(rig.events.temp_reactor)).toBeGreaterThan(150);
});

it("refuses a command outside the event's or the channel's limits, and stores nothing", async () => {
  const valve = rig.events.valve_position;
  await lab.admin.put(`/events/${valve}`, { min_value: -50, max_value: 50 });
  expect(await write(valve, 60)).toMatchObject({ status: 422, body: { detail: expect.stringContaining('-50 to 50') } });
  expect(await write(valve, -1)).toMatchObject({ status: 422, body: { detail: expect.stringContaining('0 to 100') } });
  expect((await samples(valve)).data.filter(({ value }: any) => value !== 0)).toEqual([]);
});

it('does not let a token that may only ingest move an output', async () => {
  const { token } = await lab.admin.post('/tokens', { name: 'Logger', scope: 'ingest' });
  const body = { event_public_id: rig.events.valve_position, value: 10 };
  expect((await lab.api(token).call('POST', '/datapoints', body)).status).toBe(403);
});

it('does not command from a batch', async () => {
  const valve = rig.events.valve_position;
  expect(
    await lab.admin.post('/datapoints/batch', { datapoints: [{ event_public_id: valve, value: 40 }] }),
  ).toMatchObject({ accepted: 1 });
  // Frames reach the agent in order, so a command from the batch would have been carried out before this one.
  await command(rig.events.heater_power, 90);
  await moreSamples(valve);
  await expect.poll(() => latest(valve)).toBe(0);
});

it('makes outputs safe and stops sampling when an instance is disabled', async () => {
  const witness = await create('simulated', 'Witness', {});
  await lab.admin.put(rig.path, { enabled: false });
  expect(await rig.status()).toBe('inactive');
  await expect.poll(() => latest(rig.events.heater_power)).toBe(0);
  const { total } = await samples(rig.events.temp_reactor);
  await moreSamples(witness.events.temp_reactor, 10);
  expect((await samples(rig.events.temp_reactor)).total).toBe(total);
  expect((await write(rig.events.heater_power, 50)).status).toBe(409);
  await lab.admin.delete(witness.path);
  await lab.admin.put(rig.path, { enabled: true });
});

it("shows a driver's error, refuses phantom data for it, and disturbs no other", async () => {
  const broken = await create('system', 'Broken', { disk_path: '/no/such/folder' });
  await expect
    .poll(() => lab.admin.get(broken.path))
    .toMatchObject({ status: 'error', error_message: expect.stringContaining('/no/such/folder') });
  await expect.poll(async () => (await write(broken.events.cpu_percent, 1)).status).toBe(409);
  await moreSamples(rig.events.temp_reactor);
  await lab.admin.put(broken.path, { demo_mode: true });
  await expect.poll(broken.status).toBe('demo');
  await moreSamples(broken.events.cpu_temp);
  await lab.admin.delete(broken.path);
});

it('goes on recording when one of the events is deleted', async () => {
  await lab.admin.delete(`/events/${rig.events.humidity}`);
  await moreSamples(rig.events.temp_reactor, 10);
});

it('fails a command that the agent never took, and brings back a killed agent without replaying it', async () => {
  await expect.poll(rig.status).toBe('connected');
  const [pid] = agents();
  process.kill(pid, 'SIGSTOP');
  const reply = await write(rig.events.heater_power, 70).finally(() => process.kill(pid, 'SIGKILL'));
  expect(reply.status).toBe(503);
  await expect.poll(() => agents().filter((other) => other !== pid)).toHaveLength(1);
  await moreSamples(rig.events.heater_power, 10);
  expect((await samples(rig.events.heater_power)).data.filter(({ value }: any) => value === 70)).toEqual([]);
});

it('leaves the instances to one server when two share the database', async () => {
  const second = await startServer({ LOCAL_AGENT: 'true', DATABASE_URL: lab.databaseUrl });
  const agentHealth = async () =>
    (await second.admin.get('/system/health')).components.find((c: any) => c.component === 'agent');
  await expect.poll(agentHealth).toMatchObject({ message: 'The agent is connected.' });
  const body = { event_public_id: rig.events.heater_power, value: 10 };
  expect((await second.admin.call('POST', '/datapoints', body)).status).toBe(503);
  await expect.poll(rig.status).toBe('connected');
  await second.stop();
});

it.each(['kill', 'stop'] as const)('makes outputs safe and ends the agent on a %s of the server', async (end) => {
  await command(rig.events.heater_power, 60);
  await moreSamples(rig.events.heater_power);
  await lab[end]();
  await expect.poll(agents).toEqual([]);
  // With the instance disabled, a zero can only be the read-back that the old agent left behind.
  await lab.sql(`UPDATE plugin_instances SET enabled = false WHERE instance_name = 'Rig'`);
  await lab.start();
  await expect.poll(() => latest(rig.events.heater_power)).toBe(0);
  await lab.admin.put(rig.path, { enabled: true });
});

it('does not bring back what the user deleted', async () => {
  for (const path of ['/plugins', '/dashboards']) {
    for (const { public_id } of (await lab.admin.get(path)).data) await lab.admin.delete(`${path}/${public_id}`);
  }
  await lab.stop();
  await lab.start();
  expect([await names('/plugins'), await names('/dashboards')]).toEqual([[], []]);
});
