import { expect, it } from 'vitest';
import { DAY, iso, pushSamples, samplesOf, valuesOf } from '../support/samples';
import { useServer } from '../support/server';

const lab = useServer();
const storage = () => lab.admin.get('/system/storage');

it('expires samples globally and per event, but never inside an experiment', async () => {
  const now = Date.now();
  const events = [
    await lab.admin.pushEvent('Follows the global setting'),
    await lab.admin.pushEvent('Kept for ever', { retention_days: 0 }),
    await lab.admin.pushEvent('Not in the experiment'),
  ];
  const experiment = {
    name: 'Spared',
    started_on: iso(now - 6 * DAY),
    stopped_on: iso(now - 4 * DAY),
    event_public_ids: [events[0]],
  };
  await lab.admin.post('/experiments', experiment);
  // Each value is the sample's age in days.
  for (const id of events)
    await pushSamples(
      lab.admin,
      id,
      samplesOf(8, now - 7.5 * DAY, DAY, (i) => 7.5 - i),
    );
  expect(await storage()).toMatchObject({ samples: 24, retention_days: 0 });

  await lab.admin.put('/system/retention', { retention_days: 3 });
  await expect.poll(storage).toMatchObject({ samples: 16, retention_days: 3, bytes: expect.any(Number) });
  expect(await valuesOf(lab.admin, events[0])).toEqual([5.5, 4.5, 2.5, 1.5, 0.5]);
  expect(await valuesOf(lab.admin, events[2])).toEqual([2.5, 1.5, 0.5]);

  await lab.admin.put(`/events/${events[1]}`, { retention_days: 1 });
  await expect.poll(() => valuesOf(lab.admin, events[1])).toEqual([0.5]);
  await lab.admin.put('/system/retention', { retention_days: 0 });
});

it('warns of a filling disk, then refuses samples while reads, deletes and retention go on', async () => {
  const event_public_id = await lab.admin.pushEvent('Squeezed');
  await pushSamples(lab.admin, event_public_id, samplesOf(3, Date.now() - 2.5 * DAY, DAY));
  const freeMb = (await storage()).disk.free_bytes / 2 ** 20;
  const put = () => lab.admin.call('POST', '/datapoints', { event_public_id, value: 3 });
  const restartNeeding = async (minimumMb) => {
    await lab.stop();
    await lab.start({ DISK_MIN_FREE_MB: String(Math.round(minimumMb)) });
  };

  await restartNeeding(freeMb / 2);
  await expect
    .poll(async () => (await lab.admin.get('/logs?logging_type=warning')).data[0]?.content)
    .toMatch(/samples are refused below/);
  const { body } = await put();

  await restartNeeding(freeMb * 10);
  const refused = await put();
  expect([refused.status, refused.headers.get('retry-after'), refused.body.detail]).toEqual([
    503,
    '2',
    expect.stringContaining('disk'),
  ]);
  expect(await lab.admin.get('/system/health')).toMatchObject({ status: 'degraded' });
  await lab.admin.delete(`/datapoints/${body.public_id}`);
  await lab.admin.put(`/events/${event_public_id}`, { retention_days: 1 });
  await expect.poll(() => valuesOf(lab.admin, event_public_id)).toEqual([2]);
});
