import { describe, expect, it } from 'vitest';
import { iso, MINUTE, pushSamples, samplesOf } from '../support/samples';
import { useServer } from '../support/server';

const lab = useServer();
const T0 = Date.UTC(2024, 0, 1);

async function watched(name, fields = {}) {
  const event = fields.event_public_id ?? (await lab.admin.pushEvent(name));
  const body = { name, event_public_id: event, operator: 'gt', threshold: 50, action_type: 'log', ...fields };
  const rule = (await lab.admin.post('/rules', body)).public_id;
  const alarms = async () => (await lab.admin.get(`/alarms?rule_public_id=${rule}`)).data;
  return {
    event,
    rule,
    alarms,
    states: async () => (await alarms()).map(({ state }) => state),
    put: (...values) =>
      lab.admin.post('/datapoints/batch', { datapoints: values.map((value) => ({ event_public_id: event, value })) }),
    entries: async () =>
      (await lab.admin.get(`/logs?q=${encodeURIComponent(`Rule "${name}"`)}`)).data.map(({ content }) => content),
  };
}

/** Waits until the rules have committed all that was acknowledged, so that a test can show that nothing fired. */
async function checked() {
  const [{ head }] = await lab.sql('SELECT head FROM log_extent');
  await expect
    .poll(() => lab.sql(`SELECT FROM log_cursors WHERE name = 'rules' AND position >= $1`, [head]))
    .toHaveLength(1);
}

describe('rules', () => {
  it('fire on a spike inside a batch, once within the cooldown, and say why', async () => {
    const spike = await watched('Spike');
    await spike.put(99, 1, 98, 1);
    await expect.poll(spike.alarms).toMatchObject([
      { state: 'cleared', value: 98 },
      { state: 'closed', value: 99 },
    ]);
    expect(await spike.entries()).toEqual(['Rule "Spike": Spike is 99 °C, above 50.']);
    expect((await lab.admin.get(`/rules/${spike.rule}`)).last_triggered_at).toEqual(expect.any(String));
  });

  it('raise one alarm for noise inside the deadband', async () => {
    const noisy = await watched('Noisy', { deadband: 1 });
    await noisy.put(49.9, 50.1, 49.9, 50.1);
    await expect.poll(noisy.states).toEqual(['active']);
  });

  it('check all of an unordered batch, but nothing older than that, and nothing from before the rule', async () => {
    const event_public_id = await lab.admin.pushEvent('Unordered');
    await pushSamples(lab.admin, event_public_id, [[T0, 97]]);
    const rule = await watched('Unordered', { event_public_id });
    await pushSamples(lab.admin, event_public_id, [
      [T0 + 9000, 1],
      [T0 + 1000, 98],
    ]);
    await pushSamples(lab.admin, event_public_id, [[T0 + 5000, 99]]);
    await checked();
    expect(await rule.alarms()).toMatchObject([
      { value: 98, raised_at: '2024-01-01T00:00:01.000000Z', cleared_at: '2024-01-01T00:00:09.000000Z' },
    ]);
  });

  it('keep an alarm when its sensor goes silent, and raise one for the silence', async () => {
    const hot = await watched('Hot then silent');
    await hot.put(99);
    const silent = await watched('Silent', { event_public_id: hot.event, operator: 'no_data', threshold: 0.5 });
    await expect.poll(silent.alarms).toMatchObject([{ state: 'active', value: null }]);
    expect(await hot.states()).toEqual(['active']);
    await lab.admin.put(`/rules/${silent.rule}`, { threshold: 3600 });
    await hot.put(99);
    await expect.poll(silent.states).toEqual(['cleared']);
  });

  it('keep their alarm through a new threshold, and end it when disabled or when the event is deleted', async () => {
    const edited = await watched('Edited');
    await edited.put(99);
    await expect.poll(edited.states).toEqual(['active']);
    await lab.admin.put(`/rules/${edited.rule}`, { threshold: 60 });
    await edited.put(99);
    await checked();
    expect(await edited.states()).toEqual(['active']);
    await lab.admin.put(`/rules/${edited.rule}`, { enabled: false });
    await edited.put(98);
    await lab.admin.put(`/rules/${edited.rule}`, { enabled: true });
    await edited.put(97);
    await expect.poll(edited.alarms).toMatchObject([{ state: 'active', value: 97 }, { state: 'closed' }]);
    await lab.admin.delete(`/events/${edited.event}`);
    await expect.poll(edited.alarms).toMatchObject([{ state: 'cleared', rule_name: 'Edited' }, {}]);
  });

  it('are checked as a whole when one field changes', async () => {
    const { rule } = await watched('Band', { operator: 'not_between', threshold_high: 60, webhook_event_type: null });
    const faultOf = async (fields) => (await lab.admin.call('PUT', `/rules/${rule}`, fields)).body.errors?.[0].path;
    expect([
      await faultOf({ threshold: 61 }),
      await faultOf({ deadband: 6 }),
      await faultOf({ operator: 'no_data', threshold: 0 }),
    ]).toEqual(['threshold_high', 'deadband', 'threshold']);
    expect((await lab.admin.get('/alarms?rule_public_id=malformed')).total).toBe(0);
  });

  it('are previewed with the result that they have live, and no side effect', async () => {
    const condition = {
      operator: 'gt',
      threshold: 50,
      deadband: 5,
      for_seconds: 3,
      clear_seconds: 2,
      cooldown_seconds: 0,
    };
    const live = await watched('Previewed', condition);
    await pushSamples(
      lab.admin,
      live.event,
      samplesOf(300, T0, 1000, (i) => 50 + 20 * Math.sin(i / 7) + (i % 3)),
    );
    await checked();
    const draft = { ...condition, event_public_id: live.event, start: iso(T0), end: iso(T0 + 10 * MINUTE) };
    const preview = await lab.admin.post('/rules/preview', draft);
    expect(preview).toMatchObject({ samples: 300, alarm_count: 7 });
    expect((await live.alarms()).reverse()).toMatchObject(preview.alarms);
    expect((await lab.admin.get('/logs?q=Previewed')).total).toBe(preview.firing_count);
    const silence = await lab.admin.post('/rules/preview', { ...draft, operator: 'no_data', threshold: 60 });
    expect(silence.firings).toEqual([{ time: '2024-01-01T00:05:59.000000Z', value: null }]);
  });
});

