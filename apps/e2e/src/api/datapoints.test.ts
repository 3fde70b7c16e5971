import { describe, expect, it } from 'vitest';
import { DAY, iso, MINUTE, pushSamples, samplesOf, valuesOf } from '../support/samples';
import { useServer } from '../support/server';

const lab = useServer();
const T0 = Date.UTC(2024, 0, 1);

describe('writing', () => {
  it('stores the good points of a batch and names each bad one', async () => {
    const id = await lab.admin.pushEvent('Mixed');
    const unlinked = await lab.admin.pushEvent('Unlinked', { push: false });
    const point = (fields) => `{"event_public_id": "${id}", ${fields}}`;
    const points = [
      point('"value": 1'),
      point('"value": "NaN"'),
      point('"value": null'),
      point('"value": 1e999'),
      point('"value": 2, "timestamp": "2024-01-01T00:00:00"'),
      point(`"value": 2, "timestamp": "${iso(Date.now() + 60 * MINUTE)}"`),
      '{"event_public_id": "nope", "value": 1}',
      `{"event_public_id": "${unlinked}", "value": 1}`,
      'null',
      point('"value": 300'),
    ];
    const response = await fetch(`${lab.url}/api/v1/datapoints/batch`, {
      method: 'POST',
      headers: { authorization: `Bearer ${lab.admin.token}`, 'content-type': 'application/json' },
      body: `{"datapoints": [${points.join()}]}`,
    });
    const reasons = [
      /finite/,
      /finite/,
      /finite/,
      /offset/,
      /5 minutes ahead/,
      /No event has the id "nope"/,
      /"push": true/,
      /object/,
    ];
    expect(await response.json()).toMatchObject({
      message: expect.stringMatching(/^2 datapoints/),
      accepted: 2,
      rejected: 8,
      errors: reasons.map((reason, i) => ({ index: i + 1, reason: expect.stringMatching(reason) })),
    });
    expect(await valuesOf(lab.admin, id)).toEqual([1, 300]);
  });

  it('gives points without a time a rising one, so that none overwrites another', async () => {
    const id = await lab.admin.pushEvent('Unstamped');
    const datapoints = Array(10_000).fill({ event_public_id: id, value: 1 });
    await Promise.all([1, 2, 3].map(() => lab.admin.post('/datapoints/batch', { datapoints })));
    expect((await lab.admin.get(`/datapoints?event_public_id=${id}`)).total).toBe(30_000);
    expect((await lab.admin.call('POST', '/datapoints/batch', { datapoints: [...datapoints, {}] })).status).toBe(422);
  });

  it('keeps microseconds, lets the last write win, and can write again what was deleted', async () => {
    const event_public_id = await lab.admin.pushEvent('Repeated');
    const write = (value) =>
      lab.admin.post('/datapoints', { event_public_id, value, timestamp: '2024-01-01T02:00:00.123456+02:00' });
    await write(1);
    const path = `/datapoints/${(await write(2)).public_id}`;
    expect(await lab.admin.get(path)).toMatchObject({ value: 2, timestamp: '2024-01-01T00:00:00.123456Z' });
    await lab.admin.delete(path);
    expect((await lab.admin.call('DELETE', path)).status).toBe(404);
    await write(3);
    expect(await valuesOf(lab.admin, event_public_id)).toEqual([3]);
  });

  it('deletes the samples of an event with it', async () => {
    const id = await lab.admin.pushEvent('Doomed');
    await pushSamples(lab.admin, id, samplesOf(5, T0, 1000));
    const before = (await lab.admin.get('/datapoints')).total;
    await lab.admin.delete(`/events/${id}`);
    expect((await lab.admin.get('/datapoints')).total).toBe(before - 5);
    expect(await valuesOf(lab.admin, await lab.admin.pushEvent('Doomed'))).toEqual([]);
  });
});

describe('reading', () => {
  it('pages through several events, newest first, within a range that excludes its end', async () => {
    const start = T0 - 100 * DAY;
    await pushSamples(
      lab.admin,
      await lab.admin.pushEvent('Even'),
      samplesOf(10, start, 2000, (i) => 2 * i),
    );
    await pushSamples(
      lab.admin,
      await lab.admin.pushEvent('Odd'),
      samplesOf(10, start + 1000, 2000, (i) => 2 * i + 1),
    );
    const page = (number) =>
      lab.admin.get(`/datapoints?start=${iso(start + 2000)}&end=${iso(start + 12_000)}&page_size=4&page=${number}`);
    const pages = await Promise.all([1, 2, 3, 4].map(page));
    expect(pages.map(({ data }) => data.map(({ value }) => value))).toEqual([[11, 10, 9, 8], [7, 6, 5, 4], [3, 2], []]);
    expect(pages[0].total).toBe(10);
  });

  it('keeps one spike in a day of 1 Hz data at every zoom, before and after the fold', async () => {
    const id = await lab.admin.pushEvent('Spike');
    const spikeAt = T0 + 40_001_000;
    await pushSamples(
      lab.admin,
      id,
      samplesOf(86_400, T0, 1000, (i) => (i === 40_001 ? 999 : i % 7)),
    );
    const expectSpike = async () => {
      for (const span of [400 * DAY, DAY, 60 * MINUTE, MINUTE]) {
        const range = { event_public_ids: [id], start: iso(spikeAt - span), end: iso(spikeAt + span) };
        const points = (await lab.admin.post('/datapoints/series', { ...range, max_points: 50 }))[id];
        expect(points.length).toBeLessThanOrEqual(50);
        expect(points.filter(({ value }) => value === 999).map(({ timestamp }) => Date.parse(timestamp))).toEqual([
          spikeAt,
        ]);
        const [whole] = (await lab.admin.post('/datapoints/rollup', { ...range, interval_seconds: span / 500 }))[id];
        expect(whole.max).toBe(999);
      }
    };
    await expectSpike();
    await expect
      .poll(() => lab.sql('SELECT FROM chunk_totals JOIN events ON key = event_key WHERE id = $1', [id]))
      .toHaveLength(1);
    await expectSpike();
  });

  it('rolls up exactly, in buckets counted from the start, without the empty ones', async () => {
    const id = await lab.admin.pushEvent('Rollup');
    await pushSamples(lab.admin, id, [
      [T0, 99],
      [T0 + 5000, 1],
      [T0 + 14_000, 4],
      [T0 + 25_000, -2],
      [T0 + 35_000, 99],
    ]);
    const request = {
      event_public_ids: [id, 'gone'],
      start: iso(T0 + 5000),
      end: iso(T0 + 35_000),
      interval_seconds: 10,
    };
    expect(await lab.admin.post('/datapoints/rollup', request)).toEqual({
      [id]: [
        { start: '2024-01-01T00:00:05.000000Z', count: 2, min: 1, max: 4, mean: 2.5, sum: 5 },
        { start: '2024-01-01T00:00:25.000000Z', count: 1, min: -2, max: -2, mean: -2, sum: -2 },
      ],
      gone: [],
    });
    const tooFine = await lab.admin.call('POST', '/datapoints/rollup', { ...request, interval_seconds: 0.001 });
    expect([tooFine.status, tooFine.body.errors[0].path]).toEqual([422, 'interval_seconds']);
  });
});
