import { expect, inject, it } from 'vitest';
import { query } from '../support/database';
import { pushSamples, samplesOf, valuesOf } from '../support/samples';
import { useServer } from '../support/server';

const lab = useServer();

const write = (body) =>
  fetch(`${lab.url}/write?precision=s`, {
    method: 'POST',
    body,
    headers: { authorization: `Bearer ${lab.admin.token}`, connection: 'close' },
  });
const health = async () => (await fetch(`${lab.url}/health`, { headers: { connection: 'close' } })).status;

async function allowConnections(allowed) {
  const name = new URL(lab.databaseUrl).pathname.slice(1);
  await query(inject('clusterUrl'), `ALTER DATABASE ${name} ALLOW_CONNECTIONS ${allowed}`);
  if (allowed) return;
  const endAll = () =>
    query(inject('clusterUrl'), 'SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = $1', [name]);
  await expect.poll(endAll).toEqual([]);
}

it('answers 503 while the database is away, holds frames back, and recovers by itself', async () => {
  const event_public_id = await lab.admin.pushEvent('Outage');
  const stream = await lab.admin.socket('/ws/datapoints/stream');
  const telemetry = await lab.admin.socket('/ws/controller/telemetry');
  telemetry.send({ seq: 1, datapoints: [{ event_public_id, value: 1 }] });
  await expect.poll(() => [telemetry.frames.length, stream.frames[0]?.type]).toEqual([1, 'connected']);

  await allowConnections(false);
  telemetry.send({ datapoints: [{ event_public_id, value: 2 }] });
  telemetry.send({ seq: 3, datapoints: [{ event_public_id, value: 3 }] });
  const refusals = [
    await lab.admin.call('POST', '/datapoints', { event_public_id, value: 99 }),
    await write('outage f=99'),
    await lab.admin.call('GET', '/events'),
  ];
  expect(refusals.map(({ status, headers }) => [status, headers.get('retry-after')])).toEqual(
    Array(3).fill([503, '2']),
  );
  expect(await health()).toBe(503);
  expect(telemetry.frames).toHaveLength(1);

  await allowConnections(true);
  await expect.poll(() => telemetry.frames.at(-1)).toMatchObject({ type: 'ack', seq: 3, accepted: 1 });
  await expect.poll(health).toBe(200);
  expect(await valuesOf(lab.admin, event_public_id)).toEqual([1, 2, 3]);
  await expect.poll(() => stream.frames.at(-1).datapoints?.at(-1).value).toBe(3);

  await pushSamples(lab.admin, event_public_id, samplesOf(20_000, 0, 1000));
  await expect.poll(async () => (await lab.admin.get('/system/storage')).unfolded_samples).toBe(0);
});

it('refuses writers with 503 when the fold falls behind, and loses nothing that it took', async () => {
  const before = (await lab.admin.get('/system/storage')).samples;
  // A cursor that does not move holds the fold back.
  await lab.sql(`INSERT INTO log_cursors SELECT 'test', head FROM log_extent`);
  const fields = Array.from({ length: 100 }, (_, i) => `f${i}=1`).join();
  const body = (round) => Array.from({ length: 5000 }, (_, i) => `wide ${fields} ${round * 5000 + i}`).join('\n');
  let taken = 0;
  let reply;
  while ((reply = await write(body(taken))).status === 204 && taken < 10) taken++;
  expect([reply.status, reply.headers.get('retry-after'), taken]).toEqual([503, '2', 6]);

  await lab.sql(`DELETE FROM log_cursors WHERE name = 'test'`);
  await expect.poll(async () => (await write(body(taken))).status).toBe(204);
  expect((await lab.admin.get('/system/storage')).samples).toBe(before + 7 * 500_000);
});

it('disconnects a reader that has stopped reading, and goes on serving the others', async () => {
  const id = await lab.admin.pushEvent('Heavy');
  await pushSamples(lab.admin, id, samplesOf(2000, Date.now() - 10_000, 1));
  const [stalled, healthy] = [
    await lab.admin.socket('/ws/datapoints/stream'),
    await lab.admin.socket('/ws/datapoints/stream'),
  ];
  stalled.ws.pause();
  // A socket that is not read learns of its end only by writing.
  const ask = () => {
    stalled.send({ type: 'history', event_public_ids: [id], max_points: 2000 });
    return stalled.ws.readyState;
  };
  await expect.poll(ask, { interval: 20 }).not.toBe(stalled.ws.OPEN);
  stalled.ws.resume();
  expect(await stalled.closed).toBe(1006);
  await lab.admin.post('/datapoints', { event_public_id: id, value: -1 });
  await expect.poll(() => healthy.frames.at(-1).datapoints?.at(-1).value).toBe(-1);
});