it('lets operators acknowledge and shelve an alarm, and pushes each change', async () => {
  const [viewer, operator] = [await lab.userWithRole('viewer'), await lab.userWithRole('operator')];
  const stream = await viewer.socket('/ws/datapoints/stream');
  stream.send({ type: 'subscribe', topics: ['alarms'], event_public_ids: [] });
  await expect.poll(() => stream.frames.at(-1)?.type).toBe('subscribed');
  const freezer = await watched('Freezer', { severity: 'critical' });
  await freezer.put(99);
  await expect.poll(() => stream.frames.at(-1)).toMatchObject({ topic: 'alarms', action: 'active' });
  const path = `/alarms/${stream.frames.at(-1).public_id}`;
  expect((await viewer.get('/alarms/summary')).by_severity.critical).toBe(1);
  expect(await viewer.get('/rules/thresholds')).toContainEqual(
    expect.objectContaining({ name: 'Freezer', threshold: 50 }),
  );
  expect((await viewer.call('POST', `${path}/acknowledge`)).status).toBe(403);

  await operator.post(`${path}/shelve`, { seconds: 3600 });
  expect((await viewer.get('/alarms/summary')).shelved).toBe(1);
  await operator.post(`${path}/shelve`, { seconds: 0.1 });
  await expect.poll(async () => (await viewer.get(path)).shelved_until).toBeNull();

  await operator.post(`${path}/acknowledge`);
  const { username } = await operator.get('/auth/me');
  expect((await viewer.get('/alarms?state=acknowledged&severity=critical')).data).toMatchObject([
    { acknowledged_by: username },
  ]);
  await freezer.put(1);
  await expect.poll(() => stream.frames.at(-1).action).toBe('closed');
  expect((await operator.call('POST', `${path}/acknowledge`)).status).toBe(409);
  const standingIn = async (range) => (await viewer.get(`/alarms?event_public_id=${freezer.event}&${range}`)).total;
  expect([
    await standingIn(`start=${iso(T0)}`),
    await standingIn(`end=${iso(T0)}`),
    await standingIn('start=2100-01-01T00:00:00Z'),
  ]).toEqual([1, 0, 0]);
});

it('fires 10 minutes after a kill that came 20 minutes into "for 30 minutes", and only once after another', async () => {
  const slow = await watched('Slow', { for_seconds: 1800, cooldown_seconds: 3600 });
  const minutes = (from, count) =>
    pushSamples(
      lab.admin,
      slow.event,
      samplesOf(count, T0 + from * MINUTE, MINUTE, () => 99),
    );
  await minutes(0, 10);
  await checked();
  await minutes(10, 11);
  await lab.kill();
  await lab.start();
  await minutes(21, 12);
  await lab.kill();
  await lab.start();
  await minutes(33, 5);
  await checked();
  expect(await slow.alarms()).toMatchObject([{ state: 'active', raised_at: '2024-01-01T00:30:00.000000Z' }]);
  expect(await slow.entries()).toHaveLength(1);
});
