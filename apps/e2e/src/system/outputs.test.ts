import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { Command } from '../support/command';
import { useServer } from '../support/server';

const lab = useServer();
let agent: Command;
let startAgent: () => void;
let folder: string;
let rig: string;
let heater: string;
let valve: string;

const samples = async (event: string) =>
  (await lab.admin.get(`/datapoints?event_public_id=${event}&page_size=100`)).data as any[];
const observed = async (event: string) => (await samples(event))[0]?.value;
const post = (event_public_id: string, value: number, more = {}, api = lab.admin) =>
  api.call('POST', '/commands', { event_public_id, value, ...more });
const holds = () => lab.admin.get('/holds');
const lastCommand = async (event: string) =>
  (await lab.admin.get('/outputs')).find((output: any) => output.event_public_id === event).last_command;
const agentMoves = (): any[] => JSON.parse(readFileSync(join(folder, 'outputs.json'), 'utf8')).moves;

async function outcome(id: string) {
  await expect.poll(async () => (await lab.admin.get(`/commands/${id}`)).status).not.toBe('in-progress');
  return lab.admin.get(`/commands/${id}`);
}

/** A command expires if the machine stalls, and fails while the agent is away. A user would send it again. */
async function command(event: string, value: number, more = {}, api = lab.admin) {
  let last: any;
  await expect
    .poll(async () => (last = await outcome((await post(event, value, more, api)).body.public_id)).status)
    .toBe('success');
  return last;
}

async function freshSamples(event: string) {
  const since = Date.now();
  await expect.poll(async () => Date.parse((await samples(event))[2]?.timestamp)).toBeGreaterThan(since);
}

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'labwatch-outputs-'));
  const { public_id, token } = await lab.admin.post('/agents', { name: 'Pi' });
  startAgent = () =>
    (agent = new Command(['agent', '--server', lab.url, '--data-dir', folder], { LABWATCH_TOKEN: token }, folder));
  startAgent();
  const config_json = JSON.stringify({ poll_interval_ms: 100 });
  const instance = { plugin_id: 'simulated', instance_name: 'Rig', agent_public_id: public_id, config_json };
  rig = `/plugins/${(await lab.admin.post('/plugins', instance)).public_id}`;
  const mappings = await lab.admin.get(`${rig}/channels`);
  [heater, valve] = ['heater_power', 'valve_position'].map(
    (id) => mappings.find(({ channel_id }: any) => channel_id === id).event_public_id,
  );
  return async () => {
    await agent.signal('SIGKILL');
    rmSync(folder, { recursive: true });
  };
});

describe('a command', () => {
  it('is stored with its sender, read back, and reported live', async () => {
    const operator = await lab.userWithRole('operator');
    const socket = await lab.admin.socket('/ws/datapoints/stream');
    socket.send({ type: 'subscribe', topics: ['commands'] });
    socket.send({ type: 'ping' });
    await expect.poll(() => socket.frames).toContainEqual({ type: 'pong' });
    const done = await command(heater, 40, {}, operator);
    expect(done).toMatchObject({ value: 40, source: 'operator', user_public_id: operator.user.public_id });
    await expect
      .poll(() =>
        socket.frames.filter(({ public_id }: any) => public_id === done.public_id).map(({ action }: any) => action),
      )
      .toEqual(['in-progress', 'success']);
    await expect.poll(async () => (await command(heater, 41)).observed_value).toBe(41);
    socket.ws.close();
  });

  it('is refused, and not stored, when it is out of bounds or its sender is not entitled', async () => {
    const { total } = await lab.admin.get('/commands');
    const replies = [
      await post(heater, 101),
      await post(heater, 1, { hold_seconds: 0 }),
      await post(await lab.admin.pushEvent('No output'), 1),
      await post('unknown', 1),
      await post(heater, 1, {}, await lab.userWithRole('viewer')),
    ];
    expect(replies.map(({ status }) => status)).toEqual([422, 422, 422, 404, 403]);
    expect((await lab.admin.get('/commands')).total).toBe(total);
  });

  it('is also what a datapoint to an output becomes', async () => {
    const write = () => lab.admin.call('POST', '/datapoints', { event_public_id: heater, value: 42 });
    await expect.poll(async () => (await write()).status).toBe(201);
    expect(await lastCommand(heater)).toMatchObject({ value: 42, status: 'success' });
  });

  it('that a crashed server left in progress fails, and a late agent does not carry it out', async () => {
    await freshSamples(heater);
    agent.child.kill('SIGSTOP');
    const { status, body } = await post(heater, 77);
    expect([status, body.status]).toEqual([202, 'in-progress']);
    await lab.kill();
    await lab.start();
    expect(await outcome(body.public_id)).toMatchObject({
      status: 'failed',
      output: expect.stringContaining('unknown'),
    });
    const away = await outcome((await post(heater, 77)).body.public_id);
    expect(away).toMatchObject({ status: 'failed', output: expect.stringContaining('Nothing was sent') });

    // Meanwhile the server has only the last reading, and has not assumed that the output is off.
    expect(await observed(heater)).toBe(42);
    agent.child.kill('SIGCONT');
    await freshSamples(heater);
    expect(await observed(heater)).toBe(42);
    expect((await samples(heater)).filter(({ value }) => value === 77)).toEqual([]);
  });
});

