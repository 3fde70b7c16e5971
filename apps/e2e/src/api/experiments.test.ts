import { existsSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { csvRows, DAY, iso, pushSamples, samplesOf } from '../support/samples';
import { useServer } from '../support/server';

const lab = useServer();
const T0 = Date.UTC(2023, 0, 1);

const mark = async (name, start, stop, fields = {}) =>
  (await lab.admin.post('/experiments', { name, started_on: iso(start), stopped_on: iso(stop), ...fields })).public_id;
const exported = async (id) => csvRows(await lab.admin.get(`/experiments/${id}/export/csv`));

it('records from its start to its stop, and stopping again changes nothing', async () => {
  const event_public_id = await lab.admin.pushEvent('Live');
  const put = (value) => lab.admin.post('/datapoints', { event_public_id, value });
  await put(1);
  const { public_id } = await lab.admin.post('/experiments', { name: 'Run', metadata: { batch: 7 } });
  await put(2);
  expect((await lab.admin.get('/experiments?running=true')).data).toMatchObject([
    { public_id, metadata: { batch: 7 } },
  ]);
  await lab.admin.put(`/experiments/${public_id}/stop`);
  const stopped = await lab.admin.get(`/experiments/${public_id}`);
  await put(3);
  await lab.admin.put(`/experiments/${public_id}/stop`);
  expect(await lab.admin.get(`/experiments/${public_id}`)).toEqual(stopped);
  expect((await exported(public_id)).map(({ value }) => value)).toEqual(['2']);
  const entries = (await lab.admin.get('/logs?q=experiment')).data.map(({ content }) => content);
  expect(entries).toEqual(['admin stopped the experiment "Run".', 'admin started the experiment "Run".']);
});

it('gives late data to the most recently started experiment that covers it', async () => {
  const [a, b] = [await lab.admin.pushEvent('Late A'), await lab.admin.pushEvent('Late B')];
  const outer = await mark('Outer', T0, T0 + 3000);
  const inner = await mark('Inner', T0 + 1000, T0 + 2000, { event_public_ids: [a] });
  for (const id of [a, b]) await pushSamples(lab.admin, id, samplesOf(4, T0, 1000));
  const owners = async (id) =>
    (await lab.admin.get(`/datapoints?event_public_id=${id}`)).data
      .map((point) => point.experiment_public_id)
      .reverse();
  expect(await owners(a)).toEqual([outer, inner, outer, null]);
  expect(await owners(b)).toEqual([outer, outer, outer, null]);
  expect(await lab.admin.get(`/experiments/${outer}/summary`)).toMatchObject({
    duration_seconds: 3,
    samples: 6,
    events: [{ name: 'Late A', count: 3, min: 0, max: 2, mean: 1 }, { name: 'Late B' }],
  });
});

it('refuses an end before the start, a duplicate name and an unknown event', async () => {
  const id = await mark('Checked', T0 - DAY, T0 - DAY + 1000);
  const replies = [
    await lab.admin.call('PUT', `/experiments/${id}`, { started_on: iso(T0) }),
    await lab.admin.call('POST', '/experiments', { name: 'Checked' }),
    await lab.admin.call('POST', '/experiments', { name: 'Other', event_public_ids: ['nope'] }),
  ];
  expect(replies.map(({ status }) => status)).toEqual([422, 409, 404]);
});

it('keeps timed notes in time order', async () => {
  const notes = `/experiments/${await mark('Noted', T0 - 2 * DAY, T0 - DAY)}/notes`;
  const later = await lab.admin.post(notes, { text: 'Valve opened' });
  await lab.admin.post(notes, { text: 'Sample in', time: iso(T0 - 2 * DAY) });
  expect((await lab.admin.get(notes)).map(({ text }) => text)).toEqual(['Sample in', 'Valve opened']);
  await lab.admin.delete(`${notes}/${later.public_id}`);
  expect(await lab.admin.get(notes)).toHaveLength(1);
});

it("keeps users' text as text in the file and its name", async () => {
  const event = await lab.admin.pushEvent('=1+1', { unit: 'a,"b"\nc' });
  await pushSamples(lab.admin, event, [[T0 + DAY, -5]]);
  const id = await mark('Δp / 試験 "1"', T0 + DAY, T0 + 2 * DAY);
  const { headers, body } = await lab.admin.call('GET', `/experiments/${id}/export/csv`);
  expect(decodeURIComponent(headers.get('content-disposition'))).toMatch(/^attachment; .*Δp _ 試験 _1_\.csv$/);
  expect(csvRows(body)).toMatchObject([{ event_name: "'=1+1", unit: 'a,"b"\nc', value: '-5' }]);
  expect(await lab.admin.get(`/datapoints/export?event_public_ids=${event}`)).toBe(body);
});

async function expectRoundTrip(name, samples) {
  const event = await lab.admin.pushEvent(name);
  const id = await mark(name, samples[0][0], samples.at(-1)[0] + 1, { event_public_ids: [event] });
  const expectSame = async () =>
    expect((await exported(id)).map(({ timestamp, value }) => [Date.parse(timestamp), Number(value)])).toEqual(samples);
  // A stride that shares no factor with the length visits every sample once, far from its neighbours.
  const shuffled = samples.map((_, i) => samples[(i * 7919) % samples.length]);
  await pushSamples(lab.admin, event, shuffled);
  await expectSame();
  await pushSamples(lab.admin, event, [...shuffled, ...shuffled.toReversed()]);
  await expect
    .poll(() => lab.sql('SELECT FROM chunk_totals JOIN events ON key = event_key WHERE id = $1', [event]))
    .toHaveLength(1);
  await expectSame();
}

it('gives back full-precision samples bit for bit, pushed in any order and more than once', async () => {
  await expectRoundTrip(
    'Noise',
    samplesOf(9000, T0 + 10 * DAY, 300_000, (i) => Math.sin(i) * 10 ** ((i % 40) - 20)),
  );
});

const LOGGER_FILE = process.env.ROUND_TRIP_CSV ?? '';
it.runIf(existsSync(LOGGER_FILE))('does the same for the timestamp,value file named by ROUND_TRIP_CSV', async () => {
  const rows = csvRows(readFileSync(LOGGER_FILE, 'utf8'));
  await expectRoundTrip(
    'Logger',
    rows.map(({ timestamp, value }) => [Date.parse(`${timestamp}Z`), Number(value)]),
  );
});