describe('a timed hold', () => {
  it('is listed, and an operator can end it', async () => {
    const { public_id } = await command(valve, 30, { hold_seconds: 3600 });
    expect(await holds()).toMatchObject([{ public_id, kind: 'timed', value: 30, state: 'applied' }]);
    const operator = await lab.userWithRole('operator');
    await expect.poll(async () => (await operator.call('POST', `/holds/${public_id}/release`)).status).toBe(200);
    expect(await holds()).toEqual([]);
    await expect.poll(() => observed(valve)).toBe(0);
  });

  it('is ended by the agent while the server is away', async () => {
    await command(valve, 35, { hold_seconds: 2 });
    await lab.kill();
    await expect.poll(agentMoves).toContainEqual(expect.objectContaining({ cause: 'hold_end', error: null }));
    await lab.start();
    await expect.poll(() => lastCommand(valve)).toMatchObject({ source: 'hold_end', value: 0, status: 'success' });
    expect(await holds()).toEqual([]);
    await expect.poll(() => observed(valve)).toBe(0);
  });
});

describe('an interlock', () => {
  let probe: string;
  const measure = (value: number) => lab.admin.post('/datapoints', { event_public_id: probe, value });
  const rule = (name: string, threshold: number, more: object) => {
    const action = { action_type: 'command', command_event_public_id: valve };
    return lab.admin.call('POST', '/rules', {
      name,
      event_public_id: probe,
      operator: 'gt',
      threshold,
      ...action,
      ...more,
    });
  };

  it('needs an output and a value that it takes', async () => {
    probe = await lab.admin.pushEvent('Probe');
    const replies = [
      await rule('Bad', 1, {}),
      await rule('Bad', 1, { command_value: 101 }),
      await rule('Bad', 1, { command_value: 1, command_event_public_id: probe }),
    ];
    expect(replies.map(({ body }) => body.errors[0].path)).toEqual([
      'command_value',
      'command_value',
      'command_event_public_id',
    ]);
  });

  it('holds its output against operators, shelved or not, through a crash of the server and of the agent', async () => {
    await rule('Warm', 50, { command_value: 60, cooldown_seconds: 1e6 });
    await measure(55);
    await expect.poll(holds).toMatchObject([{ kind: 'interlock', held_by: 'Warm', state: 'applied' }]);
    await lab.admin.post(`/alarms/${(await holds())[0].public_id}/shelve`, { seconds: 3600 });

    await Promise.all([lab.kill(), agent.signal('SIGKILL')]);
    await lab.start();
    const refused = { status: 409, body: { detail: expect.stringContaining('"Warm"') } };
    expect(await post(valve, 1)).toMatchObject(refused);
    // The simulated valve starts at 0, as a device does after a power cut.
    startAgent();
    await freshSamples(valve);
    await expect.poll(() => observed(valve)).toBe(60);
    expect(await lab.admin.call('POST', '/datapoints', { event_public_id: valve, value: 1 })).toMatchObject(refused);
  });

  it('gives way to a more severe one, and takes over again when an admin releases that', async () => {
    await rule('Hot', 80, { command_value: 100, severity: 'critical' });
    await measure(90);
    await expect.poll(holds).toMatchObject([
      { held_by: 'Hot', state: 'applied' },
      { held_by: 'Warm', state: 'outranked' },
    ]);
    await expect.poll(() => observed(valve)).toBe(100);
    const release = `/holds/${(await holds())[0].public_id}/release`;
    expect((await (await lab.userWithRole('operator')).call('POST', release)).status).toBe(403);
    await lab.admin.post(release);
    expect((await lab.admin.get('/logging?q=released the interlock')).total).toBe(1);
    await expect.poll(() => observed(valve)).toBe(60);
  });

  it('moves nothing when it ends, and returns within the cooldown', async () => {
    await measure(20);
    await expect.poll(holds).toEqual([]);
    await command(heater, 10);
    await freshSamples(valve);
    expect(await observed(valve)).toBe(60);
    await command(valve, 5);
    await measure(55);
    await expect.poll(() => lastCommand(valve)).toMatchObject({ source: 'interlock', sent_by: 'Warm', value: 60 });
  });

  it('gives way to the safe value when the instance is disabled', async () => {
    await lab.admin.put(rig, { enabled: false });
    await expect.poll(() => observed(valve)).toBe(0);
    expect(await holds()).toMatchObject([{ held_by: 'Warm', state: 'pending' }]);
    expect((await post(heater, 1)).status).toBe(409);
  });
});
